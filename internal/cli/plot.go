package cli

import (
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// checkPlot refuses, before the work, a figure that could not be saved. An empty
// name asks for none.
func checkPlot(name string) error {
	if name == "" {
		return nil
	}
	if err := checkWritable(name); err != nil {
		return err
	}
	return plotting.CheckFileName(name)
}

// savePlot draws the results, over their originals unless that is nil. The panels are
// numbered, unless id is not nil and gives each row another name.
func savePlot(name string, results []invert.Result, originals []sigops.Path, id func(row int) string) error {
	if name == "" {
		return nil
	}
	figure, err := plotting.Results(results, originals)
	if err != nil {
		return err
	}
	for row := 0; id != nil && len(results) > 1 && row < min(len(results), len(figure.Panels)); row++ {
		title := &figure.Panels[row].Title
		title.Text = strings.Replace(title.Text, strconv.Itoa(row), id(row), 1)
	}
	return figure.Save(name)
}
