package notebook

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// An edit replaces a stretch of the composition. One may lie within another.
type edit struct {
	from, to token.Pos
	text     string
}

// edited returns a stretch of the composition, given by offsets, with the
// outermost of the edits that lie in it. The rest of the text keeps its places.
func (d *draft) edited(start, end int, edits []edit) string {
	whole := d.whole
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(min(a.to-a.from, 1), min(b.to-b.from, 1)))
	})
	var text strings.Builder
	for _, e := range edits {
		from, to := int(e.from-whole.base), int(e.to-whole.base)
		if from < start || to > end || from == end {
			continue
		}
		text.WriteString(whole.source[start:from] + e.text + d.place(e.to).Directive())
		start = to
	}
	return text.String() + whole.source[start:end]
}

func isUnusedVariable(err types.Error) bool {
	return err.Soft && strings.Contains(err.Msg, "declared and not used")
}

// useVariables returns the edits that use each unused variable, so that the compiler accepts it.
func (d *draft) useVariables() (edits []edit) {
	for _, err := range d.checked.errors {
		if !isUnusedVariable(err) || d.whole.partAt(err.Pos) == nil {
			continue
		}
		stack := d.whole.enclosing(err.Pos)
		edits = append(edits, use(stack[len(stack)-1].(*ast.Ident).Name, stack))
	}
	return edits
}

// use returns an edit that reads a variable as soon as it is in scope. The stack leads to its declaration.
func use(name string, stack []ast.Node) edit {
	insert := func(pos token.Pos, text string) edit { return edit{pos, pos, text} }
	read := " _ = " + name + ";"
	for i := len(stack) - 2; ; i-- {
		var clauses *ast.BlockStmt
		switch parent := stack[i].(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.LabeledStmt:
			return insert(stack[i+1].End(), "; _ = "+name)
		case *ast.CommClause:
			if parent.Comm == stack[i+1] {
				return insert(parent.Colon+1, read)
			}
			return insert(stack[i+1].End(), "; _ = "+name)
		case *ast.IfStmt:
			return insert(parent.Body.Lbrace+1, read)
		case *ast.ForStmt:
			return insert(parent.Body.Lbrace+1, read)
		case *ast.RangeStmt:
			return insert(parent.Body.Lbrace+1, read)
		case *ast.SwitchStmt:
			clauses = parent.Body
		case *ast.TypeSwitchStmt:
			clauses = parent.Body
		default:
			continue
		}
		if len(clauses.List) == 0 {
			return insert(clauses.Lbrace+1, "default:"+read)
		}
		return insert(clauses.List[0].(*ast.CaseClause).Colon+1, read)
	}
}
