//go:build !sigbook_lean

package table

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

const secondsPerDay = 86400

func instant(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }

func logicalType(kind parquet.Type) format.LogicalTypeValue {
	annotation := kind.LogicalType()
	if annotation == nil {
		return nil
	}
	return annotation.Value
}

// kindOfType says what a column's type shows its fields to hold. Text may yet hold numbers or dates.
func kindOfType(kind parquet.Type) Kind {
	switch logicalType(kind).(type) {
	case *format.TimestampType, *format.DateType:
		return Dates
	case *format.TimeType:
		return TimesOfDay
	case *format.DecimalType:
		return Numbers
	}
	switch kind.Kind() {
	case parquet.Int96:
		return Dates
	case parquet.Int32, parquet.Int64, parquet.Float, parquet.Double:
		return Numbers
	}
	return Words
}

func spellHalf(v parquet.Value) string {
	return field.FromFloat(field.FromHalf(binary.LittleEndian.Uint16(v.ByteArray())))
}

// spelling returns how to write a column's values as fields, with nothing lost.
func spelling(kind parquet.Type) func(parquet.Value) string {
	switch logical := logicalType(kind).(type) {
	case *format.TimestampType:
		return func(v parquet.Value) string { return instant(sinceEpoch(v.Int64(), logical.Unit)) }
	case *format.TimeType:
		return func(v parquet.Value) string {
			return sinceEpoch(wholeNumber(v).Int64(), logical.Unit).UTC().Format("15:04:05.999999999")
		}
	case *format.DateType:
		return func(v parquet.Value) string { return instant(time.Unix(secondsPerDay*int64(v.Int32()), 0)) }
	case *format.DecimalType:
		return func(v parquet.Value) string {
			return strings.TrimSuffix(fmt.Sprintf("%ve%d", wholeNumber(v), -logical.Scale), "e0")
		}
	case *format.IntType:
		if !logical.IsSigned && kind.Kind() == parquet.Int32 {
			return func(v parquet.Value) string { return strconv.FormatUint(uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(v parquet.Value) string { return strconv.FormatUint(v.Uint64(), 10) }
		}
	}
	switch kind.Kind() {
	case parquet.Float:
		return func(v parquet.Value) string { return field.FromFloat(float64(v.Float())) }
	case parquet.Double:
		return func(v parquet.Value) string { return field.FromFloat(v.Double()) }
	case parquet.Int96:
		// Spark's timestamps are nanoseconds of the day, and a Julian day.
		const julian1970 = 2440588
		return func(v parquet.Value) string {
			parts := v.Int96()
			return instant(time.Unix(secondsPerDay*(int64(parts[2])-julian1970), parts.Int64()))
		}
	}
	return func(v parquet.Value) string { return field.FromText(strings.ToValidUTF8(v.String(), "\ufffd")) }
}

func sinceEpoch(count int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(count)
	case *format.MicroSeconds:
		return time.UnixMicro(count)
	}
	return time.Unix(0, count)
}

// wholeNumber reads an integer, or the big-endian two's complement of a decimal.
func wholeNumber(value parquet.Value) *big.Int {
	switch value.Kind() {
	case parquet.Int32:
		return big.NewInt(int64(value.Int32()))
	case parquet.Int64:
		return big.NewInt(value.Int64())
	}
	bytes := value.ByteArray()
	number := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return number
}
