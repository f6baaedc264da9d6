package display

import (
	"errors"
	"reflect"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops/frames"
)

// asMatrix also accepts a matrix such as mat.Dense by value, though only its
// pointer has the methods.
func asMatrix(value any) (mat.Matrix, bool) {
	matrix, ok := value.(mat.Matrix)
	reflected := reflect.ValueOf(value)
	if ok || reflected.Kind() != reflect.Struct {
		return matrix, ok
	}
	pointer := reflect.New(reflected.Type())
	pointer.Elem().Set(reflected)
	matrix, ok = pointer.Interface().(mat.Matrix)
	return matrix, ok
}

// asVector also accepts the result of a vector's T, which is only a mat.Matrix.
func asVector(matrix mat.Matrix) (mat.Vector, bool) {
	for {
		transpose, ok := matrix.(mat.Transpose)
		if !ok {
			break
		}
		matrix = transpose.Matrix
	}
	vector, ok := matrix.(mat.Vector)
	return vector, ok
}

func (p *page) matrix(matrix mat.Matrix) {
	vector, ok := asVector(matrix)
	if ok {
		_, columns := matrix.Dims()
		p.vector(vector, columns > 1)
		return
	}
	frame, err := frames.Matrix(matrix)
	if p.failed(err) {
		return
	}
	p.table(numbered("row", frame), nil)
}

// vector runs down the page even if it is a row, since a table shows more rows than columns.
func (p *page) vector(vector mat.Vector, isRow bool) {
	values := make([]float64, vector.Len())
	if len(values) == 0 {
		p.failed(errors.New("the vector is empty"))
		return
	}
	for i := range values {
		values[i] = vector.AtVec(i)
	}
	if isRow {
		p.say("A row vector.")
	}
	p.table(numbered("index", dataframe.New(series.New(values, series.Float, "value"))), nil)
}

// numbered puts a column that counts from 0 before the frame.
func numbered(name string, frame dataframe.DataFrame) dataframe.DataFrame {
	rows := make([]int, frame.Nrow())
	for i := range rows {
		rows[i] = i
	}
	return dataframe.New(series.New(rows, series.Int, name)).CBind(frame)
}
