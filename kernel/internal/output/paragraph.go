package output

import (
	"html"
	"strings"
)

// Paragraph returns sentences as prose, which wraps between words and is never read as markup.
func Paragraph(text string) Bundle { return paragraph("", text) }

// Remark is a Paragraph that is set off by a rule, as for warnings.
func Remark(text string) Bundle {
	return paragraph(";border-left:3px solid #e69f00;padding-left:0.6em", text)
}

func paragraph(style, text string) Bundle {
	markup := strings.ReplaceAll(html.EscapeString(text), "\n", "<br>")
	return Bundle{
		Text: text,
		HTML: `<p class="tex2jax_ignore mathjax_ignore" style="margin:0.3em 0` + style + `">` + markup + "</p>",
	}
}
