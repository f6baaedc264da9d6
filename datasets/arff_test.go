package datasets

import "testing"

const (
	arffSample = `% Two series of unequal length.
@RELATION 'a demo, with a comma'

@ATTRIBUTE att1 NUMERIC
@ATTRIBUTE 'att2'	REAL % a remark
@ATTRIBUTE att3 integer
@ATTRIBUTE target{'going up',"it's down"}
@DATA
0.5, 1.234, 2, 'going up'
% between the rows
3,4,?,'it\'s down' % after a row
`
	relationalSample = `@relation demo
@attribute bag relational
  @attribute t1 numeric
  @attribute t2 numeric
  @attribute t3 numeric
@end bag
@attribute activity {up,down}
@data
'1,2,3\n4,5,6',up
"7,8,?\n9,10,?",down
`
	sparseSample = `@relation demo
@attribute a1 numeric
@attribute a2 numeric
@attribute a3 numeric
@attribute class {no,yes}
@data
{0 1.5, 2 3, 3 "yes"}, {5}
{1 2}
4,5,6,no,{2}
`
	pointsSample = `@relation demo
@attribute id string
@attribute when date "dd/MM/yyyy"
@attribute x numeric
@attribute y numeric
@attribute class {1,2}
@data
a,"04/03/2021",1,2,1
a,"05/03/2021",3,4,1
b,"04/03/2021",5,6,2
b,"05/03/2021",7,8,2
`
	tsfSample = `# Two series.
@relation demo
@attribute series_name string
@attribute state string
@attribute start_timestamp date
@frequency monthly
@missing true
@data
T1:NSW:2021-01-31 00-00-00:1.5,2,4
T2:VIC:2021-03-04 00-00-01:9
`
)

// flatARFF declares attributes, which are numeric unless they name a type.
func flatARFF(rows string, attributes ...string) string {
	text := "@relation demo\n"
	for _, attribute := range attributes {
		if attribute == firstWord(attribute) {
			attribute += " numeric"
		}
		text += "@attribute " + attribute + "\n"
	}
	return text + "@data\n" + rows
}

func TestARFFWithASeriesInEachRow(t *testing.T) {
	const want = "x1 | 0:going up [0.5 1.234 2] | 1:it's down [3 4]"
	four := flatARFF("1,2,3,4\n", "t1", "t2", "t3", "t4")
	checkReadings(t, []reading{
		{name: "quotes, comments and padding", content: arffSample, want: want, says: "shorter paths"},
		{name: "named format", content: arffSample, options: Options{Format: "arff"}, want: want},
		{name: "called .ts", content: arffSample, options: Options{Format: "ts"}, want: want},
		{name: "no class", content: four, want: "x1 | 0 [1 2 3 4]"},
		{name: "its only channel", content: four, options: Options{Channels: []string{"x1"}}, want: "x1 | 0 [1 2 3 4]"},
		{name: "in the plane", content: four, options: Options{Dim: 2}, want: "x1,x2 | 0 [1 2 3 4]"},
		{name: "in no space", content: four, options: Options{Dim: 3}, says: "4 values does not divide"},
		{name: "numeric target", content: flatARFF("1,2,0.25\n", "att1", "att2", "yield"), want: "x1 | 0:0.25 [1 2]"},
		{name: "class first", content: flatARFF("2,5,6\n", "class {1,2}", "a1", "a2"), want: "x1 | 0:2 [5 6]"},
		{name: "an id first", content: flatARFF("p,1,2,u\nq,3,4,?\n", "name string", "a1", "a2", "c {u}"),
			want: "x1 | p:u [1 2] | q [3 4]"},
		{name: "chosen label", content: four, options: Options{Label: "t1"}, want: "x1 | 0:1 [2 3 4]"},
		{name: "no label", content: arffSample, options: Options{Label: "none"},
			want: "x1 | 0 [0.5 1.234 2] | 1 [3 4]", says: `left out "target"`},
		{name: "unnumbered names", content: flatARFF("1,2,u\n", "mon", "tue", "c {u}"),
			want: "x1 | 0:u [1 2]", says: "--layout points"},
		{name: "tabs", content: flatARFF("1\t2  u\n", "a1", "a2", "c {u}"), want: "x1 | 0:u [1 2]"},
		{name: "sparse", content: sparseSample, want: "x1 | 0:yes [1.5 0 3] | 1:no [0 2 0] | 2:no [4 5 6]"},
		{name: "a gap", content: replaced(arffSample, "1.234", "?"), says: "line 9: point 1"},
		{name: "a gap filled", content: flatARFF("1,?,3,?\n", "t1", "t2", "t3", "t4"),
			options: Options{Missing: "interpolate"}, want: "x1 | 0 [1 2 3]"},
	})
}

func TestRelationalARFF(t *testing.T) {
	const want = "x1,x2 | 0:up [1 4 2 5 3 6] | 1:down [7 9 8 10]"
	bags := flatARFF(`m1,"1,2\n3,4\n5,6",1`, "name {m1}", "bag relational", "x", "y real\n@end bag", "class {0,1}")
	checkReadings(t, []reading{
		{name: "a channel in each row", content: relationalSample, want: want},
		{name: "a point in each row", content: bags, want: "x,y | m1:1 [1 2 3 4 5 6]"},
		{name: "points chosen", content: replaced(relationalSample, "?", "0"), options: Options{Layout: "points"},
			want: "t1,t2,t3 | 0:up [1 2 3 4 5 6] | 1:down [7 8 0 9 10 0]"},
		{name: "channels chosen", content: bags, options: Options{Layout: "channels"},
			want: "x1,x2,x3 | m1:1 [1 3 5 2 4 6]"},
		{name: "a channel lost", content: replaced(relationalSample, `\n9,10,?`, ""),
			says: "line 10: the path has 1 channel"},
		{name: "a value lost", content: replaced(relationalSample, "5,6", "5"), says: `line 9: row 2 of "bag"`},
		{name: "no end", content: replaced(relationalSample, "@end bag\n", ""), says: "is @end missing?"},
	})
}

func TestARFFTablesOfPoints(t *testing.T) {
	checkReadings(t, []reading{
		{name: "id, date and class", content: pointsSample,
			want: "x,y | a:1 t[1614816000 1614902400] [1 2 3 4] | b:2 t[1614816000 1614902400] [5 6 7 8]",
			says: "--dim 1"},
		{name: "coordinates", content: flatARFF("1.5,2\n3,4.5\n", "x", "y"), want: "x,y | 0 [1.5 2 3 4.5]"},
		{name: "as series", content: flatARFF("1,2\n3,4\n", "x", "y"), options: Options{Dim: 1},
			want: "x1 | 0 [1 2] | 1 [3 4]"},
		{name: "an id that repeats", content: flatARFF("p,1,2\np,3,4\nq,5,6\nq,7,9\n", "id string", "c1", "c2"),
			want: "c1,c2 | p [1 2 3 4] | q [5 6 7 9]"},
		{name: "chosen layout", content: flatARFF("1.5,2\n3,4.5\n", "a", "b"), options: Options{Layout: "points"},
			want: "a,b | 0 [1.5 2 3 4.5]"},
		{name: "chosen channel", content: flatARFF("1.5,2\n3,4.5\n", "a", "b"),
			options: Options{Channels: []string{"b"}}, want: "b | 0 [2 4.5]"},
		{name: "numbered points", content: flatARFF("1,2,3,4,5,6\n", "x1", "y1", "x2", "y2", "x3", "y3"),
			want: "x,y | 0 [1 2 3 4 5 6]"},
	})
}

func TestFaultyARFF(t *testing.T) {
	checkReadings(t, []reading{
		{name: "short row", content: replaced(arffSample, "3,4,", "3,"), says: "line 11: the row has 3 values"},
		{name: "long row", content: replaced(arffSample, "3,4,", "3,4,5,"), says: "line 11: the row has more values"},
		{name: "a word", content: replaced(arffSample, "1.234", "one"), says: `line 9: attribute "att2": "one"`},
		{name: "open quote", content: replaced(arffSample, "up'\n", "up\n"), says: "line 9: the quote"},
		{name: "unknown type", content: replaced(arffSample, "integer", "whole"), says: `line 6: the attribute "att3"`},
		{name: "no rows", content: flatARFF("", "a1", "a2"), says: "no rows follow @data"},
		{name: "no data", content: "@relation r\n@attribute a numeric\n", says: "no @data"},
		{name: "sparse index", content: replaced(sparseSample, "{1 2}", "{4 2}"), says: `line 8: the sparse row has`},
		{name: "sparse row cut short", content: replaced(sparseSample, "{1 2}", "{1 2"), says: "no closing brace"},
		{name: "unknown label", content: arffSample, options: Options{Label: "kind"}, says: `no attribute "kind"`},
	})
}

func TestMonashFiles(t *testing.T) {
	untimed := replaced(tsfSample, "@frequency monthly\n@missing true\n", "")
	checkReadings(t, []reading{
		{name: "the ends of months", content: tsfSample,
			want: "x1 | T1:NSW t[1612051200 1614470400 1617148800] [1.5 2 4] | T2:VIC t[1614816001] [9]"},
		{name: "minutes", content: replaced(tsfSample, "monthly", "10_minutes"), options: Options{Track: "T1"},
			want: "x1 | T1:NSW t[1612051200 1612051800 1612052400] [1.5 2 4]"},
		{name: "unknown frequency", content: replaced(tsfSample, "monthly", "often"),
			want: "x1 | T1:NSW [1.5 2 4] | T2:VIC [9]", says: `the frequency "often" is not known`},
		{name: "told by its colons", content: untimed, want: "x1 | T1:NSW [1.5 2 4] | T2:VIC [9]"},
		{name: "chosen id", content: untimed, options: Options{ID: "state,1", Label: "none"},
			want: "x1 | NSW/T1 [1.5 2 4] | VIC/T2 [9]"},
		{name: "groups",
			content: "@attribute group string\n@attribute series_name string\n@horizon 1\n@data\nG:T:1,2\n",
			want:    "x1 | G/T [1 2]"},
		{name: "missing", content: replaced(tsfSample, ",2,", ",?,"), says: "line 9: point 1"},
		{name: "an attribute lost", content: replaced(tsfSample, "VIC:", ""),
			says: "line 10: the series has 2 attributes"},
	})
}
