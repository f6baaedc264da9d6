package datasets

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

// corner is a table whose path ends at (end, 4.5).
func corner(end int) string { return fmt.Sprintf("x,y\n0.5,2\n%d,4.5\n", end) }

// enterFolder makes a folder the working one, with files that are given as a name and its content in turn.
func enterFolder(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		testkit.Must(0, os.MkdirAll(filepath.Dir(files[i]), 0o700))
		testkit.Must(0, os.WriteFile(files[i], []byte(files[i+1]), 0o600))
	}
}

func gestures() []string {
	return []string{
		"data/wave/take10.csv", corner(3), "data/wave/take2.csv", corner(2), "data/Circle/b.csv.gz", gzipped(corner(1)),
		"data/README", "Gestures.", "data/wave/.take2.csv", "\x00", "data/.git/HEAD", "ref", "data/about.txt", "Mine.",
		"__MACOSX/data/._wave", "\x00", "data/wave/Thumbs.db", "\x00",
	}
}

const gesturePaths = "x,y | b:Circle [0.5 2 1 4.5] | take2:wave [0.5 2 2 4.5] | take10:wave [0.5 2 3 4.5]"

func TestFoldersPatternsAndArchivesReadAlike(t *testing.T) {
	enterFolder(t, append(gestures(), "data.zip", zipped(gestures()...))...)
	for _, files := range [][]string{
		{"data"}, {"data/"}, {"data.zip"}, {"data/*/*"}, {"data/**/*.csv*"}, {"data/*/"},
		{"data/README", "data/wave", testkit.Must(filepath.Abs("data/Circle")), "data/wave/take2.csv"},
		{"data/wave/take10.csv", "data/wave/take2.csv", "data/Circle/b.csv.gz"},
	} {
		t.Run(strings.Join(files, " "), func(t *testing.T) {
			data, err := ScanFiles(t.Context(), files, Options{}, nil)
			reading{want: gesturePaths, says: "the labels from their folders"}.check(t, data, err)
		})
	}
	data, err := Load("data")
	const skipped = `2 other files, judging by name: "data/about.txt", "data/README"`
	reading{want: gesturePaths, says: skipped}.check(t, data, err)
}

// A folderReading is some files and what must come of them, both in a folder and in an archive.
type folderReading struct {
	files []string
	reading
}

func checkFolders(t *testing.T, readings map[string]folderReading) {
	for name, r := range readings {
		t.Run(name, func(t *testing.T) {
			enterFolder(t, r.files...)
			data, err := Load(".", r.options)
			r.check(t, data, err)
			data, err = readText(zipped(r.files...), r.options)
			r.check(t, data, err)
		})
	}
}

func TestFilesGiveIDsAndLabels(t *testing.T) {
	one, two := corner(1), corner(2)
	both := func(first, second string) string {
		return "x,y | " + first + " [0.5 2 1 4.5] | " + second + " [0.5 2 2 4.5]"
	}
	classes := []string{"p/a.ts", "@classLabel true up\n@data\n1,2:up\n", "q/b.ts", "@data\n3,4\n"}
	checkFolders(t, map[string]folderReading{
		"no subfolders": {[]string{"a.csv", one, "b.tsv", replaced(two, ",", "\t")},
			reading{want: both("a", "b")}},
		"one name twice":       {[]string{"p/1.txt", one, "q/1.txt", two}, reading{want: both("p/1:p", "q/1:q")}},
		"one stem twice":       {[]string{"a.csv", one, "a.tsv", two}, reading{want: both("a.csv", "a.tsv")}},
		"a shared last folder": {[]string{"p/log/a.plt", one, "q/log/b.plt", two}, reading{want: both("a:p", "b:q")}},
		"splits above classes": {[]string{"test/p/a", one, "train/q/b", two}, reading{want: both("a:p", "b:q")}},
		"several paths in a file": {[]string{"a.csv", "id,x,y\np,1,2\np,3,5\nq,5,6\nq,7,9\n", "b.csv", two},
			reading{want: "x,y | a/p [1 2 3 5] | a/q [5 6 7 9] | b [0.5 2 2 4.5]"}},
		"labels of their own": {classes, reading{want: "x1 | a:up [1 2] | b:q [3 4]", says: "--label none"}},
		"labels of the folders": {classes,
			reading{options: Options{Label: "none"}, want: "x1 | a:p [1 2] | b:q [3 4]"}},
		"copies in other formats": {append(classes, "p/a.arff", arffSample, "p/a.txt", "1 2 3"),
			reading{want: "x1 | a:up [1 2] | b:q [3 4]", says: "2 other files"}},
		"arrays": {[]string{"p/a.npy", array([]int{2, 1}, 1, 2), "q/b.npy", array([]int{2, 1}, 3, 4)},
			reading{options: Options{Layout: "channels"}, want: "x1,x2 | a:p [1 2] | b:q [3 4]"}},
		"one track": {[]string{"a.csv", "x,y\n1,\n", "b.csv", two},
			reading{options: Options{Track: "b"}, want: "x,y | b [0.5 2 2 4.5]"}},
		"one label": {[]string{"p/a.csv", one, "q/b.csv", two},
			reading{options: Options{Track: "q"}, want: "x,y | b:q [0.5 2 2 4.5]"}},
		"gaps": {[]string{"a.csv", one + "7,\n", "b.csv", two + "8,\n"},
			reading{options: Options{Missing: "drop"}, want: both("a", "b"), says: "dropped 2 points"}},
		"a faulty file": {[]string{"a.csv", one, "q/b.csv", two + "8,\n"}, reading{says: "q/b.csv: line 4"}},
		"an empty file": {[]string{"a.csv", one, "b.csv", ""}, reading{says: "b.csv: the file is empty"}},
		"only pictures": {[]string{"a.svg", "<svg/>", "b.svg", "<svg/>"}, reading{says: "a.svg: it is SVG"}},
	})
}

func TestChannelsOfFilesAreMatchedOrRefused(t *testing.T) {
	beside := func(content string) []string { return []string{"a.csv", corner(1), "b.csv", content} }
	const want = "x,y | a [0.5 2 1 4.5] | b [1.5 7 3 2.5]"
	checkFolders(t, map[string]folderReading{
		"another order": {beside("y,x\n7,1.5\n2.5,3\n"), reading{want: want, says: "b.csv: took the first file's"}},
		"another case":  {beside("X,Y\n1.5,7\n3,2.5\n"), reading{want: want}},
		"one more":      {beside("x,z,y\n1.5,0.5,7\n3,9,2.5\n"), reading{want: want, says: `"x", "z", "y"`}},
		"one fewer":     {beside("x\n1.5\n3\n"), reading{says: `b.csv: it has the channels "x", but a.csv has`}},
		"other names":   {beside("u,v\n1.5,7\n3,2.5\n"), reading{says: "--channels"}},
		"no names":      {beside("1.5,7\n3,2.5\n"), reading{says: "2 unnamed channels"}},
		"by number": {beside("u,v\n1.5,7\n3,2.5\n"),
			reading{options: Options{Channels: []string{"1", "2"}}, want: want, says: `"u", "v" for`}},
	})
}

func TestAnArchiveOfOneFileReadsAsThatFile(t *testing.T) {
	checkReadings(t, []reading{
		{name: "table",
			content: zipped("d/", "", "d/a.csv", tidy, "__MACOSX/d/._a.csv", "\x00", "ReadMe.txt", "Hello."),
			want:    tidyPaths, says: "ReadMe.txt"},
		{name: "named format", content: zipped("a.csv", tidy), options: Options{Format: "csv"}, want: tidyPaths},
		{name: "workbook", content: zipped("a.xlsx", fixture("pandas.xlsx")), options: Options{Sheet: "Data"},
			want: tidyPaths},
		{name: "chosen", content: zipped("d/a.csv", tidy, "d/b.csv", "1"), options: Options{Sheet: "a.csv"},
			want: tidyPaths},
		{name: "a fault", content: zipped("a.csv", "x,y\n1,2\n3,\n"), says: "test: a.csv: line 3"},
		{name: "nothing", content: zipped(), says: "holds no files"},
		{name: "nested", content: zipped("a.zip", zipped("a.csv", tidy)), says: "within another"},
		{name: "nested among others", content: zipped("a.csv", tidy, "b.zip", zipped("a.csv", tidy)),
			says: "b.zip: it is a zip archive within another"},
	})
	table := testkit.Must(ReadSignatures(strings.NewReader(zipped("s.csv", "path,S(1),S(2)\n0,1.5,2\n")), "test"))
	testkit.Near(t, "the signature", table.Rows[0], []float64{1.5, 2}, 0)
	_, err := ReadSignatures(strings.NewReader(zipped("a.csv", "1", "b.csv", "2")), "test")
	testkit.Refused(t, err, "holds 2 files")
}

func TestManyFilesStreamWithFewNotes(t *testing.T) {
	const count = 200
	var files []string
	for i := range count {
		files = append(files, fmt.Sprint(i, ".csv"), corner(1)+strings.Repeat("1,4.5\n", i)+"\n2,3\n")
	}
	enterFolder(t, files...)
	var shares []float64
	options := Options{Progress: func(done, total int) { shares = append(shares, float64(done)/float64(total)) }}
	next := 0
	data := testkit.Must(ScanFiles(t.Context(), []string{"."}, options, func(track Track) error {
		if track.ID != fmt.Sprint(next) {
			t.Errorf("path %d is %s", next, track.ID)
		}
		next++
		return nil
	}))
	if next != count || data.Tracks != nil || len(shares) < count/2 || !slices.IsSorted(shares) {
		t.Errorf("visited %d, kept %d, and reported %v", next, len(data.Tracks), shares)
	}
	notes := strings.Join(data.Notes, "\n")
	if len(data.Notes) > 6 || !strings.Contains(notes, "0.csv, and likewise 199 other files: skipped the empty rows") {
		t.Errorf("the notes are %s", notes)
	}

	stop := errors.New("enough")
	_, err := ScanFiles(t.Context(), []string{"."}, Options{}, func(Track) error { return stop })
	if err.Error() != stop.Error() {
		t.Errorf("the visitor's error became %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = ScanFiles(ctx, []string{"."}, Options{}, func(Track) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}
}

func TestOddNamesAndLinks(t *testing.T) {
	enterFolder(t, "run[1].csv", corner(1), "run1.csv", corner(2), "data/p/a.csv", corner(3))
	data, err := Load("run[1].csv")
	reading{want: "x,y | 0 [0.5 2 1 4.5]"}.check(t, data, err)

	testkit.Must(0, os.Symlink("..", "data/p/up"))
	data, err = Load("data")
	reading{want: "x,y | a:p [0.5 2 3 4.5]", says: "data/p/up"}.check(t, data, err)

	_, err = Load("data/*.tsv")
	testkit.Refused(t, err, "cannot read data/*.tsv", "matches")
	if !errors.Is(err, os.ErrNotExist) {
		t.Errorf("%v does not wrap ErrNotExist", err)
	}
	_, err = ScanFiles(t.Context(), nil, Options{}, nil)
	testkit.Refused(t, err, "no files")
}
