package display

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
)

const (
	deepest = 8
	// mostInLine is how many numbers or words of a list are shown on one line.
	mostInLine = 12
)

// isScalar reports whether a value reads best as a few words.
func isScalar(value any) bool {
	switch value.(type) {
	case nil, error, sigops.Word:
		return true
	}
	reflected := reflect.ValueOf(value)
	switch reflected.Kind() {
	case reflect.Slice, reflect.Array:
		return reflected.Len() == 0 || reflected.Len() <= mostInLine && isBasic(reflected.Type().Elem().Kind())
	case reflect.Map:
		return reflected.Len() == 0
	}
	return isBasic(reflected.Kind())
}

func isBasic(kind reflect.Kind) bool {
	return kind == reflect.String || reflect.Bool <= kind && kind <= reflect.Complex128
}

// other shows a value of a type that has no display of its own.
func (p *page) other(value any) {
	if p.depth++; p.depth > deepest {
		p.failed(errors.New("the value is nested too deeply to show, or holds itself"))
		return
	}
	defer func() { p.depth-- }()
	reflected := reflect.ValueOf(value)
	_, prints := value.(fmt.Stringer)
	switch kind := reflected.Kind(); {
	case kind == reflect.Pointer && (!prints || reflected.Elem().Type().Implements(reflect.TypeFor[fmt.Stringer]())):
		p.all([]any{reflected.Elem().Interface()})
	case prints:
		p.line([]any{fmt.Sprint(value)})
	case kind == reflect.Slice || kind == reflect.Array:
		p.list(reflected)
	case kind == reflect.Map:
		p.mapping(reflected)
	case kind == reflect.Struct && len(exportedFields(reflected.Type())) > 0:
		p.list(reflect.Append(reflect.Zero(reflect.SliceOf(reflected.Type())), reflected))
	case kind == reflect.Struct:
		p.line([]any{fmt.Sprintf("%+v", value)})
	default:
		p.failed(fmt.Errorf("a value of type %T cannot be shown", value))
	}
}

func (p *page) list(list reflect.Value) {
	element := list.Type().Elem()
	_, prints := reflect.Zero(element).Interface().(fmt.Stringer)
	rows := make([][]any, list.Len())
	var names []string
	switch kind := element.Kind(); {
	case isBasic(kind) || prints && kind == reflect.Slice:
		names = []string{"index", "value"}
		for i := range rows {
			rows[i] = []any{i, list.Index(i).Interface()}
		}
	case (kind == reflect.Slice || kind == reflect.Array) && isBasic(element.Elem().Kind()):
		for i := range rows {
			for column := len(names); column < list.Index(i).Len(); column++ {
				names = append(names, strconv.Itoa(column))
			}
		}
		for i := range rows {
			rows[i] = make([]any, len(names))
			for column := range list.Index(i).Len() {
				rows[i][column] = list.Index(i).Index(column).Interface()
			}
		}
	case kind == reflect.Struct && !hasDisplay(reflect.Zero(element).Interface()) && len(exportedFields(element)) > 0:
		for _, field := range exportedFields(element) {
			names = append(names, field.Name)
			for i := range rows {
				rows[i] = append(rows[i], cell(list.Index(i).FieldByIndex(field.Index)))
			}
		}
	default:
		p.each(list)
		return
	}
	p.table(frames.FromRows(names, rows...))
}

// each shows the first elements of a list one after another.
func (p *page) each(list reflect.Value) {
	const most = 20
	values := make([]any, min(list.Len(), most))
	for i := range values {
		values[i] = list.Index(i).Interface()
	}
	p.all(values)
	if list.Len() > most {
		p.say("These are the first %d of %d.", most, list.Len())
	}
}

func (p *page) mapping(mapping reflect.Value) {
	type entry struct{ key, value reflect.Value }
	var entries []entry
	for key, value := range mapping.Seq2() {
		entries = append(entries, entry{key, value})
	}
	slices.SortFunc(entries, func(a, b entry) int {
		switch {
		case a.key.CanInt():
			return cmp.Compare(a.key.Int(), b.key.Int())
		case a.key.CanFloat():
			return cmp.Compare(a.key.Float(), b.key.Float())
		}
		return strings.Compare(fmt.Sprint(cell(a.key)), fmt.Sprint(cell(b.key)))
	})
	rows := make([][]any, len(entries))
	for i, entry := range entries {
		rows[i] = []any{cell(entry.key), cell(entry.value)}
	}
	p.table(frames.FromRows([]string{"key", "value"}, rows...))
}

func exportedFields(structure reflect.Type) []reflect.StructField {
	return slices.DeleteFunc(slices.Collect(structure.Fields()), func(field reflect.StructField) bool { return !field.IsExported() })
}

// cell returns a value as it is if it fits in a table, and otherwise describes it.
func cell(reflected reflect.Value) any {
	value := reflected.Interface()
	if _, prints := value.(fmt.Stringer); prints || isScalar(value) {
		return value
	}
	if kind := reflected.Kind(); kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map {
		return fmt.Sprintf("%T of %d", value, reflected.Len())
	}
	return fmt.Sprintf("%T", value)
}

func (p *page) series(column series.Series) {
	if column.Type() == "" {
		p.failed(cmp.Or(column.Err, errors.New("the series is empty")))
		return
	}
	p.table(dataframe.New(column), nil)
}
