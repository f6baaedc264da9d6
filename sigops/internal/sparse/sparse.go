// Package sparse holds the questions that the inverter puts to a source of symmetrized
// sums when its marginals are too long, or its table too large, to be handed over whole.
//
// Each answer is a sum of symmetrized sums, or of their magnitudes, and so could be read off
// the signature. Letters and blocks count from 0 here.
package sparse

import "context"

// A Provider is a source of symmetrized sums that can also answer sparsely.
type Provider interface {
	Sparse(ctx context.Context) (Source, error)
}

// A Source answers for one signature in one shape. A form is a linear combination of the
// letters that stands as a separator, and there is one for each of the k−1.
type Source interface {
	// Sums adds up the tables of a word over ℓ. Its letters count from 1.
	Sums(ctx context.Context, word []int) (Sums, error)
	// Responses gives the total for each letter in the place of each form.
	Responses(ctx context.Context, forms [][]float64) (Responses, error)
	// Mass adds up |S(w,ℓ)| over every w and ℓ.
	Mass(ctx context.Context) (Mass, error)
	// Restrict returns the source whose Sums and Responses leave out every ℓ outside a
	// window. It returns nil if it cannot.
	Restrict(window Window) Source
	// Orient returns the source whose Sums and Responses leave out the cuts in which a
	// piece has another slant. It returns nil if it cannot.
	Orient(slant Slant) Source
}

// A Window is the ℓ in which one block has from Least to Most pairs of one letter.
type Window struct{ Piece, Letter, Least, Most int }

// A Slant says whether one piece moves the same way in two channels, or opposite ways. The
// sums in which its block has both letters an odd number of times tell these apart.
type Slant struct {
	Piece   int
	Letters [2]int
	Alike   bool
}

// Sums are as those of package symmetrize, and are to be multiplied by e^LogScale.
type Sums struct {
	Total     float64
	Marginals [][]Band
	Signs     [][]float64
	LogScale  float64
	Warnings  []string
}

// Responses are as those of package symmetrize, and are to be multiplied by e^LogScale.
type Responses struct {
	Totals   [][]float64
	LogScale float64
	Warnings []string
}

// Mass says where Σ |S(w,ℓ)| lies. Each block has its own scale.
type Mass struct {
	// Marginals[j][q] is the mass by the count of letter q in block j.
	Marginals [][]Band
	// Classes[j] is the mass by all the counts of block j. It is nil if the terms were too
	// many to take one by one.
	Classes [][]Class
	// Excess bounds the share of the marginals that is not in the true sum. It is 0 if they
	// are right to the source's tolerance.
	Excess   float64
	Warnings []string
}

// A Class is one ℓ of one block, with its mass.
type Class struct {
	Counts []int
	Mass   float64
}

// MassOf returns the mass that lies in the given classes of blocks of size n.
func MassOf(classes [][]Class, dim, block int) Mass {
	mass := Mass{Classes: classes, Marginals: make([][]Band, len(classes))}
	for j := range classes {
		for q := range dim {
			marginal := make([]float64, block+1)
			for _, class := range classes[j] {
				marginal[class.Counts[q]] += class.Mass
			}
			mass.Marginals[j] = append(mass.Marginals[j], BandOf(marginal))
		}
	}
	return mass
}

// Forms writes each letter of a word, counted from 1, as a form.
func Forms(word []int, dim int) [][]float64 {
	forms := make([][]float64, len(word))
	for j, letter := range word {
		forms[j] = make([]float64, dim)
		forms[j][letter-1] = 1
	}
	return forms
}
