package goursat

const (
	// MostTerms is the length of the longest series. If a row or column of the grid
	// needs more, its kernel either overflows or is lost to cancellation.
	MostTerms = 1024
	// fewestTerms is the length of the shortest. It is the power that ranges sums.
	fewestTerms = 4
)

// reciprocals[n] is 1/n.
var reciprocals = func() (r [MostTerms + 1]float64) {
	for n := 1; n < len(r); n++ {
		r[n] = 1 / float64(n)
	}
	return r
}()

// ranges describes those of all the rows and columns of a grid.
type ranges struct {
	widest float64
	// fourthPowers is the sum of their fourth powers. It is not finite if some c is not.
	fourthPowers float64
}

// add takes in a zipped walk.
func (r *ranges) add(walk []float64) {
	width := walk[walkHigh*lanes] - walk[walkLow*lanes]
	if width > r.widest {
		r.widest = width
	}
	square := width * width
	r.fourthPowers += square*square + 0*walk[walkSum*lanes] // the bounds may pass over a NaN
}

// terms returns how long the series must be, or more than MostTerms. The first terms that
// they leave out then come to less than the tolerance, over all the rows and columns.
func (r ranges) terms(tolerance float64) int {
	const firstDivisor = 24 * 24 // the square of fewestTerms!
	terms := fewestTerms
	for leftOut := r.fourthPowers / firstDivisor; terms <= MostTerms && !(leftOut <= tolerance); {
		terms++
		leftOut *= r.widest / float64(terms*terms)
	}
	return terms
}

// Majorant returns Σ a^m/m!² up to that power. It bounds every term on the way to the kernel of
// that depth, if a is the sum of |c| or the product of the two paths' lengths.
func Majorant(a float64, depth int) float64 {
	sum, term := 1.0, 1.0
	for m := 1; m <= depth && term > Roundoff*sum; m++ {
		term *= a / float64(m*m)
		sum += term
	}
	return sum
}
