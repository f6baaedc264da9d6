package nb

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"html"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/output"
)

// sources gives Help the doc comments, so that it cannot fall behind them.
//
//go:embed *.go
var sources embed.FS

const primer = `Statements go after a line with %%. Declarations go before it, and last for later cells.
Packages need no import. Tab completes a name, and Shift-Tab explains it.
nb.Help("Keep") says more about one helper, and %help lists the kernel's own commands.`

// Help lists the helpers, or explains those that are named.
//
//	nb.Help("Keep")
func Help(names ...string) {
	all := helpers()
	if len(names) == 0 {
		output.Show(overview(all))
	}
	for _, name := range names {
		i := slices.IndexFunc(all, func(h helper) bool { return strings.EqualFold(h.name, strings.TrimPrefix(name, "nb.")) })
		if i < 0 {
			check(fmt.Errorf("nb has no helper %q; nb.Help() lists them", name))
		}
		output.Show(output.Bundle{Text: "nb." + all[i].signature + "\n\n" + all[i].doc})
	}
}

type helper struct {
	name, signature, doc string
	parameters           []string
}

// helpers returns the exported functions, by name.
func helpers() (all []helper) {
	for _, entry := range must(sources.ReadDir(".")) {
		if strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		text := must(sources.ReadFile(entry.Name()))
		file := must(parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments))
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.IsExported() {
				signature := text[f.Name.Pos()-file.FileStart : f.Type.End()-file.FileStart]
				all = append(all, helper{f.Name.Name, string(signature), f.Doc.Text(), parameters(f.Type)})
			}
		}
	}
	slices.SortFunc(all, func(a, b helper) int { return strings.Compare(a.name, b.name) })
	return all
}

func parameters(function *ast.FuncType) (names []string) {
	for _, field := range function.Params.List {
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
		if _, variadic := field.Type.(*ast.Ellipsis); variadic {
			names[len(names)-1] += "..."
		}
	}
	return names
}

func overview(all []helper) output.Bundle {
	var page, text strings.Builder
	page.WriteString(`<div class="tex2jax_ignore mathjax_ignore"><table style="margin-left:0">`)
	for _, h := range all {
		call := fmt.Sprintf("nb.%s(%s)", h.name, strings.Join(h.parameters, ", "))
		sentence, _, _ := strings.Cut(strings.Join(strings.Fields(h.doc), " ")+" ", ". ")
		sentence = strings.TrimPrefix(sentence, h.name+" ")
		fmt.Fprintf(&text, "%s\n    %s\n", call, sentence)
		fmt.Fprintf(&page, `<tr><td style="text-align:left"><code>%s</code></td><td style="text-align:left">%s</td></tr>`,
			html.EscapeString(call), html.EscapeString(sentence))
	}
	fmt.Fprintf(&page, "</table><p>%s</p></div>", strings.ReplaceAll(html.EscapeString(primer), "\n", "<br>"))
	return output.Bundle{Text: text.String() + "\n" + primer, HTML: page.String()}
}
