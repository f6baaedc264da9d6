package datasets

import (
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

var letters = Dataset{Tracks: []Track{
	{ID: "one", Label: "a"}, {ID: "two", Label: "A"}, {ID: "Katrina", Label: "storm"},
	{ID: "four", Label: "ONE"}, {ID: "TWO", Label: "Storm"},
}}

func TestFindPrefersTheExactLetterCase(t *testing.T) {
	for name, want := range map[string]string{
		"a": "one", "A": "two", "label:A": "two", "one": "one", "ONE": "four", "TWO": "TWO", "Two": "two",
		"katrina": "Katrina", "id:KATRINA": "Katrina", "ID:ONE": "one", "Label:STORM": "Katrina", "Storm": "TWO",
	} {
		found, err := letters.Find(name)
		if err != nil || found.ID != want {
			t.Errorf("%q found %q and the error %v, want %q", name, found.ID, err, want)
		}
	}
}

func TestAMissNamesWhatThereIs(t *testing.T) {
	testkit.Refused(t, testkit.Err(letters.Find("katrine")), `the nearest is "Katrina"`)
	testkit.Refused(t, testkit.Err(letters.Find("label:strom")), `the nearest is "storm"`)
	testkit.Refused(t, testkit.Err(Dataset{}.Find("any")), "the ids are none")
	_, err := letters.Find("zebra")
	testkit.Refused(t, err, `the ids are "one", "two"`, `the labels are "a", "A", "storm"`)
	if strings.Contains(err.Error(), "nearest") {
		t.Errorf("nothing is near, but the error is %q", err)
	}
}

func TestSelectIgnoresLetterCaseOnlyWithoutAnExactMatch(t *testing.T) {
	for labels, want := range map[string][]string{
		"a": {"a"}, "STORM": {"storm", "Storm"}, "A one": {"A", "ONE"}, "zebra": {},
	} {
		got := letters.Select(strings.Fields(labels)...).Labels()
		if !slices.Equal(got, want) {
			t.Errorf("%q selected %q, want %q", labels, got, want)
		}
	}
}
