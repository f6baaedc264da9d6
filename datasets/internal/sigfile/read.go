package sigfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops/lie"
)

// Content is what a file of signatures holds.
type Content struct {
	Shape
	IDs, Labels []string
	Rows        [][]float64
	// Faults says what is wrong with a row, by its index.
	Faults map[int]string
	// Warnings are grounds to think that the file was misread.
	Warnings []string
}

// FromArray reads an array of shape (n) or (paths, n). The user's shape has the
// dimension and basis, as far as they were given.
func FromArray(array *npy.Array, user Shape) (Content, error) {
	recorded, err := ShapeOfComment(array.Comment)
	if err != nil {
		return Content{}, err
	}
	rank := len(array.Shape)
	if rank < 1 || rank > 2 {
		return Content{}, fmt.Errorf("the array has the shape %s, but signatures need (values) or (paths, values)",
			array.ShapeText())
	}
	length := array.Shape[rank-1]
	rows := 1
	if rank == 2 {
		rows = array.Shape[0]
	}
	held := float64(rows) * float64(length+rowOverhead)
	if err := limit.Check(held, "the array of shape %s", array.ShapeText()); err != nil {
		return Content{}, err
	}
	values, err := array.Next(rows * length)
	if err != nil {
		return Content{}, err
	}
	c := Content{Shape: recorded, Rows: slices.Collect(slices.Chunk(values, length))}
	return c, c.settle(user)
}

const (
	// rowOverhead is what a row takes besides its values, in units of one value.
	rowOverhead = 8
	// totalTolerance is how far a spreadsheet's display may round a total, as a share of the sum of magnitudes.
	totalTolerance = 1e-3
	// scalarTolerance is how far a leading 1 or 0 may be off, as in sigops.FromFlat.
	scalarTolerance = 1e-6
)

// FromTable reads a table that has a signature in each row, or one in its only column.
func FromTable(source *table.Table, user Shape, notes *raw.Notes) (Content, error) {
	var c Content
	columns, err := c.termColumns(source, user)
	if err != nil {
		return Content{}, err
	}
	id, label, bare := c.otherColumns(source, notes)
	if columns == nil {
		columns = bare
	}
	if len(columns) == 0 {
		return Content{}, errors.New("the table has no column of numbers")
	}
	err = source.Rows(func(row table.Row) error {
		values := make([]float64, len(columns))
		for i, j := range columns {
			value, err := source.Number(row, j)
			values[i] = value
			if err != nil {
				values[i] = math.NaN()
				c.fault(len(c.Rows), err.Error())
			} else if math.IsNaN(value) && c.Faults[len(c.Rows)] == "" {
				c.fault(len(c.Rows), fmt.Sprintf("%s, %s: the value is missing", source.Place(row), source.Title(j)))
			}
		}
		if id >= 0 {
			c.IDs = append(c.IDs, field.Name(row.Fields[id]))
		}
		if label >= 0 {
			c.Labels = append(c.Labels, field.Name(row.Fields[label]))
		}
		c.Rows = append(c.Rows, values)
		held := float64(len(c.Rows)) * float64(len(columns)+rowOverhead)
		return limit.Check(held, "a table of %d signatures or more", len(c.Rows))
	})
	if err != nil {
		return Content{}, err
	}
	last := len(c.Rows) - 1
	if id >= 0 && table.IsTotal(c.IDs[last]) && isSum(c.Rows[last], c.Rows[:last]) {
		notes.Add("skipped the last row, %s, which is the sum of the others", field.Quote(c.IDs[last]))
		c.Rows = c.Rows[:last]
		c.IDs = c.IDs[:last]
		c.Labels = c.Labels[:min(last, len(c.Labels))]
		delete(c.Faults, last)
	}
	if c.Dim == 0 && len(source.Columns) == 1 && len(c.Rows) > 1 {
		notes.Add("read the column as one signature")
		c.Rows = [][]float64{slices.Concat(c.Rows...)}
		c.Faults = nil
	}
	c.takeRecordedSteps(source.Comment(), notes)
	return c, c.settle(user)
}

// otherColumns finds the columns of ids and labels, or -1, and those of the values if the header names no terms.
func (c *Content) otherColumns(source *table.Table, notes *raw.Notes) (id, label int, bare []int) {
	id, label = -1, -1
	if c.Dim == 0 {
		bare = make([]int, 0, len(source.Columns))
	}
	var others []string
	for j, column := range source.Columns {
		var key string
		var isTerm, isIndex bool
		if source.Named {
			_, _, _, isTerm = cutPrefix(column.Name)
			key = field.Key(column.Name)
			isIndex = column.Index || key == "" || field.OneOf(key, "index unnamed0 indexlevel0")
		}
		switch {
		case isTerm:
		case id < 0 && (key == "path" || key == "id"):
			id = j
		case label < 0 && (key == "label" || key == "class"):
			label = j
		case c.Dim == 0 && column.Kind != table.Words && !isIndex:
			bare = append(bare, j)
		case len(others) <= field.Listed:
			others = append(others, column.Name)
		}
	}
	if others != nil {
		notes.Add("left out the columns %s", field.List(others))
	}
	return id, label, bare
}

// takeRecordedSteps reads the steps in a table's metadata. Programs that change a table's
// columns may keep its metadata, so the header has the last word on the shape.
func (c *Content) takeRecordedSteps(comment string, notes *raw.Notes) {
	recorded, err := ShapeOfComment(comment)
	switch {
	case err != nil:
		notes.Add("ignored the file's metadata: %v", err)
	case recorded.Dim == c.Dim:
		c.Steps = recorded.Steps
	case len(recorded.Steps) > 0:
		notes.Add("ignored the steps in the file's metadata, which is for %v and does not fit the columns", recorded)
	}
}

// isSum reports whether each value that total has is the sum of its column, to
// the rounding of a spreadsheet's display.
func isSum(total []float64, rows [][]float64) bool {
	for j, value := range total {
		sum, size := 0.0, 0.0
		for _, row := range rows {
			sum += row[j]
			size += math.Abs(row[j])
		}
		if math.Abs(value-sum) > totalTolerance*size {
			return false
		}
	}
	return len(rows) > 1
}

// termColumns sets the shape from a header that names terms, and returns their
// columns in the order of a flat signature. Any other header gives none.
func (c *Content) termColumns(source *table.Table, user Shape) ([]int, error) {
	if !source.Named {
		return nil, nil
	}
	var terms []string
	var columns []int
	var named Shape
	for j, column := range source.Columns {
		term, basis, depth, ok := cutPrefix(column.Name)
		if !ok || term == "()" {
			continue
		}
		if column.Name[0] == '(' {
			basis = user.Basis
		}
		if terms != nil && basis != named.Basis {
			return nil, fmt.Errorf("%s is in another basis than the columns before it", source.Title(j))
		}
		named.Basis, named.Depth = basis, depth
		terms = append(terms, term)
		columns = append(columns, j)
	}
	if terms == nil {
		return nil, nil
	}
	shape, order, ok := shapeOfTerms(terms, named.Basis)
	if !ok {
		return nil, fmt.Errorf("the %s %s are not those of a whole signature or log-signature: "+
			"one is missing, repeated or out of order",
			prose.Count(len(terms), "term"), field.List(terms))
	}
	c.Shape = shape
	if shape.Dim == 1 && named.Depth > 0 {
		c.Depth = named.Depth
	}
	for i := range order {
		order[i] = columns[order[i]]
	}
	return order, nil
}

func (c *Content) fault(row int, message string) {
	if c.Faults == nil {
		c.Faults = map[int]string{}
	}
	c.Faults[row] = cmp.Or(c.Faults[row], message)
}

// settle checks a recorded shape against the user's, or finds one from the rows' length.
func (c *Content) settle(user Shape) error {
	length := len(c.Rows[0])
	var err error
	if c.Dim == 0 {
		err = c.infer(user, length)
	} else {
		err = c.checkRecorded(user, length)
	}
	if err != nil {
		return err
	}
	for i, row := range c.Rows {
		at := slices.IndexFunc(row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		if at >= 0 {
			c.fault(i, fmt.Sprintf("value %d of signature %d (both counted from 0) is %v", at, i, row[at]))
		}
		if len(c.IDs) == i {
			c.IDs = append(c.IDs, strconv.Itoa(i))
		}
	}
	return nil
}

func (c *Content) checkRecorded(user Shape, length int) error {
	otherDim := user.Dim != 0 && user.Dim != c.Dim
	otherBasis := user.Basis != "" && user.Basis != c.Basis
	if otherDim || otherBasis {
		return fmt.Errorf("the file says that it holds %v: "+
			"leave out --dim and --log (SignatureOptions.Dim, SignatureOptions.Basis)", c.Shape)
	}
	size, err := c.Size()
	if err != nil {
		return err
	}
	if size != length {
		return fmt.Errorf("the file says that it holds %v, which have %d values, but its rows have %d",
			c.Shape, size, length)
	}
	return nil
}

// askForDim is the error for bare rows of unknown dimension. It lists the shapes that would fit.
func askForDim(length int, basis lie.Basis) error {
	var choices []string
	for _, shape := range slices.Concat(fits(length, basis), fits(max(length-1, 1), basis)) {
		size, _ := shape.Size()
		// Every length fits one dimension, and depth 1 with a leading scalar, so those say nothing.
		if shape.Dim == 1 || shape.Depth == 1 && size != length {
			continue
		}
		if _, _, err := depthOf(shape.Dim, basis, length); err == nil {
			choices = append(choices, fmt.Sprintf("dimension %d at depth %d", shape.Dim, shape.Depth))
		}
	}
	return fmt.Errorf("the file does not say its dimension: set --dim (SignatureOptions.Dim); %s would fit %s",
		prose.Count(length, "value"), cmp.Or(strings.Join(choices, ", or "), "dimension 1"))
}

// infer finds the shape of bare rows from their length and the user's dimension.
func (c *Content) infer(user Shape, length int) error {
	if user.Dim == 0 {
		return askForDim(length, user.Basis)
	}
	depth, leading, err := depthOf(user.Dim, user.Basis, length)
	if err != nil {
		if logDepth, _, logErr := depthOf(user.Dim, lie.Lyndon, length); logErr == nil {
			return fmt.Errorf("%w; they also fit a log-signature of dimension %d at depth %d, "+
				"whose basis --log (SignatureOptions.Basis) names",
				err, user.Dim, logDepth)
		}
		return err
	}
	c.Shape = Shape{Dim: user.Dim, Depth: depth, Basis: user.Basis}
	if leading {
		return c.dropScalars(length)
	}
	c.warnIfLogarithms(length)
	return nil
}

// dropScalars takes the leading 1 off each row, or the leading 0 off a log-signature.
// A row that starts otherwise is faulty, and it is an error if all do.
func (c *Content) dropScalars(length int) error {
	scalar := 1.0
	if c.Basis != "" {
		scalar = 0
	}
	wrong := 0
	for i, row := range c.Rows {
		c.Rows[i] = row[1:]
		if !(math.Abs(row[0]-scalar) < scalarTolerance) {
			wrong++
			c.fault(i, fmt.Sprintf(
				"%d values fit dimension %d at depth %d only with a leading %v, but signature %d starts with %v",
				length, c.Dim, c.Depth, scalar, i, row[0]))
		}
	}
	if wrong == len(c.Rows) {
		return errors.New(c.Faults[0])
	}
	return nil
}
