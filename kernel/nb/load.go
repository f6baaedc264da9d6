package nb

import "github.com/sigbook/sigbook/datasets"

// Load reads a file of paths: a table, NumPy, .ts, ARFF, .tsf, UNIPEN, Quick, Draw! or GPX. A folder, a zip
// or a pattern such as "gestures/*/*.csv" gives a path for each file, labelled by its subfolder.
// [Show] of the dataset says what was guessed, and the options overrule it.
//
//	storms := nb.Load("storms.csv", datasets.Options{Channels: []string{"longitude", "latitude"}})
func Load(file string, options ...datasets.Options) datasets.Dataset {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Reading "+file)()
	return must(datasets.Load(file, chosen))
}
