// Package symmetrize computes the symmetrized signatures of Lyons and Xu,
// "Inverting the signature of a path" (arXiv:1406.7833), and the quantities in
// their main theorem.
//
// A long word is cut into k blocks of 2n letters, with one separating letter
// between neighbours. Adding up the coefficients of all words that differ only
// in the order within each block gives S(w,ℓ), where w is the word of
// separators and block j has the letter q exactly 2ℓ[j][q] times. Here k is
// called pieces and n block.
//
// A [Source] answers questions about these sums. [FromTensor] adds up a stored
// signature, which only small k and n allow. [FromPath] gives the same numbers
// at any level, by integrating along the path. It is for research and teaching:
// whoever can use it has the path already.
//
// The sums leave the range of float64 at high levels, so each answer has an
// Exponent, and its true values are those given times 10^Exponent. The Exponent
// is 0 unless the largest value is beyond about 10^±217.
//
// Letters count from 1, and so does the piece that [Source.SignTable] takes, as
// in the paper. Every index into a slice counts from 0, as does that of
// [Table.Entry]: element [j][q] belongs to block j+1 and the letter q+1.
package symmetrize

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

// A Source answers linear questions about one signature, symmetrized in a fixed
// number of blocks of a fixed size. It is safe for concurrent use.
type Source interface {
	// Shape returns d, k and n.
	Shape() Shape
	// Signature returns the plain signature up to depth, or as deep as the
	// source goes if that is less.
	Signature(depth int) (sigops.Tensor, error)
	// Table returns S(w,ℓ) for every w and ℓ.
	Table(ctx context.Context) (Table, error)
	// SignTable returns S_{k,p,q}(w,ℓ) for every w and ℓ: block p has the
	// letter q once more.
	SignTable(ctx context.Context, piece, letter int) (Table, error)
	// Sums adds up the tables over ℓ for one word of k−1 separators. It fails
	// if the marginals would pass the memory limit.
	Sums(ctx context.Context, separators sigops.Word) (Sums, error)
	// Responses lets each of the k−1 separators be a linear form in the
	// letters, and asks how the total depends on each.
	Responses(ctx context.Context, forms [][]float64) (Responses, error)
}

// Sums are the sums over ℓ for one word w of separators.
type Sums struct {
	// Total is Σ S(w,ℓ).
	Total float64
	// Marginals[j][q][m] is the part of Total with ℓ[j][q] = m.
	Marginals [][][]float64
	// Signs[j][q] is Σ S_{k,j+1,q+1}(w,ℓ).
	Signs [][]float64
	// Exponent is the power of ten by which all the values are to be multiplied.
	Exponent int
	// Warnings say if the source missed its tolerance.
	Warnings []string
}

// Responses say which letters make strong separators.
type Responses struct {
	// Totals[j][q] is Σ S(w,ℓ) over ℓ with the letter q+1 as separator j, and
	// the given forms as the other separators.
	Totals [][]float64
	// Exponent is the power of ten by which all the values are to be multiplied.
	Exponent int
	// Warnings say if the source missed its tolerance.
	Warnings []string
}

func zeros(rows, columns int) [][]float64 {
	table := make([][]float64, rows)
	for i := range table {
		table[i] = make([]float64, columns)
	}
	return table
}

func checkSeparators(shape Shape, separators sigops.Word) error {
	if len(separators) != shape.Pieces-1 {
		return fmt.Errorf("%d blocks need %d separators, but the word %v has %d",
			shape.Pieces, shape.Pieces-1, separators, len(separators))
	}
	for _, letter := range separators {
		if letter < 1 || letter > shape.Dim {
			return fmt.Errorf("the word %v has the letter %d, but letters run from 1 to %d",
				separators, letter, shape.Dim)
		}
	}
	return nil
}

func checkForms(shape Shape, forms [][]float64) error {
	if len(forms) != shape.Pieces-1 {
		return fmt.Errorf("%d blocks need %d separators, not %d", shape.Pieces, shape.Pieces-1, len(forms))
	}
	for j, form := range forms {
		norm := floats.Norm(form, 1)
		if len(form) != shape.Dim || math.IsNaN(norm) || math.IsInf(norm, 0) {
			return fmt.Errorf("separator %d is %v, but it must be %d finite numbers", j, form, shape.Dim)
		}
	}
	return nil
}
