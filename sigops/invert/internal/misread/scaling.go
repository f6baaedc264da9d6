package misread

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/shuffle"
	"github.com/sigbook/sigbook/sigops/lie"
)

// A Scaling is a usual way to rescale the levels for use as features.
type Scaling struct {
	// Undo holds the factor that puts each level back.
	Undo []float64
	// multiplied says that level m was multiplied by m!, and not divided.
	multiplied bool
}

// FactorialScalings returns the multiplication of each level m by m!, and the division.
func FactorialScalings(depth int) []Scaling {
	factorials := make([]float64, depth)
	inverses := make([]float64, depth)
	factorial := 1.0
	for i := range depth {
		factorial *= float64(i + 1)
		factorials[i] = factorial
		inverses[i] = 1 / factorial
	}
	return []Scaling{{Undo: inverses, multiplied: true}, {Undo: factorials}}
}

// Advice names the scaling, and says how to undo it in Go and in NumPy. The basis is
// empty for a signature.
func (s Scaling) Advice(dim int, basis lie.Basis) string {
	done, remedy, operator, format := "divided", "multiply", "*", "%.0f"
	if s.multiplied {
		done, remedy, operator, format = "multiplied", "divide", "/", "1./%.0f"
	}
	var arguments, factorials, widths []string
	for i, factorial := range FactorialScalings(len(s.Undo))[1].Undo {
		arguments = append(arguments, fmt.Sprintf(format, factorial))
		factorials = append(factorials, fmt.Sprintf("%.0f", factorial))
		widths = append(widths, fmt.Sprintf("%.0f", levelWidth(dim, i+1, basis)))
	}
	arguments[0] = "1"
	list := func(items []string) string { return strings.Join(items, ", ") }
	return fmt.Sprintf("the levels look %s by m!, the factorial of each level m: to undo that, %s them by it, "+
		"with sig.ScaleLevels(%s) in Go or sig %s np.repeat([%s], [%s]) in NumPy",
		done, remedy, list(arguments), operator, list(factorials), list(widths))
}

func levelWidth(dim, level int, basis lie.Basis) float64 {
	if basis == "" || basis == lie.Expanded {
		return math.Pow(float64(dim), float64(level))
	}
	return algebra.LyndonWidth(dim, level)
}

// LevelFactors says which factor for each level would make sig a signature, or returns ""
// if none would. The channels must be balanced: where one dominates, any tensor is nearly
// a signature with scaled levels.
//
// The identities of a letter and a word, S(a)·S(v) = S(a ш v), give each level's factor from
// the one before. That of level 1 only sets the path's size, and is taken to be 1.
func LevelFactors(sig sigops.Tensor) string {
	// At depth 2 a mean can pass.
	if sig.Dim() < 2 || sig.Depth() < 3 || !moves(sig) {
		return ""
	}
	factors := []float64{1}
	for m := 2; m <= sig.Depth(); m++ {
		sums := shuffle.Sums(sig.Level(m), sig.Dim(), m, 1)[1]
		products := make([]float64, len(sums))
		algebra.AddOuter(products, sig.Level(1), sig.Level(m-1))
		factors = append(factors, factors[m-2]*floats.Dot(products, sums)/floats.Dot(sums, sums))
	}
	scaled, err := sig.ScaleLevels(factors...)
	if err != nil || slices.Min(factors) <= 0 || shuffle.Defect(scaled) > exactDefect {
		return ""
	}
	listed := strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.8g", factors), "[]"), " ", ", ")
	return fmt.Sprintf("each level looks scaled by a factor of its own, as when features are normalised: "+
		"sig.ScaleLevels(%s) undoes that, all but the size of the path", listed)
}
