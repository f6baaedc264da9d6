package display

import (
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

// textOf returns the plain text of the values, and fails the test if it lacks a phrase.
func textOf(t *testing.T, values []any, phrases ...string) (text string) {
	t.Helper()
	for _, bundle := range testkit.Must(Bundles(values...)) {
		text += bundle.Text + "\n"
		if strings.Contains(bundle.HTML, "<b>") {
			t.Errorf("markup got through: %s", bundle.HTML)
		}
	}
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%T does not say %q:\n%s", values[0], phrase, text)
		}
	}
	return text
}

// restoredAs returns a matched result whose data is a series of those values.
func restoredAs(uncertainty float64, values ...float64) invert.Result {
	data := invert.Data{Path: testkit.Must(pathOf(1, values...).WithChannels(markup))}
	path := testkit.Must(augment.Apply(data.Path, augment.LeadLag()))
	return invert.Result{
		Path: path, Data: data, Verdict: invert.Matched, Uncertainty: uncertainty, Reason: invert.Underdetermined,
		Stages:  []invert.Stage{{Name: "fit", Path: path, Data: data, Chosen: true}},
		Samples: []invert.Sample{{Path: path, Data: data, Verdict: invert.Matched}},
	}
}

func TestAResultSaysFirstWhetherToTrustIt(t *testing.T) {
	result := restoredAs(0.3, 0, 2, 1)
	text := textOf(t, []any{result, pathOf(1, 0, 4, 1)},
		"error 0.5", "too few numbers", "your data: 3 points of "+markup, "1 other path")
	if !strings.HasPrefix(text, result.Summary()) {
		t.Errorf("the first sentence is not the summary:\n%s", text)
	}
	textOf(t, []any{result.Data}, markup+" against point")
	textOf(t, []any{result.Samples, pathOf(1, 0, 4, 1)}, "1 sample, 1 matched")
}

func TestABatchCountsWhatToTrustAndSaysEachWarningOnce(t *testing.T) {
	sure, open := restoredAs(0, 0, 1), restoredAs(0.3, 0, 1)
	open.Warnings = []string{"beware"}
	open.Reason = invert.TimeLimit
	textOf(t, []any{[]invert.Result{sure, open, open}},
		"Trust 1 of the 3 paths", "3 of 3 matched", "For 2, the search reached", "path 1 and 1 more: beware")
	textOf(t, []any{[]invert.Result{sure, sure}}, "Trust all 2 paths")
	if Doubts(sure, sure) != nil || !strings.HasPrefix(Doubts(open, open)[0], "Do not trust") {
		t.Errorf("got the doubts %q and %q", Doubts(sure, sure), Doubts(open, open))
	}
}

func TestRestoredTracksFindTheirOriginalsPastARowThatWasLeftOut(t *testing.T) {
	results := []invert.Result{restoredAs(0, 0, 2, 1), restoredAs(0, 0, 1, 1)}
	restoration := explore.Restoration{Results: results}
	restoration.Data.Notes = []string{`left out path "b"`}
	restoration.Data.Tracks = []datasets.Track{
		{ID: "a", Label: markup, Path: results[0].Data.Path}, {ID: "c", Path: results[1].Data.Path},
	}
	originals := datasets.Dataset{Tracks: []datasets.Track{
		{ID: "a", Path: pathOf(1, 0, 4, 1)}, {ID: "b", Path: pathOf(1, 9)}, {ID: "c", Path: pathOf(1, 5, 6, 6)},
	}}
	textOf(t, []any{restoration, originals}, "a ("+markup+"), error 0.5", "c, error 0,", `Warning: left out path "b"`)
	originals.Tracks[2].ID = "d"
	testkit.Refused(t, testkit.Err(Bundles(restoration, originals)), "3 originals were given for 2 results")
}

func TestATrackIsComparedAtItsOwnTimesOnlyAfterTimestamps(t *testing.T) {
	data := invert.Data{Path: testkit.Must(pathOf(2, 0, 0, 4, 0.25, 0, 1).WithChannels("price", "t"))}
	stamped := invert.Result{Path: testkit.Must(data.Path.WithSteps("timestamps")), Data: data}
	even := invert.Result{Path: testkit.Must(data.Path.WithSteps("time")), Data: data}
	track := datasets.Track{Path: pathOf(1, 0, 4, 0), Times: []float64{100, 110, 140}}
	textOf(t, []any{[]invert.Result{stamped, even}, datasets.Dataset{Tracks: []datasets.Track{track, track}}},
		"path 0, error 0,", "path 1, error 0.5,")
}

func TestLimitsThatWereReachedAreShown(t *testing.T) {
	report := explore.Report{Text: "Found.", Warnings: []string{"a limit was reached"}}
	for _, value := range []any{report, explore.Components{Report: report}, explore.Drawing{Report: report}} {
		textOf(t, []any{value}, "Warning: a limit was reached.")
	}
	late := restoredAs(0, 0, 1)
	late.Reason = invert.TimeLimit
	doubts := strings.Join(append(Doubts(late), Doubts(late, late)...), "\n")
	if !strings.Contains(doubts, "The time budget ran out") || !strings.Contains(doubts, "For 2, the search reached") {
		t.Errorf("got the doubts %q", doubts)
	}
}

func TestNewTitlesKeepWhatAFigureLeavesOut(t *testing.T) {
	wide := invert.Data{Path: pathOf(13, testkit.Walk(testkit.Rand(1), 2, 13)...)}
	textOf(t, []any{wide}, "figure: the first 12 of 13 channels")
	textOf(t, []any{invert.Data{Path: pathOf(1, 0, 1)}}, "figure: x1 against point")
	var restoration explore.Restoration
	for range mostRestored + 1 {
		restoration.Results = append(restoration.Results, invert.Result{Path: wide.Path, Data: wide})
		restoration.Data.Tracks = append(restoration.Data.Tracks, datasets.Track{Path: wide.Path})
	}
	title := testkit.Must(restorationFigure(restoration, nil)).Title
	if title != "the first 8 of 9 paths\nthe first 3 of 13 channels" {
		t.Errorf("got the title %q", title)
	}
}
