package manual

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/known"
)

// inOrder fails the test unless the text has the phrases, one after another.
func inOrder(t *testing.T, text string, phrases ...string) {
	t.Helper()
	rest := text
	for _, phrase := range phrases {
		_, after, found := strings.Cut(rest, phrase)
		if !found {
			t.Errorf("%q is missing, or out of order, in\n%s", phrase, text)
			return
		}
		rest = after
	}
}

func open(t *testing.T) *Manual { return Open(t.Context(), "", os.DirFS("../../nb")) }

func TestAnswers(t *testing.T) {
	m := open(t)
	// The answer starts with the first phrase.
	for query, phrases := range map[string][]string{
		"Augment":            {"package augment", "augment.LeadLag()", "augment.Time()\n    adds the channel"},
		"augment.time":       {"augment.Time() Step\n\nTime adds"},
		"Time":               {"augment.Time() Step"},
		"sigops.Path":        {"sigops.Path\n\ntype Path struct", "A Path is", "sigops.Path.Resample(points)"},
		"Path.Resample":      {"sigops.Path.Resample(points int) (Path, error)"},
		"resample":           {"sigops.Path.Resample(points int)"},
		"path":               {"nb.Path(points"},
		" nb.show() ":        {"nb.Show(values ...any)"},
		"Invert":             {"nb.Invert[", "Other matches", "invert.Invert("},
		"invert":             {"package invert", "Other matches", "nb.Invert("},
		"invert.Options":     {"invert.Options", "// Method is", "Method Method"},
		"Options.Bandwidth":  {"sigkernel.Options.Bandwidth float64"},
		"invert.Insertion":   {"invert.Insertion", `Insertion Method = "insertion"`},
		"vecdense":           {"mat.VecDense", "mat.VecDense.AtVec(i)"},
		"strings.Fields":     {"strings.Fields(s string) []string"},
		"path.Join":          {"path.Join(elem ...string)"},
		"rand":               {"package rand // math/rand/v2"},
		"crypto/rand.Text":   {"rand.Text() string"},
		"gonum.org/v1/plot":  {"package plot"},
		"window":             {"package window", "window.Index.Sliding(", "Other matches", "frames.Windows("},
		"csv":                {"package csv", "datasets.Load(", "dataframe.ReadCSV("},
		"lead lag":           {"Matches for \"lead lag\":\n\naugment.LeadLag()"},
		"rolling":            {"Matches for", "Dataset.Windows(", "window.Index.Sliding(", "series.Series.Rolling("},
		"LaTeX tables":       {"Matches", "datasets.SaveFrame("},
		"sigops.Resample":    {"sigops.Path.Resample("},
		"returns the number": {`Matches for "returns the number", the first 20 of`},
	} {
		answer, err := m.Answer(query)
		if err != nil || !strings.HasPrefix(answer.Text, phrases[0]) {
			t.Errorf("%q gave the error %v and\n%.300s", query, err, answer.Text)
			continue
		}
		inOrder(t, answer.Text, phrases...)
	}
	capped := testkit.Must(m.Answer("returns the number")).HTML
	if strings.Count(capped, "<tr>") != mostHits {
		t.Errorf("a long search has %d rows", strings.Count(capped, "<tr>"))
	}
}

func TestEveryNameOfEveryKnownPackageIsExplained(t *testing.T) {
	m := open(t)
	overview := m.Overview("primer").Text
	for name := range known.Packages() {
		p := findPackage(m.known, name)
		if len(p.entries()) == 0 || !strings.Contains(overview, "\n"+name) {
			t.Errorf("package %s is empty, or not in the overview", name)
		}
		for _, e := range p.entries() {
			answer, err := m.Answer(e.fullName())
			if err != nil || !strings.HasPrefix(answer.Text, e.fullName()) {
				t.Errorf("%s gave the error %v and %.80s", e.fullName(), err, answer.Text)
			}
		}
	}
}

func TestAMissGivesTheNearestName(t *testing.T) {
	m := open(t)
	for query, phrase := range map[string]string{
		"Signatrue":     "the nearest name is nb.Signature",
		"augment.Tmie":  "the nearest name is augment.Time",
		"Path.Resampel": "the nearest name is sigops.Path.Resample",
		"strngs.Fields": "the nearest name is strings.Fields",
		"agument":       "the nearest name is augment",
		"augment.Zebra": "nb.Help() lists",
		"xylophone":     `no help was found for "xylophone"; nb.Help() lists`,
		"./...":         "no help was found",
		" ":             "is empty",
	} {
		testkit.Refused(t, testkit.Err(m.Answer(query)), phrase)
	}
}

var markedUp = fstest.MapFS{
	"bold.go":      {Data: []byte("package nb\n\n// Bold writes <b>$x$</b>. Be loud.\nfunc Bold(out chan<- int) {}")},
	"bold_test.go": {Data: []byte("package nb\n\nfunc TestBold() {}")},
	"broken.go":    {Data: []byte("package nb\n\nfunc (")},
}

func TestTextStaysTextInHTML(t *testing.T) {
	m := Open(t.Context(), "", markedUp)
	for _, markup := range []string{
		m.Overview("<b>").HTML, testkit.Must(m.Answer("Bold")).HTML, testkit.Must(m.Answer("<b> loud")).HTML,
	} {
		inOrder(t, markup, "mathjax_ignore", "&lt;b&gt;$x$")
		if strings.Contains(markup, "<b>") || strings.Contains(markup, "TestBold") {
			t.Errorf("markup or a test got through: %s", markup)
		}
	}
}

func TestTheHelpersAreExplainedWithoutTheOtherSources(t *testing.T) {
	outsideAnyModule := Open(t.Context(), t.TempDir(), markedUp)
	inOrder(t, testkit.Must(outsideAnyModule.Answer("strings.Fields")).Text, "Fields splits")
	t.Setenv("PATH", t.TempDir())
	withoutGo := Open(t.Context(), "", markedUp)
	for _, m := range []*Manual{outsideAnyModule, withoutGo} {
		inOrder(t, testkit.Must(m.Answer("bold")).Text, "nb.Bold(out chan<- int)")
		inOrder(t, testkit.Must(m.Answer("loud")).Text, "nb.Bold(out)", "could not be read: go list")
		inOrder(t, m.Overview("primer").Text, "nb.Bold(out)", "sigops/augment", "could not be read", "primer")
		testkit.Refused(t, testkit.Err(m.Answer("augment")), "cannot read package augment", "go list")
		testkit.Refused(t, testkit.Err(m.Answer("augment.Time")), "could not be read", "go list")
	}
}
