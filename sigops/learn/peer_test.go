package learn

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
)

// peerNumbers are scikit-learn's, as testdata/peer.py prints them.
type peerNumbers struct {
	Problems []struct {
		Name    string
		Columns int
		X, New  []float64
		Labels  []string
		Fits    []struct {
			Method                           Method
			Penalty                          float64
			Weights, Intercepts, Predictions []float64
		}
	}
	Curves []struct {
		Scores   []float64
		Positive []bool
		Curve
	}
}

func readPeer(t *testing.T) (peer peerNumbers) {
	if err := json.Unmarshal(testkit.Must(os.ReadFile("testdata/peer.json")), &peer); err != nil {
		t.Fatal(err)
	}
	if len(peer.Problems) == 0 || len(peer.Curves) == 0 {
		t.Fatal("the fixture has no cases")
	}
	return peer
}

func TestLinearMethodsMatchScikitLearn(t *testing.T) {
	tolerances := map[Method]float64{Ridge: 1e-10, Lasso: 1e-6, Logistic: 1e-6}
	for _, problem := range readPeer(t).Problems {
		x := mat.NewDense(len(problem.Labels), problem.Columns, problem.X)
		fresh := mat.NewDense(len(problem.New)/problem.Columns, problem.Columns, problem.New)
		for _, want := range problem.Fits {
			name := fmt.Sprintf("%s, %s at %g", problem.Name, want.Method, want.Penalty)
			options := FitOptions{Method: want.Method, Penalty: want.Penalty}
			got := testkit.Must(Fit(t.Context(), x, problem.Labels, options))
			matrix, intercepts := got.Weights()
			outputs := testkit.Must(got.Predict(fresh))
			weights, predictions := matrix.RawMatrix().Data, outputs.RawMatrix().Data
			// For two classes scikit-learn keeps one row: the second class's, or its log-odds.
			if len(got.Classes) == 2 {
				weights, intercepts = matrix.RawRowView(1), intercepts[1:]
				if want.Method == Logistic {
					floats.Scale(2, weights)
					floats.Scale(2, intercepts)
				} else {
					predictions = mat.Col(nil, 1, outputs)
				}
			}
			testkit.Near(t, name+": weights", weights, want.Weights, tolerances[want.Method])
			testkit.Near(t, name+": intercepts", intercepts, want.Intercepts, tolerances[want.Method])
			testkit.Near(t, name+": predictions", predictions, want.Predictions, tolerances[want.Method])
			if got.Warnings != nil {
				t.Errorf("%s: %q", name, got.Warnings)
			}
		}
	}
}

func TestROCMatchesScikitLearn(t *testing.T) {
	for _, want := range readPeer(t).Curves {
		got := testkit.Must(ROC(want.Scores, want.Positive))
		testkit.Near(t, "false positives", got.FalsePositives, want.FalsePositives, 1e-14)
		testkit.Near(t, "true positives", got.TruePositives, want.TruePositives, 1e-14)
		testkit.Near(t, "AUC", []float64{got.AUC}, []float64{want.AUC}, 1e-14)
	}
}
