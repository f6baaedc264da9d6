//go:build !sigbook_lean

package table

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
)

func asParquet(file *input.File, r reading, notes *raw.Notes) (Source, error) {
	return Parquet(file, r.wanted, notes)
}

func written[T any](records []T, options ...parquet.WriterOption) string {
	var content bytes.Buffer
	testkit.Must(0, parquet.Write(&content, records, options...))
	return content.String()
}

func TestPandasMetadata(t *testing.T) {
	const (
		names  = "Y,Y-JUN,Q,Q-JAN,W,W-THU,B,D,h,15min,s,ms,lap:elapsed,M"
		starts = " | 0: 2021-01-01T00:00:00Z,2020-07-01T00:00:00Z,2021-04-01T00:00:00Z,2021-05-01T00:00:00Z," +
			"2021-05-17T00:00:00Z,2021-05-14T00:00:00Z,2021-05-17T00:00:00Z,2021-05-17T00:00:00Z," +
			"2021-05-17T13:00:00Z,2021-05-17T13:14:00Z,2021-05-17T13:14:15Z,2021-05-17T13:14:15Z," +
			"1.5,2021-05-01T00:00:00Z"
	)
	stale := parquet.KeyValueMetadata("pandas",
		`{"index_columns": ["gone"], "columns": [{"field_name": "X", "numpy_type": "period[M]"}]}`)
	checkReadings(t, asParquet, []reading{
		{name: "unnamed levels", content: fixture("faults/pq_multiindex_unnamed.parquet"),
			want: "x,y,__index_level_0__:index,__index_level_1__:index | " +
				"0: 0.5,1,0,0 | 1: 1.5,2,0,1 | 2: 3.5,7,1,0 | 3: 4.5,9,1,1"},
		{name: "durations", content: fixture("faults/pq_duration_column.parquet"),
			want: "x,y,elapsed:elapsed | 0: 0.5,1,0 | 1: 1.5,2,1 | 2: 3.5,7,2 | 3: 4.5,9,3 | 4: 8.5,3,4"},
		{name: "periods by pandas", content: fixture("parquet/periods_pandas.parquet"),
			want: names + ":index" + starts},
		{name: "periods by Arrow", content: fixture("parquet/periods_arrow.parquet"), want: names + starts},
		{name: "stale metadata", content: written([]struct{ X float64 }{{0.5}}, stale), want: "X | 0: 0.5"},
	})
}

func TestListsGiveARowForEachElement(t *testing.T) {
	const points = " | 0: 0,0 | 0: 1,2 | 0: 3,7 | 1: 0,1 | 1: 2,5"
	file := func(name string) string { return fixture("parquet/" + name + ".parquet") }
	checkReadings(t, asParquet, []reading{
		{name: "only lists", content: fixture("faults/pq_only_list_columns.parquet"), want: "x:list,y:list" + points},
		{name: "beside their lengths", content: fixture("faults/pq_list_and_count.parquet"),
			want: "n,x:list,y:list | 0: 3,0,0 | 0: 3,1,2 | 0: 3,3,7 | 1: 2,0,1 | 1: 2,2,5"},
		{name: "large, with durations and tags", content: file("large"),
			want: "id,x:list,t:elapsed:list | 0: a,0,0 | 0: a,1,0.5 | 0: a,3,2 | 1: b,0,0 | 1: b,2,1.5",
			says: `left out "tags"`},
		{name: "fixed size", content: file("fixed"), want: "v:list | 0: 1 | 0: 2 | 1: 3 | 1: 5"},
		{name: "points by channels", content: file("points_first"), want: "p_1:list,p_2:list" + points},
		{name: "channels by points", content: file("channels_first"), want: "p_1:list,p_2:list" + points},
		{name: "either way", content: file("square"), says: "3 points in 2 channels; --layout points",
			want: "p_1:list,p_2:list | 0: 0,0 | 0: 1,2 | 0: 3,7 | 1: 0,0 | 1: 2,1 | 1: 7,3"},
		{name: "the other way", content: file("square"), wanted: Wanted{Layout: "points"},
			want: "p_1:list,p_2:list,p_3:list | 0: 0,1,3 | 0: 0,2,7 | 1: 0,2,7 | 1: 0,1,3"},
		{name: "structs", content: file("structs"), says: "--channels weight",
			want: "weight,x:list,y:list | 0: 0.5,0,0 | 0: 0.5,1,2 | 0: 0.5,3,7 | 1: 2.5,0,1 | 1: 2.5,2,5"},
		{name: "a struct of lists", content: file("struct_of_lists"),
			want: "x:list,y:list,when:list | 0: 0,0,1970-01-01T00:00:00Z | 0: 1,2,1970-01-01T00:08:20Z | " +
				"0: 3,7,1970-01-01T00:33:20Z | 1: 0,1,1970-01-01T00:00:00Z | 1: 2,5,1970-01-01T00:25:00Z"},
		{name: "nulls and empty lists", content: file("gaps"), want: "x:list,y:list | 0: 1,2 | 0: ,3 | 3: 4,",
			says: "skipped 2 records whose lists are empty, the first at row 1"},
		{name: "unequal", content: file("unequal"), says: `row 1: the list "x" has 2 points, but "y" has 1`},
		{name: "one of the unequal", content: file("unequal"), wanted: Wanted{Channels: []string{"y"}},
			want: "y:list | 0: 0 | 0: 2 | 0: 7 | 1: 1", says: `left out "x"`},
		{name: "ragged", content: file("ragged"), says: `row 2: the lists within "p" differ in length`},
		{name: "no path in a row of points", content: file("fixed"), wanted: Wanted{Layout: "paths"},
			says: "leave out --dim"},
	})
}

func TestFlatColumnsThatCarryAListStayThePaths(t *testing.T) {
	type quote struct {
		Time       int64
		Price      float64
		Bids, Asks []float64
	}
	book := written([]quote{{1, 0.5, []float64{1, 2}, []float64{3, 4}}, {2, 1.5, []float64{5}, []float64{6}}})
	carried := fixture("parquet/carried.parquet")
	checkReadings(t, asParquet, []reading{
		{name: "a vector", content: carried, want: "a,b | 0: 0.5,2.5 | 1: 1.5,4", says: "--channels vector"},
		{name: "the vector chosen", content: carried, wanted: Wanted{Channels: []string{"Vector"}},
			want: "a,b,vector:list | 0: 0.5,2.5,0.1 | 0: 0.5,2.5,0.2 | 1: 1.5,4,3 | 1: 1.5,4,4"},
		{name: "a clock", content: book, want: "Time,Price | 0: 1,0.5 | 1: 2,1.5", says: "--channels Bids,Asks"},
		{name: "a flat column chosen", content: fixture("parquet/structs.parquet"),
			wanted: Wanted{Channels: []string{"1"}}, want: "weight | 0: 0.5 | 1: 2.5", says: `"track", which holds`},
		{name: "signatures", content: fixture("parquet/signatures.parquet"), wanted: Wanted{Flat: true},
			want: "S(1),S(2) | 0: 1,2"},
	})
}

func TestALongRecordIsHeldToTheLimit(t *testing.T) {
	content := written([]struct{ X []bool }{{}})
	long := written([]struct {
		X []int32 `parquet:",dict"`
	}{{make([]int32, 100_000)}})
	defer limit.Set(limit.Set(1 << 20))
	checkReadings(t, asParquet, []reading{
		{name: "long", content: long, says: "values or more needs"},
		{name: "no numbers", content: content, says: "no data rows"},
	})
}
