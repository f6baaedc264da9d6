package output

import (
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/limit"
)

const (
	// mostParquetColumns is the most that the Parquet writer can number.
	mostParquetColumns = math.MaxUint16 - 1
	// groupFields is about how many fields go in a row group of a Parquet file.
	groupFields = 4 << 20
	// The Parquet writer was measured to keep columnBytes for each column, and
	// until the file is closed chunkBytes more for each column of each row group.
	columnBytes = 12 << 10
	chunkBytes  = 2 << 10
)

// CheckSize refuses a table that is too large for the format of a file. It needs only
// the table's columns, the sizes of its terms, and its shape if it has one.
func CheckSize(file string, table Table) error {
	width := table.width()
	switch {
	case Extension(file) == ".npy":
		return nil
	case !isParquet(file):
		// The header is written a name at a time, but any reader must hold it whole.
		return limit.Check(table.Terms.NameBytes/8, "a header of %d columns, which .npy does without,", width)
	case width > mostParquetColumns:
		return fmt.Errorf("%d columns are more than the %d that can go in a Parquet file: write .npy",
			width, mostParquetColumns)
	}
	groups := 1
	if len(table.Shape) > 0 {
		groups += (table.Shape[0] - 1) / groupRows(width)
	}
	bytes := float64(width)*float64(columnBytes+groups*chunkBytes) + table.Terms.NameBytes
	if err := limit.Check(bytes/8, "a Parquet file of %d columns and this many rows", width); err != nil {
		return fmt.Errorf("%w; .npy and .csv need far less", err)
	}
	return nil
}

// groupRows returns the number of rows in a row group of a Parquet file.
func groupRows(width int) int { return groupFields / width }
