package display

import (
	"cmp"
	"errors"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/plot"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/readnote"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
)

func (p *page) dataset(data datasets.Dataset) {
	summary, err := explore.Summary(data)
	if p.failed(err) {
		return
	}
	p.say("%s", summary.Text)
	if data.Credit != "" {
		p.say("Credit: %s.", strings.TrimSuffix(data.Credit, "."))
	}
	p.remark("Note", readnote.WithoutSize(data.Notes))
	output.Warned(data.Notes)
	if len(data.Tracks) == 1 {
		figure, err := plotting.Path(data.Tracks[0].Path, data.Tracks[0].Strokes...)
		if data.YDown && len(figure.Panels) == 1 {
			figure.Panels[0].Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		}
		p.figure(figure, err)
	} else {
		const perClass = 4
		p.report(explore.Grid(data, perClass))
	}
	p.table(summary.Table, nil)
	p.report(explore.Channels(data))
}

// report takes the results of a function of package explore.
func (p *page) report(report explore.Report, err error) {
	isEmpty := report.Text == "" && len(report.Figure.Panels) == 0 && report.Table.Ncol() == 0
	if err == nil && isEmpty {
		err = cmp.Or(report.Table.Err, errors.New("the report is empty"))
	}
	if p.failed(err) {
		return
	}
	p.say("%s", report.Text)
	if len(report.Figure.Panels) > 0 {
		p.figure(report.Figure, nil)
	}
	p.remark("Warning", report.Warnings)
	output.Warned(report.Warnings)
	if report.Table.Ncol() > 0 || report.Table.Err != nil {
		p.table(report.Table, nil)
	}
}

// reports shows a report, and then another that goes with it unless that is empty.
func (p *page) reports(main, extra explore.Report) {
	p.report(main, nil)
	if len(extra.Figure.Panels) > 0 {
		p.report(extra, nil)
	}
}

// figureOf leaves out a drawing's table of residuals, which says little beside the paths.
func figureOf(drawing explore.Report) explore.Report {
	drawing.Table = dataframe.DataFrame{}
	return drawing
}
