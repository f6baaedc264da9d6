package learn

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/internal/testkit"
)

func uniform(seed uint64, rows, columns int) *mat.Dense {
	random := testkit.Rand(seed)
	x := mat.NewDense(rows, columns, nil)
	x.Apply(func(int, int, float64) float64 { return 2*random.Float64() - 1 }, x)
	return x
}

// products returns that of the first two columns in each row, which no linear method can learn.
func products(x *mat.Dense) []float64 {
	values := mat.Col(nil, 0, x)
	floats.Mul(values, mat.Col(nil, 1, x))
	return values
}

func spelled(values []float64) (labels []string) {
	for _, value := range values {
		labels = append(labels, strconv.FormatFloat(value, 'g', -1, 64))
	}
	return labels
}

func TestTreesLearnAProductAndItsSign(t *testing.T) {
	x, fresh := uniform(1, 500, 4), uniform(2, 300, 4)
	numbers := testkit.Must(Fit(t.Context(), x, spelled(products(x)), FitOptions{Method: Trees}))
	guesses := mat.Col(nil, 0, testkit.Must(numbers.Predict(fresh)))
	within(t, "R²", stat.RSquaredFrom(guesses, products(fresh), nil), 0.95, 1)
	within(t, "the importance of the factors", floats.Sum(numbers.importance()[:2]), 0.9, 1)

	var signs []string
	for _, value := range products(x) {
		signs = append(signs, strconv.FormatBool(value > 0))
	}
	classes := testkit.Must(Fit(t.Context(), x, signs, FitOptions{Method: Trees}))
	chances, right := testkit.Must(classes.Predict(fresh)), 0.0
	for i, value := range products(fresh) {
		within(t, "the total probability", floats.Sum(chances.RawRowView(i)), 1-1e-12, 1+1e-12)
		if (chances.At(i, 1) > 0.5) == (value > 0) {
			right++
		}
	}
	within(t, "the accuracy", right/300, 0.93, 1)
}

func TestTreesShareTheirVotesBetweenEqualRows(t *testing.T) {
	x := mat.NewDense(5, 1, []float64{0, 0, 0, 0, 1})
	trees := testkit.Must(Fit(t.Context(), x, []string{"a", "a", "a", "b", "b"}, FitOptions{Method: Trees}))
	chances := testkit.Must(trees.Predict(x))
	within(t, "the chance of a at 0", chances.At(0, 0), 0.65, 0.85)
	within(t, "the chance of a at 1", chances.At(4, 0), 0, 0)
}

// The products are taken in tiles, so these sizes have more than one.
func TestLargeRidgeFitsSolveTheirNormalEquations(t *testing.T) {
	const penalty = 2.5
	for _, size := range [][2]int{{300, 140}, {140, 300}} {
		x := uniform(3, size[0], size[1])
		y := products(x)
		ridge := testkit.Must(Fit(t.Context(), x, spelled(y), FitOptions{Penalty: penalty}))
		floats.Sub(y, mat.Col(nil, 0, testkit.Must(ridge.Predict(x))))
		var pull mat.VecDense
		pull.MulVec(ridge.scaler.apply(x, upTo(size[0])).T(), mat.NewVecDense(len(y), y))
		pull.ScaleVec(1/penalty, &pull)
		weights, _ := ridge.Weights()
		testkit.Near(t, "the weights", weights.RawRowView(0), pull.RawVector().Data, 1e-9)
	}
}

func TestAConstantColumnChangesNoFit(t *testing.T) {
	x := uniform(4, 30, 3)
	labels := spelled(products(x))
	var wider mat.Dense
	wider.Augment(mat.NewDense(30, 1, slices.Repeat([]float64{0.1}, 30)), x)
	for _, options := range []FitOptions{{Method: Ridge}, {Method: Lasso, Penalty: 0.01}, {Method: Trees}} {
		want := testkit.Must(testkit.Must(Fit(t.Context(), x, labels, options)).Predict(x))
		got := testkit.Must(testkit.Must(Fit(t.Context(), &wider, labels, options)).Predict(&wider))
		if !mat.Equal(got, want) {
			t.Errorf("%s changes", options.Method)
		}
	}
}

func TestAFitThatReachesItsLimitSaysSo(t *testing.T) {
	x := uniform(5, 30, 20)
	y, _, _ := newTargets(strings.Split(strings.Repeat("ab", 15), ""), Classes, "")
	for _, method := range []Method{Lasso, Logistic} {
		request := fitting{method: method, penalties: []float64{1e-4}, effort: exactEffort}
		request.effort.limits.Passes = 2
		warnings := testkit.Must(newPredictor(t.Context(), x, y, request)).Warnings
		if len(warnings) != 1 || !strings.Contains(warnings[0], "limit of 2 passes") {
			t.Errorf("%s warns %q", method, warnings)
		}
	}
}

func TestFitAndROCRefuseBadInput(t *testing.T) {
	x, labels := mat.NewDense(3, 1, []float64{1, 2, 4}), []string{"a", "b", "a"}
	fit := func(x mat.Matrix, labels []string, options FitOptions) error {
		return testkit.Err(Fit(t.Context(), x, labels, options))
	}
	good := testkit.Must(Fit(t.Context(), x, labels, FitOptions{}))
	for phrase, err := range map[string]error{
		"no features":              fit(nil, labels, FitOptions{}),
		"3 rows of features, but":  fit(x, labels[:2], FitOptions{}),
		"feature 0 is NaN":         fit(mat.NewDense(3, 1, []float64{1, math.NaN(), 2}), labels, FitOptions{}),
		"too large to standardise": fit(mat.NewDense(3, 1, []float64{1e200, 0, 2}), labels, FitOptions{}),
		"every feature is the":     fit(mat.NewDense(3, 2, nil), labels, FitOptions{}),
		`did you mean "ridge"`:     fit(x, labels, FitOptions{Method: "ridg"}),
		"positive number, not -1":  fit(x, labels, FitOptions{Penalty: -1}),
		"fitted to 1":              testkit.Err(good.Predict(mat.NewDense(1, 2, nil))),
		"predictor is empty":       testkit.Err(Predictor{}.Predict(x)),
		"2 scores, but 1 cases":    testkit.Err(ROC([]float64{1, 2}, []bool{true})),
		"positive and negative":    testkit.Err(ROC([]float64{1, 2}, []bool{true, true})),
		"score 1 is NaN":           testkit.Err(ROC([]float64{1, math.NaN()}, []bool{true, false})),
	} {
		testkit.Refused(t, err, phrase)
	}
}
