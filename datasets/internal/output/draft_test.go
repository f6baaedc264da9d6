package output

import (
	"bytes"
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/internal/testkit"
)

// Some lengths of comment make the header longer or shorter than the room left for it.
func TestADraftHasTheHeaderOfItsRowsWhateverItsLength(t *testing.T) {
	t.Chdir(t.TempDir())
	row := []float64{1.5, -2}
	moved := 0
	for _, rows := range []int{3, 12_345} {
		for length := range 64 {
			comment := strings.Repeat("c", 1+length)
			want := npy.Float64Header([]int{rows, len(row)}, comment)
			draft := testkit.Must(BeginArray("a.npy", len(row), comment))
			if len(want) != len(draft.header(usualRows)) {
				moved++
			} else if length%16 != 0 {
				draft.Discard()
				continue
			}
			testkit.Must(0, errors.Join(draft.Add(slices.Repeat([][]float64{row}, rows)), draft.Commit(t.Context())))
			draft.Discard()
			want = npy.AppendFloat64s(want, slices.Repeat(row, rows))
			if !bytes.Equal(testkit.Must(os.ReadFile("a.npy")), want) {
				t.Errorf("%d rows with a comment of %d bytes are written wrongly", rows, len(comment))
			}
		}
	}
	files := testkit.Must(os.ReadDir("."))
	if moved == 0 || len(files) != 1 {
		t.Errorf("%d drafts were moved, and the files are %v", moved, files)
	}
}

func TestADraftThatIsCancelledLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	draft := testkit.Must(BeginArray("a.npy", 1, ""))
	testkit.Must(0, draft.Add([][]float64{{1}}))
	testkit.Refused(t, draft.Commit(ctx), "canceled")
	draft.Discard()
	files := testkit.Must(os.ReadDir("."))
	if len(files) > 0 {
		t.Errorf("left %v", files)
	}
}

func TestOnlyAPlainArrayFileHasADraft(t *testing.T) {
	t.Chdir(t.TempDir())
	names := []string{"", "a.csv", "a.npy.gz"}
	if os.Symlink(os.DevNull, "device.npy") == nil {
		names = append(names, "device.npy")
	}
	for _, name := range names {
		if testkit.Must(BeginArray(name, 1, "")) != nil {
			t.Errorf("%q has a draft", name)
		}
	}
	testkit.Refused(t, testkit.Err(BeginArray("absent/a.npy", 1, "")), "cannot write absent/a.npy")
}
