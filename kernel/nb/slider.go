package nb

import (
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/output"
)

// mostViews keeps a slider from swelling its notebook past what a browser opens.
const mostViews = 200

// slide shows the view that the control points at, and its value. It needs no
// element ids, so a notebook's outputs are the same in every run.
const slide = `const views = this.closest('.sigbook-slider').lastElementChild.children;` +
	`[...views].forEach((view, i) => view.style.display = i == this.value ? '' : 'none');` +
	`this.nextElementSibling.textContent = views[this.value].dataset.label;`

// keepKeys hides the control's keys from JupyterLab, which would move to another
// cell or fold a heading. The attribute data-lm-suppress-shortcuts would do so
// too, but would also turn off every other shortcut, such as that for saving.
const keepKeys = `if (/^(Arrow|Home|End|Page)/.test(event.key)) event.stopPropagation();`

// takeFocus is for browsers in which a click on the control does not focus it.
const takeFocus = `this.focus();`

// Slider shows a control that steps through values, with what draw shows or
// prints for each.
//
//	nb.Slider("k", []int{2, 4, 8}, func(k int) {
//		nb.Show(nb.Symmetrize(path, k), path)
//	})
//
// Every view is drawn at once, so the control needs no kernel: it works in a
// saved notebook and an exported page. It starts at the last value, which is
// also all that shows where scripts do not run. After a click, the arrow keys,
// Home and End move it too.
func Slider[T any](name string, values []T, draw func(T)) {
	switch {
	case draw == nil:
		check(errors.New("nb.Slider needs a function that shows one value"))
	case len(values) == 0 || len(values) > mostViews:
		check(fmt.Errorf("nb.Slider takes from 1 to %d values, and got %d", mostViews, len(values)))
	}
	report, finish := progress("Drawing each " + name)
	views := make([]sliderView, len(values))
	for i, value := range values {
		report(i, len(values))
		// A warning under the control would seem to be about every view.
		bundles := output.Capture(func() { output.WithOwnWarnings(func() { draw(value) }) })
		views[i] = sliderView{fmt.Sprint(name, " = ", value), bundles}
	}
	finish()
	output.Show(sliderBundle(name, views))
}

// A sliderView is what the control shows at one of its values.
type sliderView struct {
	label   string
	bundles []output.Bundle
}

func sliderBundle(name string, views []sliderView) output.Bundle {
	last := len(views) - 1
	var page, text strings.Builder
	fmt.Fprintf(&page, `<div class="sigbook-slider"><div class="tex2jax_ignore mathjax_ignore" style="margin:0.4em 0">`+
		`<input type="range" min="0" max="%d" value="%[1]d" autocomplete="off" aria-label="%s" `+
		`style="width:16em;margin-right:1em;vertical-align:middle" `+
		`oninput="%s" onkeydown="%s" onclick="%s"><b>%s</b></div><div>`,
		last, html.EscapeString(name), html.EscapeString(slide), html.EscapeString(keepKeys), takeFocus,
		html.EscapeString(views[last].label))
	for i, view := range views {
		hidden := ` style="display:none"`
		if i == last {
			hidden = ""
		}
		fmt.Fprintf(&page, `<div data-label="%s"%s>`, html.EscapeString(view.label), hidden)
		fmt.Fprintln(&text, view.label)
		for _, bundle := range view.bundles {
			page.WriteString(asHTML(bundle))
			fmt.Fprintln(&text, strings.TrimSuffix(bundle.Text, "\n"))
		}
		page.WriteString("</div>")
	}
	page.WriteString("</div></div>")
	return output.Bundle{Text: text.String(), HTML: page.String()}
}

// asHTML returns a bundle's richest form, to stand inside other HTML. Of two
// images it takes the PNG, which alone passes the sanitizers of untrusted pages.
func asHTML(bundle output.Bundle) string {
	image := func(mime string, content []byte, width int) string {
		size := ""
		if width > 0 {
			size = fmt.Sprintf(` width="%d"`, width)
		}
		return fmt.Sprintf(`<div><img alt="%s"%s style="max-width:100%%;height:auto" src="data:%s;base64,%s"></div>`,
			html.EscapeString(bundle.Text), size, mime, base64.StdEncoding.EncodeToString(content))
	}
	switch {
	case bundle.HTML != "":
		return bundle.HTML
	case len(bundle.PNG) > 0:
		return image("image/png", bundle.PNG, bundle.Width)
	case bundle.SVG != "":
		return image("image/svg+xml", []byte(bundle.SVG), 0)
	}
	const opening = `<pre class="tex2jax_ignore mathjax_ignore" style="margin:0.4em 0">`
	return opening + html.EscapeString(bundle.Text) + "</pre>"
}
