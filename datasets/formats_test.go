package datasets

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	tsSample = `# Two cases of unequal length.
@problemName Sample
@TIMESTAMPS false
@dimensions 2
@equalLength false
@classLabel true Up down
@data
1,2,3:4,5,6e-1:Up

7,8:9,10:down
`
	stampedSample = `@timeStamps true
@targetLabel true
@data
(2021-03-04 00:00:00,1),(2021-03-04 00:00:04,5):` +
		`(2021-03-04 00:00:00,2),(2021-03-04 00:00:01,?),(2021-03-04 00:00:04,6):0.25
`
	unipenSample = `.VERSION 1.0
.COMMENT a remark
  over two lines
.COORD Y X T
.HIERARCHY WORD
  CHARACTER
.SEGMENT WORD 0-3 OK "t\"o"
.SEGMENT CHARACTER 0-2 OK "t"
.PEN_DOWN
 1 2 0
 3 4 10
.PEN_UP
 9 9 20
.PEN_DOWN 5 6 30
.PEN_UP
.PEN_DOWN
 7 8 40
 .5 0 50
 1 1 60
.SEGMENT CHARACTER 3:1-3:2 ? "\""
`
	sketchSample = `{"word":"kite","key_id":"51","drawing":[[[1,2],[3,4]],[[],[]],[[5],[6]]]}

{"word":"dot","key_id":12345678901234567,"drawing":[[[1.5,2],[3,4],[0,250]]]}
`
	gpxSample = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
<metadata><name>not a track</name><time>2000-01-01T00:00:00Z</time></metadata>
<wpt lat="0" lon="0"/>
<trk><name>Café</name><type>walk</type><link href="x"><type>text/html</type></link>
<trkseg><trkpt lat="52.0000001" lon="-8.5"><ele>3</ele><name>start</name>` +
		`<time>2021-03-04T00:00:00Z</time></trkpt></trkseg>
<trkseg/>
<trkseg><trkpt lat="53" lon="-8"><ele>4</ele><time>2021-03-04T01:00:00.5+01:00</time>` +
		`<extensions><time>x</time></extensions></trkpt></trkseg></trk>
<rte><rtept lat="1" lon="2"/></rte>
</gpx>`
)

func TestTimeSeriesFiles(t *testing.T) {
	const want = "x1,x2 | 0:Up [1 4 2 5 3 0.6] | 1:down [7 9 8 10]"
	checkReadings(t, []reading{
		{name: "unequal lengths", content: tsSample, want: want},
		{name: "gzip", content: gzipped(tsSample), want: want},
		{name: "no labels", content: "@classLabel false\n@data\n1,2:3,4\n", want: "x1,x2 | 0 [1 3 2 4]"},
		{name: "missing", content: stampedSample,
			says: "line 4: point 1 (counted from 0), channel 1: the value is missing"},
		{name: "timestamps", content: stampedSample, options: Options{Missing: "interpolate"},
			want: "x1,x2 | 0:0.25 t[1614816000 1614816001 1614816004] [1 2 2 3 5 6]"},
		{name: "newest first", content: "@timestamps true\n@data\n(2,5),(1,6)\n",
			want: "x1 | 0 t[1 2] [6 5]", says: "sorted"},
		{name: "a shorter channel", content: replaced(tsSample, ",10", ""), says: "line 10: point 1"},
		{name: "a channel lost", content: replaced(tsSample, "7,8:", ""), says: "line 10: the case has 1 channel"},
		{name: "a label lost", content: replaced(tsSample, ":down", ""), says: `"9,10", which is not a label`},
		{name: "a wrong length", content: replaced(tsSample, "Length false", "Length true\n@seriesLength 3"),
			says: "@seriesLength is 3"},
		{name: "undeclared timestamps", content: "@data\n(2,5)\n", says: "@timeStamps is not true"},
		{name: "undeclared labels", content: "@univariate true\n@data\n1:2\n",
			want: "x1 | 0:2 [1]", says: "@classLabel"},
		{name: "undeclared labels of two channels", content: "@data\n1,2:3,4:5\n", want: "x1,x2 | 0:5 [1 3 2 4]"},
		{name: "no labels and no tag", content: "@data\n1:2\n", want: "x1,x2 | 0 [1 2]"},
		{name: "durations",
			content: "@timeStamps true\n@data\n(-1 days +23:59:59,1),(0:00:02.5,2),(1 days,3),(1 day, 1:00:00,4)\n",
			want:    "x1 | 0 t[-1 2.5 86400 90000] [1 2 3 4]"},
		{name: "no data", content: "@problemName x\n", says: "no @data"},
	})
}

func TestUNIPENFiles(t *testing.T) {
	checkReadings(t, []reading{
		{name: "segments", content: unipenSample,
			want: `x,y | 0:t t[0 0.01 0.03] s[0 2] [2 1 4 3 6 5] | 1:" t[0.05 0.06] s[0] [0 0.5 1 1]`,
			says: `level "CHARACTER"`},
		{name: "sets count afresh",
			content: ".SEGMENT D 0 ? \"1\"\n.PEN_DOWN\n1 2\n.START_SET b\n.SEGMENT D 0 ? \"2\"\n.PEN_DOWN\n3 4\n",
			want:    "x,y | 0:1 s[0] [1 2] | 1:2 s[0] [3 4]"},
		{name: "no delineation",
			content: ".SEGMENT D ? ? \"1\"\n.PEN_DOWN\n1 2\n.SEGMENT D ? ? \"2\"\n.PEN_DOWN\n3 4\n",
			want:    "x,y | 0:1 s[0] [1 2] | 1:2 s[0] [3 4]"},
		{name: "no segments", content: ".INCLUDE absent.doc\n.PEN_DOWN\n1 2\n",
			want: "x,y | 0 s[0] [1 2]", says: "absent.doc"},
		{name: "cut short", content: replaced(unipenSample, " 1 1 60\n", ""),
			says: `line 19: the segment's points "3:1-3:2"`},
		{name: "short point", content: replaced(unipenSample, " 4 10", ""), says: "line 11 has 1 value"},
	})
}

func TestSketchFiles(t *testing.T) {
	checkReadings(t, []reading{
		{name: "simplified and raw", content: "\ufeff" + sketchSample,
			want: "x,y | 51:kite s[0 2] [1 3 2 4 5 6] | 12345678901234567:dot t[0 0.25] s[0] [1.5 3 2 4]"},
		{name: "null", content: `{"drawing":[[[1,null],[2,3]]]}`,
			says: `line 1: point 1 (counted from 0), channel "x"`},
		{name: "a stroke's start dropped", content: `{"drawing":[[[null],[2]],[[1],[2]],[[null,4],[2,3]]]}`,
			options: Options{Missing: "drop"}, want: "x,y | 0 s[0 1] [1 2 4 3]"},
		{name: "uneven stroke", content: `{"drawing":[[[1,2],[3]]]}`, says: "stroke 1"},
		{name: "no points", content: `{"drawing":[]}`, says: "line 1: the path has no points"},
		{name: "some with no points", content: `{"drawing":[[[],[]]]}` + "\n" + `{"drawing":[[[1],[2]]]}`,
			want: "x,y | 1 s[0] [1 2]", says: "skipped 1 drawing with no points, the first at line 1"},
		{name: "a comment, and a padded word", content: "// mine\n" + `{"word":" kite ","drawing":[[[1],[2]]]}`,
			want: "x,y | 0:kite s[0] [1 2]"},
		{name: "an array", content: "[\n" + sketchSample + "]",
			says: "line 1 is not a Quick, Draw! sketch: it starts a JSON array"},
		{name: "other JSON", content: `{"x":1}`, says: `no "drawing"`},
		{name: "cut short", content: sketchSample[:100], says: "line 3"},
	})
}

func TestGPXFiles(t *testing.T) {
	const want = "longitude,latitude | Café:walk t[1614816000 1614816000.5] s[0 1] [-8.5 52.0000001 -8 53] | " +
		"1 s[0] [2 1]"
	checkReadings(t, []reading{
		{name: "track and route", content: gpxSample, want: want, says: "waypoints"},
		{name: "declared encoding", content: encoded(replaced(gpxSample, "UTF-8", "macintosh"), charmap.Macintosh),
			want: want},
		{name: "UTF-16", content: encoded(replaced(gpxSample, "UTF-8", "UTF-16"),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), want: want},
		{name: "elevation", content: gpxSample, options: Options{Channels: []string{"elevation"}, Track: "café"},
			want: "elevation | Café:walk t[1614816000 1614816000.5] s[0 1] [3 4]"},
		{name: "no elevation", content: gpxSample, options: Options{Channels: []string{"elevation"}},
			says: `line 9: point 0 (counted from 0), channel "elevation"`},
		{name: "a route keeps its order",
			content: `<gpx><rte><rtept lat="1" lon="2"><time>2021-03-05</time></rtept>` +
				`<rtept lat="3" lon="4"><time>2021-03-04</time></rtept></rte></gpx>`,
			want: "longitude,latitude | 0 s[0] [2 1 4 3]", says: "left out the times"},
		{name: "transposed", content: `<gpx><rte><rtept lat="1" lon="2"><ele>3</ele></rtept></rte></gpx>`,
			options: Options{Layout: "channels"}, want: "x1 | 0 [2 1 3]"},
		{name: "off the globe", content: replaced(gpxSample, `"53"`, `"530"`),
			says: `line 8: the latitude "530" is out of range`},
		{name: "cut short", content: gpxSample[:len(gpxSample)-6], says: "unexpected EOF"},
		{name: "a prefix", content: `<g:gpx xmlns:g="u"><g:rte><g:rtept lat="1" lon="2"/></g:rte></g:gpx>`,
			want: "longitude,latitude | 0 s[0] [2 1]"},
		{name: "only waypoints", content: `<gpx><wpt lat="1" lon="2"/></gpx>`, says: "only waypoints"},
		{name: "a bad time", content: replaced(gpxSample, "2021-03-04T00:00:00Z", "0"),
			want: replaced(want, " t[1614816000 1614816000.5]", ""), says: `line 6: "0" is not a date`},
		{name: "other XML", content: `<?xml version="1.0"?><kml/>`, says: `"kml"`},
	})
}
