package foreign

import (
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// XML names a document by its root element. It never returns nil.
func XML(root string) error {
	named := func(name, advice string) format {
		return format{name + " (XML whose root is " + field.Quote(root) + ")", advice}
	}
	switch strings.ToLower(root) {
	case "ink":
		return named("InkML", python("import xml.etree.ElementTree as E; print('stroke,x,y'); "+
			"[print(k, *p.split()[:2], sep=',') for k, t in enumerate(E.parse('FILE').findall('.//{*}trace')) "+
			"for p in t.text.split(',')]")+" > out.csv")
	case "svg":
		return named("SVG", python("import svgpathtools as s; print('path,x,y'); "+
			"[print(k, c.point(i/8).real, c.point(i/8).imag, sep=',') for k, p in enumerate(s.svg2paths('FILE')[0]) "+
			"for c in p for i in range(9)]")+" > out.csv")
	case "kml":
		return named("KML", gpsbabel("kml"))
	case "trainingcenterdatabase":
		return named("TCX", gpsbabel("gtrnctr"))
	case "workbook":
		return named("an Excel 2003 workbook", saveAsCSV)
	case "html", "head", "body", "table":
		return HTML()
	}
	return format{"XML whose root is " + field.Quote(root),
		"if it has an element for each point, " + pandas("pd.read_xml('FILE', parser='etree')")}
}

// HTML names a web page.
func HTML() error {
	return format{"an HTML page", "if a download gave it, fetch the raw file; for a table in it, " +
		pandas("pd.read_html('FILE')[0]")}
}

// JSON names JSON that holds no sketches, by its first characters. It never returns nil.
func JSON(head string, severalValues bool) error {
	const name = `JSON with no "drawing" of Quick, Draw!`
	switch {
	case strings.Contains(head, `"type"`) && strings.Contains(head, `"coordinates"`),
		strings.Contains(head, `"FeatureCollection"`):
		return format{"GeoJSON", python(geopandas)}
	case severalValues:
		return format{name, "if each line is a point, " + pandas("pd.read_json('FILE', lines=True)")}
	case strings.HasPrefix(strings.Join(strings.Fields(head), ""), "[["):
		return format{name, python("import json, numpy; numpy.save('out.npy', json.load(open('FILE')))")}
	}
	return format{name, "if it lists points or columns, " + pandas("pd.read_json('FILE')")}
}
