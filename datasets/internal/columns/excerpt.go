package columns

import (
	"cmp"
	"math"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

// The head of a table, which every excerpt begins with, ends at the first of these that it reaches.
const (
	headRows   = 40_000
	headFields = 300_000
	headBytes  = 8 << 20
)

const (
	// A stretch reaches the head's length over stretchesPerHead to either side of its middle row.
	stretchesPerHead = 100
	// Ids and clocks stand near a table's edges, so a wide one is examined only that far from each.
	edgeColumns = 64
)

// An excerpt is some stretches of a table's rows, held in memory.
type excerpt struct {
	rows    []table.Row
	numbers []int // of the rows among the table's, from 0
	whole   bool  // whether those are all
	// followed says that the rows are those of a few ids, and that their numbers mean nothing.
	followed bool
	// order lists the rows as the file has them, or by time if sorted is set.
	order  []int
	sorted bool

	examined []int // columns
	series   []*series
	times    map[*clock]*series
	single   *partition // all rows as one path
}

// A series is a column of numbers, or a clock, along an excerpt. It has NaN where there is no value.
type series struct {
	column int
	values []float64
	whole  bool
}

// headLength returns how many rows the head has room for.
func (r *reader) headLength() int {
	bytes := 1
	for _, row := range r.Sample {
		for _, text := range row.Fields {
			bytes += len(text)
		}
	}
	room := min(headRows, headFields/len(r.Columns), headBytes*len(r.Sample)/bytes)
	return max(room, len(r.Sample))
}

// readExcerpt reads the table's head, and a stretch around each of the rows of those numbers.
func (r *reader) readExcerpt(middles []int) *excerpt {
	if r.Whole {
		return r.newExcerpt(r.Sample, upTo(len(r.Sample)), true)
	}
	head := r.headLength()
	reach := head/stretchesPerHead + 1
	middles = slices.Sorted(slices.Values(middles))
	number := 0
	wanted := func() bool {
		for len(middles) > 0 && middles[0]+reach < number {
			middles = middles[1:]
		}
		return number < head || len(middles) == 0 || middles[0]-reach <= number
	}
	skip := func(table.Row) bool {
		if wanted() {
			return false
		}
		number++
		return true
	}
	var rows []table.Row
	var numbers []int
	// A faulty row ends the excerpt. It is reported in its turn, after any fault that lies before it.
	err := r.Skim(1, skip, func(row table.Row) error {
		if skip(row) {
			return nil
		}
		if number >= head && len(middles) == 0 {
			return table.ErrStop
		}
		rows = append(rows, cloneRow(row))
		numbers = append(numbers, number)
		number++
		return nil
	})
	if len(rows) < len(r.Sample) {
		return r.newExcerpt(r.Sample, upTo(len(r.Sample)), false)
	}
	return r.newExcerpt(rows, numbers, err == nil && len(rows) == number)
}

func cloneRow(row table.Row) table.Row {
	row.Fields = slices.Clone(row.Fields)
	return row
}

// upTo returns the numbers from 0 to count-1.
func upTo(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func (r *reader) newExcerpt(rows []table.Row, numbers []int, whole bool) *excerpt {
	e := &excerpt{rows: rows, numbers: numbers, whole: whole, order: upTo(len(rows)), times: map[*clock]*series{}}
	for j, column := range r.Columns {
		nearEdge := j < edgeColumns || j >= len(r.Columns)-edgeColumns
		if !nearEdge || column.Kind >= table.Missing {
			continue
		}
		e.examined = append(e.examined, j)
		if column.Kind == table.Numbers {
			e.series = append(e.series, e.read(j, func(row table.Row) float64 { return r.numberOrNaN(row, j) }))
		}
	}
	e.single = e.partition(grouping{})
	return e
}

func (r *reader) numberOrNaN(row table.Row, column int) float64 {
	number, err := r.Number(row, column)
	if err != nil {
		return math.NaN()
	}
	return number
}

func (e *excerpt) read(column int, value func(table.Row) float64) *series {
	s := &series{column: column, values: make([]float64, len(e.rows)), whole: true}
	for i, row := range e.rows {
		v := value(row)
		s.values[i] = v
		s.whole = s.whole && (v == math.Trunc(v) || math.IsNaN(v))
	}
	return s
}

// column returns the series of a column, or nil if it holds no numbers or is not examined.
func (e *excerpt) column(j int) *series {
	at := slices.IndexFunc(e.series, func(s *series) bool { return s.column == j })
	if at < 0 {
		return nil
	}
	return e.series[at]
}

// timesOf returns the series of a clock.
func (e *excerpt) timesOf(c *clock) *series {
	if e.times[c] == nil {
		e.times[c] = e.read(c.columns[0], c.value)
	}
	return e.times[c]
}

// has reports whether the excerpt holds the table's row of that number.
func (e *excerpt) has(number int) bool {
	_, found := slices.BinarySearch(e.numbers, number)
	return found
}

// sortedBy returns the same rows in the order of a series.
func (e *excerpt) sortedBy(s *series) *excerpt {
	sorted := *e
	sorted.sorted = true
	sorted.order = upTo(len(e.rows))
	slices.SortStableFunc(sorted.order, func(a, b int) int { return cmp.Compare(s.values[a], s.values[b]) })
	sorted.single = sorted.partition(grouping{})
	return &sorted
}

// unbroken reports whether no row of the table is left out between two of the excerpt's.
func (e *excerpt) unbroken(earlier, later int) bool {
	return e.sorted || e.numbers[later]-e.numbers[earlier] == later-earlier
}

// span returns a series' least and greatest values. With no values the least is the greater.
func (s *series) span() (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, value := range s.values {
		if !math.IsNaN(value) {
			least = min(least, value)
			greatest = max(greatest, value)
		}
	}
	return least, greatest
}

// within reports whether a series has values, and none outside the bounds.
func (s *series) within(low, high float64) bool {
	least, greatest := s.span()
	return low <= least && least <= greatest && greatest <= high
}

// varies reports whether a series has two different values.
func (s *series) varies() bool {
	least, greatest := s.span()
	return least < greatest
}
