package lie_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/lie"
)

func TestTheLogarithmOfASegmentIsItsStep(t *testing.T) {
	segment := testkit.Must(testpath.Of(2, 1, 1, 1.3, -6).WithChannels("x", "y"))
	signature := testkit.Must(sigops.Signature(segment, 5)).Flat()
	corner := testpath.Of(2, 0, 0, 1, 0, 1, 1)
	for _, basis := range []lie.Basis{lie.Lyndon, lie.Hall, lie.Words, lie.Expanded} {
		want := make([]float64, testkit.Must(lie.Size(2, 5, basis)))
		want[0], want[1] = segment.At(1, 0)-1, -7
		logs := []lie.LogSignature{testkit.Must(lie.FromPath(segment, 5, basis))}
		for _, batch := range [][]sigops.Path{{segment, segment}, {corner, segment}} {
			logs = append(logs, testkit.Must(lie.FromPaths(t.Context(), batch, 5, basis, sigops.BatchOptions{}))[1])
		}
		for i, l := range logs {
			what := fmt.Sprint(basis, i)
			testkit.Near(t, what, l.Flat(), want, 0)
			testkit.Near(t, what, testkit.Must(l.Signature()).Flat(), signature, 1e-14)
			if !slices.Equal(l.Channels(), segment.Channels()) {
				t.Errorf("%s: got the channels %v", what, l.Channels())
			}
		}
	}
}
