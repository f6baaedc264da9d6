package table

import (
	"runtime"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
)

const wideColumns = 200_000

func wideLine(text, delimiter string) string {
	return strings.Repeat(text+delimiter, wideColumns-1) + text + "\n"
}

func TestAWideRowTakesNoMoreThanIsCounted(t *testing.T) {
	for _, line := range []string{
		wideLine("1", ","), wideLine("-1.5e-3", " "), wideLine("1,5", ";"), wideLine(`"1,5"`, ", "),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		table := testkit.Must(reading{content: line}.open(t, asText, &raw.Notes{}))
		last := 0.0
		testkit.Must(0, table.Rows(func(row Row) (err error) {
			last, err = table.Number(row, wideColumns-1)
			return err
		}))
		runtime.GC()
		runtime.ReadMemStats(&after)
		if table.Columns[wideColumns-1].Name != "column 200000" || last == 0 {
			t.Errorf("%.20q has %d columns, and ends in %v", line, len(table.Columns), last)
		}
		held := float64(after.HeapAlloc) - float64(before.HeapAlloc)
		counted := tableBytes(wideColumns, len(line)) + rowBytes(wideColumns, len(line))
		if held > counted {
			t.Errorf("%.20q holds %v bytes, but %v are counted", line, held, counted)
		}
	}
}

func TestWideRowsPastTheLimitAreRefused(t *testing.T) {
	defer limit.Set(limit.Set(40 << 20))
	line := wideLine("1", ",")
	checkReadings(t, asText, []reading{
		{name: "one line", content: line[:len(line)-1] + "," + line, says: "line 1, with 400000 cells, needs"},
		{name: "with spaces", content: wideLine("1 1", " "), says: "over the memory limit"},
		{name: "several lines", content: strings.Repeat(line, 4), says: "a table of 200000 columns needs"},
	})
}
