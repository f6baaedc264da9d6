package columns

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

// A clock reads the time of a row from one column or several.
type clock struct {
	columns []int
	// read gives NaN for a missing time. It changes nothing, so several cores can call it.
	read func(table.Row) (float64, error)
	// dated says that the times are seconds since 1970.
	dated bool
	// doubtful says that only its order would show the column to be a time.
	doubtful bool
	// The note or the fault is reported if the clock is used.
	note  string
	fault error
}

// value gives NaN for a time that is missing or cannot be read.
func (c *clock) value(row table.Row) float64 {
	time, err := c.read(row)
	if err != nil {
		return math.NaN()
	}
	return time
}

// numberClock reads a column's numbers as they stand.
func (r *reader) numberClock(column int) *clock {
	return &clock{columns: []int{column}, read: func(row table.Row) (float64, error) { return r.Number(row, column) }}
}

// textClock reads a column's fields with parse.
func (r *reader) textClock(column int, parse func(string) (float64, error)) *clock {
	return &clock{columns: []int{column}, read: func(row table.Row) (float64, error) {
		if field.IsMissing(row.Fields[column]) {
			return math.NaN(), nil
		}
		time, err := parse(row.Fields[column])
		if err != nil {
			err = fmt.Errorf("%w; if the rows need no times, set --time none (Options.Time)", err)
			return 0, r.Fault(row, column, err)
		}
		return time, nil
	}}
}

func (r *reader) dateClock(column int, parse func(string) (float64, error), note string) *clock {
	c := r.textClock(column, parse)
	c.dated, c.note = true, note
	return c
}

func (r *reader) compactDateClock(column int) *clock {
	return r.dateClock(column, compactDate, "read the dates as yyyymmdd")
}

// columnClock reads a column as its kind and name suggest.
func (r *reader) columnClock(column int) *clock {
	namedDate := r.isNamed(column, dateNames)
	kind := r.Columns[column].Kind
	switch {
	case kind == table.TimesOfDay:
		return r.textClock(column, field.TimeOfDay)
	case kind == table.Dates || kind == table.Words:
		order, fault := r.dateOrder(column)
		c := r.dateClock(column, func(text string) (float64, error) { return field.Date(text, order) }, "")
		c.fault = fault
		_, errWithoutOrder := field.Date(r.Sample[0].Fields[column], "")
		guessed := r.options.Order == "" && order != ""
		if guessed && errWithoutOrder != nil {
			c.note = fmt.Sprintf("read the dates in the order %s", order)
		}
		return c
	case namedDate && r.allRead(column, compactDate):
		return r.compactDateClock(column)
	case namedDate && r.allRead(column, serialDate):
		return r.dateClock(column, serialDate, "read the dates as a spreadsheet's day numbers")
	}
	return r.numberClock(column)
}

// plus returns the clock whose times are the sums of two.
func (c *clock) plus(other *clock) *clock {
	sum := *c
	sum.columns = slices.Concat(c.columns, other.columns)
	if c.note != "" && other.note != "" {
		sum.note += "; "
	}
	sum.note += other.note
	sum.read = func(row table.Row) (float64, error) {
		first, err := c.read(row)
		if err != nil {
			return 0, err
		}
		second, err := other.read(row)
		return first + second, err
	}
	return &sum
}

// compactDate reads a date such as 20240131, even if it was written as a number is: 20240131.0 or 20,240,131.
func compactDate(text string) (float64, error) {
	seconds, err := field.CompactDate(text)
	if err == nil {
		return seconds, nil
	}
	number, numberErr := field.Number(text, '.')
	if numberErr != nil {
		return 0, err
	}
	return field.CompactDate(field.FromFloat(number))
}

// serialDate reads a spreadsheet's day number, with either decimal mark.
func serialDate(text string) (float64, error) {
	const firstDay, endDay = 10_000, 100_000 // the years 1927 to 2173
	for _, mark := range [...]field.Mark{',', '.'} {
		days, err := field.Number(text, mark)
		if err != nil || days < firstDay || days >= endDay {
			continue
		}
		return field.SerialDate(days), nil
	}
	return 0, errors.New("is not a spreadsheet's day number")
}

func (r *reader) allRead(column int, parse func(string) (float64, error)) bool {
	return !slices.ContainsFunc(r.Sample, func(row table.Row) bool {
		_, err := parse(row.Fields[column])
		return err != nil && !field.IsMissing(row.Fields[column])
	})
}

var errTwoOrders = errors.New("could have the day or the month first: " +
	"choose dmy or mdy with --date-order (Options.DateOrder)")

// dateOrder reads as far as the first date that only one order fits.
func (r *reader) dateOrder(column int) (field.Order, error) {
	if r.options.Order != "" {
		return r.options.Order, nil
	}
	var order field.Order
	var doubt error
	err := r.Rows(func(row table.Row) error {
		text := row.Fields[column]
		if _, err := field.Date(text, ""); err == nil {
			if doubt == nil && row.Line >= r.Sample[len(r.Sample)-1].Line {
				return table.ErrStop
			}
			return nil
		}
		dayFirst, dayErr := field.Date(text, field.DayFirst)
		monthFirst, monthErr := field.Date(text, field.MonthFirst)
		switch {
		case dayErr == nil && (monthErr != nil || strings.Count(strings.Fields(text)[0], ".") >= 2):
			// Dates with dots have the day first by convention.
			order = field.DayFirst
		case monthErr == nil && dayErr != nil:
			order = field.MonthFirst
		case dayErr == nil:
			order = field.DayFirst
			if doubt == nil && dayFirst != monthFirst {
				doubt = r.Fault(row, column, errTwoOrders)
			}
			return nil
		case field.IsDate(text):
			order = field.YearFirst
		default:
			return nil
		}
		doubt = nil
		return table.ErrStop
	})
	if err != nil && !errors.Is(err, table.ErrStop) {
		return "", err
	}
	return order, doubt
}
