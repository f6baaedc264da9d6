package datasets

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
)

// rowsOf writes a header, unless it is empty, and count rows.
func rowsOf(header string, count int, row func(i int) []any) string {
	var text strings.Builder
	if header != "" {
		text.WriteString(header + "\n")
	}
	for i := range count {
		for j, value := range row(i) {
			if j > 0 {
				text.WriteByte(',')
			}
			fmt.Fprint(&text, value)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// wobble is a smooth channel that goes up and down, and is never whole.
func wobble(i int) float64 { return math.Round(1000*math.Sin(float64(i)/3))/1000 + 0.0005 }

// A layoutCase is a table, and the ids, the number of points and the channels that must come of it.
type layoutCase struct {
	name, content string
	options       Options
	// want is as "a:10 b:12 | x,y", with only the first three paths and then their number.
	want string
	// says is a phrase of the notes, and spares is one that they must not have.
	says, spares string
}

func outlineOf(data Dataset) string {
	var words []string
	for _, track := range data.Tracks[:min(3, len(data.Tracks))] {
		words = append(words, fmt.Sprintf("%s:%d", track.ID, track.Path.Len()))
	}
	if len(data.Tracks) > 3 {
		words = append(words, fmt.Sprintf("of %d", len(data.Tracks)))
	}
	return strings.Join(words, " ") + " | " + strings.Join(data.Channels, ",")
}

func checkLayouts(t *testing.T, cases []layoutCase) {
	t.Helper()
	for _, o := range cases {
		t.Run(o.name, func(t *testing.T) {
			data, err := readText(o.content, o.options)
			notes := strings.Join(data.Notes, "\n")
			if err != nil || outlineOf(data) != o.want {
				t.Fatalf("got  %s\nwant %s\nerror: %v\nnotes: %s", outlineOf(data), o.want, err, notes)
			}
			if !strings.Contains(notes, o.says) || o.spares != "" && strings.Contains(notes, o.spares) {
				t.Errorf("the notes should say %q and not %q:\n%s", o.says, o.spares, notes)
			}
		})
	}
}

func stamp(seconds int) string {
	return time.Unix(1_600_000_000+int64(seconds), 0).UTC().Format(time.DateTime)
}

func TestPathsAreFoundByEvidence(t *testing.T) {
	// Three paths of 20 points, which lie far apart.
	far := func(i int) float64 { return wobble(i) + float64(50*(i/20)) }
	checkLayouts(t, []layoutCase{
		{name: "jumps", content: rowsOf("a,b,c", 60, func(i int) []any {
			return []any{far(i), 7 * (i / 20), -far(i + 60)}
		}), want: "0:20 7:20 14:20 | a,c", spares: "could also"},
		{name: "named paths that travel together", content: rowsOf("id,v", 60, func(i int) []any {
			return []any{"abcde"[i%5 : i%5+1], 10*wobble(i/5*4) + float64(i%5)/100}
		}), want: "a:12 b:12 c:12 of 5 | v"},
		{name: "a common start", content: rowsOf("k,u,v", 12, func(i int) []any {
			step := float64(i % 4)
			return []any{i / 4, step * wobble(9*i), step * wobble(5*i+2)}
		}), want: "0:4 1:4 2:4 | u,v"},
		{name: "quarters are no paths", content: rowsOf("year,period,v", 40, func(i int) []any {
			return []any{2000 + i/4, fmt.Sprint("Q", 1+i%4), wobble(i)}
		}), want: "0:40 | year,v"},
		{name: "a pen's state", content: "x,y,pen\n0,0,1\n1,1,1\n2,1,1\n9,9,0\n10,9,0\n11,8,0\n20,1,1\n21,2,1\n",
			want: "0:8 | x,y,pen"},
		{name: "an id with a gap is only offered", content: rowsOf("who,t,v", 40, func(i int) []any {
			return []any{[]string{"a", "b", ""}[i/20+i/39], i + i/20*100, far(i)}
		}), want: "0:40 | v", says: "--id who"},
		{name: "the only channel is no id", content: "t,v\n0,5\n1,5\n2,5\n1,7\n2,7\n3,7\n", want: "0:6 | v"},
		{name: "a point's number under an id's name",
			content: rowsOf("track_seg_point_id,track_fid,X,Y", 60, func(i int) []any {
				return []any{i % 20, i / 20, far(i), wobble(2 * i)}
			}),
			want: "0:20 1:20 2:20 | X,Y"},
		{name: "a point's number called id",
			content: rowsOf("id,ship,x,y", 60, func(i int) []any {
				return []any{i % 20, 200 + i/20, far(i), wobble(2 * i)}
			}), want: "200:20 201:20 202:20 | x,y", says: "with --id id"},
		{name: "a time that restarts", content: rowsOf("t,v", 60, func(i int) []any {
			return []any{i % 20, wobble(i)}
		}), want: "0:20 1:20 2:20 | v", says: `a new path at each restart of "t"`},
		{name: "a counter that restarts", content: rowsOf("k,u,v", 60, func(i int) []any {
			return []any{i % 20, far(i), -far(i + 1 - i%20/19)}
		}), want: "0:20 1:20 2:20 | u,v"},
		{name: "a counter that wraps", content: rowsOf("t,sample,v", 60, func(i int) []any {
			return []any{i, i % 16, wobble(i)}
		}), want: "0:60 | v"},
		{name: "restarts by option", content: "t,v\n5,1\n6,2\n2,7\n3,9\n", options: Options{ID: "restarts:t"},
			want: "0:2 1:2 | v"},
		{name: "restarts are offered", content: "t,v\n5,1\n6,2\n2,7\n3,9\n", want: "0:4 | v", says: "--id restarts:t"},
		{name: "a label that comes back", content: rowsOf("label,t,v", 80, func(i int) []any {
			return []any{"ab"[i/20%2 : i/20%2+1], i % 20, wobble(i)}
		}), want: "0:20 1:20 2:20 of 4 | v"},
		{name: "three columns", content: rowsOf("p,q,r,t,v", 80, func(i int) []any {
			return []any{i / 40, i / 20 % 2, i / 10 % 2, i % 10, wobble(i)}
		}), want: "0/0/0:10 0/0/1:10 0/1/0:10 of 8 | v"},
		{name: "a pair, interleaved", content: rowsOf("t,p,q,v", 60, func(i int) []any {
			return []any{i / 6, i % 2, i % 3, wobble(i/6) + float64(i%6)}
		}), want: "0/0:10 1/1:10 0/2:10 of 6 | v"},
		{name: "shuffled rows", content: rowsOf("who,date,v", 60, func(i int) []any {
			i = i * 37 % 60
			return []any{100 + i/20, stamp(86400 * (i % 20)), far(i)}
		}), want: "100:20 101:20 102:20 | v", says: "sorted the rows"},
		{name: "a date for an id", content: rowsOf("date,t,v", 40, func(i int) []any {
			return []any{stamp(86400 * (i / 20))[:10], float64(i%20) / 10, wobble(i)}
		}), want: "2020-09-13:20 2020-09-14:20 | v"},
		{name: "an id in each path's first row", content: "id,x\na,1\n,2\n,4\nb,5\n,7\n", want: "a:3 b:2 | x"},
		{name: "an id with one row doubled", content: rowsOf("id,x", 30, func(i int) []any {
			return []any{max(i, 1), wobble(i)}
		}), want: "0:30 | x"},
		{name: "strokes are no paths", content: rowsOf("drawing_id,stroke_id,x,y", 60, func(i int) []any {
			return []any{i / 40, i / 20, far(i), far(i)}
		}), want: "0:40 1:20 | x,y"},
		{name: "a named id is not divided by jumps alone", content: rowsOf("id,part,x,y", 60, func(i int) []any {
			return []any{i / 40, string(rune('a' + i/20)), far(i), far(i)}
		}), want: "0:40 1:20 | x,y", says: "as 3 paths, with --id part"},
		{name: "weeks are no paths", content: rowsOf("date,w,close", 50, func(i int) []any {
			day := i/5*7 + i%5 + 1
			_, week := time.Unix(1_600_000_000+86400*int64(day), 0).UTC().ISOWeek()
			return []any{stamp(86400 * day)[:10], week, far(4 * i)}
		}), want: "0:50 | close"},
		{name: "a name that a shell would take apart", content: rowsOf("a $(b),v", 40, func(i int) []any {
			return []any{i / 20, wobble(i)}
		}), want: "0:40 | a $(b),v", says: "with --id 1 "},
	})
}

func TestWhatIsNoChannel(t *testing.T) {
	checkLayouts(t, []layoutCase{
		{name: "a clock in other units", content: rowsOf("t,u,v", 20, func(i int) []any {
			return []any{float64(i) / 10, 5000 + 100*i, wobble(i)}
		}), want: "0:20 | v", says: `column "u" is a second clock`},
		{name: "a steady channel", content: rowsOf("t,height,v", 20, func(i int) []any {
			return []any{i, float64(i) * 0.37, wobble(i)}
		}), want: "0:20 | height,v", says: "rises like a clock"},
		{name: "a coordinate is never a clock", content: rowsOf("t,x,y", 20, func(i int) []any {
			return []any{i, i, wobble(i)}
		}), want: "0:20 | x,y"},
		{name: "a population is no timestamp", content: rowsOf("year,people,v", 20, func(i int) []any {
			return []any{2000 + i, 1_300_000_000 + 7_000_000*i + 300_000*i*i, wobble(i)}
		}), want: "0:20 | people,v"},
		{name: "a helix with no header", content: rowsOf("", 20, func(i int) []any {
			return []any{wobble(i), wobble(i + 5), float64(i) / 8}
		}), want: "0:20 | x1,x2,x3"},
		{name: "graphs under a named id", content: rowsOf("id,a,b", 40, func(i int) []any {
			return []any{i / 20, float64(i%20) / 8, wobble(i)}
		}), want: "0:20 1:20 | a,b", says: "--time a"},
		{name: "a counter", content: rowsOf("t,v,packet", 20, func(i int) []any {
			return []any{float64(i) / 7, wobble(i), i % 16}
		}), want: "0:20 | v", says: `column "packet" is a counter`},
		{name: "a counter is kept with no time", content: rowsOf("k,v", 20, func(i int) []any {
			return []any{i, wobble(i)}
		}),
			options: Options{Time: "none"}, want: "0:20 | k,v"},
		{name: "a few numbered rows with no header", content: "0,0.5,1.5\n1,1.5,0.5\n2,0.25,2.5\n3,4.5,1\n",
			want: "0:4 | x1,x2", says: "--time none"},
		{name: "an attribute", content: "id,age,v\na,31.5,1\na,31.5,2\nb,40,5\nb,40,3\n",
			want: "a:2 b:2 | v", says: `column "age" is constant along each path`},
		{name: "a station's position", content: "id,lat,lon,v\na,1,2,1\na,1,2,2\nb,3,4,5\nb,3,4,3\n",
			want: "a:2 b:2 | v"},
		{name: "level lines", content: "id,x,y\na,0,1\na,2,1\nb,0,3\nb,5,3\n", want: "a:2 b:2 | x,y"},
		{name: "a channel that stands still", content: rowsOf("t,v,w", 20, func(i int) []any {
			return []any{i, wobble(i), 0}
		}), want: "0:20 | v,w"},
		{name: "parts beside a date", content: rowsOf("when,p,q,v", 60, func(i int) []any {
			day := time.Unix(1_600_000_000+86400*int64(i), 0).UTC()
			return []any{day.Format(time.DateOnly), day.Day(), int(day.Weekday()+6) % 7, wobble(i)}
		}), want: "0:60 | v", says: `column "q" is a part of the date`},
	})
}

func TestTimesFromSeveralColumns(t *testing.T) {
	const march4 = 1614816000
	times := func(offsets ...int) string {
		var all []float64
		for _, offset := range offsets {
			all = append(all, float64(march4+offset))
		}
		return fmt.Sprintf("t%.12g", all)
	}
	checkReadings(t, []reading{
		{name: "named parts", content: "x,Day,Month,Year,Hour\n1,4,3,2021,0\n2,4,3,2021,5\n",
			want: "x | 0 " + times(0, 18000) + " [1 2]"},
		{name: "parts side by side", content: "2021 3 4 22 7\n2021 3 4 23 5\n2021 3 5 0 9\n2021 3 5 1 8\n",
			want: "x1 | 0 " + times(79200, 82800, 86400, 90000) + " [7 5 9 8]"},
		{name: "the day first, under other names", content: "j,m,a,x\n4,3,2021,7\n5,3,2021,5\n6,3,2021,9\n7,3,2021,8\n",
			want: "x | 0 " + times(0, 86400, 172800, 259200) + " [7 5 9 8]"},
		{name: "a day of the year", content: "year,doy,x\n2021,63,1\n2021,64,2\n",
			want: "x | 0 " + times(0, 86400) + " [1 2]"},
		{name: "a quarter", content: "year,quarter,x\n1970,1,1\n1970,2,2\n", want: "x | 0 t[0 7776000] [1 2]"},
		{name: "no year", content: "Month,Day,x\n1,31,1\n2,1,2\n", want: "x | 0 t[2592000 2678400] [1 2]"},
		{name: "a numbered day", content: "day,time,x\n1,2350,1\n2,0,2\n2,10,4\n",
			want: "x | 0 t[172200 172800 173400] [1 2 4]"},
		{name: "dates spelled as numbers", content: "date,x\n20210304.0,1\n\"20,210,305\",2\n",
			want: "x | 0 " + times(0, 86400) + " [1 2]"},
		{name: "hhmm", content: "date,time,x\n20210304,930,1\n20210304,1015,2\n",
			want: "x | 0 " + times(34200, 36900) + " [1 2]", says: "hhmm"},
		{name: "a compact date and a time of day", content: "date,time,x\n20210304,23:00,1\n20210305,01:00,2\n",
			want: "x | 0 " + times(82800, 90000) + " [1 2]"},
		{name: "an hour", content: "date,hour,x\n2021-03-04,2,1\n2021-03-04,1,2\n",
			want: "x | 0 " + times(3600, 7200) + " [2 1]"},
		{name: "a time of day that the date has already", content: "date,time,x\n2021-03-04 01:00,01:00,1\n",
			want: "x | 0 " + times(3600) + " [1]"},
		{name: "a duration beside dates", content: "date,time\n2021-03-04,1805\n2021-03-05,1750\n",
			want: "time | 0 " + times(0, 86400) + " [1805 1750]"},
		{name: "by option", content: "a,b,x\n20210304,160000,1\n20210304,150000,2\n", options: Options{Time: "a,b"},
			want: "x | 0 " + times(54000, 57600) + " [2 1]"},
		{name: "parts by option", content: "a,b,c,x\n4,3,2021,1\n", options: Options{Time: "c,b,a"},
			want: "x | 0 " + times(0) + " [1]"},
		{name: "no such sum", content: "a,b,x\n0.5,0.7,1\n", options: Options{Time: "a,b"}, says: "make no time"},
	})
}

func TestTheEndOfSummerTimeKeepsTheOrder(t *testing.T) {
	rows := func(day string, times ...string) string {
		return rowsOf("time,x", len(times), func(i int) []any { return []any{day + " " + times[i], i * i} })
	}
	for name, c := range map[string]struct {
		content string
		want    []float64
	}{
		"Europe":             {rows("2021-10-31", "02:20", "02:40", "02:00", "02:20"), []float64{0, 1, 4, 9}},
		"America":            {rows("2021-11-07", "01:00", "01:30", "01:00", "01:30"), []float64{0, 1, 4, 9}},
		"newest first":       {rows("2021-10-31", "02:20", "02:00", "02:40", "02:20"), []float64{9, 4, 1, 0}},
		"two rows exchanged": {rows("2021-10-31", "02:00", "02:10", "02:05", "02:15"), []float64{0, 4, 1, 9}},
		"another day":        {rows("2021-07-14", "02:30", "02:50", "02:10", "02:40"), []float64{4, 0, 9, 1}},
	} {
		data := testkit.Must(readText(c.content, Options{}))
		if len(data.Tracks) != 1 || !slices.Equal(data.Tracks[0].Path.Flat(), c.want) {
			t.Errorf("%s: got %s", name, describe(data))
		}
	}
}

func TestSeriesInRows(t *testing.T) {
	series := func(first, last []any, row, length int) []any {
		for k := range length {
			first = append(first, float64(1+row%5)*wobble(k+7*row))
		}
		return append(first, last...)
	}
	numbered := "target"
	for k := range 30 {
		numbered += fmt.Sprint(",att", k+1)
	}
	checkLayouts(t, []layoutCase{
		{name: "classes in turn", content: rowsOf("", 200, func(i int) []any {
			return series([]any{i%2*2 - 1}, nil, i, 24)
		}), want: "0:24 1:24 2:24 of 200 | x1", says: `label "column 1"`},
		{name: "classes in runs", content: rowsOf("", 200, func(i int) []any {
			return series([]any{i / 50}, nil, i, 15)
		}), want: "0:15 1:15 2:15 of 200 | x1"},
		{name: "padded with NaN", content: rowsOf("", 6, func(i int) []any {
			return series([]any{i % 2}, slices.Repeat([]any{"NaN"}, i%3), i, 20-i%3)
		}), want: "0:20 1:19 2:18 of 6 | x1"},
		{name: "the class last", content: rowsOf("", 20, func(i int) []any { return series(nil, []any{i % 2}, i, 40) }),
			want: "0:40 1:40 2:40 of 20 | x1"},
		{name: "a numbered header", content: rowsOf(numbered, 20, func(i int) []any {
			return series([]any{i % 2}, nil, i, 30)
		}), want: "0:30 1:30 2:30 of 20 | x1"},
		{name: "an id before many channels", content: rowsOf("", 90, func(i int) []any {
			row := []any{i / 30}
			for k := range 9 {
				row = append(row, float64(20*(k*k%7+i/30))+wobble(i+k))
			}
			return row
		}), want: "0:30 1:30 2:30 | x1,x2,x3,x4,x5,x6,x7,x8,x9"},
	})
	old := rowsOf("", 4, func(i int) []any { return series([]any{fmt.Sprintf("%.7e", float64(1+i%2))}, nil, i, 20) })
	labels := testkit.Must(readText(strings.ReplaceAll(old, ",", "  "), Options{})).Labels()
	if !slices.Equal(labels, []string{"1", "2", "1", "2"}) {
		t.Errorf("the labels are %q", labels)
	}
}

func TestEvidenceComesFromTheWholeTable(t *testing.T) {
	const long = 60_000 // rows: more than are held in memory
	checkLayouts(t, []layoutCase{
		{name: "a late id", content: rowsOf("where,t,v", 2*long, func(i int) []any {
			return []any{"AB"[i/long : i/long+1], i%long + i/long*5, wobble(i)}
		}), want: "A:60000 B:60000 | v"},
		{name: "a late id with no time", content: rowsOf("a,b,c", 2*long, func(i int) []any {
			return []any{wobble(i) + float64(90*(i/long)), wobble(2*i) - float64(70*(i/long)), 17 + i/long}
		}), want: "17:60000 18:60000 | a,b"},
		{name: "a late second column", content: rowsOf("subject,trial,t,v", 2*long, func(i int) []any {
			return []any{i / long, i % long / 20_000, i % 20_000, wobble(i)}
		}), want: "0/0:20000 0/1:20000 0/2:20000 of 6 | v"},
		{name: "a late restart", content: rowsOf("t,v", 2*long, func(i int) []any {
			return []any{i % long, wobble(i)}
		}), want: "0:60000 1:60000 | v"},
		{name: "a late attribute", content: rowsOf("id,v,mass", 2*long, func(i int) []any {
			return []any{i / long, wobble(i), 1.5 + float64(i/long)}
		}), want: "0:60000 1:60000 | v"},
		{name: "an attribute that starts to move", content: rowsOf("id,v,w", 2*long, func(i int) []any {
			return []any{i / 100, wobble(i), float64(i/100) + float64(i/(2*long-1))/2}
		}), want: "0:100 1:100 2:100 of 1200 | v,w"},
		{name: "a counter that stops", content: rowsOf("t,v,w", 4*long, func(i int) []any {
			return []any{float64(i) / 7, wobble(i), min(i, long)}
		}), want: "0:240000 | v,w"},
		{name: "more ids in turn than are held", content: rowsOf("t,id,v,age", 3*long, func(i int) []any {
			return []any{i / long, i % long, wobble(i), i % long % 50}
		}), want: "0:3 1:3 2:3 of 60000 | v"},
		{name: "as many with no name", content: rowsOf("t,p,v", 4*long, func(i int) []any {
			return []any{i / long, fmt.Sprint("k", i%long), wobble(i)}
		}), want: "k0:4 k1:4 k2:4 of 60000 | v"},
		{name: "an id that numbers the rows", content: rowsOf("id,v", 2*long, func(i int) []any {
			return []any{i, wobble(i)}
		}), want: "0:120000 | v"},
	})
}

func TestSavedPathsReadBackWhateverTheyLookLike(t *testing.T) {
	var tracks []Track
	for k := range 3 {
		var values []float64
		for i := range 20 {
			values = append(values, float64(i), float64(k), float64(i/10*100), wobble(i))
		}
		path := testkit.Must(pathOf(4, values...).WithChannels("count", "level", "part", "v"))
		tracks = append(tracks, Track{ID: fmt.Sprint(k), Path: path})
	}
	for _, name := range []string{"paths.csv", "paths.parquet"} {
		file := filepath.Join(t.TempDir(), name)
		for _, save := range []func() error{
			func() error { return SavePaths(file, Dataset{Tracks: tracks}.Paths()) },
			func() error { return SaveTracks(file, tracks) },
		} {
			testkit.Must(0, save())
			data := testkit.Must(Load(file))
			same := func(a, b Track) bool { return slices.Equal(a.Path.Flat(), b.Path.Flat()) }
			if !slices.EqualFunc(data.Tracks, tracks, same) {
				t.Errorf("%s read back as %s: %q", name, outlineOf(data), data.Notes)
			}
		}
	}
}

func TestNotesSayWhatWasReadAndOutliveAnError(t *testing.T) {
	checkLayouts(t, []layoutCase{
		{name: "sizes", content: "id,x\na,1\na,2\nb,3\nb,4\nb,5\n", want: "a:2 b:3 | x",
			says: `read 2 paths of 2 to 3 points in 1 channel: "x"`, spares: "one point"},
		{name: "single points", content: "id,x\na,1\na,2\nb,3\nc,4\n", want: "a:2 b:1 c:1 | x",
			says: `2 paths have one point each, so their signatures are zero: "b", "c"`},
	})
	data, err := readText("id,x\na,1\na,2\nb,oops\nb,4\n", Options{})
	testkit.Refused(t, err, "oops")
	if len(data.Tracks) > 0 || !slices.Contains(data.Notes, `guessed the columns: id "id"; channels "x"`) {
		t.Errorf("got %d tracks, and the notes %q", len(data.Tracks), data.Notes)
	}
}

func TestNamingTooManyChannelsIsRefused(t *testing.T) {
	setLimit(t, 1<<20)
	wide := array([]int{1, 50_000}, make([]float64, 50_000)...)
	testkit.Refused(t, testkit.Err(readText(wide, Options{})), "naming 50000 channels", "--layout channels")
	if testkit.Must(readText(wide, Options{Layout: "channels"})).Tracks[0].Path.Len() != 50_000 {
		t.Error("the advice does not give the series")
	}
}
