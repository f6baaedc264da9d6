package main

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
)

// A fakeWorker stands in for Python. It gives the seconds and values of a setting.
type fakeWorker struct {
	answer func(s setting) (seconds float64, values []float64, err error)
}

func (w *fakeWorker) ask(r request, _ time.Duration) (float64, error) {
	if r.Task != nil {
		return 0, nil
	}
	seconds, values, err := w.answer(r.Setting)
	if err == nil && r.Output != "" {
		err = writeValues(r.Output, values)
	}
	return seconds, err
}

func (*fakeWorker) stop() {}

// fakeComparison has one round, and a fake in place of pySigLib.
func fakeComparison(t *testing.T, answer func(setting) (float64, []float64, error)) *comparison {
	return &comparison{
		directory: t.TempDir(),
		peers:     knownPeers()[:1],
		rounds:    1,
		limit:     time.Second,
		start:     func(*peer) (worker, error) { return &fakeWorker{answer}, nil },
		workers:   map[*peer]worker{},
	}
}

func tableOf(kind work) table {
	return tables[slices.IndexFunc(tables, func(t table) bool { return t.work == kind })]
}

func (c *comparison) text(t table, rows ...row) string {
	var out strings.Builder
	c.printRows(&out, t, rows)
	return out.String()
}

func TestASlowSettingDoesNotHideAWrongOne(t *testing.T) {
	c := fakeComparison(t, func(s setting) (float64, []float64, error) {
		if s.Method == "direct" {
			return 0, nil, errTooSlow
		}
		return 1, []float64{1, 2}, nil
	})
	signatures := tableOf(signatureWork)
	rows := testkit.Must(c.compare(t.Context(), signatures, []shape{{1, 3, 2, 1}}))
	wantText(t, c.text(signatures, rows...), "| disagrees |")
	testkit.Refused(t, c.failures(signatures, rows), "Signatures, (1, 3, 2, 1), pySigLib: the values disagree")
}

func TestOnlyASlowPeerIsNoFailure(t *testing.T) {
	for field, failure := range map[string]error{"| over 1000 |": errTooSlow, "| failed |": errors.New("it crashed")} {
		c := fakeComparison(t, func(setting) (float64, []float64, error) { return 0, nil, failure })
		signatures := tableOf(signatureWork)
		rows := testkit.Must(c.compare(t.Context(), signatures, []shape{{1, 3, 2, 1}}))
		wantText(t, c.text(signatures, rows...), field+" none ran | unchecked |")
		err := c.failures(signatures, rows)
		if (err == nil) != errors.Is(failure, errTooSlow) {
			t.Errorf("%v gave %v", failure, err)
		}
	}
}

func TestTheRatioPairsEachRoundWithItsFastestPeer(t *testing.T) {
	r := row{ours: timing{{1, 10, 2}}, peers: []entry{{timing: timing{{9, 30, 10}}}, {timing: timing{{2}}}, {}}}
	got := r.ratio(0)
	if got != 3 {
		t.Errorf("the ratios 2, 3 and 5 gave %v", got)
	}
}
