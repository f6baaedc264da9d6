package invert

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// sparseSource returns what answers the procedure's questions for a source. joint says that
// the mass is wanted by all the counts of a block together.
func sparseSource(ctx context.Context, source symmetrize.Source, joint bool) (sparse.Source, error) {
	provider, provides := source.(sparse.Provider)
	if provides {
		return provider.Sparse(ctx)
	}
	return plainSource{source, joint}, nil
}

// A plainSource answers from the dense answers of any source. It cannot be narrowed.
type plainSource struct {
	source symmetrize.Source
	joint  bool
}

func (s plainSource) Restrict(sparse.Window) sparse.Source { return nil }
func (s plainSource) Orient(sparse.Slant) sparse.Source    { return nil }

func (s plainSource) Responses(ctx context.Context, forms [][]float64) (sparse.Responses, error) {
	responses, err := s.source.Responses(ctx, forms)
	return sparse.Responses{Totals: responses.Totals, LogScale: float64(responses.Exponent) * math.Ln10}, err
}

func (s plainSource) Sums(ctx context.Context, word []int) (sparse.Sums, error) {
	sums, err := s.source.Sums(ctx, word)
	bands := bandsOf(sums.Marginals)
	return sparse.Sums{Total: sums.Total, Marginals: bands, Signs: sums.Signs, Warnings: sums.Warnings}, err
}

func (s plainSource) Mass(ctx context.Context) (sparse.Mass, error) {
	table, err := s.source.Table(ctx)
	if err != nil {
		return sparse.Mass{}, err
	}
	mass := sparse.Mass{Marginals: bandsOf(table.AbsoluteMarginals()), Warnings: table.Warnings}
	if s.joint && table.Shape.Dim > 2 {
		mass.Classes = classesOf(table)
	}
	return mass, nil
}

func bandsOf(marginals [][][]float64) [][]sparse.Band {
	bands := make([][]sparse.Band, len(marginals))
	for j, block := range marginals {
		for _, dense := range block {
			bands[j] = append(bands[j], sparse.BandOf(dense))
		}
	}
	return bands
}

// classesOf adds up a table's magnitudes by the ℓ of each block.
func classesOf(table symmetrize.Table) [][]sparse.Class {
	shape := table.Shape
	count := combin.Binomial(shape.Block+shape.Dim-1, shape.Dim-1)
	classes := make([][]sparse.Class, shape.Pieces)
	// The first entries differ only in the last block's ℓ.
	for i := range count {
		counts := table.Entry(i).Counts[shape.Pieces-1]
		for j := range classes {
			classes[j] = append(classes[j], sparse.Class{Counts: counts})
		}
	}
	for i, value := range table.Values {
		for j := shape.Pieces - 1; j >= 0; j-- {
			classes[j][i%count].Mass += math.Abs(value)
			i /= count * shape.Dim
		}
	}
	return classes
}
