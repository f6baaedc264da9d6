package cell

import (
	"go/ast"
	"go/token"
)

// A Declaration is a function, a method, a type, a group of constants, or one line of vars.
type Declaration struct {
	// Fragment leaves out the keyword of a type or var.
	*Fragment
	// Kind is token.FUNC, TYPE, CONST or VAR.
	Kind token.Token
	// Keys are the names that it declares. That of a method is Type~Method, as in GoNB.
	Keys []string
	// Receiver is the name of a method's type.
	Receiver string
	// Prefix is what must stand before the fragment.
	Prefix string
}

// declarations splits an item into the parts that can be declared again one by one.
func (c *Cell) declarations(it item) (all []*Declaration) {
	group, isGroup := it.node.(*ast.GenDecl)
	switch {
	case !isGroup:
		return []*Declaration{c.declaration(token.FUNC, "", it.offset(), it.end())}
	case group.Tok == token.CONST: // iota ties a constant to its neighbours
		return []*Declaration{c.declaration(token.CONST, "", it.offset(), it.end())}
	}
	for _, spec := range group.Specs {
		start, end := it.tree.offset(spec.Pos()), it.tree.offset(spec.End())
		all = append(all, c.declaration(group.Tok, group.Tok.String()+" ", start, end))
	}
	return all
}

func (c *Cell) declaration(kind token.Token, keyword string, start, end int) *Declaration {
	t, _ := parseWithin("package p;"+keyword, c.code[start:end], "", start) // it parsed within its cell
	d := &Declaration{Kind: kind, Prefix: keyword}
	var names []*ast.Ident
	switch node := t.file.Decls[0].(type) {
	case *ast.FuncDecl:
		d.Prefix = pragmasBefore(c.code, start)
		if node.Recv != nil && len(node.Recv.List) > 0 {
			d.Receiver = firstName(node.Recv.List[0].Type)
			d.Keys = []string{d.Receiver + "~" + node.Name.Name}
		} else {
			names = append(names, node.Name)
		}
	case *ast.GenDecl:
		names = specNames(node)
	}
	d.Fragment = c.fragment(t, start, end, names...)
	for _, name := range names {
		if name.Name != "_" {
			d.Keys = append(d.Keys, name.Name)
		}
	}
	return d
}

func specNames(group *ast.GenDecl) (names []*ast.Ident) {
	for _, spec := range group.Specs {
		switch s := spec.(type) {
		case *ast.TypeSpec:
			names = append(names, s.Name)
		case *ast.ValueSpec:
			names = append(names, s.Names...)
		}
	}
	return names
}

func firstName(node ast.Node) string {
	for n := range ast.Preorder(node) {
		if name, is := n.(*ast.Ident); is {
			return name.Name
		}
	}
	return ""
}

// Statement returns a var as a statement, which runs once.
func (d *Declaration) Statement() *Statement {
	t, _ := parseBody("var "+d.Text(), d.Offset-len("var ")) // it parsed as a declaration
	return &Statement{Fragment: d.Cell.fragment(t, d.Offset, d.End, definedBy(t.body()[0])...), Form: Var}
}
