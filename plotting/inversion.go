package plotting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Stages draws each stage of an inversion, then the result and its residual by
// level. If original is not the zero Path, each stage is moved to its start,
// drawn over it, and titled with its reconstruction error. The result is drawn as by
// [Reconstruction], and any samples beside it. Where data was restored, each stage that
// has data shows that.
//
// A result of symmetrization gets the paper's steps instead: the unsigned
// directions, the signs, the length and the overlay, each above what it was
// read from.
func Stages(result invert.Result, original sigops.Path) (Figure, error) {
	figure := Figure{Columns: 4}
	final, err := figure.compareFinal(result, original)
	if err != nil {
		return Figure{}, err
	}
	if result.Method == invert.Symmetrize && result.Symmetrization != nil {
		err = figure.addSymmetrization(result, final)
	} else {
		err = figure.addStages(result, original, final)
	}
	if err != nil {
		return Figure{}, err
	}
	if final.Shown.Path.Dim() >= 3 {
		figure.addChannels(final.curves, final.against)
	}
	return figure.fitted(1.02), nil
}

var droppedStyle = Style{Name: "tried and dropped", Color: vermilion, Width: 1.2, Dashes: seriesDashes[1]}

func (f *Figure) addStages(result invert.Result, original sigops.Path, final comparison) error {
	f.Title = "Inversion by " + string(result.Method)
	stages := stagesToShow(result)
	// The result's own panel stands for one more stage.
	if len(stages)+1 < len(result.Stages) {
		f.remark("%d of its %d stages", len(stages)+1, len(result.Stages))
	}
	for _, i := range stages {
		stage := result.Stages[i]
		compared, err := f.compareStage(stage, final)
		if err != nil {
			return fmt.Errorf("stage %d: %w", i+1, err)
		}
		f.add(compared.panel(fmt.Sprintf("%d. %s", i+1, oneLine(stage.Name))))
	}
	f.add(final.panel(resultTitle("result", result)))
	if len(result.Samples) > 0 {
		curves, against, err := f.sampleCurves(result.Samples, original)
		if err != nil {
			return err
		}
		f.add(viewPanel(samplesTitle(result.Samples), curves, against))
	}
	if len(result.ResidualByLevel) > 0 {
		f.add(residualPanel(result.ResidualByLevel, final.style()))
	}
	// A path in space keeps four columns, for the panels of its channels.
	fitsThreeColumns := slices.Contains([]int{5, 6, 9}, len(f.Panels))
	if fitsThreeColumns && final.Shown.Path.Dim() < 3 {
		f.Columns = 3
	}
	return nil
}

func (f *Figure) compareStage(stage invert.Stage, final comparison) (comparison, error) {
	pair, err := final.Stage(stage)
	if err != nil {
		return comparison{}, err
	}
	style := final.style()
	switch {
	case !stage.Chosen:
		style = f.shared(droppedStyle)
	case final.Restored && !pair.Restored:
		style = f.shared(seriesStyle(2, "augmented path"))
	}
	return f.compare(pair, style, "residual "+brief(stage.Residual, 2))
}

// stagesToShow returns the indices of up to ten stages, without a last one that
// is the result itself. Of too many, it leaves out the dropped ones, the latest
// first, and then those in the middle.
func stagesToShow(result invert.Result) []int {
	const most = 10
	var shown []int
	for i, stage := range result.Stages {
		isResult := i == len(result.Stages)-1 && slices.Equal(stage.Path.Flat(), result.Path.Flat())
		if !isResult {
			shown = append(shown, i)
		}
	}
	for i := len(shown) - 1; i >= 0 && len(shown) > most; i-- {
		if !result.Stages[shown[i]].Chosen {
			shown = slices.Delete(shown, i, i+1)
		}
	}
	if len(shown) > most {
		shown = slices.Delete(shown, most/2, len(shown)-most/2)
	}
	return shown
}

// Reconstruction draws only the result of an inversion, over the original
// unless that is the zero Path, with the views that [Path] gives. A band about it
// is as wide as the result's spread, so it is thin where the signature fixes the path.
//
// If data was restored, that is drawn: a series on its grid, and strokes apart. The
// original is then the data, with the pen channel added if its strokes are to be apart too.
// Give the augmented path to see that in place of the data.
func Reconstruction(result invert.Result, original sigops.Path) (Figure, error) {
	var figure Figure
	final, err := figure.compareFinal(result, original)
	if err != nil {
		return Figure{}, err
	}
	figure.Title = resultTitle(string(result.Method), result) + "\n" + final.scores
	return figure.withViews(final.curves, final.against), nil
}

// Residuals draws the residual of an inversion by level.
func Residuals(result invert.Result) (Figure, error) {
	if len(result.ResidualByLevel) == 0 {
		return Figure{}, errors.New("the result has no residuals")
	}
	var figure Figure
	figure.add(residualPanel(result.ResidualByLevel, figure.use(seriesStyle(0, ""))))
	return figure.sized(330, 210), nil
}

func residualPanel(byLevel []float64, like *Style) Panel {
	const floor = 1e-17 // stands for zero, which a logarithmic axis cannot show
	panel := newPanel("residual by level", "level", "residual")
	panel.X.Tick.Marker = numberTicks{whole: true}
	useLogScale(&panel.Y)
	line := trace{x: countFrom(1, len(byLevel)), style: &Style{Color: like.Color, Width: 1, Radius: 2}}
	for _, residual := range byLevel {
		if !drawable(residual, false) {
			residual = math.NaN()
		}
		line.y = append(line.y, max(residual, floor))
	}
	panel.Add(line)
	panel.pad()
	return panel
}
