package datasets

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

const threeSeries = "id,label,t,x\n" +
	"a,up,10,1\na,up,11,2\na,up,13,4\na,up,14,8\na,up,17,16\na,up,18,32\n" +
	"b,flat,0,7\nb,flat,1,7\n" +
	"c,down,0,9\nc,down,1,6\nc,down,2,5\n"

func TestWindowsKeepTheirOriginLabelAndTimes(t *testing.T) {
	data := testkit.Must(readText(threeSeries, Options{}))
	before := describe(data)
	windows, err := data.Windows(3, 2)
	reading{
		want: "x | a[0:3]:up t[10 11 13] [1 2 4] | a[2:5]:up t[13 14 17] [4 8 16] | c[0:3]:down t[0 1 2] [9 6 5]",
		says: `left out 1 path too short for a window of 3 points: "b"`,
	}.check(t, windows, err)

	moved, err := windows.StartAt()
	reading{
		want: "x | a[0:3]:up t[10 11 13] [0 1 3] | a[2:5]:up t[13 14 17] [0 4 12] | c[0:3]:down t[0 1 2] [0 -3 -4]",
	}.check(t, moved, err)
	windows.Tracks[0].Times[0] = -1
	if describe(data) != before || windows.Tracks[0].Path.At(0, 0) != 1 {
		t.Error("a dataset changed with one that was made from it")
	}
}

func TestWindowsKeepTheirStrokes(t *testing.T) {
	data := FromPaths(testkit.Must(sigops.PathFromFlat(1, []float64{0, 1, 2, 3, 4})))
	data.Tracks[0].Strokes = []int{0, 2}
	windows, err := data.Windows(3, 1)
	reading{want: "x1 | 0[0:3] s[0 2] [0 1 2] | 0[1:4] s[0 1] [1 2 3] | 0[2:5] s[0] [2 3 4]"}.check(t, windows, err)
}

func TestWindowsRefuseWhatCannotBeCut(t *testing.T) {
	data := testkit.Must(readText(threeSeries, Options{}))
	for says, size := range map[string][2]int{
		"at least 2 points, not 1": {1, 1},
		"at least 1 point, not 0":  {3, 0},
		"the longest path has 6":   {math.MaxInt, 1},
	} {
		if _, err := data.Windows(size[0], size[1]); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%v gave %v, which does not say %q", size, err, says)
		}
	}
	if windows := testkit.Must(data.Windows(2, math.MaxInt)); len(windows.Tracks) != 3 {
		t.Errorf("the longest step gave %v", windows)
	}
	if _, err := FromPaths().Windows(2, 1); !errors.Is(err, errNoTracks) {
		t.Errorf("no paths gave %v", err)
	}
	data.Tracks[2].Times = []float64{0}
	_, err := data.Windows(2, 1)
	if row, ok := errors.AsType[*sigops.RowError](err); !ok || row.Index != 2 {
		t.Errorf("too few times gave %v", err)
	}
	if _, err := data.StartAt(1, 2); err == nil || !strings.Contains(err.Error(), `path "a"`) {
		t.Errorf("a start of two channels gave %v", err)
	}
	setLimit(t, 512)
	if _, err := data.Windows(2, 1); !errors.Is(err, limit.ErrExceeded) {
		t.Errorf("a small limit gave %v", err)
	}
}
