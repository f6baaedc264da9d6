package datasets

import (
	"encoding/csv"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

func TestRowsThatGoInPartsReadBack(t *testing.T) {
	for _, dim := range []int{partValues, partValues + 1} {
		random := testkit.Rand(1)
		table := SignatureTable{Dim: dim, Depth: 1, IDs: []string{"a", "b"}, Labels: []string{"u", "v"}}
		table.Rows = [][]float64{testkit.Walk(random, 1, dim), testkit.Walk(random, 1, dim)}
		for _, name := range []string{"s.csv", "s.tsv.gz", "s.npy", "s.parquet"} {
			file := filepath.Join(t.TempDir(), name)
			testkit.Must(0, SaveSignatures(file, table))
			got := testkit.Must(LoadSignatures(file))
			testkit.Near(t, name, slices.Concat(got.Rows...), slices.Concat(table.Rows...), 0)
			if name != "s.npy" && !slices.Equal(slices.Concat(got.IDs, got.Labels), []string{"a", "b", "u", "v"}) {
				t.Errorf("%s has the ids %q and the labels %q", name, got.IDs, got.Labels)
			}
		}
	}
}

func TestTheHeaderNamesEachWordInTheBytesThatAreCounted(t *testing.T) {
	for _, channels := range [][]string{nil, {"x", `long, "quoted" name`, "é"}} {
		for _, basis := range []lie.Basis{"", lie.Lyndon, lie.Hall, lie.Words, lie.Expanded} {
			path := testkit.Must(pathOf(3, 0, 0, 0, 1, 2, 3).WithChannels(channels...))
			table := testkit.Must(FromPaths(path).Tabulate(t.Context(), 5, basis))
			var buffer SignatureBuffer
			var text strings.Builder
			testkit.Must(0, errors.Join(buffer.Add(table), buffer.WriteCSV(t.Context(), &text, nil)))
			names := testkit.Must(csv.NewReader(strings.NewReader(text.String())).Read())[1:]
			bytes := float64(len(strings.Join(names, "")))
			counted := table.shape().HeaderBytes()
			testkit.Near(t, "the bytes of "+string(basis), []float64{counted}, []float64{bytes}, 1e-12)
			if basis != "" {
				continue
			}
			for i, word := range testkit.Must(sigops.Words(3, 5)) {
				if names[i] != "S"+word.Label(table.Channels) {
					t.Fatalf("the word %v is named %s", word, names[i])
				}
			}
		}
	}
}

func TestEachFormatCountsWhatItNeeds(t *testing.T) {
	deep := SignatureTable{Dim: 2, Depth: 26}
	testkit.Must(0, deep.CheckFile("s.npy", 1000))
	testkit.Refused(t, deep.CheckFile("s.tsv", 1), "a header of 134217727 columns", "memory limit")
	testkit.Refused(t, deep.CheckFile("s.parquet", 1), "more than the 65534")
	wide := SignatureTable{Dim: 2, Depth: 14}
	testkit.Must(0, wide.CheckFile("s.parquet", 1000))
	testkit.Refused(t, wide.CheckFile("s.parquet", 10_000), "a Parquet file of 32767 columns", "memory limit")

	setLimit(t, 1<<20)
	table := SignatureTable{Dim: 2, Depth: 8, Rows: [][]float64{make([]float64, 510)}}
	testkit.Refused(t, SaveSignatures(filepath.Join(t.TempDir(), "s.parquet"), table), "memory limit")
}

func TestSignaturesOfLogSignaturesMustFitTogether(t *testing.T) {
	setLimit(t, 1<<20)
	row := make([]float64, testkit.Must(lie.Size(2, 10, lie.Lyndon)))
	table := SignatureTable{Dim: 2, Depth: 10, Basis: lie.Lyndon, Rows: slices.Repeat([][]float64{row}, 100)}
	testkit.Must(table.Signature(0))
	testkit.Refused(t, testkit.Err(table.Signatures()), "a list of 100 signatures")
}
