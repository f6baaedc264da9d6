package display

import (
	"bytes"
	"errors"
	"image/png"
	"strings"
	"testing"
	"time"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
	"github.com/sigbook/sigbook/sigops/window"
)

const markup = "<b>x</b>"

func TestEachKindOfValue(t *testing.T) {
	path := testkit.Must(pathOf(2, 0, 0, 1e-3, 0, 1e-3, 1e-3).WithChannels(markup, "y"))
	sig := testkit.Must(sigops.Signature(path, 3))
	log := testkit.Must(lie.FromSignature(sig, lie.Lyndon))
	source := testkit.Must(symmetrize.FromPath(path, 2, 5))
	steps := testkit.Must(invert.FromSource(t.Context(), source, invert.Options{}))
	result := invert.Result{
		Path: path, Method: invert.Refine, Verdict: invert.Unmatched, Stop: "stalled", Warnings: []string{markup},
		Stages: []invert.Stage{{Name: "first try", Path: path}}, ResidualByLevel: []float64{1},
	}
	track := datasets.Track{ID: "7", Label: markup, Path: path}
	data := datasets.Dataset{
		Name: markup, Credit: markup, Notes: []string{markup}, Tracks: []datasets.Track{track, track},
	}
	features := testkit.Must(explore.NewFeatures(t.Context(), data, 2, explore.FeatureOptions{}))
	signatures := datasets.SignatureTable{
		Dim: 2, Depth: 2, Basis: lie.Hall, Labels: []string{markup, ""}, Rows: [][]float64{{1, 2, 3}, nil},
	}
	rows := Setting(func(format *frames.Format) { format.Rows = 3 })
	inexact := testkit.Must(source.Table(t.Context()))
	inexact.Warnings = []string{markup}

	// A kind is L for a line, T for sentences and tables, and F for a figure.
	for _, c := range []struct {
		values      []any
		kinds, says string
	}{
		{[]any{"error", 0.25, true, sigops.Word{1, 2}, []int{3}, time.Second}, "L", "error 0.25 true (1,2) [3] 1s"},
		{[]any{errors.New("alone")}, "L", "alone"},
		{[]any{path, nil}, "F", "y against " + markup},
		{[]any{&path, "and", path, path, pathOf(1, 0, 1)}, "FLFF", "and"},
		{[]any{[]sigops.Path{path}, []string{"named"}}, "F", "named"},
		{[]any{map[string]sigops.Path{"a": path}}, "F", "figure"},
		{[]any{sig}, "T", "1.66667e-10"},
		{[]any{&sig, rows}, "T", "14 rows × 3 columns"},
		{[]any{testkit.Must(sig.Log())}, "T", "The empty word has the coefficient 0."},
		{[]any{testkit.Must(sigops.Signature(path, 16))}, "T", "stops at level 13"},
		{[]any{log}, "T", "[" + markup + ",y]"},
		{[]any{[]sigops.Tensor{sig}, []lie.LogSignature{log}, []window.Window{{Signature: sig}}}, "T", "from  to"},
		{[]any{sigops.Shuffle(sigops.Word{1}, sigops.Word{1, 2})}, "T", "(1,1,2)"},
		{[]any{testkit.Must(source.Table(t.Context()))}, "T", "the 12 largest in size, of 72"},
		{[]any{inexact}, "T", "Warning: " + markup},
		{[]any{testkit.Must(symmetrize.Theorem(path, 4))}, "T", "Epsilon"},
		{[]any{steps, path}, "TFT", "ρ y"},
		{[]any{steps.Symmetrization}, "TF", "Marginals"},
		{[]any{result}, "TFT", "does not match the input"},
		{[]any{result, track}, "TFT", "first try"},
		{[]any{[]invert.Result{result, {}}, data}, "TFT", "Warning: path 0: " + markup},
		{[]any{track, data.Tracks}, "FF", "7 (" + markup + ")"},
		{[]any{data}, "TFT", "Note: " + markup},
		{[]any{features}, "T", "2 paths to depth 2"},
		{[]any{signatures}, "T", "[1,2]"},
		{[]any{mat.NewDiagDense(2, []float64{1e-9, 2})}, "T", "1e-09"},
		{[]any{[][]float64{{1}, {2, 3e-9}}, make([]int, 13), series.Floats(1.5)}, "T", "3e-09"},
		{[]any{map[int]string{10: "b", 9: "a"}}, "T", "9  a\n 10  b"},
		{[]any{[]any{1, path}, plot.New(), []plotting.Figure{testkit.Must(plotting.Path(path))}}, "LFFF", "1"},
	} {
		bundles, err := Bundles(c.values...)
		var kinds, text string
		for _, bundle := range bundles {
			text += bundle.Text
			switch {
			case bundle.Text == "" || strings.Contains(bundle.HTML, "<b>"):
				t.Errorf("%T has no plain text, or lets markup through: %s", c.values[0], bundle.HTML)
			case bundle.PNG != nil:
				kinds += "F"
				width := testkit.Must(png.DecodeConfig(bytes.NewReader(bundle.PNG))).Width
				if max(width-2*bundle.Width, 2*bundle.Width-width) > 2 {
					t.Errorf("a picture of %d pixels is shown at %d", width, bundle.Width)
				}
			case bundle.HTML != "":
				kinds += "T"
			default:
				kinds += "L"
			}
		}
		if err != nil || kinds != c.kinds || !strings.Contains(text, c.says) {
			t.Errorf("%T gave %s and the error %v, want %s that says %q:\n%s",
				c.values[0], kinds, err, c.kinds, c.says, text)
		}
	}
}

type broken struct{ *mat.Dense }

func TestWhatCannotBeShownIsAnError(t *testing.T) {
	loop := []any{nil}
	loop[0] = loop
	for _, value := range []any{
		sigops.Path{}, sigops.Tensor{}, lie.LogSignature{}, symmetrize.Table{}, invert.Result{},
		datasets.Dataset{}, datasets.Track{}, datasets.SignatureTable{}, explore.Features{}, explore.Report{},
		invert.Data{}, invert.Sample{}, explore.Restoration{},
		dataframe.DataFrame{}, series.Series{}, plotting.Figure{}, &mat.Dense{},
		(*mat.Dense)(nil), (*invert.Symmetrization)(nil), (*sigops.Path)(nil), (*plot.Plot)(nil),
		make([]sigops.Path, 1), func() {}, make(chan int), loop, broken{},
	} {
		if _, err := Bundles(value); err == nil {
			t.Errorf("%T was shown", value)
		} else if _, own := value.(broken); !own && strings.Contains(err.Error(), "runtime error") {
			t.Errorf("%T gave %v", value, err)
		}
	}
	_, err := Bundles(plotting.Path(sigops.Path{}))
	testkit.Refused(t, err, "no points")
}

func pathOf(dim int, values ...float64) sigops.Path {
	return testkit.Must(sigops.PathFromFlat(dim, values))
}
