package cell

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// A Fragment is a stretch of a cell that goes into a program as a whole.
type Fragment struct {
	Cell        *Cell
	Offset, End int
	// Mentions are in the order of the text.
	Mentions []Mention
}

// A Role is what the syntax around a name says that it must be.
type Role int

const (
	// Value is the role of a name about which the syntax says nothing.
	Value Role = iota
	// Called is the role of f in f(x).
	Called
	// Type is the role of T in []T, or in T{}.
	Type
	// Key is the role of k in T{k: v}, which may be a field.
	Key
	// Defined is the role of a name that the fragment itself declares, for all that follows.
	Defined
)

// A Mention is an identifier that nothing within its fragment gives a meaning.
type Mention struct {
	Name   string
	Offset int
	Role   Role
	// Selector is the name after the dot, if one follows.
	Selector string
}

// Text returns the fragment as the user wrote it.
func (f *Fragment) Text() string { return f.Cell.code[f.Offset:f.End] }

// Names returns the names that the fragment declares.
func (f *Fragment) Names() (names []string) {
	for _, m := range f.Mentions {
		if m.Role == Defined && !slices.Contains(names, m.Name) {
			names = append(names, m.Name)
		}
	}
	return names
}

// Render returns the fragment with a new name for each mention, and with
// directives by which all of it keeps its place in the cell.
func (f *Fragment) Render(rename func(Mention) string) string {
	var text strings.Builder
	done := f.Offset
	text.WriteString(f.Cell.Place(done).Directive())
	for _, m := range f.Mentions {
		name := rename(m)
		if name == m.Name {
			continue
		}
		text.WriteString(f.Cell.code[done:m.Offset] + name)
		done = m.Offset + len(m.Name)
		text.WriteString(f.Cell.Place(done).Directive())
	}
	return text.String() + f.Cell.code[done:f.End]
}

// Tokens returns the fragment without its comments and spacing.
func (f *Fragment) Tokens() string {
	words, _ := scan(f.Text())
	var text strings.Builder
	for _, w := range words {
		text.WriteString(w.kind.String() + strings.TrimSpace(w.text))
	}
	return text.String()
}

// fragment finds the mentions in a tree that holds nothing but this stretch.
// The defined are the identifiers by which it declares names.
func (c *Cell) fragment(t tree, start, end int, defined ...*ast.Ident) *Fragment {
	f := &Fragment{Cell: c, Offset: start, End: end}
	free := map[*ast.Ident]bool{}
	for _, name := range t.file.Unresolved {
		free[name] = true
	}
	ast.PreorderStack(t.file, nil, func(node ast.Node, stack []ast.Node) bool {
		name, is := node.(*ast.Ident)
		if !is || t.offset(name.Pos()) < start || name.Name == "_" {
			return true
		}
		m := Mention{Name: name.Name, Offset: t.offset(name.Pos()), Role: roleOf(name, stack)}
		if selector, is := stack[len(stack)-1].(*ast.SelectorExpr); is && selector.X == name {
			m.Selector = selector.Sel.Name
		}
		if slices.Contains(defined, name) {
			m.Role = Defined
		}
		topLevel := name.Obj != nil && name.Obj == t.file.Scope.Lookup(name.Name)
		if free[name] || topLevel || m.Role == Defined || m.Role == Key && name.Obj == nil {
			f.Mentions = append(f.Mentions, m)
		}
		return true
	})
	return f
}

func roleOf(node ast.Node, stack []ast.Node) Role {
	isType := false
	switch parent := stack[len(stack)-1].(type) {
	case *ast.CallExpr:
		if parent.Fun == node {
			return Called
		}
	case *ast.KeyValueExpr:
		if parent.Key == node && mayBeStruct(stack[len(stack)-2].(*ast.CompositeLit).Type) {
			return Key
		}
	case *ast.StarExpr, *ast.UnaryExpr, *ast.SelectorExpr:
		isType = roleOf(parent, stack[:len(stack)-1]) == Type
	case *ast.Field, *ast.MapType, *ast.ChanType, *ast.Ellipsis, *ast.TypeSpec:
		isType = true
	case *ast.ArrayType:
		isType = parent.Elt == node
	case *ast.CompositeLit:
		isType = parent.Type == node
	case *ast.ValueSpec:
		isType = parent.Type == node
	case *ast.TypeAssertExpr:
		isType = parent.Type == node
	}
	if isType {
		return Type
	}
	return Value
}

func mayBeStruct(literalType ast.Expr) bool {
	switch literalType.(type) {
	case *ast.MapType, *ast.ArrayType:
		return false
	}
	return true
}

// definedBy returns the variables that a statement declares in its own block.
func definedBy(statement ast.Stmt) (names []*ast.Ident) {
	switch s := statement.(type) {
	case *ast.AssignStmt:
		for _, left := range s.Lhs {
			if name, is := left.(*ast.Ident); is && s.Tok == token.DEFINE {
				names = append(names, name)
			}
		}
	case *ast.DeclStmt:
		for _, spec := range s.Decl.(*ast.GenDecl).Specs {
			if value, is := spec.(*ast.ValueSpec); is {
				names = append(names, value.Names...)
			}
		}
	}
	return names
}
