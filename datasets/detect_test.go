package datasets

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestOtherFormatsAreNamed(t *testing.T) {
	zeros := strings.Repeat("\x00", 300)
	for _, c := range []struct{ content, name, advice string }{
		{"<ink>\n<trace>1 2, 3 4</trace>\n</ink>\n", "InkML", "ElementTree"},
		{`<svg xmlns="http://www.w3.org/2000/svg"><path d="M 1`, "SVG", "svgpathtools"},
		{"<?xml version='1.0'?>\n<!-- mine -->\n<k:kml/>", "KML", "gpsbabel -i kml"},
		{encoded("<kml>\n</kml>\n", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "KML", "gpsbabel"},
		{zipped("doc.kml", "<kml/>", "a.png", ""), "KMZ", "unzip"},
		{"<TrainingCenterDatabase></TrainingCenterDatabase>", "TCX", "gtrnctr"},
		{"<points><p x='1'/></points>", `XML whose root is "points"`, "read_xml"},
		{"<!DOCTYPE html>\n<title>404</title>", "HTML", "read_html"},
		{"[[0.5, NaN],\n [1, 2]]", "JSON", "numpy.save"},
		{"[\n  {\"x\": 1}\n]", "JSON", "read_json('FILE')"},
		{"[1.5, 2, 3]", "JSON", "read_json('FILE')"},
		{"{\"x\":1}\n{\"x\":2}\n", "JSON", "lines=True"},
		{`{"type":"LineString","coordinates":[[1,2]]}`, "GeoJSON", "geopandas"},
		{"MATLAB 5.0 MAT-file, Platform: posix" + zeros, "MATLAB", "loadmat"},
		{"MATLAB 7.3 MAT-file" + zeros, "7.3", "h5py"},
		{"\x89HDF\r\n\x1a\n" + zeros, "HDF5", "h5py"},
		{"CDF\x01" + zeros, "NetCDF", "xarray"},
		{"ARROW1\x00\x00", "Feather", "read_feather"},
		{gzipped("\x80\x04\x95" + zeros), "pickle", "only if you trust it"},
		{"SQLite format 3\x00", "SQLite", "read_sql"},
		{zipped("mimetype", "", "content.xml", ""), ".ods", "save it as"},
		{"\x0e\x10\x01\x02\x00\x00\x00\x00.FIT", "FIT", "garmin_fit"},
		{"\x02\x50" + zeros, "C3D", "ezc3d"},
		{"RIFF\x24\x00\x00\x00WAVE" + strings.Repeat("a\x00", 99), "WAV", "wavfile"},
		{"\xff\xd8\xff\xe0\x00", "JPEG", "pixels"},
		{"%PDF-1.7\n1 0 obj\n", "PDF", "CSV"},
		{"BZh91AY&SY\x01", "bzip2", "bzip2 -dk"},
		{"\xfd7zXZ\x00", "xz", "xz -dk"},
		{"\x28\xb5\x2f\xfd\x04", "zstd", "zstd -d"},
		{"7z\xbc\xaf\x27\x1c", "7z", "7z x"},
		{gzipped("a.csv" + zeros[:252] + "ustar\x0000"), "tar", "tar -xf"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := readText(c.content, Options{})
			testkit.Refused(t, err, c.name, c.advice)
			_, err = ReadSignatures(strings.NewReader(c.content), "test")
			testkit.Refused(t, err, c.name)
		})
	}
}

func TestTablesThatStartLikeOtherFormats(t *testing.T) {
	var readings []reading
	for _, name := range []string{
		"<TICKER>", "<svg>", "BZh", "BZh91AY&SY", "BM", "GIF89a", "RIFF", "CDF", "ID3", "fLaC", "ARROW1", "ORC",
		"MATLAB 5.0 MAT-file", "[s]", "[1] a", "@relation",
	} {
		readings = append(readings, reading{name: name, content: name + ",x\n1.5,2\n3,5.5\n",
			want: name + ",x | 0 [1.5 2 3 5.5]"})
	}
	const want = "x,y | 0 [0.5 2 1 4.5]"
	checkReadings(t, append(readings,
		reading{name: "a title in tags", content: "<b>Run 1</b>\n" + corner(1), want: want},
		reading{name: "a section", content: "[1]\n" + corner(1), want: want},
		reading{name: "one column", content: "<CLOSE>\n1.5\n3\n", want: "<CLOSE> | 0 [1.5 3]"},
	))
}
