package symmetrize

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/leading"
)

// Modulus returns δ(span), the modulus of continuity of the path's velocity:
// the largest |γ̇(s) − γ̇(t)| with |s − t| < span, in the ℓ¹ norm and under the
// natural parametrization. For a polyline it never falls below the jump at the
// sharpest corner. It compares each pair of segments within the span.
func Modulus(path sigops.Path, span float64) (float64, error) {
	if path.Len() == 0 {
		return 0, errors.New("the path has no points")
	}
	if !(span > 0) {
		return 0, fmt.Errorf("the span must be positive, not %v", span)
	}
	segments := segmentsOf(path)
	widest := 0.0
	for i, late := range segments {
		for j := i - 1; j >= 0 && late.from-segments[j].to < span; j-- {
			widest = max(widest, floats.Distance(late.velocity, segments[j].velocity, 1))
		}
	}
	return widest, nil
}

// A segment has its times and its velocity under the natural parametrization.
type segment struct {
	from, to float64
	velocity []float64
}

// segmentsOf leaves out those of no length.
func segmentsOf(path sigops.Path) []segment {
	var segments []segment
	times, length := path.NaturalTimes(), path.Length()
	for i := 1; i < path.Len(); i++ {
		if times[i] == times[i-1] {
			continue
		}
		velocity := path.Point(i)
		floats.Sub(velocity, path.Point(i-1))
		floats.Scale(1/floats.Norm(velocity, 1), velocity)
		floats.Scale(length, velocity)
		segments = append(segments, segment{times[i-1], times[i], velocity})
	}
	return segments
}

// VelocityError returns the error that the main theorem bounds: the largest gap
// between the two paths' velocities, each under its natural parametrization. As for
// [Guarantee.Bound], a gap is in the ℓ¹ norm in the plane, and otherwise that of the
// worst channel.
func VelocityError(original, reconstruction sigops.Path) (float64, error) {
	// sliver is the time under which two segments overlap only by rounding, at a shared corner.
	const sliver = 1e-12
	switch {
	case original.Len() == 0 || reconstruction.Len() == 0:
		return 0, errors.New("the path has no points")
	case original.Dim() != reconstruction.Dim():
		return 0, fmt.Errorf("the original has %d channels, but the reconstruction has %d",
			original.Dim(), reconstruction.Dim())
	case math.IsInf(original.Length()+reconstruction.Length(), 0):
		return 0, errors.New("the length of the path overflows: scale it down")
	}
	norm := math.Inf(1)
	if original.Dim() == 2 {
		norm = 1
	}
	// A path that does not move has the velocity 0 throughout.
	still := segment{to: 1, velocity: make([]float64, original.Dim())}
	a, b := append(segmentsOf(original), still), append(segmentsOf(reconstruction), still)
	widest := 0.0
	for time := 0.0; time < 1; {
		end := min(a[0].to, b[0].to)
		if end-time > sliver {
			widest = max(widest, floats.Distance(a[0].velocity, b[0].velocity, norm))
		}
		time = end
		if a[0].to == end {
			a = a[1:]
		}
		if b[0].to == end {
			b = b[1:]
		}
	}
	return widest, nil
}

// Epsilon returns ε_k = √2·(√((d−1)·δ(1/k)/L) + 1/√k). The separators that
// matter stand within ε_k of the times j/k.
func Epsilon(path sigops.Path, pieces int) (float64, error) {
	if pieces < 1 {
		return 0, fmt.Errorf("the number of pieces must be at least 1, not %d", pieces)
	}
	k := float64(pieces)
	modulus, err := Modulus(path, 1/k)
	if err != nil {
		return 0, err
	}
	length := path.Length()
	if length == 0 || math.IsInf(length, 0) {
		return 0, fmt.Errorf("a path of length %v has no natural parametrization", length)
	}
	return math.Sqrt2 * (math.Sqrt(float64(path.Dim()-1)*modulus/length) + 1/math.Sqrt(k)), nil
}

// Eta returns η_k = δ(3ε_k) + L/√k, the rate in the main theorem.
func Eta(path sigops.Path, pieces int) (float64, error) {
	epsilon, err := Epsilon(path, pieces)
	if err != nil {
		return 0, err
	}
	modulus, err := Modulus(path, 3*epsilon)
	return modulus + path.Length()/math.Sqrt(float64(pieces)), err
}

// A Guarantee is what the paper's main theorem says for one path and one k.
type Guarantee struct {
	// Pieces is k, Block the paper's n, and Level the depth of signature needed.
	Pieces, Block, Level int
	// Length is L, the ℓ¹ length.
	Length float64
	// Epsilon is ε_k, and Eta is η_k.
	Epsilon, Eta float64
	// Word is w̃: of the shortest words with a non-zero coefficient, the one
	// with the largest.
	Word sigops.Word
	// EtaLimit is what η_k must stay under.
	EtaLimit float64
	// Holds reports whether k is at least 2d and η_k is under its limit, which
	// takes more than 1,024 pieces even for a straight line.
	Holds bool
	// Bound limits the [VelocityError], if Holds: in the ℓ¹ norm in the
	// plane, and for each channel in other dimensions.
	Bound float64
}

// Theorem evaluates the hypotheses and the bound of the paper's main theorem,
// in its form for the plane or in that for any dimension.
//
// The theorem is about paths with a continuous velocity. A polyline enters it
// as a sample of such a path, with its corners counted in the modulus.
func Theorem(path sigops.Path, pieces int) (Guarantee, error) {
	eta, err := Eta(path, pieces)
	if err != nil {
		return Guarantee{}, err
	}
	shape, err := PaperShape(path.Dim(), pieces)
	if err != nil {
		return Guarantee{}, err
	}
	g := Guarantee{Pieces: pieces, Block: shape.Block, Level: shape.Level(), Length: path.Length(), Eta: eta}
	g.Epsilon, err = Epsilon(path, pieces)
	if err != nil {
		return Guarantee{}, err
	}
	unit, err := path.Scale(1 / g.Length)
	if err != nil {
		return Guarantee{}, err
	}
	term, err := leading.Term(func(depth int) (sigops.Tensor, error) { return sigops.Signature(unit, depth) }, 1)
	if err != nil {
		return Guarantee{}, fmt.Errorf("the theorem does not apply: %w", err)
	}

	// strength is (m−1)!·|C(w̃)| / L^m.
	strength := math.Gamma(float64(len(term.Word))) * math.Abs(term.Coefficient)
	// The theorem's constant is 8(d+1), but 16 in its sharper form for the plane.
	constant := 8 * float64(path.Dim()+1)
	if path.Dim() == 2 {
		constant = 16
	}
	g.Word = term.Word
	g.EtaLimit = g.Length * strength / (2 * constant)
	g.Holds = pieces >= 2*path.Dim() && eta < g.EtaLimit
	g.Bound = constant * eta * (1 + 2/strength)
	return g, nil
}
