package nb

import (
	"path/filepath"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/output"
)

func TestHelpListsAndExplainsTheHelpers(t *testing.T) {
	shows(t, func() { Help() },
		"nb.Show(values...)\n    displays each value", "window\n    computes the signatures", "last for later cells")
	shows(t, func() { Help("nb.keep", "augment") }, "nb.Keep[T any](compute func() T) T\n", "augment.Time()")
	testkit.Refused(t, output.Catch(func() { Help("Kep") }), `"Kep"`, "nb.Keep")
}

func TestHelpLooksInTheModuleOfTheCells(t *testing.T) {
	module := testkit.Must(filepath.Abs("../.."))
	t.Chdir(t.TempDir())
	t.Setenv("GONB_TMP_DIR", "")
	shows(t, func() { Help("Curve") }, "linspace")
	testkit.Refused(t, output.Catch(func() { Help("augment") }), "cannot read package augment")
	t.Setenv("GONB_TMP_DIR", module)
	shows(t, func() { Help("augment") }, "augment.Time()")
}
