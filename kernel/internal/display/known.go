package display

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/plot"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/learn"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
	"github.com/sigbook/sigbook/sigops/window"
)

// one shows a value that stands alone.
func (p *page) one(value any) {
	reflected := reflect.ValueOf(value)
	if reflected.Kind() == reflect.Pointer && reflected.IsNil() {
		p.failed(fmt.Errorf("the %T to show is nil", value))
		return
	}
	switch value := value.(type) {
	case sigops.Path:
		p.figure(plotting.Path(value))
		p.remark("Warning", value.Warnings())
	case []sigops.Path:
		p.figure(plotting.Grid(value))
	case map[string]sigops.Path:
		names := slices.Sorted(maps.Keys(value))
		paths := make([]sigops.Path, len(names))
		for i, name := range names {
			paths[i] = value[name]
		}
		p.figure(plotting.Overlay(paths, names...))
	case sigops.Tensor:
		p.tensor(value)
	case []sigops.Tensor:
		p.table(frames.Signatures(value))
	case lie.LogSignature:
		p.say("%s", capitalised(value.String()))
		p.table(frames.LogSignature(value))
	case []lie.LogSignature:
		p.table(frames.LogSignatures(value))
	case symmetrize.Table:
		p.symmetrized(value)
	case invert.Result:
		p.result(value, sigops.Path{})
	case []invert.Result:
		p.results(value, nil)
	case invert.Data:
		p.data(value)
	case []invert.Sample:
		p.figure(plotting.Samples(value, sigops.Path{}))
	case invert.Sample:
		p.figure(plotting.Samples([]invert.Sample{value}, sigops.Path{}))
	case explore.Restoration:
		p.restoration(value, nil)
	case *invert.Symmetrization:
		p.table(frames.Pieces(value))
		p.figure(plotting.Marginals(value))
	case datasets.Track:
		p.track(value)
	case []datasets.Track:
		p.tracks(value)
	case datasets.Dataset:
		p.dataset(value)
	case datasets.SignatureTable:
		p.signatureTable(value)
	case explore.Features:
		p.say("%s", capitalised(value.String()))
		p.table(value.Table())
	case explore.Report:
		p.report(value, nil)
	case explore.Components:
		p.report(value.Report, nil)
	case explore.Classification:
		p.report(value.Report, nil)
	case explore.Drawing:
		p.report(figureOf(value.Report), nil)
	case learn.Model:
		p.report(explore.Trials(value))
	case explore.Prediction:
		p.report(value.Report, nil)
	case explore.Score:
		p.reports(value.Report, value.ROC)
	case explore.Explanation:
		p.reports(value.Report, figureOf(value.Drawing.Report))
	case explore.Morphing:
		p.report(value.Report, nil)
	case explore.Anomalies:
		p.reports(value.Report, value.Furthest)
	case explore.Shift:
		p.report(value.Report, nil)
	case []window.Window:
		p.table(frames.Windows(value))
	case dataframe.DataFrame:
		p.table(value, nil)
	case series.Series:
		p.series(value)
	case interface{ Frame() dataframe.DataFrame }:
		p.table(value.Frame(), nil)
	case plotting.Figure:
		p.figure(value, nil)
	case *plot.Plot:
		const width, height = 430, 290 // in points, as a gonum plot has no size of its own
		p.figure(plotting.Figure{Panels: []plotting.Panel{{Plot: value}}, Width: width, Height: height}, nil)
	case *sigops.Path: // which would otherwise count as a matrix
		p.other(value)
	default:
		matrix, ok := asMatrix(value)
		if ok {
			p.matrix(matrix)
		} else {
			p.other(value)
		}
	}
}

// together shows the leading values in one figure if they belong in one, and
// returns how many it used.
func (p *page) together(values []any) int {
	if len(values) < 2 {
		return 0
	}
	switch first := values[0].(type) {
	case invert.Result:
		if track, ok := asTrack(values[1]); ok {
			original, err := originalOf(first.Path, first.Data, track)
			p.failed(err)
			p.result(first, original)
			return 2
		}
	case []invert.Sample:
		if track, ok := asTrack(values[1]); ok && len(first) > 0 {
			original, err := originalOf(first[0].Path, first[0].Data, track)
			p.failed(err)
			p.figure(plotting.Samples(first, original))
			return 2
		}
	case []invert.Result:
		if tracks, ok := asTracks(values[1]); ok {
			originals, err := originalsOf(first, tracks)
			p.failed(err)
			p.results(first, originals)
			return 2
		}
	case explore.Restoration:
		if tracks, ok := asTracks(values[1]); ok {
			p.restoration(first, tracks)
			return 2
		}
	case []sigops.Path:
		if names, ok := values[1].([]string); ok {
			p.figure(plotting.Grid(first, names...))
			return 2
		}
	case sigops.Path:
		return p.overlay(first, values)
	}
	return 0
}

func asTrack(value any) (datasets.Track, bool) {
	if path, ok := value.(sigops.Path); ok {
		return datasets.Track{Path: path}, true
	}
	track, ok := value.(datasets.Track)
	return track, ok
}

func asTracks(value any) ([]datasets.Track, bool) {
	if paths, ok := value.([]sigops.Path); ok {
		return datasets.FromPaths(paths...).Tracks, true
	}
	data, ok := value.(datasets.Dataset)
	return data.Tracks, ok
}

// hasDisplay reports whether a struct says more by its own display than by its fields.
func hasDisplay(value any) bool {
	switch value.(type) {
	case plotting.Figure, dataframe.DataFrame, series.Series, symmetrize.Table,
		datasets.Dataset, datasets.SignatureTable, invert.Data, explore.Restoration,
		explore.Features, explore.Report, explore.Components, explore.Classification, explore.Drawing,
		learn.Model, explore.Prediction, explore.Score, explore.Explanation, explore.Morphing,
		explore.Anomalies, explore.Shift:
		return true
	}
	return false
}
