package label

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersComeFirstByValue(t *testing.T) {
	got := Distinct(strings.Fields("b 10 NaN 2 a 2.0 -1 b 10"))
	if !slices.Equal(got, strings.Fields("-1 2 2.0 10 NaN a b")) {
		t.Errorf("got %q", got)
	}
}

// counted returns so many whole numbers, each as often as given.
func counted(first, step, count, times int) (labels []string) {
	for i := range count * times {
		labels = append(labels, strconv.Itoa(first+step*(i%count)))
	}
	return labels
}

func TestGuessTellsMeasurementsFromClasses(t *testing.T) {
	for name, c := range map[string]struct {
		labels []string
		want   Kind
	}{
		"none":                  {nil, Kind{}},
		"words":                 {strings.Fields("a b c 1"), Kind{}},
		"two values":            {strings.Fields("0.5 1.5"), Kind{}},
		"digits":                {counted(0, 1, 10, 5), Kind{}},
		"a few settings":        {strings.Fields("0.3 0.5 0.7 0.3 0.5 0.7"), Kind{Doubtful: true}},
		"many numbered classes": {counted(1, 1, 39, 4), Kind{Doubtful: true}},
		"fractions":             {strings.Fields("0.31 2 1e-3 7.5"), Kind{Measured: true}},
		"fractions with a gap":  {strings.Fields("0.31 NA 1e-3 7.5"), Kind{Measured: true}},
		"prices":                {counted(100, 37, 30, 1), Kind{Measured: true}},
		"ages":                  {counted(18, 1, 60, 3), Kind{Measured: true, Doubtful: true}},
	} {
		got := Guess(c.labels)
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
