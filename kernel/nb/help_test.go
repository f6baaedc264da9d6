package nb

import (
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/output"
)

func TestHelpListsAndExplainsTheHelpers(t *testing.T) {
	bundles := output.Capture(func() { Help(); Help("nb.keep") })
	if list := bundles[0].Text; !strings.Contains(list, "nb.Show(values...)\n") ||
		!strings.Contains(list, "nb.Keep(compute)\n    computes a value once, for use in every later cell\n") || strings.Contains(list, "nb.Test") {
		t.Errorf("the list is %s", list)
	}
	if page := bundles[1].Text; !strings.HasPrefix(page, "nb.Keep[T any](compute func() T) T\n") || !strings.Contains(page, "var result = nb.Keep(") {
		t.Errorf("the page is %s", page)
	}
	testkit.Refused(t, output.Catch(func() { Help("Kep") }), `no helper "Kep"`)
}
