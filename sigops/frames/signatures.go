package frames

import (
	"errors"
	"fmt"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/window"
)

// Signature returns the columns word, level and coefficient, in the order of a
// flat signature. Words use the names of the channels, if they have any.
func Signature(tensor sigops.Tensor) (dataframe.DataFrame, error) {
	words, err := wordsOf(tensor)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return coefficients("word", words, tensor.Depth(), tensor.Level)
}

// LogSignature returns the columns bracket, level and coefficient. In the bases
// whose elements are words, the first column is called word.
func LogSignature(logSignature lie.LogSignature) (dataframe.DataFrame, error) {
	basis, err := basisOf(logSignature)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	name := "bracket"
	if isOfWords(logSignature.Basis()) {
		name = "word"
	}
	return coefficients(name, basis, logSignature.Depth(), logSignature.Level)
}

func coefficients(name string, t terms, depth int, levelOf func(int) []float64) (dataframe.DataFrame, error) {
	// For each term there is a level and a value, and gota keeps two more for a text than for a number.
	const columns, valuesPerTerm = 3, 4
	if err := checkSizeWith(t.count, columns, t.nameValues+valuesPerTerm*float64(t.count)); err != nil {
		return dataframe.DataFrame{}, err
	}
	levels := make([]int, 0, t.count)
	values := make([]float64, 0, t.count)
	for level := 1; level <= depth; level++ {
		for _, value := range levelOf(level) {
			levels = append(levels, level)
			values = append(values, value)
		}
	}
	return join(
		series.New(t.names(), series.String, name),
		series.New(levels, series.Int, "level"),
		series.New(values, series.Float, "coefficient"),
	)
}

// Signatures returns a row for each signature and a column for each word. They
// must all have the same dimension and depth.
func Signatures(tensors []sigops.Tensor) (dataframe.DataFrame, error) {
	return signaturesAfter(tensors)
}

// signaturesAfter is Signatures with some other columns first.
func signaturesAfter(tensors []sigops.Tensor, leading ...series.Series) (dataframe.DataFrame, error) {
	if len(tensors) == 0 {
		return dataframe.DataFrame{}, errors.New("there are no signatures")
	}
	first := tensors[0]
	for i, tensor := range tensors {
		if tensor.Dim() != first.Dim() || tensor.Depth() != first.Depth() {
			return dataframe.DataFrame{}, fmt.Errorf(
				"signature %d has dimension %d and depth %d, but signature 0 has %d and %d",
				i, tensor.Dim(), tensor.Depth(), first.Dim(), first.Depth())
		}
	}
	words, err := wordsOf(first)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return features(words, tensors, leading)
}

// LogSignatures returns a row for each log-signature and a column for each
// element of the basis. They must all have the same dimension, depth and basis.
func LogSignatures(logSignatures []lie.LogSignature) (dataframe.DataFrame, error) {
	if len(logSignatures) == 0 {
		return dataframe.DataFrame{}, errors.New("there are no log-signatures")
	}
	first := logSignatures[0]
	for i, other := range logSignatures {
		if other.Dim() != first.Dim() || other.Depth() != first.Depth() || other.Basis() != first.Basis() {
			return dataframe.DataFrame{}, fmt.Errorf(
				"log-signature %d has dimension %d, depth %d and basis %q, but log-signature 0 has %d, %d and %q",
				i, other.Dim(), other.Depth(), other.Basis(), first.Dim(), first.Depth(), first.Basis())
		}
	}
	basis, err := basisOf(first)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return features(basis, logSignatures, nil)
}

// Windows returns a row for each window: the columns from and to, and one for each word.
func Windows(windows []window.Window) (dataframe.DataFrame, error) {
	return signaturesAfter(
		collect(len(windows), func(i int) sigops.Tensor { return windows[i].Signature }),
		floatColumn("from", len(windows), func(i int) float64 { return windows[i].From }),
		floatColumn("to", len(windows), func(i int) float64 { return windows[i].To }),
	)
}

// features returns a row for each item, with the leading columns and then one for each of its flat values.
func features[T interface{ Flat() []float64 }](
	t terms, rows []T, leading []series.Series,
) (dataframe.DataFrame, error) {
	// The matrix is dropped before gota copies the columns.
	if err := checkSizeWith(len(rows), len(leading)+t.count, t.nameValues); err != nil {
		return dataframe.DataFrame{}, err
	}
	matrix := mat.NewDense(len(rows), t.count, nil)
	for i, row := range rows {
		matrix.SetRow(i, row.Flat())
	}
	return join(append(leading, matrixColumns(matrix, t.names())...)...)
}
