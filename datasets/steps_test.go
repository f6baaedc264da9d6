package datasets

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/output"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/lie"
)

// savedAfter writes the signature of a series after the steps, and returns the file.
func savedAfter(t *testing.T, name string, basis lie.Basis, steps ...augment.Step) string {
	path := testkit.Must(augment.Apply(pathOf(1, 3, 5, 4), steps...))
	file := filepath.Join(t.TempDir(), name)
	testkit.Must(0, SaveSignatures(file, testkit.Must(FromPaths(path).Tabulate(t.Context(), 2, basis))))
	return file
}

func TestFilesRememberTheirSteps(t *testing.T) {
	want := []string{"cumsum", "basepoint", "time", "lag-lead"}
	for _, name := range []string{"s.npy", "s.parquet", "s.npy.gz"} {
		for _, basis := range []lie.Basis{"", lie.Hall} {
			file := savedAfter(t, name, basis,
				augment.CumulativeSum(), augment.Basepoint(), augment.Time(), augment.LagLead())
			table := testkit.Must(LoadSignatures(file, SignatureOptions{GuessSteps: true}))
			got := testkit.Must(table.Signature(0)).Steps()
			if !slices.Equal(got, want) || table.Notes != nil {
				t.Errorf("%s has the steps %q, and the notes %q", name, got, table.Notes)
			}
		}
	}
}

func TestStepsAreGuessedFromAHeader(t *testing.T) {
	for want, steps := range map[string][]augment.Step{
		"":                      {augment.Basepoint()},
		"time":                  {augment.Time()},
		"timestamps":            {augment.TimeAt([]float64{0, 4, 5})},
		"time,time":             {augment.Time(), augment.Time()},
		"time,lead-lag":         {augment.Time(), augment.LeadLag()},
		"lag-lead,time":         {augment.LagLead(), augment.Time()},
		"lead-lag,lead-lag":     {augment.LeadLag(), augment.LeadLag()},
		"time,invisibility":     {augment.Time(), augment.InvisibilityReset()},
		"pen-lift,invisibility": {augment.PenLift(2), augment.InvisibilityReset()},
	} {
		file := savedAfter(t, "s.csv", lie.Lyndon, steps...)
		table := testkit.Must(LoadSignatures(file, SignatureOptions{GuessSteps: true}))
		noted := strings.Contains(strings.Join(table.Notes, ""), "guessed the steps "+want)
		if strings.Join(table.Steps, ",") != want || noted != (want != "") {
			t.Errorf("%q was read as %q, with the notes %q", want, table.Steps, table.Notes)
		}
		unasked := testkit.Must(LoadSignatures(file))
		if unasked.Steps != nil {
			t.Errorf("%q was guessed unasked", unasked.Steps)
		}
	}
}

func TestAChannelOfTheUsersIsNoStep(t *testing.T) {
	path := testkit.Must(pathOf(2, 0, 0, 3, 1).WithChannels("x", "t"))
	for _, name := range []string{"s.npy", "s.parquet"} {
		file := filepath.Join(t.TempDir(), name)
		testkit.Must(0, SaveSignatures(file, testkit.Must(FromPaths(path).Signatures(2))))
		table := testkit.Must(LoadSignatures(file, SignatureOptions{GuessSteps: true}))
		if table.Steps != nil {
			t.Errorf("%s has the steps %q", name, table.Steps)
		}
	}
}

func TestGivenStepsComeFirst(t *testing.T) {
	file := savedAfter(t, "s.npy", "", augment.Time())
	for given, want := range map[string]string{"Cumsum,time": "cumsum,time", "none": ""} {
		table := testkit.Must(LoadSignatures(file, SignatureOptions{Steps: []string{given}}))
		if strings.Join(table.Steps, ",") != want || !strings.Contains(table.Notes[0], "the file records time") {
			t.Errorf("%s gave %q, with the notes %q", given, table.Steps, table.Notes)
		}
	}
	for given, says := range map[string]string{
		"time,lead-lag": "no data has 2 channels",
		"spin":          "not an augmentation",
	} {
		_, err := LoadSignatures(file, SignatureOptions{Steps: []string{given}})
		testkit.Refused(t, err, says)
	}
}

func TestMetadataThatDoesNotFitIsIgnored(t *testing.T) {
	for _, comment := range []string{"sigbook dim=3&depth=1&step=time", "sigbook dim=2&depth=1&step=spin"} {
		file := filepath.Join(t.TempDir(), "s.parquet")
		testkit.Must(0, output.Save(file, output.Table{
			Columns: []output.Column{{Name: "S(x)"}, {Name: "S(y)"}},
			Comment: comment,
			Rows:    func(visit func(output.Row) error) error { return visit(output.Row{Numbers: []float64{1, 2}}) },
		}))
		table := testkit.Must(LoadSignatures(file))
		if table.Steps != nil || !strings.HasPrefix(strings.Join(table.Notes, ""), "ignored the") {
			t.Errorf("%s gave %q, with the notes %q", comment, table.Steps, table.Notes)
		}
	}
}

func TestOnlySharedStepsAreRemembered(t *testing.T) {
	line := pathOf(1, 3, 5)
	timed, stamped := testkit.Must(augment.Time()(line)), testkit.Must(augment.TimeAt([]float64{0, 2})(line))
	mixed := testkit.Must(FromPaths(timed, stamped).Signatures(2))
	if mixed.Steps != nil {
		t.Errorf("got %q", mixed.Steps)
	}
	var buffer SignatureBuffer
	defer buffer.Close()
	testkit.Must(0, buffer.Add(mixed))
	testkit.Refused(t, buffer.Add(testkit.Must(FromPaths(timed).Signatures(2))), `after the steps ["time"] cannot join`)
}

func TestOnlyWhatIsNoSignatureIsTakenForALogarithm(t *testing.T) {
	// In the plane, a signature of depth 3 and a log-signature of depth 5 both have 14 values.
	data := FromPaths(Spiral(20), Circle(20))
	for warnings, table := range []SignatureTable{
		testkit.Must(data.Signatures(3)), testkit.Must(data.LogSignatures(5, lie.Words)),
	} {
		content := array([]int{2, 14}, slices.Concat(table.Rows...)...)
		got := testkit.Must(ReadSignatures(strings.NewReader(content), "test", SignatureOptions{Dim: 2}))
		if len(got.Warnings) != warnings {
			t.Errorf("%v gave the warnings %q", table, got.Warnings)
		}
	}
}

func TestTrailingGapsLookLikePadding(t *testing.T) {
	nan := math.NaN()
	const padding, anyGap = "look like padding, for which --missing drop", "choose drop or interpolate"
	checkReadings(t, []reading{
		{name: "array", content: array([]int{3, 2}, 1, 2, nan, nan, nan, nan), says: padding},
		{name: "half a point", content: array([]int{2, 2}, 1, 2, 3, nan), says: anyGap},
		{name: "in the middle", content: array([]int{3, 1}, 1, nan, 3), says: anyGap},
		{name: "table", content: "id,x,y\na,1,2\na,NaN,NaN\na,,\nb,1,2\n", says: padding},
		{name: "a path in each row", content: "x1,y1,x2,y2,x3,y3\n1,2,3,4,5,6\n1,2,3,4,NaN,NaN\n", says: padding},
		{name: "the first fault", content: "id,x\na,1\na,2\na,3\na,\na,inf\n", says: `line 5, column "x"`},
		{name: "interpolated", content: array([]int{2, 1}, 1, nan), options: Options{Missing: "interpolate"},
			want: "x1 | 0 [1 1]", says: "if those are padding"},
	})
}
