package keep_test

import (
	"archive/zip"
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/keep"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// released lists the archives that record.sh wrote, with the names under which each knew a
// field, where that is not today's. An empty name marks a field that a migration fills in.
var released = map[string]map[string]string{
	"1f0374b": {"values of heat": "cells", "Reason of Result": ""},
	"ecff7dc": {},
}

// opened returns the values that a release kept, by name, and their digests as it gave them.
func opened(t *testing.T, release string) (values map[string]any, digests map[string]string) {
	t.Helper()
	archive := testkit.Must(zip.OpenReader(filepath.Join("testdata", release+".zip")))
	defer archive.Close()
	folder := t.TempDir()
	if err := os.CopyFS(folder, archive); err != nil {
		t.Fatal(err)
	}
	store := testkit.Must(keep.Open(folder, singletons...))
	values, digests = map[string]any{}, map[string]string{}
	for i, sum := range strings.Fields(string(testkit.Must(os.ReadFile(filepath.Join(folder, "digests"))))) {
		s := samples()[i]
		value, computed := s.value(store, firstLine+i)
		if computed {
			t.Errorf("the %s that %s kept no longer opens. A struct in it may gain fields and reorder them. "+
				"A field that is renamed must be listed in releases.go. Any other change needs a new migration.",
				s.name, release)
		}
		values[s.name], digests[s.name] = value, sum
	}
	return values, digests
}

func TestEveryTypeThatAReleaseKeptOpensWhole(t *testing.T) {
	for release, former := range released {
		nameThen := func(structure reflect.Type, field string) string {
			name := structure.Name()
			if structure == reflect.TypeFor[outcome]() {
				name = "Result"
			}
			then, differs := former[field+" of "+name]
			if differs {
				return then
			}
			return field
		}
		values, digests := opened(t, release)
		for name, value := range values {
			if digest(value, nameThen) != digests[name] {
				t.Errorf("the %s that %s kept came back changed", name, release)
			}
		}
	}
}

func TestMigratedValuesWork(t *testing.T) {
	for release := range released {
		values, _ := opened(t, release)
		sig := testkit.Must(values["stream"].(*sigops.Stream).Signature())
		testkit.Near(t, "the stream's signature", sig.Flat(), signature().Flat(), 1e-14)
		table := testkit.Must(values["sources"].([]symmetrize.Source)[0].Table(context.Background()))
		testkit.Near(t, "the source's table", table.Values, testkit.Must(source().Table(t.Context())).Values, 1e-6)
		for _, figure := range values["figures"].([]plotting.Figure) {
			testkit.Must(figure.Encode("svg"))
		}
		testkit.Must(explore.Decay(values["features"].(explore.Features)))

		result := values["result"].(invert.Result)
		testkit.Must(plotting.Stages(result, hook()))
		if result.Reason != invert.ExactPolyline || !strings.Contains(result.Summary(), "not known how far to trust") {
			t.Errorf("a result of %s has the reason %q, and says: %s", release, result.Reason, result.Summary())
		}
	}
}

func TestMigratedValuesStillShareTheirMemory(t *testing.T) {
	for release := range released {
		values, _ := opened(t, release)
		s := values["study"].(*study)
		shared := []bool{
			s.next == s, s.best == &s.results[1], s.warnings == &s.best.Warnings, &s.later[0] == &s.paths[1],
			s.after == &s.count, s.held[1] == &s.results[0], (*invert.Result)(s.outcome) == s.best,
		}
		if slices.Contains(shared, false) {
			t.Errorf("of the references that %s kept, these hold: %v", release, shared)
		}
		if !reflect.DeepEqual(s.results[2], invert.Result{}) {
			t.Errorf("an empty result became %+v", s.results[2])
		}
	}
}

func TestNewValuesKeepTheirSteps(t *testing.T) {
	type augmented struct {
		path sigops.Path
		sig  sigops.Tensor
		log  lie.LogSignature
	}
	path := testkit.Must(augment.Apply(hook(), augment.Time(), augment.Basepoint()))
	want := augmented{path, testkit.Must(sigops.Signature(path, 2)), testkit.Must(lie.FromPath(path, 2, lie.Words))}
	folder := t.TempDir()
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "main.go"), notebookSource(), 0o666))
	for _, offered := range []augmented{want, {}} {
		got := testkit.Must(keep.Value(testkit.Must(keep.Open(folder)), firstLine, func() augmented { return offered }))
		if !reflect.DeepEqual(got, want) || !slices.Equal(got.log.Steps(), []string{"time", "basepoint"}) {
			t.Errorf("got %+v, with the steps %q", got, got.log.Steps())
		}
	}
}
