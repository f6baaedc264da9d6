package nb

import (
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/readnote"
	"github.com/sigbook/sigbook/kernel/internal/output"
)

// Load reads a file of paths: a table, NumPy, .ts, ARFF, .tsf, UNIPEN, Quick, Draw! or GPX. A folder, a zip
// or a pattern such as "gestures/*/*.csv" gives a path for each file, labelled by its subfolder.
// [Show] of the dataset says what was guessed, and the options overrule it. A guess that
// could go another way gets a warning.
//
//	storms := nb.Load("storms.csv", datasets.Options{Channels: []string{"longitude", "latitude"}})
func Load(file string, options ...datasets.Options) datasets.Dataset {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Reading "+file)()
	data, err := datasets.Load(file, chosen)
	if err != nil && len(data.Notes) > 0 {
		output.Show(output.Remark("Note: " + strings.Join(data.Notes, ".\nNote: ") + "."))
	}
	check(err)
	output.Warn(readnote.Doubts(data.Notes))
	return data
}
