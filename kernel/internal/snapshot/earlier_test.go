package snapshot

import (
	"reflect"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

// Types that are declared in different functions may share a name, and so stand for one
// type in two versions.

func writtenEarlier() []byte {
	type point struct {
		flag byte
		x    float64
		tag  int16
	}
	type label struct{ text string }
	type scene struct {
		points []point
		x      *float64
		grid   [2][2]point
		byName map[point]label
		labels []label
		text   *string
	}
	s := scene{points: []point{{1, 2, 3}, {4, 5, 6}}, byName: map[point]label{{7, 8, 9}: {"far"}}}
	s.labels = []label{{"a"}, {"b"}}
	s.x, s.text = &s.points[1].x, &s.labels[1].text
	s.grid[1][0] = point{10, 11, 12}
	return testkit.Must(Append(nil, s, Format{ListFields: true}))
}

func earlierOf(data []byte) *Earlier {
	const here = "github.com/sigbook/sigbook/kernel/internal/snapshot"
	return &Earlier{
		Owns:    func(path string) bool { return path == here },
		Fields:  ListedFields(data),
		Renamed: map[string]string{here + ".point.tag": "mark"},
	}
}

func TestStructsMayGainReorderAndRenameFields(t *testing.T) {
	type point struct {
		scale float32
		mark  int16
		x     float64
		flag  byte
	}
	type label struct {
		size int
		text string
	}
	type scene struct {
		points []point
		Notes  []string
		x      *float64
		grid   [2][2]point
		byName map[point]label
		labels []label
		text   *string
	}
	data := writtenEarlier()
	earlier := earlierOf(data)
	earlier.Complete = func(pointer any, gained []string) {
		l, isLabel := pointer.(*label)
		if isLabel && reflect.DeepEqual(gained, []string{"size"}) {
			l.size = len(l.text)
		}
	}
	got, ok := Restore[scene](data, Format{Earlier: earlier})
	want := scene{points: []point{{0, 3, 2, 1}, {0, 6, 5, 4}}, byName: map[point]label{{0, 9, 8, 7}: {3, "far"}}}
	want.labels = []label{{1, "a"}, {1, "b"}}
	want.x, want.text = &want.points[1].x, &want.labels[1].text
	want.grid[1][0] = point{0, 12, 11, 10}
	if !ok || !reflect.DeepEqual(got, want) || got.x != &got.points[1].x || got.text != &got.labels[1].text {
		t.Errorf("got %+v and %v", got, ok)
	}

	earlier.Owns = func(string) bool { return false }
	if _, ok := Restore[scene](data, Format{Earlier: earlier}); ok {
		t.Error("another module's structs were migrated")
	}
}

func TestAFieldThatIsLostOrHasAnotherTypeIsNotMigrated(t *testing.T) {
	type pair struct{ Count, Total int64 }
	data := testkit.Must(Append(nil, pair{1, 2}, Format{ListFields: true}))
	format := Format{Earlier: earlierOf(data)}
	{
		type pair struct{ Count, Sum int64 }
		if got, ok := Restore[pair](data, format); ok {
			t.Errorf("with a field lost, got %+v", got)
		}
	}
	{
		type pair struct {
			Count int64
			Total float64
		}
		if got, ok := Restore[pair](data, format); ok {
			t.Errorf("with another type, got %+v", got)
		}
	}
}
