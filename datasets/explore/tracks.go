package explore

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/internal/timeline"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// tracksOf returns a dataset as package learn takes it. Each path has the dataset's channel names.
func tracksOf(data datasets.Dataset) ([]learn.Track, error) {
	if err := checkData(data); err != nil {
		return nil, err
	}
	names := channelNames(data)
	tracks := make([]learn.Track, len(data.Tracks))
	for i, track := range data.Tracks {
		path, err := track.Path.WithChannels(names...)
		if err == nil && track.Times != nil {
			err = timeline.Check(track.Times, path.Len())
		}
		if err != nil {
			return nil, named(&sigops.RowError{Index: i, Err: err}, data)
		}
		tracks[i] = learn.Track{Path: path, Times: track.Times}
	}
	return tracks, nil
}

// pathName is how messages and figures call a track. One that has no id goes by its index.
func pathName(data datasets.Dataset, i int) string { return cmp.Or(data.Tracks[i].ID, strconv.Itoa(i)) }

// named words the fault of one track by its id.
func named(err error, data datasets.Dataset) error {
	row, isRow := errors.AsType[*sigops.RowError](err)
	if !isRow || row.Index >= len(data.Tracks) {
		return err
	}
	context := strings.TrimSuffix(err.Error(), row.Error())
	return rowerr.Named(row.Index, context+"path "+strconv.Quote(pathName(data, row.Index)), row.Err)
}

// An aligned dataset has the channels of a training set, in its order.
type aligned struct {
	data   datasets.Dataset
	tracks []learn.Track
	// warnings name any channels that were left out.
	warnings []string
}

// align finds the wanted channels in a dataset by name, in any letter case. Where either side has
// only the names x1, x2 and so on, they go by position. The owner of the wanted ones is named in errors.
func align(data datasets.Dataset, wanted []string, owner string) (aligned, error) {
	if err := checkData(data); err != nil {
		return aligned{}, err
	}
	names := channelNames(data)
	places := findChannels(names, wanted)
	a := aligned{data: data}
	switch {
	case len(names) == len(wanted) && places != nil:
	case len(names) == len(wanted) && (areNumbered(names) || areNumbered(wanted)):
		places = findChannels(names, names)
	case places != nil && !areNumbered(wanted):
		unused := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			return slices.Contains(places, slices.Index(names, name))
		})
		a.warnings = []string{fmt.Sprintf("%s lacks %s of these paths (%s), which played no part",
			owner, prose.Count(len(unused), "channel"), someNames(unused))}
	default:
		return aligned{}, fmt.Errorf("these paths have %s (%s), but %s has %d (%s): "+
			"load them with the same channels, or rename theirs with Path.WithChannels",
			prose.Count(len(names), "channel"), someNames(names), owner, len(wanted), someNames(wanted))
	}
	var err error
	if len(places) < len(names) || !slices.IsSorted(places) {
		if a.data, err = withChannels(data, places); err != nil {
			return aligned{}, err
		}
	}
	a.tracks, err = tracksOf(a.data)
	return a, err
}

// findChannels returns the place of each wanted name among the names, or nil if one has none.
func findChannels(names, wanted []string) (places []int) {
	for _, name := range wanted {
		place := -1
		for i, other := range names {
			isBetter := other == name || (place < 0 && strings.EqualFold(other, name))
			if isBetter && !slices.Contains(places, i) && (place < 0 || names[place] != name) {
				place = i
			}
		}
		if place < 0 {
			return nil
		}
		places = append(places, place)
	}
	return places
}

// areNumbered reports whether the names are those that channels get when they have none.
func areNumbered(names []string) bool {
	for i, name := range names {
		if name != "x"+strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// someNames lists the first few names.
func someNames(names []string) string {
	const most = 8
	return prose.Some(names, most)
}

// withChannels returns the dataset with only some of its channels.
func withChannels(data datasets.Dataset, channels []int) (datasets.Dataset, error) {
	data.Channels = pick(channelNames(data), channels)
	data.Tracks = slices.Clone(data.Tracks)
	for i, track := range data.Tracks {
		var err error
		if data.Tracks[i].Path, err = pathOfChannels(track.Path, channels, data.Channels); err != nil {
			return datasets.Dataset{}, err
		}
	}
	return data, nil
}

func pathOfChannels(path sigops.Path, channels []int, names []string) (sigops.Path, error) {
	var flat []float64
	for point := range slices.Chunk(path.Flat(), path.Dim()) {
		flat = append(flat, pick(point, channels)...)
	}
	chosen, err := sigops.PathFromFlat(len(channels), flat)
	if err != nil {
		return sigops.Path{}, err
	}
	return chosen.WithChannels(names...)
}
