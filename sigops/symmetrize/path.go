package symmetrize

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/symmetrize/internal/chain"
)

const (
	// maxPathPieces is past the last k at which the paper's n is within maxPathBlock.
	maxPathPieces = 10_000
	// maxPathDim bounds the 2^(d−1) sign vectors that a block's sum may run over.
	maxPathDim = 16
	// maxPathBlock is where the 2n-th power of a rounding error reaches 1e-6.
	maxPathBlock = 1_000_000_000
)

// FromPath returns the source that integrates along the path (Proposition 2.2
// of the paper). It gives the numbers that [FromTensor] would, at levels that
// could never be stored. A block of 0 means the paper's n.
//
// Its values are accurate to 1e-6 of the largest in each answer, not each to its
// own size. Past level 5e8 the rounding of the path's points matters more, and the
// tolerance is 2e-15 times the level. An answer whose estimated error is over the
// tolerance says so in its Warnings.
//
// It needs the path, so it is a means to study the procedure and no way to invert
// a signature that came from elsewhere.
func FromPath(path sigops.Path, pieces, block int) (Source, error) {
	if path.Len() == 0 {
		return nil, errors.New("the path has no points")
	}
	shape := Shape{Dim: path.Dim(), Pieces: pieces, Block: block}
	err := shape.check()
	if block == 0 {
		shape, err = PaperShape(path.Dim(), pieces)
	}
	if err != nil {
		return nil, err
	}
	switch {
	case shape.Dim > maxPathDim:
		return nil, fmt.Errorf("the path has %d channels, but symmetrizing from a path takes at most %d",
			shape.Dim, maxPathDim)
	case pieces > maxPathPieces:
		return nil, fmt.Errorf("symmetrizing from a path takes at most %d pieces, not %d", maxPathPieces, pieces)
	case shape.Block > maxPathBlock:
		return nil, fmt.Errorf("symmetrizing from a path takes a block size of at most %d, not %d",
			maxPathBlock, shape.Block)
	}
	return &pathSource{shape: shape, path: path}, nil
}

type pathSource struct {
	shape Shape
	path  sigops.Path

	mutex sync.Mutex
	chain *chain.Chain
	built *integral //nolint:unused // only in a source that an earlier release kept
}

func (s *pathSource) Shape() Shape { return s.shape }

func (s *pathSource) Signature(depth int) (sigops.Tensor, error) {
	return sigops.Signature(s.path, depth)
}

// integrate builds the chain at the first question, under that question's context.
func (s *pathSource) integrate(ctx context.Context) (*chain.Chain, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.chain != nil {
		return s.chain, ctx.Err()
	}
	var err error
	s.chain, err = chain.New(ctx, s.path, s.shape.Pieces, s.shape.Block)
	return s.chain, err
}

// Sparse makes the source a sparse.Provider.
func (s *pathSource) Sparse(ctx context.Context) (sparse.Source, error) { return s.integrate(ctx) }

func (s *pathSource) Table(ctx context.Context) (Table, error) { return s.table(ctx, 0, 0) }

func (s *pathSource) SignTable(ctx context.Context, piece, letter int) (Table, error) {
	if err := s.shape.checkSign(piece, letter); err != nil {
		return Table{}, err
	}
	return s.table(ctx, piece, letter)
}

func (s *pathSource) table(ctx context.Context, piece, letter int) (Table, error) {
	if err := s.shape.checkTable(); err != nil {
		return Table{}, err
	}
	integral, err := s.integrate(ctx)
	if err != nil {
		return Table{}, err
	}
	found, err := integral.Table(ctx, piece, letter)
	if err != nil {
		return Table{}, err
	}
	table := Table{Shape: s.shape, Channels: s.path.Channels(), Values: found.Values, Warnings: found.Warnings}
	table.Exponent = applyScale(found.LogScale, table.Values)
	return table, nil
}

func (s *pathSource) Responses(ctx context.Context, forms [][]float64) (Responses, error) {
	if err := checkForms(s.shape, forms); err != nil {
		return Responses{}, err
	}
	integral, err := s.integrate(ctx)
	if err != nil {
		return Responses{}, err
	}
	found, err := integral.Responses(ctx, forms)
	if err != nil {
		return Responses{}, err
	}
	exponent := applyScale(found.LogScale, found.Totals...)
	return Responses{Totals: found.Totals, Exponent: exponent, Warnings: found.Warnings}, nil
}

func (s *pathSource) Sums(ctx context.Context, separators sigops.Word) (Sums, error) {
	if err := checkSeparators(s.shape, separators); err != nil {
		return Sums{}, err
	}
	if err := sparse.CheckDense(s.shape.Dim, s.shape.Pieces, s.shape.Block); err != nil {
		return Sums{}, err
	}
	integral, err := s.integrate(ctx)
	if err != nil {
		return Sums{}, err
	}
	found, err := integral.Sums(ctx, separators)
	if err != nil {
		return Sums{}, err
	}
	rows := append([][]float64{}, found.Signs...)
	for _, bands := range found.Marginals {
		for _, band := range bands {
			rows = append(rows, band.Values)
		}
	}
	sums := Sums{Signs: found.Signs, Exponent: applyScale(found.LogScale, rows...), Warnings: found.Warnings}
	sums.Total = floats.Sum(found.Marginals[0][0].Values)
	sums.Marginals = make([][][]float64, s.shape.Pieces)
	for j, bands := range found.Marginals {
		for _, band := range bands {
			sums.Marginals[j] = append(sums.Marginals[j], band.Dense(s.shape.Block))
		}
	}
	return sums, nil
}

// plainLogRange is the largest |ln| of a value that is given with no exponent.
// float64 reaches 709, and the rest is room for the caller's sums and ratios.
const plainLogRange = 500

// applyScale multiplies rows by exp(logScale), but for a power of ten, which it
// returns. That is 0 if the values are in range without it.
func applyScale(logScale float64, rows ...[]float64) (exponent int) {
	largest := 0.0
	for _, row := range rows {
		largest = max(largest, floats.Norm(row, math.Inf(1)))
	}
	if largest == 0 {
		return 0
	}
	magnitude := logScale + math.Log(largest)
	if math.Abs(magnitude) > plainLogRange {
		exponent = int(math.Floor(magnitude / math.Ln10))
	}
	factor := math.Exp(logScale - float64(exponent)*math.Ln10)
	for _, row := range rows {
		floats.Scale(factor, row)
	}
	return exponent
}
