package plotting

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

func symmetrizationName(s *invert.Symmetrization, channel int) string {
	return channelName([]curve{{path: s.Path}}, channel)
}

func describeSize(s *invert.Symmetrization) string {
	return fmt.Sprintf("k = %d pieces, n = %d, level %d", len(s.Pieces), s.Block, s.Level)
}

// A step draws one step of the procedure, as a panel for what it reads and one
// for the path that it makes. It adds their styles to the figure.
type step func(f *Figure, s *invert.Symmetrization) (evidence, path Panel, err error)

func directionsStep(f *Figure, s *invert.Symmetrization) (evidence, path Panel, err error) {
	unsigned, err := unsignedPath(s)
	if err != nil {
		return Panel{}, Panel{}, err
	}
	f.remarkOnRows(s)
	evidence, err = marginalsPanel(s, 0, f.directionStyle(s))
	if err != nil {
		return Panel{}, Panel{}, err
	}
	evidence.Title.Text = "marginals"
	return evidence, f.piecesPanel("1. directions\nρ, unsigned, each of length 1/k", unsigned), nil
}

func signsStep(f *Figure, s *invert.Symmetrization) (evidence, path Panel, err error) {
	return f.signsPanel(s), f.piecesPanel("2. signs\nthe unit path ζ", s.Unit), checkPath(s.Unit)
}

func lengthStep(f *Figure, s *invert.Symmetrization) (evidence, path Panel, err error) {
	return lengthsPanel(s), f.piecesPanel("3. length\nL = "+brief(s.Path.Length(), 4), s.Path), checkPath(s.Path)
}

func (f *Figure) piecesPanel(title string, path sigops.Path) Panel {
	style := f.use(Style{Width: 1.8, Radius: 1.6})
	return viewPanel(title, []curve{{path: path, style: style, shaded: true}}, byLength)
}

// Directions draws the first step of a symmetrization: the marginals of the
// first channel, and the unsigned directions read from them, joined end to end.
func Directions(s *invert.Symmetrization) (Figure, error) { return drawStep(s, directionsStep) }

// Signs draws the second step: the sign ratios, and the unit path ζ.
func Signs(s *invert.Symmetrization) (Figure, error) { return drawStep(s, signsStep) }

// Lengths draws the third step: each piece's length, and the final path.
func Lengths(s *invert.Symmetrization) (Figure, error) { return drawStep(s, lengthStep) }

func drawStep(s *invert.Symmetrization, draw step) (Figure, error) {
	if err := s.Check(); err != nil {
		return Figure{}, err
	}
	var figure Figure
	evidence, path, err := draw(&figure, s)
	if err != nil {
		return Figure{}, err
	}
	evidence.Title.Text += "\n" + describeSize(s)
	figure.add(evidence, path)
	return figure.sized(270, 220), nil
}

func (f *Figure) addSymmetrization(result invert.Result, final comparison) error {
	s := result.Symmetrization
	if err := s.Check(); err != nil {
		return err
	}
	f.Title = "Inversion by symmetrization\n" + describeSize(s)
	var below []Panel
	for _, draw := range []step{directionsStep, signsStep, lengthStep} {
		evidence, path, err := draw(f, s)
		if err != nil {
			return err
		}
		f.add(path)
		below = append(below, evidence)
	}
	title := "4. overlay"
	if final.Original.Len() == 0 {
		title = "4. result"
	}
	f.add(final.panel(title))
	f.add(below...)
	if len(result.ResidualByLevel) > 0 {
		f.add(residualPanel(result.ResidualByLevel, final.style()))
	}
	return nil
}

// unsignedPath joins the directions before their signs are known.
func unsignedPath(s *invert.Symmetrization) (sigops.Path, error) {
	points := [][]float64{make([]float64, s.Path.Dim())}
	for j, piece := range s.Pieces {
		next := slices.Clone(points[j])
		floats.AddScaled(next, 1/float64(len(s.Pieces)), piece.Direction)
		points = append(points, next)
	}
	path, err := sigops.NewPath(points)
	if err != nil {
		return sigops.Path{}, fmt.Errorf("the directions: %w", err)
	}
	return path.WithChannels(s.Path.Channels()...)
}

func byPiece(title, yLabel string) Panel {
	panel := newPanel(title, "piece", yLabel)
	panel.X.Tick.Marker = numberTicks{whole: true}
	return panel
}

func (f *Figure) signsPanel(s *invert.Symmetrization) Panel {
	panel := byPiece("sign ratios", "ratio")
	k := len(s.Pieces)
	zero := trace{x: []float64{0.5, float64(k) + 0.5}, y: []float64{0, 0}, style: &Style{Color: axisGrey, Width: 0.7}}
	panel.Add(zero)
	f.remarkOnChannels(s.Path.Dim())
	var lines []trace
	for channel := range min(s.Path.Dim(), mostChannels) {
		// Skip blue, which is the reconstruction's colour, and orange, which is ρ's.
		series := channel + 1
		if series >= slices.Index(seriesColours, orange) {
			series++
		}
		style := f.use(seriesStyle(series, "sign ratio of "+symmetrizationName(s, channel)))
		style.Width = 0.7
		style.Radius = pieceRadius(s)
		line := trace{x: countFrom(1, k), style: style}
		for _, piece := range s.Pieces {
			ratio := piece.SignRatios[channel]
			if !drawable(ratio, false) {
				ratio = math.NaN()
			}
			line.y = append(line.y, ratio)
		}
		panel.Add(line)
		lines = append(lines, line)
	}
	panel.pad()
	panel.uncover(lines)
	return panel
}

func lengthsPanel(s *invert.Symmetrization) Panel {
	panel := byPiece("lengths", "ℓ¹ length")
	for j, piece := range s.Pieces {
		if drawable(piece.Length, false) {
			// The bar stands at j+1, and is 0.8 wide.
			style := &Style{Color: colourAlong(j, len(s.Pieces))}
			panel.Add(box{left: float64(j) + 0.6, right: float64(j) + 1.4, top: piece.Length, style: style})
		}
	}
	panel.pad()
	panel.Y.Min = 0
	return panel
}
