package frames

import (
	"errors"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
)

// Path returns a row for each point and a column for each channel. Channels
// without names are called x1, x2 and so on.
func Path(path sigops.Path) (dataframe.DataFrame, error) {
	if path.Len() == 0 {
		return dataframe.DataFrame{}, errors.New("the path has no points")
	}
	if err := checkSize(path.Dims()); err != nil {
		return dataframe.DataFrame{}, err
	}
	return join(matrixColumns(path, channelNames(path.Channels(), path.Dim()))...)
}

// Matrix returns the matrix with its columns named by their numbers.
func Matrix(matrix mat.Matrix) (dataframe.DataFrame, error) {
	dense, isDense := matrix.(*mat.Dense)
	if matrix == nil || (isDense && dense == nil) {
		return dataframe.DataFrame{}, errors.New("the matrix is nil")
	}
	rows, columns := matrix.Dims()
	if columns == 0 {
		return dataframe.DataFrame{}, errors.New("the matrix is empty")
	}
	if err := checkSize(rows, columns); err != nil {
		return dataframe.DataFrame{}, err
	}
	return join(matrixColumns(matrix, collect(columns, strconv.Itoa))...)
}

func matrixColumns(matrix mat.Matrix, names []string) []series.Series {
	rows, columns := matrix.Dims()
	return collect(columns, func(column int) series.Series {
		return floatColumn(names[column], rows, func(row int) float64 { return matrix.At(row, column) })
	})
}
