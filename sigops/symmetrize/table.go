package symmetrize

import (
	"errors"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/sigops"
)

// A Table holds a symmetrized coefficient for every word of separators w and
// every ℓ.
type Table struct {
	// Shape gives d, k and n.
	Shape Shape
	// Channels names the letters, or is nil.
	Channels []string
	// Values are in the order of the long words that they sum: by the first
	// block's ℓ, then the first separator, then the second block's ℓ, and so
	// on. Entry says what each one is.
	Values []float64
	// Exponent is the power of ten by which the values are to be multiplied.
	Exponent int
	// Warnings say if the source missed its tolerance.
	Warnings []string
}

// Check returns an error if the values do not fill the shape, as may happen once
// a caller has changed the fields. Tables and figures call it first.
func (t Table) Check() error {
	if t.Len() == 0 {
		return errors.New("the symmetrized table is empty")
	}
	shape := t.Shape
	filled := min(shape.Dim, shape.Pieces, shape.Block) >= 1 && shape.Entries() == float64(t.Len())
	named := t.Channels == nil || len(t.Channels) == shape.Dim
	if !filled || !named {
		return fmt.Errorf("the symmetrized table's %d values do not fit %v in %d channels", t.Len(), shape, shape.Dim)
	}
	return nil
}

// An Entry is one value of a Table, with its place.
type Entry struct {
	// Separators is w.
	Separators sigops.Word
	// Counts is ℓ: block j has the letter q+1 exactly 2·Counts[j][q] times.
	Counts [][]int
	// Value is the coefficient, before it is multiplied by 10^Exponent.
	Value float64
}

// Len returns the number of entries.
func (t Table) Len() int { return len(t.Values) }

// Entry returns entry i.
func (t Table) Entry(i int) Entry {
	entry := Entry{
		Value:      t.Values[i],
		Separators: make(sigops.Word, t.Shape.Pieces-1),
		Counts:     make([][]int, t.Shape.Pieces),
	}
	classes := make([]int, t.Shape.Pieces)
	t.place(i, entry.Separators, classes)
	for j, class := range classes {
		entry.Counts[j] = t.Shape.classCounts(class)
	}
	return entry
}

// place fills in the separators, and the class of each block, of entry i.
func (t Table) place(i int, separators sigops.Word, classes []int) {
	count := int(t.Shape.classes())
	for j := t.Shape.Pieces - 1; j > 0; j-- {
		classes[j] = i % count
		i /= count
		separators[j-1] = i%t.Shape.Dim + 1
		i /= t.Shape.Dim
	}
	classes[0] = i
}

// each calls visit for every entry. The slices are reused between calls.
func (t Table) each(visit func(separators sigops.Word, classes []int, value float64)) {
	separators := make(sigops.Word, max(t.Shape.Pieces-1, 0))
	classes := make([]int, t.Shape.Pieces)
	for i, value := range t.Values {
		t.place(i, separators, classes)
		visit(separators, classes, value)
	}
}

// AbsoluteMarginals returns the sums by which the paper finds directions:
// element [j][q][m] is Σ |S(w,ℓ)| over every w and every ℓ with ℓ[j][q] = m.
func (t Table) AbsoluteMarginals() [][][]float64 {
	return t.marginals(func(_ sigops.Word, value float64) float64 { return math.Abs(value) })
}

func (t Table) marginals(mass func(separators sigops.Word, value float64) float64) [][][]float64 {
	if t.Len() == 0 {
		return nil
	}
	marginals := make([][][]float64, t.Shape.Pieces)
	for j := range marginals {
		marginals[j] = zeros(t.Shape.Dim, t.Shape.Block+1)
	}
	counts := t.Shape.allClassCounts()
	t.each(func(separators sigops.Word, classes []int, value float64) {
		value = mass(separators, value)
		for j, class := range classes {
			for q, count := range counts[class] {
				marginals[j][q][count] += value
			}
		}
	})
	return marginals
}
