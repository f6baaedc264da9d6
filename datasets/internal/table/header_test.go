package table

import (
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/testkit"
)

func asText(file *input.File, r reading, _ *raw.Notes) (Source, error) {
	return Delimited(testkit.Must(file.Text("")), r.delimiter, file.Share), nil
}

// firstLines returns the start of a file in testdata/faults.
func firstLines(name string, count int) string {
	return strings.Join(strings.SplitAfter(fixture("faults/"+name), "\n")[:count], "")
}

const twoUnnamed = "column 1,column 2"

func TestColumnNumbersAreAHeaderOnEvidence(t *testing.T) {
	checkReadings(t, asText, []reading{
		{name: "a series", content: fixture("faults/pandas_series_no_index.csv"),
			want: "column 1 | 2: 10.5 | 3: 11.5 | 4: 14.5", says: "--no-header"},
		{name: "integers far from 0,1", content: fixture("faults/pandas_int_columns.csv"),
			want: twoUnnamed + " | 2: 10,20 | 3: 11,25 | 4: 14,21", says: "--no-header"},
		{name: "integers that start at 0,1", content: "0,1\n2,3\n3,5\n4,4\n",
			want: twoUnnamed + " | 1: 0,1 | 2: 2,3 | 3: 3,5 | 4: 4,4", says: "--header 1"},
		{name: "a series that may start at 0", content: "0\n0.5\n1.25\n",
			want: "column 1 | 1: 0 | 2: 0.5 | 3: 1.25", says: "--header 1"},
		{name: "integers that leap from 0", content: "0\n50\n51\n53\n",
			want: "column 1 | 1: 0 | 2: 50 | 3: 51 | 4: 53", says: "--header 1"},
		{name: "a name over numbers", content: "0,1,2,kind\n5,6,7,1\n", want: "0,1,2,kind | 2: 5,6,7,1"},
		{name: "a usual name over words", content: "label,0,1\ncat,5,6\n", want: "label,0,1 | 2: cat,5,6"},
		{name: "words that are data", content: "cat,0,1,2\ncat,0.5,1.0,2.5\n",
			want: twoUnnamed + ",column 3,column 4 | 1: cat,0,1,2 | 2: cat,0.5,1.0,2.5"},
		{name: "a faulty first row", content: "0,oops\n1,2\n", want: twoUnnamed + " | 1: 0,oops | 2: 1,2"},
		{name: "two levels of index", content: ",,0,1\n0,0,5,6\n", want: ":index,:index,0,1 | 2: 0,0,5,6"},
	})
}

func TestHeadersOfSeveralRows(t *testing.T) {
	const oneTicker = "Price,Close,Open\nTicker,AAA,AAA\nDate,,\n2020-01-01,1,2\n2020-01-02,3,4\n2020-01-03,5,6\n"
	const itsRows = " | 4: 2020-01-01,1,2 | 5: 2020-01-02,3,4 | 6: 2020-01-03,5,6"
	checkReadings(t, asText, []reading{
		{name: "two tickers", content: firstLines("yfinance_two_tickers.csv", 5), says: "lines 1 to 3",
			want: "Date:index,Close AAA,Close BBB,Volume AAA,Volume BBB | " +
				"4: 2020-01-01,10.5,11.5,90,1000 | 5: 2020-01-02,11.5,13.5,91,1001"},
		{name: "one ticker", content: oneTicker, want: "Date:index,Close,Open" + itsRows},
		{name: "a ticker with digits", content: strings.ReplaceAll(oneTicker, "AAA", "0700.HK"),
			want: "Date:index,Close,Open" + itsRows},
		{name: "a ticker that is a number", content: strings.ReplaceAll(oneTicker, "AAA", "7203"),
			want: "Date:index,Close,Open" + itsRows},
		{name: "one price", content: strings.NewReplacer("Open", "Close", "AAA\n", "BBB\n").Replace(oneTicker),
			want: "Date:index,AAA,BBB" + itsRows},
		{name: "the index chosen by its level", content: oneTicker, options: Options{Chosen: []string{"price"}},
			want: "Price:index,Close,Open" + itsRows},
		{name: "an unnamed index", content: ",a,a,b,b\n,x,y,x,y\n0,1,2,3,4\n1,5,6,7,8\n",
			want: ":index,a x,a y,b x,b y | 3: 0,1,2,3,4 | 4: 1,5,6,7,8"},
		{name: "numbers for a level", content: ",a,a,b,b\n,0,1,0,1\n0,1,2,3,4\n1,5,6,7,8\n",
			want: ":index,a 0,a 1,b 0,b 1 | 3: 0,1,2,3,4 | 4: 1,5,6,7,8"},
		{name: "three levels",
			content: "scorer,n,n,n,n\npart,a,a,b,b\ncoords,x,y,x,y\n0,1,2,3,4\n1,5,6,7,8\n2,0,0,0,0\n",
			want:    "coords,a x,a y,b x,b y | 4: 0,1,2,3,4 | 5: 1,5,6,7,8 | 6: 2,0,0,0,0"},
		{name: "groups named once, and units",
			content: ",a,,b,\nt,x,y,x,y\ns,m,m,m,m\n0,1,2,3,4\n1,5,6,7,8\n2,0,0,0,0\n",
			want:    "t,a x,a y,b x,b y | 4: 0,1,2,3,4 | 5: 1,5,6,7,8 | 6: 2,0,0,0,0", says: "taken for units"},
		{name: "units are no level", content: "x,x\nm,ft\n1,2\n3,4\n", want: "x,x | 3: 1,2 | 4: 3,4"},
		{name: "markers", content: firstLines("mocap_markers.trc", 8),
			want: "Frame#,Time,A X,A Y,A Z,B X,B Y,B Z,C X,C Y,C Z | " +
				"7: 1,0.00,0.5,100.5,200.5,300.5,400.5,500.5,600.5,700.5,800.5 | " +
				"8: 2,0.01,1.5,102.5,203.5,304.5,405.5,506.5,607.5,708.5,809.5"},
		{name: "one marker",
			content: "Frame#\tTime\tToe\t\t\n\t\tX1\tY1\tZ1\n\n1\t0.0\t1\t2\t3\n2\t0.1\t4\t5\t6\n",
			want:    "Frame#,Time,Toe X,Toe Y,Toe Z | 4: 1,0.0,1,2,3 | 5: 2,0.1,4,5,6"},
	})
}

func TestHeadersOfAnotherWidthThanTheRows(t *testing.T) {
	checkReadings(t, asText, []reading{
		{name: "padded with tabs", content: firstLines("header_padded_with_tabs.txt", 3),
			want: "Time,Angle,Noisy,Accel | 2: 0.00,1.5,2.5,10.0 | 3: 0.02,2.5,4.5,20.0"},
		{name: "an unnamed column is no padding", content: "x\t\tz\n1\t2\t\n3\t4\t\n",
			want: "x,,z | 2: 1,2, | 3: 3,4,"},
		{name: "R", content: fixture("faults/r_write_table.tsv"), says: "row names",
			want: ":index,x,y | 2: 1,0.5,10.5 | 3: 2,1.5,12.5 | 4: 3,3.5,19.5"},
		{name: "R, with the header chosen", content: "x\ty\n1\t5\t6\n2\t7\t8\n", options: Options{Header: 1},
			want: ":index,x,y | 2: 1,5,6 | 3: 2,7,8"},
		{name: "R with text", content: `"id" "x"` + "\n" + `"p" "a" 0.5` + "\n" + `"q" "a" 1.5`,
			want: ":index,id,x | 2: p,a,0.5 | 3: q,a,1.5"},
		{name: "R with one column", content: "x\n1 0.5\n2 1.5\n", want: ":index,x | 2: 1,0.5 | 3: 2,1.5"},
		{name: "a name is lacking", content: "x,y\n0.5,1,2\n1.5,3,4\n", says: "line 2 has 3 cells"},
		{name: "rows that end in a delimiter", content: "x,y\n1,5,\n2,6,\n", want: "x,y | 2: 1,5 | 3: 2,6"},
		{name: "two levels of index", content: firstLines("csv_multiindex_unnamed.csv", 2),
			want: ":index,:index,x,y | 2: 0,0,0.5,1.0"},
	})
}

func TestNoPointIsLostToAPreamble(t *testing.T) {
	const geolife = twoUnnamed + ",column 3,column 4,column 5,column 6,column 7 | " +
		"7: 10.5,20.5,0,100,40000.5000000000,2009-07-06,12:00:00 | " +
		"8: 10.75,21.0,0,100,40000.5000115741,2009-07-06,12:00:01"
	checkReadings(t, asText, []reading{
		{name: "GeoLife", content: firstLines("geolife.plt", 8), says: "above the table",
			want: "latitude,longitude,code,altitude,days,date,time" + geolife[strings.Index(geolife, " |"):]},
		{name: "another title", content: strings.Replace(firstLines("geolife.plt", 8), "Geolife", "My", 1),
			want: geolife, says: "above the table"},
		{name: "with no header", content: firstLines("geolife.plt", 8), options: Options{Header: -1}, want: geolife},
		{name: "a short row", content: "My walk\n1,2\n3,4,5\n6,7,8\n",
			want: twoUnnamed + ",column 3 | 2: 1,2, | 3: 3,4,5 | 4: 6,7,8"},
		{name: "a faulty row", content: "My walk\n1,oops,2\n3,4,5\n6,7,8\n",
			want: twoUnnamed + ",column 3 | 2: 1,oops,2 | 3: 3,4,5 | 4: 6,7,8"},
	})
}

func TestCommentsAndRowsThatLookLikeThem(t *testing.T) {
	checkReadings(t, asText, []reading{
		{name: "an id", content: fixture("faults/id_starts_with_hash.csv"), says: "read as data",
			want: "id,x,y | 2: # 1,0.5,0.5 | 3: # 1,1.5,2.5 | 4: b,3.5,1.5 | 5: b,4.5,0.5"},
		{name: "every id", content: "id,x\n# 1,5\n# 2,6\n", want: "id,x | 2: # 1,5 | 3: # 2,6"},
		{name: "numbers commented out", content: "x,y\n1,2\n# 3,4\n5,6\n", want: "x,y | 2: 1,2 | 4: 5,6",
			says: `skipped the lines among the data that start with "# "`},
		{name: "a point commented out", content: "id,x\na,1\n# a,2\na,3\n", want: "id,x | 2: a,1 | 4: a,3"},
		{name: "remarks", content: "# rate,100\nid,x\na,1\n# so far, so good\na,3\n", want: "id,x | 3: a,1 | 5: a,3"},
		{name: "MATLAB", content: fixture("faults/matlab_percent_comment.txt"),
			want: "x,y | 2: 1.5,2.5 | 3: 2.5,4.5 | 4: 4.5,5.5"},
		{name: "MATLAB with commas", content: "%% Run 1\n% east,north\n1,2\n% a pause\n3,4\n",
			want: "east,north | 3: 1,2 | 5: 3,4", says: `start with "% "`},
		{name: "a name with a percent sign", content: "% change,x\n1,2\n", want: "% change,x | 2: 1,2"},
	})
}

func TestRecordsThatEndInASemicolon(t *testing.T) {
	const untidy = "a,1,2;\na,3,4,;\na,5,6;b,7,8;\nb,9,1,;b,2,3;\nb,4,;\nb,5,6;\nb,7,8;\nb,9,0\n"
	const want = twoUnnamed + ",column 3 | 1: a,1,2 | 2: a,3,4 | 3: a,5,6 | 3: b,7,8 | 4: b,9,1 | 4: b,2,3 | " +
		"5: b,4, | 6: b,5,6 | 7: b,7,8 | 8: b,9,0"
	checkReadings(t, asText, []reading{
		{name: "untidy", content: untidy, want: want},
		{name: "with the delimiter chosen", content: untidy, delimiter: ',', want: want},
		{name: "spaces", content: "1.5 2;\n3 4 ;\n", want: twoUnnamed + " | 1: 1.5,2 | 2: 3,4"},
		{name: "semicolons between fields", content: "x;y;\n1,5;2;\n", want: "x,y | 2: 1,5,2"},
		{name: "one column of decimal commas", content: "x;\n1,5;\n2,5;\n", want: "x | 2: 1,5 | 3: 2,5"},
	})
}

func TestQuotedDecimalCommasAreFoundPastTheFirstRows(t *testing.T) {
	var notes raw.Notes
	content := "\"x\",\"y\"\n" + strings.Repeat("5,7\n", 40_000) + "\"1,234\",1.234\n\"1,5\",2\n"
	table := testkit.Must(reading{content: content}.open(t, asText, &notes))
	row := Row{Fields: []string{"1,234", "1.234"}}
	got := []float64{testkit.Must(table.Number(row, 0)), testkit.Must(table.Number(row, 1))}
	testkit.Near(t, "the late row", got, []float64{1.234, 1234}, 0)
	if len(notes) != 1 || !strings.Contains(notes[0], "comma as the decimal mark") {
		t.Errorf("the notes are %q", notes)
	}
}
