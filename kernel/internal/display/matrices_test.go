package display

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestVectorsAndMatricesAreTablesHoweverTheyArePassed(t *testing.T) {
	vector := mat.NewVecDense(2, []float64{1, 3})
	matrix := mat.NewDense(2, 2, []float64{1, 2, 3, 4})
	const column = "index  value\n    0      1\n    1      3\n"
	for i, c := range []struct {
		value any
		want  string
	}{
		{vector, column},
		{*vector, column},
		{[]mat.VecDense{*vector}, column},
		{matrix.ColView(0), column},
		{vector.T().T(), column},
		{vector.T(), "A row vector.\n" + column},
		{vector.TVec(), "A row vector.\n" + column},
		{matrix, "row  0  1\n  0  1  2\n  1  3  4\n"},
		{*matrix, "row  0  1\n  0  1  2\n  1  3  4\n"},
		{matrix.T(), "row  0  1\n  0  1  3\n  1  2  4\n"},
		{*mat.NewSymDense(2, []float64{1, 2, 2, 4}), "row  0  1\n  0  1  2\n  1  2  4\n"},
	} {
		bundles, err := Bundles(c.value)
		if err != nil || len(bundles) != 1 || bundles[0].Text != c.want || bundles[0].HTML == "" {
			t.Errorf("case %d, %T, gave %v and the error %v", i, c.value, bundles, err)
		}
	}
	testkit.Refused(t, testkit.Err(Bundles(mat.VecDense{})), "the vector is empty")
	testkit.Refused(t, testkit.Err(Bundles(mat.Dense{})), "the matrix is empty")
	testkit.Refused(t, testkit.Err(Bundles((*mat.VecDense)(nil))), "is nil")
}
