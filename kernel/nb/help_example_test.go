package nb_test

import "github.com/sigbook/sigbook/kernel/nb"

func ExampleHelp() {
	nb.Help("path.reverse")
	// Output:
	// sigops.Path.Reverse() Path
	//
	// Reverse returns the path run backwards.
}
