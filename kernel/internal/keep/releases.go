package keep

import (
	_ "embed" // for the releases' fields
	"slices"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/known"
	"github.com/sigbook/sigbook/kernel/internal/snapshot"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A file lists the fields of its structs, so that any later sigbook can read it. Those of two
// releases did not, and their lists are here. The second holds only what differs from the first.
var (
	//go:embed fields/1f0374b.txt
	firstFields string
	//go:embed fields/ecff7dc.txt
	secondFields string
)

// renamed gives today's name for each field of a kept type that has had another.
var renamed = map[string]string{
	known.Module + "/plotting.heat.cells": "values",
}

// restore reads a snapshot that this version of sigbook wrote, or an earlier one.
func restore[T any](data []byte, format snapshot.Format) (value T, ok bool) {
	value, ok = snapshot.Restore[T](data, format)
	if ok {
		return value, true
	}
	for _, fields := range possibleFields(data) {
		format.Earlier = &snapshot.Earlier{Owns: owns, Fields: fields, Renamed: renamed, Complete: complete}
		value, ok = snapshot.Restore[T](data, format)
		if ok {
			break
		}
	}
	return value, ok
}

// owns reports whether a package declares types of sigbook's that a notebook can hold.
func owns(path string) bool {
	inside, found := strings.CutPrefix(path, known.Module+"/")
	return found && !strings.HasPrefix(inside, "kernel/internal/")
}

func possibleFields(data []byte) []snapshot.Fields {
	return []snapshot.Fields{
		snapshot.ListedFields(data),
		snapshot.ParseFields(firstFields + secondFields),
		snapshot.ParseFields(firstFields),
	}
}

// complete fills in the new fields for which zero would say something false.
func complete(pointer any, gained []string) {
	result, isResult := pointer.(*invert.Result)
	if isResult && slices.Contains(gained, "Reason") {
		result.Reason = reasonOfStop[result.Stop]
	}
}

// reasonOfStop holds the sentences of the release that had no Reason.
var reasonOfStop = map[string]invert.Reason{
	"closed form": invert.ClosedForm,
	"the signature shows no movement, as for a point or a path that exactly retraces itself": invert.NoMovement,
	"the signature holds nothing but the increment":                                          invert.IncrementOnly,
	"a polyline matches to within the input's rounding":                                      invert.ExactPolyline,
	"converged: matching more tightly no longer changes the path":                            invert.Converged,
	"converged, but only by using every number in the signature: other paths match as well":  invert.Underdetermined,
	"fitted as tightly as the input's noise allows":                                          invert.NoiseLimit,
	"the finest detail of the signature was not reached":                                     invert.Stalled,
	"every tighter fit that was found is a scribble, which the refine method would return":   invert.Overfitted,
	"no polyline of that many segments was found to fit better":                              invert.SegmentLimit,
	"the limit on work was reached":                                                          invert.WorkLimit,
	"the time budget ran out":                                                                invert.TimeLimit,
}
