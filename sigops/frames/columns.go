package frames

import (
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/internal/limit"
)

// collect returns at(0), at(1) and so on.
func collect[T any](rows int, at func(row int) T) []T {
	values := make([]T, rows)
	for row := range values {
		values[row] = at(row)
	}
	return values
}

func floatColumn(name string, rows int, at func(row int) float64) series.Series {
	return series.New(collect(rows, at), series.Float, name)
}

func intColumn(name string, rows int, at func(row int) int) series.Series {
	return series.New(collect(rows, at), series.Int, name)
}

func textColumn(name string, rows int, at func(row int) string) series.Series {
	return series.New(collect(rows, at), series.String, name)
}

// counter returns a column that counts up from first.
func counter(name string, rows, first int) series.Series {
	return intColumn(name, rows, func(row int) int { return first + row })
}

func join(columns ...series.Series) (dataframe.DataFrame, error) {
	frame := dataframe.New(columns...)
	return frame, frame.Err
}

const (
	// gota takes the room of two float64s for an entry, and copies each column once.
	valuesPerEntry = 4
	// valuesPerColumn is for a series and its copy, and gota's index of the names.
	valuesPerColumn = 28
)

// checkSize refuses a frame past the memory limit.
func checkSize(rows, columns int) error { return checkSizeWith(rows, columns, 0) }

// checkSizeWith is checkSize with that many values held beside the frame.
func checkSizeWith(rows, columns int, beside float64) error {
	return limit.Check(float64(columns)*(valuesPerEntry*float64(rows)+valuesPerColumn)+beside,
		"a dataframe of %d rows and %d columns", rows, columns)
}

// channelNames returns the names, or x1, x2 and so on if there are none.
func channelNames(names []string, dim int) []string {
	if names != nil {
		return names
	}
	return collect(dim, func(channel int) string { return "x" + strconv.Itoa(channel+1) })
}
