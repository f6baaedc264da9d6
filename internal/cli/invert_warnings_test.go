package cli

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/invert"
)

func TestALargeBatchGivesEachKindOfWarningOnce(t *testing.T) {
	const rows = 500
	var table datasets.SignatureTable
	results, failures := make([]invert.Result, rows), make([]error, rows)
	for i := range results {
		table.IDs = append(table.IDs, "p"+strconv.Itoa(i))
		results[i] = invert.Result{
			Verdict:     invert.Matched,
			Uncertainty: 0.1 + float64(i%50)/1000,
			Warnings:    []string{fmt.Sprintf("set the Noise option to %g", float64(i+1)*1e-7)},
		}
	}
	results[7].Warnings = append(results[7].Warnings, "channel 1 is odd", "channel 2 is odd")
	failures[3] = errors.New("the Points option is too small")
	lines := newInvertedBatch(table, invert.Options{Restore: true}, results, failures).warnings()
	got := outcome{stderr: strings.Join(lines, "\n")}
	got.says(t, `path "p3" is left out: --points is too small`)
	got.says(t, `path "p49" has uncertainty 0.15`, `498 other paths: "p0", "p1", "p2", "p4"`, "--report")
	got.says(t, `path "p49": set --noise to`, "498 other paths")
	got.says(t, `path "p7": channel 2 is odd`)
	if len(lines) != 5 {
		t.Errorf("got %q", lines)
	}
}

func TestEveryLostPathIsNamed(t *testing.T) {
	got := runCLI(t, "1,2\n"+strings.Repeat("1,NaN\n", mostWarnings+2), "invert", "-", "--dim=2")
	got.says(t, "warning: path 20 is left out", "line 21")
	got.says(t, "warning: also left out", ": 21, 22")
}

func TestEveryOptionThatAFlagSetsIsCalledByIt(t *testing.T) {
	flags := invertCommand(&Console{}).Flags()
	for option, text := range optionFlags {
		_, isField := reflect.TypeFor[invert.Options]().FieldByName(option)
		flag := strings.Trim(strings.Fields(text)[0], "-,")
		if !isField || flags.Lookup(flag) == nil {
			t.Errorf("%s does not go with %s", option, text)
		}
	}
	got := runCLI(t, bareRows(doglegSignature(4)), "invert", "-", "--dim=2", "--method=insertion", "--budget=1s")
	got.says(t, "warning:", "ignores --budget")
}

func TestAMatchThatWasCutShortIsAWarning(t *testing.T) {
	results := []invert.Result{
		{Verdict: invert.Matched, Reason: invert.Converged},
		{Verdict: invert.Matched, Reason: invert.TimeLimit, Stop: "the time budget ran out"},
	}
	lines := newInvertedBatch(datasets.SignatureTable{}, invert.Options{}, results, make([]error, 2)).warnings()
	if len(lines) != 1 || lines[0] != "path 1 matches, but its search was cut short (the time budget ran out)" {
		t.Errorf("got %q", lines)
	}
}
