package table

// Records is the source for a format that declares its columns apart from its data. The function rows visits
// every row from the start, each time that it is called. The unit, "line" or "row", is what Row.Line counts.
func Records(names []string, unit string, rows func(visit func(Row) error) error, share func() float64) Source {
	return Source{rows: rows, unit: unit, columns: columnsNamed(names), storesNumbers: true, share: share}
}
