package display

import (
	"fmt"
	"math"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
)

// say shows a sentence.
func (p *page) say(format string, args ...any) {
	p.paragraph(output.Paragraph(fmt.Sprintf(format, args...)))
}

// remark shows each sentence after a word such as "Warning", set off by a rule.
func (p *page) remark(kind string, sentences []string) {
	const most = 8 // more would bury the result
	var lines []string
	for _, sentence := range sentences[:min(len(sentences), most)] {
		lines = append(lines, kind+": "+strings.TrimSuffix(sentence, ".")+".")
	}
	if len(sentences) > most {
		lines = append(lines, fmt.Sprintf("… and %d more.", len(sentences)-most))
	}
	p.paragraph(output.Remark(strings.Join(lines, "\n")))
}

func (p *page) paragraph(prose output.Bundle) {
	if prose.Text != "" {
		p.addText(prose.Text+"\n", prose.HTML)
	}
}

// table takes the results of a function of package frames.
func (p *page) table(frame dataframe.DataFrame, err error) {
	if p.failed(err) {
		return
	}
	text, err := frames.Text(frame, p.format)
	if p.failed(err) {
		return
	}
	markup, err := frames.HTML(frame, p.format)
	if !p.failed(err) {
		p.addText(text, markup)
	}
}

// addText joins sentences and tables into one output, since each output costs a
// round trip to the kernel.
func (p *page) addText(text, markup string) {
	if len(p.bundles) == 0 || p.bundles[len(p.bundles)-1].HTML == "" {
		p.bundles = append(p.bundles, output.Bundle{})
	}
	last := &p.bundles[len(p.bundles)-1]
	last.Text += text
	last.HTML += markup
}

// figure takes the results of a function of package plotting. It sends a PNG,
// which unlike an SVG shows in a notebook that is not yet trusted.
func (p *page) figure(figure plotting.Figure, err error) {
	if p.failed(err) {
		return
	}
	picture, err := figure.Encode("png")
	if !p.failed(err) {
		const cssPixelsPerInch = 96
		width := int(math.Round(figure.Width.Dots(cssPixelsPerInch)))
		p.bundles = append(p.bundles, output.Bundle{Text: figure.String(), PNG: picture, Width: width})
	}
}
