// Package output carries a cell's displays to the notebook's front end, and
// ends a cell that cannot go on.
package output

import (
	"encoding/gob"
	"fmt"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/sigbook/sigbook/kernel/internal/running"
)

// A Bundle is one output in several forms.
type Bundle = running.Bundle

var (
	mutex sync.Mutex
	// captured collects bundles in place of the front end, during Capture.
	captured *capture
)

func init() { gob.Register(map[string]any{}) }

// Show adds an output to the cell, after whatever the cell has printed, and
// returns once the kernel has it. Outside a notebook it prints the text.
func Show(bundle Bundle) {
	mutex.Lock()
	defer mutex.Unlock()
	switch {
	case captured != nil:
		captured.add(bundle)
	case gonbui.IsNotebook:
		send(displayData(bundle))
	default:
		fmt.Println(strings.TrimSuffix(bundle.Text, "\n"))
	}
}

// Ask sends the front a display of a MIME type that stands for a request. Any
// other kernel would not know it, so there it does nothing and returns false.
func Ask(mime string) bool {
	if !running.Active() {
		return false
	}
	mutex.Lock()
	defer mutex.Unlock()
	send(&protocol.DisplayData{Data: map[protocol.MIMEType]any{protocol.MIMEType(mime): ""}})
	return true
}

func displayData(bundle Bundle) *protocol.DisplayData {
	forms, metadata := bundle.MIME()
	data := &protocol.DisplayData{Data: map[protocol.MIMEType]any{}, Metadata: metadata}
	for mime, form := range forms {
		data.Data[protocol.MIMEType(mime)] = form
	}
	return data
}

// send waits for the kernel, which drops what is still in the pipe when the cell exits.
func send(data *protocol.DisplayData) {
	awaitPrinted()
	gonbui.SendData(data)
	gonbui.Sync()
}
