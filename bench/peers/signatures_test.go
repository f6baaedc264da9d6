package main

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

// wantOnlyRightValuesPass spoils right values in several ways, the least by a small amount.
func wantOnlyRightValuesPass(t *testing.T, j job, right []float64, small float64) {
	t.Helper()
	if _, err := j.check(setting{}, right); err != nil {
		t.Errorf("the right values gave %v", err)
	}
	last := len(right) - 1
	for name, wrong := range map[string][]float64{
		"short": right[:last],
		"long":  append(slices.Clone(right), 0),
		"NaN":   append(slices.Clone(right[:last]), math.NaN()),
		"off":   append(slices.Clone(right[:last]), right[last]+small),
	} {
		if _, err := j.check(setting{}, wrong); !errors.Is(err, errDisagrees) {
			t.Errorf("%s values gave %v", name, err)
		}
	}
}

func flatSignatures(paths []sigops.Path, depth int) []float64 {
	var flat []float64
	for _, path := range paths {
		flat = append(flat, testkit.Must(sigops.Signature(path, depth)).Flat()...)
	}
	return flat
}

func TestWrongSignaturesDisagree(t *testing.T) {
	w := testkit.Must(newWorkload(shape{2, 9, 2, 3}))
	jobs := testkit.Must(signatureJobs(t.Context(), nil, w))
	wantOnlyRightValuesPass(t, jobs[0], flatSignatures(w.walks, w.depth), 1e-10)
}

func TestTheZerosOfAStraightLineMayBeRounded(t *testing.T) {
	w := testkit.Must(newWorkload(shape{1, 2, 2, 3}))
	words := testkit.Must(lie.FromPath(w.walks[0], w.depth, lie.Words)).Flat()
	words[len(words)-1] += 1e-17
	wantOnlyRightValuesPass(t, testkit.Must(logJobs(lie.Words)(t.Context(), nil, w))[0], words, 1e-10)
}

func TestInexactBracketsAreNoted(t *testing.T) {
	w := testkit.Must(newWorkload(shape{1, 9, 2, 4}))
	brackets := testkit.Must(lie.FromPath(w.walks[0], w.depth, lie.Lyndon)).Flat()
	brackets[len(brackets)-1] += 1e-6
	found, err := w.checkLogs(t.Context(), lie.Lyndon, brackets)
	if err != nil || !strings.Contains(found.note, "loses digits") {
		t.Errorf("got %+v and %v", found, err)
	}
	if _, err := w.checkLogs(t.Context(), lie.Words, brackets); !errors.Is(err, errDisagrees) {
		t.Errorf("brackets taken for words gave %v", err)
	}
}

func TestBracketsWithNoCorrectDigitAreReportedInWords(t *testing.T) {
	w := testkit.Must(newWorkload(shape{1, 9, 2, 4}))
	brackets := testkit.Must(lie.FromPath(w.walks[0], w.depth, lie.Lyndon)).Flat()
	brackets[len(brackets)-1] += 4e7
	found := testkit.Must(w.checkLogs(t.Context(), lie.Lyndon, brackets))
	times := timing{{1}, {1}}
	r := row{label: w.String(), ours: times, peers: []entry{{timing: times, agreement: found}}}
	c := comparison{peers: knownPeers()[:1]}
	wantText(t, c.text(tableOf(bracketWork), r),
		"| in every digit (peer's rounding, see below) |",
		"pySigLib loses digits: turned back into a signature, its result is off in every digit, and ours by ")
}
