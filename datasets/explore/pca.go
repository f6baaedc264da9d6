package explore

import (
	"context"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
)

// Components are the leading principal components of standardised features.
// Their report lists them, and draws each path by its first two scores.
type Components struct {
	Report
	// Shares holds the share of the variance along each component.
	Shares []float64
	// Scores has a row for each path and a column for each component.
	Scores *mat.Dense
	// Loadings has a row for each word and a unit column for each component,
	// whose largest entry is positive. A constant word's row is zero.
	Loadings *mat.Dense
}

// PCA finds the first count principal components, or as many as there are. If both
// the paths and the words that vary number over 1,000, and the leading variances are
// nearly equal, the components may not converge. The report then has a warning.
func PCA(ctx context.Context, features Features, count int) (Components, error) {
	return pca(ctx, features, count, largestDecomposed)
}

// pca is PCA with a bound on the side of the matrix that it may decompose in full.
func pca(ctx context.Context, features Features, count, largest int) (Components, error) {
	if err := checkCount("components", count); err != nil {
		return Components{}, err
	}
	standard, scaler, err := features.standardised()
	if err != nil {
		return Components{}, err
	}
	leading, err := principalDirections(ctx, standard, count, largest)
	if err != nil {
		return Components{}, err
	}
	c := Components{
		Shares:   leading.variances,
		Scores:   &mat.Dense{},
		Loadings: mat.NewDense(len(features.Words), len(leading.variances), nil),
	}
	floats.Scale(1/float64(len(scaler.columns)), c.Shares)
	c.Scores.Mul(standard, leading.directions)
	for i, column := range scaler.columns {
		c.Loadings.SetRow(column, leading.directions.RawRowView(i))
	}
	c.Report, err = c.report(features)
	if !leading.converged() {
		c.Warnings = []string{fmt.Sprintf("the principal components did not converge in %d rounds "+
			"(residual %.1g, against %.0g): many directions have nearly the same variance, "+
			"and each component may be a mix of those", mostRounds, leading.residual, eigenTolerance)}
	}
	return c, err
}

func (c Components) report(features Features) (report Report, err error) {
	const mostNamed = 3 // words for each component
	named := min(mostNamed, len(features.varying()))
	var rows [][]any
	total := 0.0
	for i, share := range c.Shares {
		heaviest := highest(magnitudes(mat.Col(nil, i, c.Loadings)), named)
		var names []string
		for _, word := range pick(features.Words, heaviest) {
			names = append(names, word.Name)
		}
		total += share
		rows = append(rows, []any{i + 1, share, total, strings.Join(names, " ")})
	}
	columns := []string{"component", "share of variance", "cumulative", "heaviest words"}
	if report.Table, err = frames.FromRows(columns, rows...); err != nil {
		return Report{}, err
	}
	options := plotting.LineOptions{Title: "Principal components", X: c.name(0)}
	up := make([]float64, len(features.Data.Tracks))
	if len(c.Shares) > 1 {
		options.Y = c.name(1)
		up = mat.Col(nil, 1, c.Scores)
	}
	report.Figure, err = scatterByClass(features.Data, options, mat.Col(nil, 0, c.Scores), up)
	return report, err
}

func (c Components) name(i int) string {
	return fmt.Sprintf("component %d (%s)", i+1, percent(c.Shares[i]))
}

func magnitudes(values []float64) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = math.Abs(value)
	}
	return result
}
