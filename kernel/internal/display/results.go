package display

import (
	"fmt"

	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
)

func (p *page) result(result invert.Result, original sigops.Path) {
	p.figure(plotting.Stages(result, original))
	p.say("Verdict: %s, with residual %.2g. The input's shuffle defect is %.2g. Stopped: %s.",
		result.Verdict, result.Residual, result.ShuffleDefect, result.Stop)
	p.remark("Warning", result.Warnings)
	output.Warned(result.Warnings)
	if result.Method == invert.Symmetrize && result.Symmetrization != nil {
		p.table(frames.Pieces(result.Symmetrization))
	} else {
		p.table(frames.Stages(result, original))
	}
}

func (p *page) results(results []invert.Result, originals []sigops.Path) {
	p.figure(plotting.Results(results, originals))
	matched := 0
	var warnings []string
	for i, result := range results {
		if result.Verdict == invert.Matched {
			matched++
		}
		output.Warned(result.Warnings)
		for _, warning := range result.Warnings {
			warnings = append(warnings, fmt.Sprintf("path %d: %s", i, warning))
		}
	}
	p.say("%d of %d matched.", matched, len(results))
	p.remark("Warning", warnings)
	frame, err := frames.Results(results, originals)
	p.table(frame.Drop("warnings"), err)
}
