package table

import "github.com/sigbook/sigbook/datasets/internal/input"

// isPLT recognises OziExplorer's track files, which GeoLife uses too, by their first line and their width.
func isPLT(title Row, width int) bool {
	return width == len(pltColumns()) && input.HasAnyPrefix(title.Fields[0], "Geolife trajectory", "OziExplorer Track")
}

// pltColumns gives the columns that the format fixes, and that its files do not name.
func pltColumns() []Column {
	return []Column{
		{Name: "latitude"}, {Name: "longitude"},
		{Name: "code", Aside: true}, {Name: "altitude", Aside: true}, {Name: "days", Aside: true},
		{Name: "date"}, {Name: "time"},
	}
}
