package frames

import (
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Reconstruction returns a row for each point of a result's restored data, or of its
// path if none was restored. After the channels come stroke, counted from 0, if it has
// strokes, and spread: about how far from that point the original may run.
//
// Here and in [Samples], a column whose name a channel has taken gets a prime.
func Reconstruction(result invert.Result) (dataframe.DataFrame, error) {
	pair, err := overlay.New(result, sigops.Path{})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	columns, err := pointColumns([]overlay.Pair{pair})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	if len(pair.Shown.Spread) > 0 {
		columns = append(columns, series.New(pair.Shown.Spread, series.Float, freeName("spread", columns)))
	}
	return join(columns...)
}

// Samples returns a row for each point of each sample: the sample's number from 0,
// the channels and strokes as in [Reconstruction], and the sample's verdict.
func Samples(samples []invert.Sample) (dataframe.DataFrame, error) {
	pairs, err := overlay.Samples(samples, sigops.Path{})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	columns, err := pointColumns(pairs)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	var numbers []int
	for i, pair := range pairs {
		numbers = append(numbers, slices.Repeat([]int{i}, pair.Shown.Path.Len())...)
	}
	verdictAt := func(row int) string { return string(samples[numbers[row]].Verdict) }
	first := series.New(numbers, series.Int, freeName("sample", columns))
	last := textColumn(freeName("verdict", columns), len(numbers), verdictAt)
	return join(slices.Concat([]series.Series{first}, columns, []series.Series{last})...)
}

// pointColumns returns the channels of paths of one dimension, one path after
// another, and their strokes if any has them.
func pointColumns(pairs []overlay.Pair) ([]series.Series, error) {
	first := pairs[0].Shown.Path
	rows, hasStrokes := 0, false
	for _, pair := range pairs {
		rows += pair.Shown.Path.Len()
		hasStrokes = hasStrokes || len(pair.Shown.Strokes) > 0
	}
	const mostExtraColumns = 3
	if err := checkSize(rows, first.Dim()+mostExtraColumns); err != nil {
		return nil, err
	}
	var columns []series.Series
	for channel, name := range channelNames(first.Channels(), first.Dim()) {
		values := make([]float64, 0, rows)
		for _, pair := range pairs {
			values = append(values, pair.Shown.Path.Channel(channel)...)
		}
		columns = append(columns, series.New(values, series.Float, name))
	}
	if !hasStrokes {
		return columns, nil
	}
	var strokes []int
	for _, pair := range pairs {
		strokes = append(strokes, strokeNumbers(pair.Shown)...)
	}
	return append(columns, series.New(strokes, series.Int, freeName("stroke", columns))), nil
}

// strokeNumbers returns the stroke of each point.
func strokeNumbers(data invert.Data) []int {
	numbers := make([]int, data.Path.Len())
	for i := 1; i < len(numbers); i++ {
		numbers[i] = numbers[i-1]
		if slices.Contains(data.Strokes, i) {
			numbers[i]++
		}
	}
	return numbers
}

// freeName adds primes to a name until no column has it. gota would rename both.
func freeName(name string, columns []series.Series) string {
	for slices.ContainsFunc(columns, func(column series.Series) bool { return column.Name == name }) {
		name += "'"
	}
	return name
}
