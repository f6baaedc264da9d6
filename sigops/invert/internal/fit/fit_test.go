package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/chart"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

func problemOf(t *testing.T, path sigops.Path, depth int) *Problem {
	t.Helper()
	sig := testkit.Must(sigops.Signature(path, depth))
	return NewProblem(chart.New(path.Dim(), depth).Evaluator(), sig, NewMeter(t.Context(), 0))
}

func TestBothFormsOfTheEquationsAgreeWithADenseSolver(t *testing.T) {
	random := testkit.Rand(1)
	for _, segments := range []int{3, 11, 30} {
		p := problemOf(t, testpath.Random(random, 9, 3), 4)
		p.Fixed = segments % 2
		penalty := Penalty{Weight: 0.1, Bend: 0.02, HuberScale: 10}
		m := p.linearize(p.evaluate(polyline.Of(testpath.Random(random, segments+1, 3)), penalty), penalty)

		const shift = 0.3
		jacobian := mat.NewDense(m.jacobian.Rows, m.jacobian.Cols, nil)
		jacobian.Apply(func(i, j int, _ float64) float64 { return row(m.jacobian, i)[j] }, jacobian)
		var normal mat.SymDense
		normal.SymOuterK(1, jacobian.T())
		for i, entry := range m.hessian.diagonal {
			normal.SetSym(i, i, normal.At(i, i)+entry+shift)
			if i > 0 {
				normal.SetSym(i, i-1, normal.At(i, i-1)+m.hessian.beside[i])
			}
		}
		var gradient, want, change mat.VecDense
		gradient.MulVec(jacobian.T(), mat.NewVecDense(len(m.residuals), m.residuals))
		gradient.AddVec(&gradient, mat.NewVecDense(len(m.gradient), m.gradient))
		gradient.ScaleVec(-1, &gradient)
		if err := want.SolveVec(&normal, &gradient); err != nil {
			t.Fatal(err)
		}
		change.MulVec(jacobian, &want)
		check := func(name string, e equations) {
			if !e.factor(shift) {
				t.Fatalf("%s has no factors", name)
			}
			step, linear := e.solve(m.residuals, m.gradient)
			testkit.Near(t, name, step, want.RawVector().Data, 1e-9)
			testkit.Near(t, name+", times the Jacobian", linear, change.RawVector().Data, 1e-9)
		}
		check("primal", p.primal(m))
		check("dual", p.dual(m))
	}
}

func TestThePenaltysGradientAgreesWithDifferences(t *testing.T) {
	line := polyline.Of(testpath.Random(testkit.Rand(2), 8, 2))
	penalty := Penalty{Weight: 1, Bend: 0.02, HuberScale: 10}
	want := make([]float64, len(line.Increments))
	for i := range want {
		const h = 1e-6
		above, below := line.Clone(), line.Clone()
		above.Increments[i], below.Increments[i] = line.Increments[i]+h, line.Increments[i]-h
		want[i] = (penalty.energy(above, nil) - penalty.energy(below, nil)) / (4 * h)
	}
	_, gradient := penalty.quadratic(line, 0)
	testkit.Near(t, "half the gradient", gradient, want, 1e-7)
}

func TestTheInverseCholeskyFactorWhitens(t *testing.T) {
	const n = strip + 2*panel + 3
	random := testkit.Rand(3)
	var a, product mat.Dense
	root := mat.NewDense(n, n, nil)
	root.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, root)
	a.Mul(root, root.T())
	lower := inverseCholesky(make([]float64, n*n), make([]float64, n*n), a.RawMatrix().Data, n, 0.5)
	a.Apply(func(i, j int, value float64) float64 { return value + 0.5*float64(max(1-max(i-j, j-i), 0)) }, &a)
	w := mat.NewDense(n, n, lower)
	product.Product(w, &a, w.T())
	for i := range n {
		product.Set(i, i, product.At(i, i)-1)
	}
	gap := mat.Norm(&product, 2)
	if gap > 1e-12 {
		t.Errorf("the product is %v from the identity", gap)
	}
	if inverseCholesky([]float64{0}, []float64{0}, []float64{math.NaN()}, 1, 0) != nil {
		t.Error("NaN was whitened")
	}
}

func TestSolveFindsANearbyPolylineExactly(t *testing.T) {
	random := testkit.Rand(4)
	path := testpath.Random(random, 6, 2)
	truth := polyline.Of(path)
	start := truth.WithCosines(4, 0.02, random)
	whitened := problemOf(t, path, 6)
	whitened.Whiten(start, 0, 0.01, 1, 0.3, random)
	for _, p := range []*Problem{whitened.Plain(), whitened} {
		fit := p.Solve(start, Penalty{}, Settings{MaxIterations: 50})
		testkit.Near(t, "the increments", fit.Increments, truth.Increments, 1e-9)
	}
}

func TestFixedChannelsDoNotMove(t *testing.T) {
	random := testkit.Rand(5)
	p := problemOf(t, testpath.Random(random, 6, 2), 4)
	p.Fixed = 1
	start := polyline.Of(testpath.Random(random, 9, 2))
	fit := p.Solve(start, Penalty{Weight: 0.01}, Settings{MaxIterations: 5})
	testkit.Near(t, "the first channel", fit.Channel(0), start.Channel(0), 0)
	if fit.Misfit >= p.Misfit(start) {
		t.Errorf("the misfit went from %v to %v", p.Misfit(start), fit.Misfit)
	}
}

func TestGeodesicAccelerationImprovesOnTheStraightStep(t *testing.T) {
	// A rough line that matches lies on the floor of a curved valley, along which the penalty pulls it.
	random := testkit.Rand(6)
	path := testpath.Random(random, 30, 2)
	p := problemOf(t, path, 4)
	penalty := Penalty{Weight: 1e-4}
	m := p.linearize(p.evaluate(polyline.Of(path), penalty), penalty)
	e := p.equations(m)
	curved, _ := p.step(m, e, penalty, 1e-7, false)
	step, _ := e.solve(m.residuals, m.gradient)
	straight := p.move(m, step, penalty)
	if curved.Cost >= m.Cost || straight.Cost <= m.Cost {
		t.Errorf("from %v, the cost is %v after the corrections, and %v without them",
			m.Cost, curved.Cost, straight.Cost)
	}
}

func TestWhiteningEvensOutTheSingularValues(t *testing.T) {
	path := testpath.Random(testkit.Rand(7), 41, 2)
	p := problemOf(t, path, 6)
	condition := func() float64 {
		jacobian := p.jacobian(polyline.Of(path))
		return mat.Cond(mat.NewDense(jacobian.Rows, jacobian.Cols, jacobian.Data), 2)
	}
	plain := condition()
	p.Whiten(polyline.Of(path), 0, 1e-9, 1, 0.1, testkit.Rand(8))
	if condition() > plain/5 || p.Whitening.Unresolved > 1 {
		t.Errorf("the condition number went from %v to %v, with %v unresolved",
			plain, condition(), p.Whitening.Unresolved)
	}
}

func TestACornerCostsLittleUnderThePseudoHuberLoss(t *testing.T) {
	elbow := polyline.Of(testpath.Of(2, 0, 0, 1, 0, 1, 1))
	// At speed 2 the velocity changes by 2√2. As the segments shrink, the loss tends to 2δ times that.
	energy := Penalty{Bend: 1, HuberScale: 3}.energy(elbow.Subdivide(10000), nil)
	testkit.Near(t, "the energy", []float64{energy}, []float64{4 + 2*3*2*math.Sqrt2}, 1e-3)
}

func TestTheMissingSpikeIsRatedHighest(t *testing.T) {
	line := polyline.Of(testpath.Of(2, 0, 0, 0.5, 0, 0.5, 0.5, 0, 0.7)).Subdivide(12)
	opened := line.Replace(6, 6, []float64{0.3, 0.01}, []float64{-0.3, 0}, []float64{0, -0.01})
	var spikes []Spike
	for _, vertex := range []int{2, 6, 10} {
		for _, reach := range [][]float64{{0.3, 0}, {-0.3, 0}, {0, 0.3}, {0, -0.3}} {
			spikes = append(spikes, Spike{Vertex: vertex, Reach: reach})
		}
	}
	problemOf(t, testkit.Must(opened.Path()), 8).Rate(spikes, line, Penalty{Weight: 1e-5})
	gains := make([]float64, len(spikes))
	for j, spike := range spikes {
		gains[j] = spike.Gain
	}
	best := spikes[floats.MaxIdx(gains)]
	if best.Vertex != 6 || best.Reach[0] != 0.3 || best.Gain <= 0 {
		t.Errorf("the best of the gains %.3g is %+v", gains, best)
	}
}

// twoModes is a family of plane lines of three segments.
func twoModes() Family {
	mean := polyline.Line{Dim: 2, Increments: []float64{0.3, 0.1, -0.2, 0.1, 0.4, 0.2}}
	return Family{mean, []Mode{{[]int{0, 4}, []float64{0.2, -0.1}}, {[]int{1, 2, 5}, []float64{0.1, 0.1, 0.3}}}}
}

func TestARestrictedJacobianIsTheSlopeAlongEachMode(t *testing.T) {
	p := problemOf(t, testpath.Random(testkit.Rand(1), 5, 2), 4)
	family := twoModes()
	z := []float64{0.5, -1}
	const step = 1e-6
	for j := range z {
		up, down := slices.Clone(z), slices.Clone(z)
		up[j] += step
		down[j] -= step
		slope := p.residuals(family.Line(up))
		floats.Sub(slope, p.residuals(family.Line(down)))
		floats.Scale(1/(2*step), slope)
		jacobian := transpose(new([]float64), p.Within(family).Jacobian(z))
		testkit.Near(t, "the slope", row(jacobian, j), slope, 1e-7)
	}
}

func TestARestrictedFitFindsItsMemberOrStaysAtItsCentre(t *testing.T) {
	family := twoModes()
	want, centre := []float64{1, -0.5}, []float64{-2, 3}
	problem := problemOf(t, testkit.Must(family.Line(want).Path()), 4).Within(family)
	settings := Settings{MaxIterations: 50, MinGain: 1e-9}
	free, cost := problem.Solve([]float64{0, 0}, centre, 0, settings)
	testkit.Near(t, "with no weight", append(free, cost), append(want, 0), 1e-9)
	held, _ := problem.Solve(want, centre, 1e4, settings)
	testkit.Near(t, "with a great weight", held, centre, 1e-4)
}
