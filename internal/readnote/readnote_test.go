package readnote

import (
	"slices"
	"testing"
)

func TestNotesAreToldApart(t *testing.T) {
	const mark, doubt = "read the comma as the decimal mark", "it could be one path, with --id none (Options.ID)"
	one, several := Size(1, 5, 5, 1, `"x"`), Size(3, 1, 4, 2, `"x", "y"`)
	if one != `read 1 path of 5 points in 1 channel: "x"` {
		t.Errorf("got %q", one)
	}
	if several != `read 3 paths of 1 to 4 points in 2 channels: "x", "y"` {
		t.Errorf("got %q", several)
	}
	notes := []string{mark, one, doubt, several}
	if !slices.Equal(WithoutSize(notes), []string{mark, doubt}) || !slices.Equal(Doubts(notes), []string{doubt}) {
		t.Errorf("got %q and the doubts %q", WithoutSize(notes), Doubts(notes))
	}
}
