package datasets

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestPenDigitsHaveThePublishedClassSizes(t *testing.T) {
	digits := PenDigits()
	for digit, want := range []int{1143, 1143, 1144, 1055, 1144, 1055, 1056, 1142, 1055, 1055} {
		got := len(digits.Select(strconv.Itoa(digit)).Tracks)
		if got != want {
			t.Errorf("there are %d of the digit %d, want %d", got, digit, want)
		}
	}
	for _, track := range digits.Tracks {
		values := track.Path.Flat()
		if len(values) != 16 || floats.Min(values) != 0 || floats.Max(values) != 100 {
			t.Fatalf("digit %s is %v", track.ID, values)
		}
	}
}

func TestSplitKeepsClassSharesAndLosesNothing(t *testing.T) {
	digits := PenDigits()
	train, test := digits.Split(0.2, 1)
	ids := map[string]bool{}
	for _, track := range slices.Concat(train.Tracks, test.Tracks) {
		ids[track.ID] = true
	}
	if len(ids) != 10992 || len(train.Tracks)+len(test.Tracks) != 10992 || len(test.Select("3").Tracks) != 211 {
		t.Errorf("got %v and %v", train, test)
	}
	_, again := digits.Split(0.2, 1)
	_, other := digits.Split(0.2, 2)
	if !slices.Equal(again.Labels(), test.Labels()) || slices.Equal(other.Labels(), test.Labels()) {
		t.Error("the split does not follow its seed")
	}
}

func TestSplitHoldsOutItsShareOfMeasurements(t *testing.T) {
	var data Dataset
	for i := range 100 {
		data.Tracks = append(data.Tracks, Track{Label: fmt.Sprint(float64(i) / 7)})
	}
	for share, want := range map[float64]int{0: 0, 0.3: 30, 0.5: 50, 1: 100} {
		train, test := data.Split(share, 1)
		if len(test.Tracks) != want || len(train.Tracks) != 100-want {
			t.Errorf("a share of %v gives %v and %v", share, train, test)
		}
	}
}

func TestFindGoesByIDOrLabel(t *testing.T) {
	data := Dataset{Tracks: []Track{{ID: "a", Label: "b"}, {ID: "b", Label: "c"}, {ID: "d", Label: "c"}}}
	for name, want := range map[string]string{"d": "d", "id:b": "b", "label:b": "a", "A": "a", "C": "b"} {
		got := testkit.Must(data.Find(name)).ID
		if got != want {
			t.Errorf("%s found %s, want %s", name, got, want)
		}
	}
	_, err := data.Find("b")
	testkit.Refused(t, err, `ask for "id:b" or "label:b"`)
	_, err = data.Find("z")
	testkit.Refused(t, err, `"a", "b", "d"`)
}

func TestText(t *testing.T) {
	// A T is an upright from the capitals' height to the baseline, and a bar across its top.
	letter := testkit.Must(Text("T"))
	testkit.Near(t, "T", letter.Path.Flat(), []float64{8. / 21, 1, 8. / 21, 0, 1. / 21, 1, 15. / 21, 1}, 1e-15)
	if !slices.Equal(letter.Strokes, []int{0, 2}) {
		t.Errorf("the strokes start at %v", letter.Strokes)
	}
	second := testkit.Must(Text("TT\nT")).Path
	if second.At(4, 0) != 24./21 || second.At(8, 0) != 8./21 || second.At(8, 1) >= 0 {
		t.Errorf("the letters are set at %v", second.Flat())
	}
	for character := '!'; character <= '~'; character++ {
		for _, write := range []func(string) (Track, error){Text, Script} {
			values := testkit.Must(write(string(character))).Path.Flat()
			if floats.Min(values) < -1 || floats.Max(values) > 2 {
				t.Errorf("%c strays: %v", character, values)
			}
		}
	}
	_, err := Text("é")
	testkit.Refused(t, err, "'é'")
	_, err = Text(" ")
	testkit.Refused(t, err, "nothing to draw")
}

func TestRandomPathsHaveTheirCovariance(t *testing.T) {
	const samples = 20_000 // as independent channels
	for hurst, path := range map[float64]sigops.Path{
		0.5: testkit.Must(Brownian(5, samples, 1)),
		0.2: testkit.Must(FractionalBrownian(5, samples, 0.2, 1)),
		0.8: testkit.Must(FractionalBrownian(5, samples, 0.8, 1)),
	} {
		variance := func(steps int) float64 { return math.Pow(float64(steps)/4, 2*hurst) }
		for i := range 5 {
			for j := range i + 1 {
				got := floats.Dot(path.Point(i), path.Point(j)) / samples
				want := (variance(i) + variance(j) - variance(i-j)) / 2
				if math.Abs(got-want) > 4*math.Sqrt(2*variance(i)*variance(j)/samples) {
					t.Errorf("H = %v: points %d and %d have the covariance %v, want %v", hurst, i, j, got, want)
				}
			}
		}
	}
}

func TestLatticeStepsAreUnitAndNeverUndone(t *testing.T) {
	path := testkit.Must(Lattice(200, 3, 1))
	for i := 1; i < 200; i++ {
		unit := floats.Distance(path.Point(i), path.Point(i-1), 1) == 1
		undone := i > 1 && slices.Equal(path.Point(i), path.Point(i-2))
		if !unit || undone {
			t.Fatalf("step %d goes from %v to %v", i, path.Point(i-1), path.Point(i))
		}
	}
	if !slices.Equal(path.Flat(), testkit.Must(Lattice(200, 3, 1)).Flat()) ||
		slices.Equal(path.Flat(), testkit.Must(Lattice(200, 3, 2)).Flat()) {
		t.Error("the walk does not follow its seed")
	}
}

func TestRandomPathsRefuseBadSizes(t *testing.T) {
	_, err := Brownian(1, 2, 0)
	testkit.Refused(t, err, "at least 2 points")
	_, err = Lattice(1<<40, 1<<40, 0)
	testkit.Refused(t, err, "memory limit")
	_, err = FractionalBrownian(10, 1, math.NaN(), 0)
	testkit.Refused(t, err, "between 0 and 1")
}
