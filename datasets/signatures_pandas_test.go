package datasets

import (
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestSignaturesUnderColumnNumbersAndALabel(t *testing.T) {
	const file = "testdata/faults/signatures_pandas_numbers_and_label.csv"
	table := testkit.Must(LoadSignatures(file, SignatureOptions{Dim: 2}))
	testkit.Near(t, "the rows", slices.Concat(table.Rows...), []float64{1, 2, .5, 1, 1, 2, 3, 1, 4.5, 1.5, 1.5, .5}, 0)
	if !slices.Equal(table.Labels, []string{"0", "1"}) {
		t.Errorf("the labels are %q", table.Labels)
	}
}

func TestSignaturesBesideListsAreRead(t *testing.T) {
	table := testkit.Must(LoadSignatures("testdata/parquet/signatures.parquet"))
	testkit.Near(t, "the rows", slices.Concat(table.Rows...), []float64{1, 2}, 0)
}
