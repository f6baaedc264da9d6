package stepname

import (
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestParseTakesAnySpelling(t *testing.T) {
	got := testkit.Must(Parse("Time, LeadLag", "pen_lift"))
	if !slices.Equal(got, []string{Time, LeadLag, PenLift}) {
		t.Errorf("got %q", got)
	}
	_, err := Parse("time,lag")
	testkit.Refused(t, err, `"lag" is not an augmentation`)
}

func TestDataDimUndoesAugmentedDim(t *testing.T) {
	steps := []string{PenLift, Cumsum, LagLead, Time, Basepoint}
	if AugmentedDim(2, steps) != 7 || testkit.Must(DataDim(7, steps)) != 2 {
		t.Errorf("2 channels become %d, want 7 and back", AugmentedDim(2, steps))
	}
	for _, dim := range []int{1, 3, 6} {
		_, err := DataDim(dim, steps)
		testkit.Refused(t, err, "would give one channel 5 and two 7")
	}
}
