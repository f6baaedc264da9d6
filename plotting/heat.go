package plotting

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// HeatOptions label a heat map.
type HeatOptions struct {
	// Title stands above the map, and X and Y label its axes.
	Title, X, Y string
	// Rows and Columns name each row and column. They default to numbers from 0.
	Rows, Columns []string
}

// HeatMap draws a matrix with row 0 at the top. Values of both signs get two
// hues that meet at zero, and a small matrix also shows its numbers. Past 200
// rows or columns, neighbours share a square, which takes the value furthest from zero.
func HeatMap(matrix mat.Matrix, options HeatOptions) (Figure, error) {
	dense, isDense := matrix.(*mat.Dense)
	if matrix == nil || (isDense && dense == nil) {
		return Figure{}, errors.New("the matrix is nil")
	}
	rows, columns := matrix.Dims()
	switch {
	case rows == 0 || columns == 0:
		return Figure{}, errors.New("the matrix is empty")
	case options.Rows != nil && len(options.Rows) != rows:
		return Figure{}, fmt.Errorf("%d names were given for %d rows", len(options.Rows), rows)
	case options.Columns != nil && len(options.Columns) != columns:
		return Figure{}, fmt.Errorf("%d names were given for %d columns", len(options.Columns), columns)
	}
	squares, err := newHeat(rows, columns, matrix.At)
	if err != nil {
		return Figure{}, err
	}
	squares.numbered = true
	panel := newPanel("", options.X, options.Y)
	panel.addHeat(squares)
	panel.colourBar = &squares.scale
	panel.X.Tick.Marker = numberTicks{whole: true}
	if options.Rows != nil {
		panel.Y.Tick.Marker = newNameTicks(options.Rows)
	}
	if options.Columns != nil {
		panel.X.Tick.Marker = newNameTicks(options.Columns)
	}
	figure := Figure{Title: options.Title, Panels: []Panel{panel}}
	if max(rows, columns) > mostSquares {
		figure.remark("%d × %d values in %d × %d squares, each showing its furthest from zero",
			rows, columns, min(rows, mostSquares), min(columns, mostSquares))
	}
	// The panel grows with the matrix, beyond the room for its labels and within limits.
	width := min(max(130+28*vg.Length(columns), 280), 460)
	height := min(max(60+24*vg.Length(rows), 170), 340)
	return figure.sized(width, height), nil
}

const (
	// mostSquares is the most rows or columns that can be told apart.
	mostSquares = 200
	// A square must be at least this large to show its number.
	numberedWidth, numberedHeight = 12, 10
	// wholeBelow is the size under which a whole number is written in full.
	wholeBelow = 1e6
)

// A heat is a grid of coloured squares.
type heat struct {
	values      *mat.Dense
	scale       colourScale
	left, right float64 // the outer edges of the columns
	first, last float64 // the outer edges of the rows
	numbered    bool
}

// newHeat bins a matrix to a size that can be seen. The matrix's entries are
// centred on whole numbers from 0.
func newHeat(rows, columns int, at func(row, column int) float64) (heat, error) {
	binRows, binColumns := min(rows, mostSquares), min(columns, mostSquares)
	h := heat{
		values: mat.NewDense(binRows, binColumns, nil),
		left:   -0.5,
		right:  float64(columns) - 0.5,
		first:  -0.5,
		last:   float64(rows) - 0.5,
	}
	for row := range rows {
		bins := h.values.RawRowView(row * binRows / rows)
		for column := range columns {
			value := at(row, column)
			if !drawable(value, false) {
				return heat{}, fmt.Errorf("row %d, column %d is %v, which cannot be drawn", row, column, value)
			}
			bin := &bins[column*binColumns/columns]
			if math.Abs(value) > math.Abs(*bin) {
				*bin = value
			}
		}
	}
	h.scale = newColourScale(mat.Min(h.values), mat.Max(h.values))
	return h, nil
}

func (p Panel) addHeat(h heat) {
	p.Add(h)
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	p.Y.Tick.Marker = numberTicks{whole: true}
}

func (h heat) DataRange() (xMin, xMax, yMin, yMax float64) {
	return h.left, h.right, min(h.first, h.last), max(h.first, h.last)
}

func (h heat) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	rows, columns := h.values.Dims()
	x := func(column int) vg.Length {
		return min(max(toX(h.left+(h.right-h.left)*float64(column)/float64(columns)), c.Min.X), c.Max.X)
	}
	y := func(row int) vg.Length {
		return min(max(toY(h.first+(h.last-h.first)*float64(row)/float64(rows)), c.Min.Y), c.Max.Y)
	}
	// Each square reaches under the next ones, so that no seam shows between them.
	const overlap = 0.5
	for row := range rows {
		values := h.values.RawRowView(row)
		// A run of squares of one colour is one rectangle.
		for from, to := 0, 0; from < columns; from = to {
			colour := h.scale.at(values[from])
			for to < columns && h.scale.at(values[to]) == colour {
				to++
			}
			fillRectangle(c, colour, vg.Rectangle{
				Min: vg.Point{X: x(from), Y: max(y(row+1)-overlap, y(rows))},
				Max: vg.Point{X: min(x(to)+overlap, x(columns)), Y: y(row)},
			})
		}
	}
	outline := []vg.Point{c.Min, {X: c.Min.X, Y: c.Max.Y}, c.Max, {X: c.Max.X, Y: c.Min.Y}, c.Min}
	c.StrokeLines(draw.LineStyle{Color: axisGrey, Width: hairline}, outline)
	if h.numbered && y(0)-y(1) >= numberedHeight && x(1)-x(0) >= numberedWidth {
		h.drawNumbers(c, x, y)
	}
}

// drawNumbers writes every square's value, or none if one would not fit.
func (h heat) drawNumbers(c draw.Canvas, x, y func(int) vg.Length) {
	_, columns := h.values.Dims()
	values := h.values.RawMatrix().Data
	style := textStyle(entrySize, ink)
	labels := make([]string, len(values))
	for i, value := range values {
		labels[i] = brief(value, 2)
		if value == math.Trunc(value) && math.Abs(value) < wholeBelow {
			labels[i] = tidyExponent(strconv.Itoa(int(value)))
		}
		if style.Width(labels[i]) > x(1)-x(0)-2 {
			return
		}
	}
	for i, label := range labels {
		switch {
		case values[i] == 0:
			style.Color = traceGrey
		case isDark(h.scale.at(values[i])):
			style.Color = paper
		default:
			style.Color = ink
		}
		row, column := i/columns, i%columns
		middle := vg.Point{X: (x(column) + x(column+1)) / 2, Y: (y(row) + y(row+1)) / 2}
		drawText(c, style, label, middle, alignCentre)
	}
}

// isDark reports whether light text reads better on a colour than dark text. It
// goes by luma, with the weights of ITU-R BT.601 rounded to tenths.
func isDark(colour color.NRGBA) bool {
	const threshold = 135 // out of 255
	return 3*int(colour.R)+6*int(colour.G)+int(colour.B) < 10*threshold
}
