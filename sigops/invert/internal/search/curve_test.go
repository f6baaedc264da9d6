package search

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/invert/internal/balance"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
	"github.com/sigbook/sigbook/sigops/lie"
)

func TestTheLooseFitFindsTheOutline(t *testing.T) {
	c := newTrial(t, datasets.Semicircle(101), 6)
	loose := c.fitLoosely(c.firstProblem(), c.chord())
	improves(t, "error", c.errorOf(c.chord().Line), c.errorOf(loose.Line), 20)
}

func TestAPerturbationLeavesASaddle(t *testing.T) {
	c := newTrial(t, testpath.Of(2, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0), 2)
	misfit := func(start polyline.Line) float64 {
		return c.firstProblem().Solve(start, curvePenalty(looseWeight), fit.Settings{MaxIterations: 100}).Misfit
	}
	point := polyline.New(2, minLooseSegments)
	improves(t, "misfit", misfit(point), misfit(c.perturb(point, startPerturbation)), 100)
}

func TestTighteningAddsDetailToTheOutline(t *testing.T) {
	c := newTrial(t, datasets.Spiral(201), 8)
	problem := c.firstProblem()
	loose := c.fitLoosely(problem, c.chord())
	tight := c.tighten(problem, loose)
	improves(t, "error", c.errorOf(loose.Line), c.errorOf(tight.last().Line), 5)
	if !tight.complete || !tight.confirmed() {
		t.Errorf("complete is %v, and confirmed %v", tight.complete, tight.confirmed())
	}
}

func TestWhiteningReachesInAFewIterationsWhatPlainLeastSquaresDoesNot(t *testing.T) {
	// A smooth curve has too little fine detail to need it.
	walk := testkit.Must(datasets.Brownian(201, 1, 1)).Channel(0)
	c := newTrial(t, sampled(func(t float64) (x, y float64) { return t, walk[int(200*t)] }), 8)
	problem := c.firstProblem()
	plain := minimize(problem, &Node{Line: c.chord().Divide(100)}, curvePenalty(looseWeight), standard)
	whitened := plain
	for _, r := range slices.Concat(tightening, polishing) {
		plain = minimize(problem.Plain(), plain.Node, curvePenalty(r.floor*r.weight), screening)
		whitened = minimize(problem, whitened.Node, c.prepare(problem, whitened.Line, r), screening)
	}
	improves(t, "residual", c.residual(plain.Line), c.residual(whitened.Line), 10)
}

func TestTighteningEndsAtTheNoise(t *testing.T) {
	c := newTrial(t, datasets.Spiral(101), 6)
	c.addNoise(5e-5)
	problem := c.firstProblem()
	tight := c.tighten(problem, c.fitLoosely(problem, c.chord()))
	if !tight.complete || len(tight.fits) > len(tightening) || c.errorOf(tight.last().Line) > 0.05 {
		t.Errorf("after %d rounds the error is %v", len(tight.fits)-1, c.errorOf(tight.last().Line))
	}
}

func TestAShallowSignatureConfirmsNothing(t *testing.T) {
	c := newTrial(t, datasets.Spiral(101), 4)
	outcome := c.Curve([]*Node{c.chord()}, false)
	if outcome.Ending != Underdetermined {
		t.Errorf("the ending is %v", outcome.Ending)
	}
}

func TestSpikesOpenLoopsTowardsWhichThereIsNoGradient(t *testing.T) {
	// The figure eight has no increment and no area, so its loose fit is a point.
	c := newTrial(t, datasets.Eight(101), 6)
	problem := c.firstProblem()
	loose := c.fitLoosely(problem, c.chord())
	without := loose
	for _, r := range tightening {
		without = minimize(problem, without.Node, c.prepare(problem, without.Line, r), standard)
	}
	with := c.tighten(problem.Plain(), loose).last()
	improves(t, "error", c.errorOf(without.Line), c.errorOf(with.Line), 3)
	if !slices.Contains(way(with.Node), "open a spike") {
		t.Errorf("the way is %q", way(with.Node))
	}
}

func TestRestartsLeaveALocalMinimum(t *testing.T) {
	lissajous := sampled(func(t float64) (x, y float64) {
		return math.Sin(2*math.Pi*t + 0.7), math.Sin(4 * math.Pi * t)
	})
	// Any one attempt may be lucky, so this adds up several.
	var once, restarted float64
	for seed := range uint64(4) {
		c := newTrial(t, lissajous, 5)
		c.random = testkit.Rand(seed)
		problem := c.firstProblem()
		once += c.tighten(problem, c.fitLoosely(problem, c.chord())).last().cost
		best, _ := c.multistart(c.firstProblem(), []*Node{c.chord()}, math.Inf(1))
		restarted += best.last().cost
	}
	improves(t, "sum of the costs", once, restarted, 1.2)
}

func TestASearchThatIsCutShortKeepsItsTightestFit(t *testing.T) {
	c := newTrial(t, datasets.Spiral(101), 8)
	problem := c.firstProblem()
	loose := c.fitLoosely(problem, c.chord())
	looseWork := c.meter.Spent()
	c.tighten(problem, loose)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	meter := fit.NewMeter(ctx, 0)
	meter.Watch((looseWork+c.meter.Spent())/2, func(int) { cancel() })
	c.Search = New(c.sig, 0, meter)
	best, _ := c.multistart(c.firstProblem(), []*Node{c.chord()}, math.Inf(1))
	if best.complete || len(best.fits) < 2 {
		t.Errorf("complete is %v, with %d fits", best.complete, len(best.fits))
	}
}

func TestThePolishMakesACurveMatch(t *testing.T) {
	c := newTrial(t, datasets.Spiral(201), 6)
	problem := c.firstProblem()
	tight := c.tighten(problem, c.fitLoosely(problem, c.chord())).last()
	polished := c.polish(problem, tight)
	improves(t, "residual", c.residual(tight.Line), c.residual(polished.Line), 100)
	improves(t, "error", c.errorOf(tight.Line), c.errorOf(polished.Line), 3)
}

func TestTheProjectionMatchesWithoutMovingTheLine(t *testing.T) {
	c := newTrial(t, datasets.Spiral(41), 4)
	plain := c.firstProblem()
	near := polyline.Of(c.path).WithCosines(4, 1e-6, testkit.Rand(1))
	projected := project(plain, near, 1e-12)
	improves(t, "misfit", plain.Misfit(near), plain.Misfit(projected), 1e4)
	testkit.Near(t, "the increments", projected.Increments, near.Increments, 1e-3)

	far := polyline.Of(c.path).WithCosines(4, 0.02, testkit.Rand(1))
	testkit.Near(t, "a line too far away", project(plain, far, 1e-12).Increments, far.Increments, 0)
}

func TestDeeperLevelsFixWhatTheFirstLeaveOpen(t *testing.T) {
	// Three levels in 3 channels have 14 Lyndon words for this path's 24 unknowns, and five have 80.
	c := newTrial(t, testpath.Random(testkit.Rand(2), 9, 3), 5)
	problem := c.lyndonProblem(3)
	tight := c.tighten(problem, c.fitLoosely(problem, c.chord())).last()
	outcome := c.finish(problem, tight)
	improves(t, "error", c.errorOf(tight.Line), c.errorOf(outcome.Line), 3)
	if !slices.Contains(way(outcome.Node), "add levels") || outcome.Ending >= Stalled {
		t.Errorf("the ending is %v, by the way %q", outcome.Ending, way(outcome.Node))
	}
}

func TestAMeanLogSignatureGetsTheSmoothFallback(t *testing.T) {
	paths := datasets.PenDigits().Select("3").Paths()[:200]
	mean := make([]float64, int(lyndonWords(2, 6)))
	for _, path := range paths {
		floats.AddScaled(mean, 1/float64(len(paths)), testkit.Must(lie.FromPath(path, 6, lie.Lyndon)).Flat())
	}
	sig := testkit.Must(testkit.Must(lie.FromFlat(2, lie.Lyndon, mean)).Signature())
	sig = testkit.Must(balance.New(sig, 0)).Tensor
	search := func(preferSmooth bool) Outcome {
		c := trial{Search: newSearch(t, sig)}
		return c.Curve([]*Node{c.chord()}, preferSmooth)
	}
	smooth := search(true)
	improves(t, "length", search(false).Length(), smooth.Length(), 2)
	if smooth.Ending != Overfitted {
		t.Errorf("the ending is %v", smooth.Ending)
	}
}

func TestARoughLineIsLongerButDoesNotOverfit(t *testing.T) {
	straight := polyline.Of(testpath.Of(2, 0, 0, 1, 0))
	wave := func(height float64) polyline.Line {
		return polyline.Of(sampled(func(t float64) (x, y float64) { return t, height * math.Sin(60*math.Pi*t) }))
	}
	if overfits(wave(0.05), straight) || !overfits(wave(0.5), straight) {
		t.Errorf("a low wave gives %v, a high one %v", overfits(wave(0.05), straight), overfits(wave(0.5), straight))
	}
}

func TestANoisyFitDoesNotFollowTheNoise(t *testing.T) {
	c := newTrial(t, datasets.Spiral(201), 6)
	c.addNoise(0.01)
	outcome := c.Curve([]*Node{c.chord()}, false)
	c.noise = 0
	improves(t, "error", c.errorOf(c.Curve([]*Node{c.chord()}, false).Line), c.errorOf(outcome.Line), 2)
	if outcome.Ending != NoiseLimit {
		t.Errorf("the ending is %v", outcome.Ending)
	}
}

func TestANoisyFitRestartsWhenLoopsHaveCollapsed(t *testing.T) {
	// The figure eight has no increment and no area, so a small start shrinks to a point.
	c := newTrial(t, datasets.Eight(101), 5)
	c.addNoise(0.01)
	problem := c.noisyProblem()
	start := &Node{Line: c.perturb(polyline.New(2, noisySegments), startPerturbation)}
	once := minimize(problem, start, curvePenalty(noisyWeight(c.noise)), precise)
	restarted := c.fitNoisy([]*Node{c.chord()}, 0, c.noise)
	improves(t, "misfit", problem.Misfit(once.Line), problem.Misfit(restarted.Line), 3)
	if !slices.Contains(way(restarted), "shake") {
		t.Errorf("the way is %q", way(restarted))
	}
}

func TestAFallbackThatExplainsNothingIsNotTaken(t *testing.T) {
	// These fast waves in 7 channels show mostly at level 4, which a noisy fit leaves out.
	var points []float64
	for i := range 60 {
		for c := range 7 {
			frequency := 3 + float64(c)*2/3
			points = append(points, math.Sin(frequency*2*math.Pi*float64(i)/59+float64(c)))
		}
	}
	c := newTrial(t, testpath.Of(7, points...), 4)
	outcome := c.Curve([]*Node{c.chord()}, true)
	if outcome.Ending == Overfitted || c.residual(outcome.Line) > uselessResidual {
		t.Errorf("the ending is %v, with the residual %v", outcome.Ending, c.residual(outcome.Line))
	}
}
