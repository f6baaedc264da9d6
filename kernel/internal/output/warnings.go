package output

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/sigbook/sigbook/kernel/internal/running"
)

// mostWarnings keeps a loop over many results from burying its output.
const mostWarnings = 3

var warnings struct {
	sync.Mutex
	// pending are the distinct warnings that nothing has shown yet.
	pending []string
	known   map[string]bool
	atEnd   sync.Once
}

// Warn makes sure that the reader sees some warnings. They are shown when the
// cell ends, unless it has shown them with their result by then. Without
// sigbook's front they are left to the result.
func Warn(sentences []string) {
	if !running.Active() || running.Computing != nil && running.Computing.Repeated {
		return
	}
	warnings.Lock()
	defer warnings.Unlock()
	if warnings.known == nil {
		warnings.known = map[string]bool{}
	}
	warnings.atEnd.Do(func() { running.AtEnd(showWarnings) })
	for _, sentence := range sentences {
		if !warnings.known[sentence] {
			warnings.known[sentence] = true
			warnings.pending = append(warnings.pending, sentence)
		}
	}
}

// Warned records that some warnings are being shown.
func Warned(sentences []string) {
	warnings.Lock()
	defer warnings.Unlock()
	warnings.pending = slices.DeleteFunc(warnings.pending, func(sentence string) bool {
		return slices.Contains(sentences, sentence)
	})
}

// WithOwnWarnings runs f, and shows its warnings when it ends, in place of when the cell does.
func WithOwnWarnings(f func()) {
	warnings.Lock()
	pending, known := warnings.pending, warnings.known
	warnings.pending, warnings.known = nil, nil
	warnings.Unlock()
	defer func() {
		warnings.Lock()
		defer warnings.Unlock()
		warnings.pending, warnings.known = pending, known
	}()
	f()
	showWarnings()
}

func showWarnings() {
	warnings.Lock()
	pending := warnings.pending
	warnings.Unlock()
	var lines []string
	for _, sentence := range pending[:min(len(pending), mostWarnings)] {
		lines = append(lines, "Warning: "+strings.TrimSuffix(sentence, ".")+".")
	}
	if len(pending) > mostWarnings {
		more := len(pending) - mostWarnings
		lines = append(lines, fmt.Sprintf("… and %d more, which are in the results' Warnings.", more))
	}
	if len(lines) > 0 {
		Show(Remark(strings.Join(lines, "\n")))
	}
}
