package display

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
)

func (p *page) result(result invert.Result, original sigops.Path) {
	p.say("%s", result.Summary())
	p.figure(plotting.Stages(result, original))
	p.say("%s", account(result))
	p.remark("Warning", result.Warnings)
	output.Warned(append(Doubts(result), result.Warnings...))
	if result.Method == invert.Symmetrize && result.Symmetrization != nil {
		p.table(frames.Pieces(result.Symmetrization))
	} else {
		p.table(frames.Stages(result, original))
	}
}

func (p *page) results(results []invert.Result, originals []sigops.Path) {
	p.say("%s", batchSummary(results))
	p.figure(plotting.Results(results, originals))
	p.batchWarnings(results, strconv.Itoa)
	frame, err := frames.Results(results, originals)
	p.table(frame.Drop([]string{"warnings", "stop", "shuffle defect"}), err)
}

// batchWarnings shows each distinct warning once, with the first path that has it.
func (p *page) batchWarnings(results []invert.Result, name func(i int) string) {
	var distinct []string
	paths := map[string][]int{}
	for i, result := range results {
		for _, warning := range result.Warnings {
			if paths[warning] == nil {
				distinct = append(distinct, warning)
			}
			paths[warning] = append(paths[warning], i)
		}
	}
	output.Warned(append(Doubts(results...), distinct...))
	for i, warning := range distinct {
		others := ""
		if len(paths[warning]) > 1 {
			others = fmt.Sprintf(" and %d more", len(paths[warning])-1)
		}
		distinct[i] = fmt.Sprintf("path %s%s: %s", name(paths[warning][0]), others, warning)
	}
	p.remark("Warning", distinct)
}

// data shows what a result restored, without the result.
func (p *page) data(data invert.Data) {
	if data.Path.Len() == 0 {
		p.failed(errors.New("no data was restored: ask for it with invert.Options{Restore: true}"))
		return
	}
	result := invert.Result{Path: data.Path, Data: data}
	figure, err := plotting.Reconstruction(result, sigops.Path{})
	// The first line has a result's scores. Any others say what the figure leaves out.
	_, figure.Title, _ = strings.Cut(strings.TrimSpace(figure.Title), "\n")
	p.figure(figure, err)
	p.table(frames.Reconstruction(result))
}
