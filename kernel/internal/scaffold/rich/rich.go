// Package rich shows a cell's last expression as a table or a figure. It is
// apart from package scaffold because it is slow to link.
package rich

import (
	"github.com/sigbook/sigbook/kernel/internal/display"
	"github.com/sigbook/sigbook/kernel/internal/running"
)

// Show makes the values the cell's result, as nb.Show would display them.
func Show(values ...any) {
	bundles, err := display.Bundles(values...)
	if err != nil {
		running.Fail(err)
	}
	running.Send(running.Event{Kind: running.Showed, Bundles: bundles})
}
