package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/learn"
	"github.com/sigbook/sigbook/sigops/lie"
)

// Features are the signatures of a dataset as a table, with a row for each path
// and a column for each word.
type Features struct {
	// Data is the dataset, before any augmentation.
	Data datasets.Dataset
	// Basis is that of log-signatures, or empty for signatures.
	Basis lie.Basis
	// Steps names the built-in augmentations that the paths had, as [sigops.Path.Steps] does.
	// It is nil if they had none, or not all the same ones.
	Steps []string
	// Channels names the channels after augmentation, or is nil.
	Channels []string
	// Words describes the columns.
	Words []Word
	// Values has a row for each track of Data.
	Values *mat.Dense
	// Lengths holds the ℓ¹ length of each path, after any augmentation of the whole of it.
	Lengths []float64
	// Extractor is the one that made [WindowFeatures], and is otherwise nil.
	Extractor *learn.Extractor
}

// A Word is one column of Features.
type Word struct {
	// Name is the word, such as (x,y), or the bracket of a log-signature. That of a
	// window's word ends with the window, as (x,y)[0:0.5] does.
	Name string
	// Level is its number of letters.
	Level int
	// Constant marks a column that varies by no more than rounding, as (t,t)
	// does, or (x) for closed curves.
	Constant bool
}

// FeatureOptions say how paths become features. The zero value takes the
// signatures of the paths as they are.
type FeatureOptions struct {
	// Steps augment each path, in order.
	Steps []augment.Step
	// Basis, if set, asks for log-signatures in that basis.
	Basis lie.Basis
	// Workers is the most goroutines to use. Zero means GOMAXPROCS.
	Workers int
	// Progress, if not nil, is told how many paths are done.
	Progress sigops.Progress
}

// NewFeatures computes the signature of each path of the dataset to the given depth.
func NewFeatures(ctx context.Context, data datasets.Dataset, depth int, options FeatureOptions) (Features, error) {
	if err := checkData(data); err != nil {
		return Features{}, err
	}
	paths, err := augment.All(data.Paths(), options.Steps...)
	if err != nil {
		return Features{}, err
	}
	features := Features{Data: data, Basis: options.Basis, Steps: paths[0].Steps(), Channels: paths[0].Channels()}
	batch := sigops.BatchOptions{Workers: options.Workers, Progress: options.Progress}
	var letters []sigops.Word
	if options.Basis == "" {
		letters, err = features.fillSignatures(ctx, paths, depth, batch)
	} else {
		letters, err = features.fillLogSignatures(ctx, paths, depth, batch)
	}
	if err != nil {
		return Features{}, err
	}
	for _, path := range paths {
		features.Lengths = append(features.Lengths, path.Length())
		if !slices.Equal(path.Steps(), features.Steps) {
			features.Steps = nil
		}
	}
	features.markConstant(paths, letters)
	return features, nil
}

func (f *Features) fillSignatures(
	ctx context.Context, paths []sigops.Path, depth int, batch sigops.BatchOptions,
) ([]sigops.Word, error) {
	signatures, err := sigops.Signatures(ctx, paths, depth, batch)
	if err != nil {
		return nil, err
	}
	words, err := sigops.Words(paths[0].Dim(), depth)
	channels := paths[0].Channels()
	for _, word := range words {
		f.Words = append(f.Words, Word{Name: word.Label(channels), Level: len(word)})
	}
	f.Values = stack(signatures)
	return words, err
}

func (f *Features) fillLogSignatures(
	ctx context.Context, paths []sigops.Path, depth int, batch sigops.BatchOptions,
) ([]sigops.Word, error) {
	logs, err := lie.FromPaths(ctx, paths, depth, f.Basis, batch)
	if err != nil {
		return nil, err
	}
	// Without names, a bracket's label shows its letters as numbers.
	numbered, err := logs[0].WithChannels()
	if err != nil {
		return nil, err
	}
	names, namesErr := limit.Catch(logs[0].Labels)
	labels, err := limit.Catch(numbered.Labels)
	if err := cmp.Or(namesErr, err); err != nil {
		return nil, err
	}
	words := make([]sigops.Word, len(names))
	for i, label := range labels {
		for digits := range strings.FieldsFuncSeq(label, unicode.IsPunct) {
			letter, _ := strconv.Atoi(digits)
			words[i] = append(words[i], letter)
		}
		f.Words = append(f.Words, Word{Name: names[i], Level: len(words[i])})
	}
	f.Values = stack(logs)
	return words, nil
}

func stack[T interface{ Flat() []float64 }](rows []T) *mat.Dense {
	matrix := mat.NewDense(len(rows), len(rows[0].Flat()), nil)
	for i, row := range rows {
		matrix.SetRow(i, row.Flat())
	}
	return matrix
}

// A spread below the share rounding of a column's size is rounding error.
const rounding = 1e-11

// markConstant compares each column's spread with the size that its word would
// have on a straight line across the paths, since standardising would blow
// rounding up into a feature.
func (f *Features) markConstant(paths []sigops.Path, words []sigops.Word) {
	extents := make([]float64, paths[0].Dim())
	for channel := range extents {
		for _, path := range paths {
			values := path.Channel(channel)
			extents[channel] += (floats.Max(values) - floats.Min(values)) / float64(len(paths))
		}
	}
	for column, word := range words {
		size := 1.0
		for i, letter := range word {
			size *= extents[letter-1] / float64(i+1)
		}
		mean, deviation := moments.MeanAndDeviation(mat.Col(nil, column, f.Values))
		f.Words[column].Constant = deviation <= rounding*max(size, math.Abs(mean))
	}
}

func (f Features) check() error {
	if f.Values == nil || len(f.Words) == 0 {
		return errors.New("the features are empty")
	}
	rows, columns := f.Values.Dims()
	if rows != len(f.Data.Tracks) || rows != len(f.Lengths) || columns != len(f.Words) {
		return fmt.Errorf("the features have %d rows and %d columns, but %d paths, %d lengths and %d words",
			rows, columns, len(f.Data.Tracks), len(f.Lengths), len(f.Words))
	}
	if !(mat.Norm(f.Values, math.Inf(1)) < math.Inf(1)) || floats.HasNaN(f.Values.RawMatrix().Data) {
		return errors.New("the features hold NaN or Inf")
	}
	return checkData(f.Data)
}

// checkWhole is check for work that needs each row to be one signature.
func (f Features) checkWhole() error {
	if f.Extractor != nil {
		return errors.New("these features are of scaled windows, so a row is not one signature: " +
			"use Features of whole paths, or take their Table")
	}
	return f.check()
}

func (f Features) lastWord() Word { return f.Words[len(f.Words)-1] }

// String describes the features in one line.
func (f Features) String() string {
	if len(f.Words) == 0 {
		return "no features"
	}
	if f.Extractor != nil {
		return fmt.Sprintf("signatures of %s to %v: %s, of which %d vary", prose.Count(len(f.Data.Tracks), "path"),
			f.Extractor.Recipe(), prose.Count(len(f.Words), "column"), len(f.varying()))
	}
	kind := "signatures"
	if f.Basis != "" {
		kind = "log-signatures (" + string(f.Basis) + " basis)"
	}
	return fmt.Sprintf("%s of %s to depth %d: %s, of which %d vary", kind, prose.Count(len(f.Data.Tracks), "path"),
		f.lastWord().Level, prose.Count(len(f.Words), "word"), len(f.varying()))
}

// Table returns the columns id, label if there are labels, and one for each word.
func (f Features) Table() (dataframe.DataFrame, error) {
	if err := f.check(); err != nil {
		return dataframe.DataFrame{}, err
	}
	rows, words := f.Values.Dims()
	const valuesPerEntry = 4 // gota's memory for a number, with its copies
	err := limit.Check(valuesPerEntry*float64(rows)*float64(words), "a dataframe of %d paths and %d words", rows, words)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	columns := identify(f.Data)
	for column, word := range f.Words {
		columns = append(columns, series.New(mat.Col(nil, column, f.Values), series.Float, word.Name))
	}
	table := dataframe.New(columns...)
	return table, table.Err
}

// SignatureTable returns a copy of the features in the form that files hold, with
// their ids, labels, names and steps.
func (f Features) SignatureTable() (datasets.SignatureTable, error) {
	if err := f.checkWhole(); err != nil {
		return datasets.SignatureTable{}, err
	}
	table := datasets.SignatureTable{
		Name: f.Data.Name, Depth: f.lastWord().Level, Basis: f.Basis,
		Channels: slices.Clone(f.Channels), Steps: slices.Clone(f.Steps),
	}
	for _, word := range f.Words {
		if word.Level == 1 {
			table.Dim++
		}
	}
	for i, track := range f.Data.Tracks {
		table.IDs = append(table.IDs, cmp.Or(track.ID, strconv.Itoa(i)))
		table.Rows = append(table.Rows, mat.Row(nil, i, f.Values))
	}
	if hasLabels(f.Data) {
		table.Labels = f.Data.Labels()
	}
	return table, nil
}

// identify returns the columns that say which path each row is.
func identify(data datasets.Dataset) []series.Series {
	ids := make([]string, len(data.Tracks))
	for i, track := range data.Tracks {
		ids[i] = track.ID
	}
	columns := []series.Series{series.New(ids, series.String, "id")}
	if hasLabels(data) {
		columns = append(columns, series.New(data.Labels(), series.String, "label"))
	}
	return columns
}

// column finds a word by its name. Spaces and a word's parentheses are optional.
func (f Features) column(name string) (int, error) {
	key := func(name string) string { return strings.Trim(strings.ReplaceAll(name, " ", ""), "()") }
	column := slices.IndexFunc(f.Words, func(word Word) bool { return key(word.Name) == key(name) })
	if column < 0 {
		return 0, fmt.Errorf("there is no word %q: the words run from %s to %s",
			name, f.Words[0].Name, f.lastWord().Name)
	}
	return column, nil
}
