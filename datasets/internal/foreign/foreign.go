// Package foreign recognises formats that sigbook does not read. Its errors name the format and a
// way to convert it. The commands in them have no long options, which would be taken for sigbook's.
package foreign

import "fmt"

// A format has a name that follows "it is", and advice that is a command to the reader. FILE stands for the file.
type format struct{ name, advice string }

func (f format) Error() string {
	return fmt.Sprintf("it is %s, which sigbook does not read: %s", f.name, f.advice)
}

func run(command string) string { return "convert it with " + command }

func python(code string) string { return run(`python -c "` + code + `"`) }

// pandas gives the advice for an expression whose value is a dataframe.
func pandas(frame string) string {
	return python("import pandas as pd; " + frame + ".to_csv('out.csv', index=False)")
}

func gpsbabel(format string) string {
	return run("gpsbabel -i " + format + " -f FILE -o gpx -F out.gpx")
}

func unpack(command string) string { return "unpack it with " + command }

const (
	geopandas = "import geopandas; geopandas.read_file('FILE').get_coordinates().to_csv('out.csv', index_label='path')"
	saveAsCSV = "save it as .xlsx or as CSV"
	copyTable = "copy its table into a spreadsheet, and save that as CSV"
)
