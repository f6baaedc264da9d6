package explore

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/moments"
)

// A scaler standardises the columns that vary.
type scaler struct {
	columns           []int
	means, deviations []float64
}

func (f Features) varying() (columns []int) {
	for column, word := range f.Words {
		if !word.Constant {
			columns = append(columns, column)
		}
	}
	return columns
}

// standardised checks the features, and returns their varying columns with mean
// 0 and deviation 1.
func (f Features) standardised() (*mat.Dense, scaler, error) {
	if err := f.check(); err != nil {
		return nil, scaler{}, err
	}
	var s scaler
	for _, column := range f.varying() {
		mean, deviation := moments.MeanAndDeviation(mat.Col(nil, column, f.Values))
		if deviation > 0 {
			s.columns = append(s.columns, column)
			s.means = append(s.means, mean)
			s.deviations = append(s.deviations, deviation)
		}
	}
	if len(s.columns) == 0 {
		return nil, scaler{}, errors.New("there is nothing to compare: " +
			"the dataset needs at least two paths whose signatures differ")
	}
	return s.apply(f.Values), s, nil
}

func (s scaler) apply(values *mat.Dense) *mat.Dense {
	rows, _ := values.Dims()
	scores := mat.NewDense(rows, len(s.columns), nil)
	for row := range rows {
		from, to := values.RawRowView(row), scores.RawRowView(row)
		for i, column := range s.columns {
			to[i] = (from[column] - s.means[i]) / s.deviations[i]
		}
	}
	return scores
}
