package restore

import (
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// Undo returns the data behind a path that package augment made by those steps, which
// must be the first of the recipe's.
func (r Recipe) Undo(path sigops.Path, steps []string) (Data, error) {
	points := make([][]float64, path.Len())
	for i := range points {
		points[i] = path.Point(i)
	}
	var times []float64
	var strokes []int
	for _, step := range slices.Backward(steps) {
		last := len(points[0]) - 1
		switch step {
		case stepname.Timestamps:
			times = column(points, last)
		case stepname.Basepoint:
			points = points[min(1, len(points)-1):]
		case stepname.Invisibility:
			points = points[:max(len(points)-2, 1)]
		case stepname.LeadLag, stepname.LagLead:
			points = everyOther(points)
		case stepname.PenLift:
			points, strokes = penDown(points)
		case stepname.Cumsum:
			difference(points)
		}
		dim, err := stepname.DataDim(last+1, []string{step})
		if err != nil {
			return Data{}, err
		}
		for i := range points {
			points[i] = points[i][:dim]
		}
	}
	for i := 0; i < len(points) && len(times) == len(points); i++ {
		points[i] = append(points[i], times[i])
	}
	own, err := sigops.NewPath(points)
	if err != nil {
		return Data{}, err
	}
	return Data{r.Summed(own).Line, strokes}, nil
}

func column(points [][]float64, c int) []float64 {
	values := make([]float64, len(points))
	for i, point := range points {
		values[i] = point[c]
	}
	return values
}

func everyOther(points [][]float64) [][]float64 {
	var kept [][]float64
	for i := 0; i < len(points); i += 2 {
		kept = append(kept, points[i])
	}
	return kept
}

// penDown returns the points whose last channel is as at the first, and where each later run of them begins.
func penDown(points [][]float64) (down [][]float64, strokes []int) {
	pen := column(points, len(points[0])-1)
	for i, point := range points {
		if pen[i] != pen[0] {
			continue
		}
		if i > 0 && pen[i-1] != pen[0] {
			strokes = append(strokes, len(down))
		}
		down = append(down, point)
	}
	return down, strokes
}

func difference(points [][]float64) {
	for i := len(points) - 1; i > 0; i-- {
		for c := range points[i] {
			points[i][c] -= points[i-1][c]
		}
	}
}
