package keep_test

// This file also runs inside each release, to record its values: see testdata/record.sh.
// So it uses only the API of the first.

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/font"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel"
	"github.com/sigbook/sigbook/kernel/internal/keep"
	"github.com/sigbook/sigbook/kernel/nb"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/sigkernel"
	"github.com/sigbook/sigbook/sigops/symmetrize"
	"github.com/sigbook/sigbook/sigops/window"
)

// singletons are those of package nb.
var singletons = []any{font.DefaultCache, context.Canceled, io.EOF, io.ErrUnexpectedEOF}

// A sample is a variable of a notebook, of one exported type or more.
type sample struct {
	name string
	// value returns the value that is kept for a line, and whether it had to be computed.
	value func(store *keep.Store, line int) (value any, computed bool)
}

func sampleOf[T any](name string, compute func() T) sample {
	return sample{name, func(store *keep.Store, line int) (any, bool) {
		computed := false
		value := testkit.Must(keep.Value(store, line, func() T {
			computed = true
			return compute()
		}))
		return value, computed
	}}
}

// The types of a user's own.
type (
	stroke      sigops.Path
	outcome     invert.Result
	pair[T any] struct{ first, second T }
	// study holds sigbook's types in every way, and points into itself.
	study struct {
		flag byte
		sigops.Tensor
		paths    [2]sigops.Path
		count    int16
		byName   map[string][]lie.LogSignature
		results  []invert.Result
		best     *invert.Result
		warnings *[]string
		later    []sigops.Path
		after    *int16
		held     []any
		stroke   stroke
		outcome  *outcome
		both     pair[sigops.Path]
		unnamed  struct{ Options invert.Options }
		next     *study
		end      struct{}
	}
)

func hook() sigops.Path {
	path := testkit.Must(sigops.NewPath([][]float64{{0, 0}, {1, 0.2}, {1.3, 1}, {0.4, 1.4}}))
	return testkit.Must(path.WithChannels("x", "y"))
}

func signature() sigops.Tensor       { return testkit.Must(sigops.Signature(hook(), 4)) }
func logSignature() lie.LogSignature { return testkit.Must(lie.FromPath(hook(), 4, lie.Hall)) }

func inverted(method invert.Method) invert.Result {
	return testkit.Must(invert.Invert(context.Background(), signature(), invert.Options{Method: method}))
}

func source() symmetrize.Source { return testkit.Must(symmetrize.FromPath(hook(), 2, 2)) }

func digits() datasets.Dataset {
	data := datasets.PenDigits().Select("1", "7")
	data.Tracks = slices.Clone(data.Tracks[:12])
	return data
}

func features() explore.Features {
	return testkit.Must(explore.NewFeatures(context.Background(), digits(), 2, explore.FeatureOptions{}))
}

// filled returns a value whose exported numbers, texts and flags all differ from zero.
func filled[T any]() (value T) {
	v := reflect.ValueOf(&value).Elem()
	for i := range v.NumField() {
		f := v.Field(i)
		switch {
		case !f.CanSet():
		case f.CanInt():
			f.SetInt(int64(i + 1))
		case f.CanFloat():
			f.SetFloat(float64(i) + 0.5)
		case f.Kind() == reflect.String:
			f.SetString(v.Type().Field(i).Name)
		case f.Kind() == reflect.Bool:
			f.SetBool(true)
		case f.Kind() == reflect.Slice:
			f.Set(reflect.MakeSlice(f.Type(), 2, 3))
		}
	}
	return value
}

func newStudy() *study {
	s := &study{flag: 7, Tensor: signature(), paths: [2]sigops.Path{hook(), hook().Reverse()}, count: 9}
	s.byName = map[string][]lie.LogSignature{"hook": {logSignature(), logSignature()}, "none": nil}
	s.results = []invert.Result{inverted(invert.Insertion), inverted(invert.Auto), {}}
	s.best, s.warnings = &s.results[1], &s.results[1].Warnings
	s.later, s.after = s.paths[1:], &s.count
	s.held = []any{hook(), &s.results[0], datasets.Track{ID: "a", Path: hook()}, stroke(hook()), io.EOF}
	s.stroke, s.outcome = stroke(hook()), (*outcome)(s.best)
	s.both = pair[sigops.Path]{hook(), hook().Reverse()}
	s.unnamed.Options = filled[invert.Options]()
	s.next, s.end = s, struct{}{}
	return s
}

func figures() []plotting.Figure {
	steps, result := inverted(invert.Symmetrize).Symmetrization, inverted(invert.Auto)
	line := plotting.Series{Name: "line", X: []float64{1, 2, 3}, Y: []float64{1, 100, 3}}
	names := plotting.HeatOptions{Rows: []string{"a", "b"}, Columns: []string{"c", "d"}}
	return []plotting.Figure{
		testkit.Must(plotting.Path(hook())),
		testkit.Must(plotting.Path(datasets.Helix(9))),
		testkit.Must(plotting.Grid([]sigops.Path{hook(), hook()})),
		testkit.Must(plotting.Coefficients(signature())),
		testkit.Must(plotting.HeatMap(mat.NewDense(2, 2, []float64{1, 2, 3, 4}), names)),
		testkit.Must(plotting.Lines(plotting.LineOptions{}, line)),
		testkit.Must(plotting.Marginal(steps, 1)),
		testkit.Must(plotting.Marginals(steps)),
		testkit.Must(plotting.Lengths(steps)),
		testkit.Must(plotting.Signs(steps)),
		testkit.Must(plotting.Mass(testkit.Must(source().Table(context.Background())))),
		testkit.Must(plotting.Stages(result, hook())),
	}
}

func usedSources() []symmetrize.Source {
	sources := []symmetrize.Source{source(), testkit.Must(symmetrize.FromTensor(signature(), 1, 1))}
	for _, s := range sources {
		testkit.Must(s.Table(context.Background()))
	}
	return sources
}

// samples has every exported type that can be kept. New ones go at the end.
func samples() []sample {
	ctx := context.Background()
	index := func() *window.Index { return testkit.Must(window.New(ctx, hook(), 3, window.Options{})) }
	table := func() datasets.SignatureTable { return testkit.Must(digits().LogSignatures(2, lie.Words)) }
	return []sample{
		sampleOf("path", hook),
		sampleOf("tensor", signature),
		sampleOf("logSignature", logSignature),
		sampleOf("stream", func() *sigops.Stream {
			stream := testkit.Must(sigops.NewStream(2, 4))
			testkit.Must(0, stream.Add(hook().Flat()...))
			return stream
		}),
		sampleOf("terms", func() []sigops.Term { return sigops.Shuffle(sigops.Word{1, 2}, sigops.Word{2}) }),
		sampleOf("result", func() invert.Result { return inverted(invert.Auto) }),
		sampleOf("symmetrized", func() invert.Result { return inverted(invert.Symmetrize) }),
		sampleOf("index", index),
		sampleOf("windows", func() []window.Window { return testkit.Must(index().Dyadic(ctx, 2)) }),
		sampleOf("sources", usedSources),
		sampleOf("dataset", digits),
		sampleOf("table", table),
		sampleOf("buffer", func() *datasets.SignatureBuffer {
			buffer := new(datasets.SignatureBuffer)
			testkit.Must(0, buffer.Add(table()))
			return buffer
		}),
		sampleOf("figures", figures),
		sampleOf("features", features),
		sampleOf("components", func() explore.Components { return testkit.Must(explore.PCA(ctx, features(), 2)) }),
		sampleOf("classification", func() explore.Classification {
			return testkit.Must(explore.Classify(ctx, features(), features(), explore.ClassifyOptions{}))
		}),
		sampleOf("drawing", func() explore.Drawing {
			return testkit.Must(explore.MeanPaths(ctx, digits(), explore.DrawOptions{Depth: 3}))
		}),
		sampleOf("report", func() explore.Report { return testkit.Must(explore.Decay(features())) }),
		sampleOf("builder", func() *nb.TableBuilder { return nb.Table("name", "path").Add("hook", hook()) }),
		sampleOf("study", newStudy),
		sampleOf("plain", plainStructs),
		sampleOf("sparse", func() invert.Result {
			options := invert.Options{Symmetrize: invert.SymmetrizeOptions{Sparse: true}}
			return testkit.Must(invert.FromSource(ctx, source(), options))
		}),
	}
}

func plainStructs() []any {
	return []any{
		filled[sigops.BatchOptions](), filled[invert.Options](), filled[invert.SymmetrizeOptions](),
		filled[invert.Stage](), filled[sigkernel.Options](), filled[window.Options](), filled[frames.Format](),
		filled[symmetrize.Entry](), filled[symmetrize.Guarantee](), filled[symmetrize.Responses](),
		filled[symmetrize.Sums](), filled[symmetrize.Table](), filled[datasets.Options](),
		filled[datasets.SignatureOptions](), filled[plotting.HeatOptions](), filled[plotting.LineOptions](),
		filled[plotting.Series](), filled[plotting.Sketch](), filled[plotting.SketchOptions](),
		filled[explore.ClassifyOptions](), filled[explore.DrawOptions](), filled[explore.FeatureOptions](),
		filled[kernel.Environment](), filled[kernel.LabOptions](), kernel.Check{Piece: "go", Problem: errors.New("no")},
	}
}

// firstLine is that of the first sample in the notebook's source.
const firstLine = 3

func notebookSource() []byte {
	text := "package main\n\n"
	for _, s := range samples() {
		text += "var " + s.name + " = Keep(compute)\n"
	}
	return []byte(text)
}

// A digester hashes all that a value holds, by the names of its fields and not by their layout.
// A field that is zero is left out, so that one which is added makes no difference.
type digester struct {
	out      io.Writer
	pointers map[uintptr]int
	// nameOf returns the name under which a field is hashed, or "" to leave it out.
	nameOf func(structure reflect.Type, field string) string
}

func digest(value any, nameOf func(reflect.Type, string) string) string {
	hash := sha256.New()
	digester{hash, map[uintptr]int{}, nameOf}.write(reflect.ValueOf(value))
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func (d digester) write(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		d.writeFields(v)
	case reflect.Slice, reflect.Array:
		fmt.Fprint(d.out, "[", v.Len())
		for i := range v.Len() {
			d.write(v.Index(i))
		}
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
		for _, key := range keys {
			d.write(key)
			d.write(v.MapIndex(key))
		}
	case reflect.Pointer:
		number, seen := d.pointers[v.Pointer()]
		fmt.Fprint(d.out, "*", number)
		if !seen && v.Type() != reflect.TypeOf(font.DefaultCache) {
			d.pointers[v.Pointer()] = len(d.pointers) + 1
			d.write(v.Elem())
		}
	case reflect.Interface:
		d.write(v.Elem())
	default:
		fmt.Fprintf(d.out, "%#v,", v)
	}
}

func (d digester) writeFields(v reflect.Value) {
	byName := map[string]reflect.Value{}
	var names []string
	for i := range v.NumField() {
		name := d.nameOf(v.Type(), v.Type().Field(i).Name)
		if name != "" && !v.Field(i).IsZero() {
			byName[name] = v.Field(i)
			names = append(names, name)
		}
	}
	slices.Sort(names)
	fmt.Fprint(d.out, v.Type().Name(), "{")
	for _, name := range names {
		fmt.Fprint(d.out, name, ":")
		d.write(byName[name])
	}
	fmt.Fprint(d.out, "}")
}
