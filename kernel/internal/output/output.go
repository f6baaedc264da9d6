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
)

// A Bundle is one output in several forms, of which a front end shows the
// richest that it can: HTML, then SVG, PNG and Text. Empty forms are left out.
type Bundle struct {
	Text string
	HTML string
	SVG  string
	PNG  []byte
	// Width is the width at which to show the PNG, in CSS pixels. Zero means its own.
	Width int
}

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
		send(bundle.displayData())
	default:
		fmt.Println(strings.TrimSuffix(bundle.Text, "\n"))
	}
}

func (b Bundle) displayData() *protocol.DisplayData {
	data := &protocol.DisplayData{Data: map[protocol.MIMEType]any{protocol.MIMETextPlain: b.Text}}
	if b.HTML != "" {
		data.Data[protocol.MIMETextHTML] = b.HTML
	}
	if b.SVG != "" {
		data.Data[protocol.MIMEImageSVG] = b.SVG
	}
	if len(b.PNG) > 0 {
		data.Data[protocol.MIMEImagePNG] = b.PNG
		if b.Width > 0 {
			data.Metadata = map[string]any{string(protocol.MIMEImagePNG): map[string]any{"width": b.Width}}
		}
	}
	return data
}

// send waits for the kernel, which drops what is still in the pipe when the cell exits.
func send(data *protocol.DisplayData) {
	awaitPrinted()
	gonbui.SendData(data)
	gonbui.Sync()
}
