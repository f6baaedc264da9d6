//go:build !sigbook_lean

package table

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// pandasMetadata is what pandas records of a dataframe.
type pandasMetadata struct {
	// IndexColumns has a name for each stored level of the index, and an object for a range that is not stored.
	IndexColumns []json.RawMessage `json:"index_columns"`
	Columns      []struct {
		Name string `json:"field_name"`
		Type string `json:"numpy_type"`
	} `json:"columns"`
}

// applyMetadata adds what pandas and Arrow record, and Parquet's own types cannot say.
// Programs may change the columns and keep the metadata, so whatever does not fit is ignored.
func applyMetadata(file *parquet.File, leaves []*leaf) {
	var pandas pandasMetadata
	text, _ := file.Lookup("pandas")
	_ = json.Unmarshal([]byte(text), &pandas)
	indexes := map[string]bool{}
	for _, level := range pandas.IndexColumns {
		var name string
		if json.Unmarshal(level, &name) == nil {
			indexes[field.Trim(name)] = true
		}
	}
	types := map[string]string{}
	for _, column := range pandas.Columns {
		types[field.Trim(column.Name)] = column.Type
	}
	text, _ = file.Lookup("ARROW:schema")
	arrow := arrowTypes(text)
	for j, leaf := range leaves {
		if leaf.isFlat() {
			leaf.index = indexes[leaf.name]
			leaf.setNumPyType(types[leaf.name])
		}
		// Arrow comes last, as it has the unit that was stored.
		if len(arrow) == len(leaves) {
			leaf.setNumPyType(arrow[j])
		}
	}
}

// ticksPerSecond has the units of durations and of short periods, in pandas' present and former spellings.
var ticksPerSecond = map[string]int64{"s": 1, "S": 1, "ms": 1e3, "L": 1e3, "us": 1e6, "U": 1e6, "ns": 1e9, "N": 1e9}

// setNumPyType reads a leaf as a type such as timedelta64[us] or period[M], and ignores any other.
func (l *leaf) setNumPyType(name string) {
	family, unit, _ := strings.Cut(strings.TrimSuffix(name, "]"), "[")
	switch {
	case !l.plainInteger:
	case family == "timedelta64" && ticksPerSecond[unit] > 0:
		ticks := float64(ticksPerSecond[unit])
		l.kind, l.elapsed = Numbers, true
		l.spell = spellCount(func(count int64) string { return field.FromFloat(float64(count) / ticks) })
	case family == "period":
		start := periodStart(unit)
		if start != nil {
			l.kind, l.elapsed = Dates, false
			l.spell = spellCount(func(count int64) string { return instant(start(count)) })
		}
	}
}

// spellCount spells a count of units, of which the lowest is NumPy's "not a time".
func spellCount(spell func(int64) string) func(parquet.Value) string {
	return func(v parquet.Value) string {
		if v.Int64() == math.MinInt64 {
			return ""
		}
		return spell(v.Int64())
	}
}

// periodStart returns when each of pandas' periods starts, or nil for a frequency that it does not know.
// Periods are counted from 1970 in the frequency's unit, whatever its multiple. A suffix, as in Q-MAR or W-SUN,
// says where a year or a week ends.
func periodStart(frequency string) func(ordinal int64) time.Time {
	unit, end, _ := strings.Cut(strings.TrimLeft(frequency, "0123456789"), "-")
	// 1970 began three days after a Monday.
	const mondayTo1970, workdays, week, year = 3, 5, 7, 12
	seconds := func(count int64) time.Time { return time.Unix(count, 0) }
	months := func(length int64) func(int64) time.Time {
		early := max(slices.Index(strings.Fields("DEC NOV OCT SEP AUG JUL JUN MAY APR MAR FEB JAN"), end), 0)
		return func(n int64) time.Time { return time.Unix(0, 0).UTC().AddDate(0, int(n*length)-early, 0) }
	}
	switch unit {
	case "Y", "A":
		return months(year)
	case "Q":
		return months(year / 4)
	case "M":
		return months(1)
	case "W":
		late := int64(max(slices.Index(strings.Fields("SUN MON TUE WED THU FRI SAT"), end), 0))
		return func(n int64) time.Time { return seconds(secondsPerDay * (week*(n-1) + late - mondayTo1970)) }
	case "B":
		return func(n int64) time.Time {
			weekends := int64(math.Floor(float64(n+mondayTo1970) / workdays))
			return seconds(secondsPerDay * (n + (week-workdays)*weekends))
		}
	case "D":
		return func(n int64) time.Time { return seconds(secondsPerDay * n) }
	case "h", "H":
		return func(n int64) time.Time { return seconds(3600 * n) }
	case "min", "T":
		return func(n int64) time.Time { return seconds(60 * n) }
	}
	ticks := ticksPerSecond[unit]
	if ticks == 0 {
		return nil
	}
	return func(n int64) time.Time { return time.Unix(n/ticks, n%ticks*(1e9/ticks)) }
}
