package frames

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// FromRows returns a frame with the named columns and a value of each in every
// row. A column whose values are all whole numbers, all numbers or all booleans
// takes that type. Any other holds each value as fmt prints it, such as a word
// or a verdict. A nil is a missing value.
func FromRows(names []string, rows ...[]any) (dataframe.DataFrame, error) {
	if len(names) == 0 {
		return dataframe.DataFrame{}, errors.New("a table needs at least 1 column")
	}
	for i, row := range rows {
		if len(row) != len(names) {
			return dataframe.DataFrame{}, fmt.Errorf("row %d has %d values, but there are %d columns: %q",
				i, len(row), len(names), names)
		}
	}
	if err := checkSize(len(rows), len(names)); err != nil {
		return dataframe.DataFrame{}, err
	}
	return join(collect(len(names), func(column int) series.Series {
		return typedColumn(names[column], collect(len(rows), func(row int) any { return plain(rows[row][column]) }))
	})...)
}

// plain returns the value as nil, an int, a float64, a bool or a string.
func plain(value any) any {
	if _, ok := value.(fmt.Stringer); ok {
		return fmt.Sprint(value)
	}
	reflected := reflect.ValueOf(value)
	switch {
	case value == nil:
		return nil
	case reflected.CanInt():
		return int(reflected.Int())
	case reflected.CanUint() && reflected.Uint() <= math.MaxInt:
		return int(reflected.Uint())
	case reflected.CanFloat():
		return reflected.Float()
	case reflected.Kind() == reflect.Bool:
		return reflected.Bool()
	}
	return fmt.Sprint(value)
}

func typedColumn(name string, values []any) series.Series {
	seen := map[reflect.Kind]bool{}
	for _, value := range values {
		seen[reflect.ValueOf(value).Kind()] = true
	}
	numbers := seen[reflect.Int] || seen[reflect.Float64]
	switch {
	case seen[reflect.String], numbers && seen[reflect.Bool]: // text, below
	case seen[reflect.Float64]:
		return series.New(values, series.Float, name)
	case seen[reflect.Int]:
		return series.New(values, series.Int, name)
	case seen[reflect.Bool]:
		return series.New(values, series.Bool, name)
	}
	for i, value := range values {
		if number, ok := value.(float64); ok { // gota would round it to six decimals
			values[i] = strconv.FormatFloat(number, 'g', -1, 64)
		}
	}
	return series.New(values, series.String, name)
}
