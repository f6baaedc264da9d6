package symmetrize

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/straight"
)

// FromTensor returns the source that adds up the coefficients of a stored
// signature, straight from the definition. Tables need depth 2nk + k − 1, and
// signs one level more, which is the depth required.
func FromTensor(signature sigops.Tensor, pieces, block int) (Source, error) {
	if signature.Dim() == 0 {
		return nil, errors.New("the signature is empty")
	}
	shape := Shape{Dim: signature.Dim(), Pieces: pieces, Block: block}
	if err := shape.check(); err != nil {
		return nil, err
	}
	if shape.Level() > signature.Depth() {
		return nil, fmt.Errorf("%v needs a signature of depth %d, but this one has depth %d",
			shape, shape.Level(), signature.Depth())
	}
	return &tensorSource{shape: shape, signature: signature}, nil
}

type tensorSource struct {
	shape     Shape
	signature sigops.Tensor
	// These are not a sync.OnceValue, because nb.Keep cannot store a closure.
	once  sync.Once
	plain Table
}

// table is computed once, and not to be changed.
func (s *tensorSource) table() Table {
	s.once.Do(func() { s.plain = s.plainTable() })
	return s.plain
}

func (s *tensorSource) Shape() Shape { return s.shape }

func (s *tensorSource) Signature(depth int) (sigops.Tensor, error) {
	return s.signature.Truncate(min(depth, s.signature.Depth()))
}

func (s *tensorSource) Table(ctx context.Context) (Table, error) {
	table := s.table()
	table.Values = slices.Clone(table.Values)
	table.Channels = s.signature.Channels()
	return table, ctx.Err()
}

// roundingShare is the share of its typical size under which a table is only rounding.
const roundingShare = 1e-13

// plainTable computes S(w,ℓ). If only rounding is left of it, as when one block
// spans a closed curve, it is set to zeros, since ratios of noise would look like
// an answer.
func (s *tensorSource) plainTable() Table {
	level := s.shape.Level() - 1
	blocks := slices.Repeat([]blockWords{wordsOfBlock(s.shape, 0)}, s.shape.Pieces)
	table := s.sumWords(s.signature.Level(level), blocks)
	// The typical size is that for a straight line: L^level·((2n)!)^k / level!.
	logTypical := float64(level)*math.Log(s.signature.LengthEstimate()) - straight.LogFactorial(level) +
		float64(s.shape.Pieces)*straight.LogFactorial(2*s.shape.Block)
	if math.Log(floats.Norm(table.Values, math.Inf(1))) < logTypical+math.Log(roundingShare) {
		clear(table.Values)
	}
	return table
}

func (s *tensorSource) SignTable(ctx context.Context, piece, letter int) (Table, error) {
	if err := s.shape.checkSign(piece, letter); err != nil {
		return Table{}, err
	}
	blocks := slices.Repeat([]blockWords{wordsOfBlock(s.shape, 0)}, s.shape.Pieces)
	blocks[piece-1] = wordsOfBlock(s.shape, letter)
	return s.sumWords(s.signature.Level(s.shape.Level()), blocks), ctx.Err()
}

func (s *tensorSource) Sums(ctx context.Context, separators sigops.Word) (Sums, error) {
	if err := checkSeparators(s.shape, separators); err != nil {
		return Sums{}, err
	}
	only := func(word sigops.Word, value float64) float64 {
		if slices.Equal(word, separators) {
			return value
		}
		return 0
	}
	sums := Sums{Marginals: s.table().marginals(only), Signs: zeros(s.shape.Pieces, s.shape.Dim)}
	sums.Total = floats.Sum(sums.Marginals[0][0])
	top := s.signature.Level(s.shape.Level())
	even := wordsOfBlock(s.shape, 0)
	for q := range s.shape.Dim {
		odd := wordsOfBlock(s.shape, q+1)
		for j := range s.shape.Pieces {
			if err := ctx.Err(); err != nil {
				return Sums{}, err
			}
			blocks := slices.Repeat([]blockWords{even}, s.shape.Pieces)
			blocks[j] = odd
			s.sumWords(top, blocks).each(func(word sigops.Word, _ []int, value float64) {
				sums.Signs[j][q] += only(word, value)
			})
		}
	}
	return sums, nil
}

func (s *tensorSource) Responses(ctx context.Context, forms [][]float64) (Responses, error) {
	if err := checkForms(s.shape, forms); err != nil {
		return Responses{}, err
	}
	totals := zeros(len(forms), s.shape.Dim)
	s.table().each(func(separators sigops.Word, _ []int, value float64) {
		for free, letter := range separators {
			weighted := value
			for j, form := range forms {
				if j != free {
					weighted *= form[separators[j]-1]
				}
			}
			totals[free][letter-1] += weighted
		}
	})
	return Responses{Totals: totals}, ctx.Err()
}

// sumWords adds each coefficient of a level to the entry that it belongs to.
func (s *tensorSource) sumWords(level []float64, blocks []blockWords) Table {
	table := Table{Shape: s.shape, Channels: s.signature.Channels(), Values: make([]float64, int(s.shape.Entries()))}
	dim := s.shape.Dim
	classes := int(s.shape.classes())
	var fill func(j, wordPrefix, entryPrefix int)
	fill = func(j, wordPrefix, entryPrefix int) {
		for i, index := range blocks[j].indices {
			word := wordPrefix*blocks[j].width + index
			entry := entryPrefix*classes + blocks[j].classes[i]
			if j == len(blocks)-1 {
				table.Values[entry] += level[word]
				continue
			}
			for separator := range dim {
				fill(j+1, word*dim+separator, entry*dim+separator)
			}
		}
	}
	fill(0, 0, 0)
	for _, block := range blocks {
		floats.Scale(block.factorial, table.Values)
	}
	return table
}
