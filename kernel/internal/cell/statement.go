package cell

import (
	"go/ast"
	"go/token"
	"strings"
)

// A Form is one of the kinds of statement that the top level of a cell treats apart.
type Form int

const (
	// Other is a statement that means what it does in any function.
	Other Form = iota
	// Var is one line of a var declaration, without its keyword.
	Var
	// Short is a declaration with :=.
	Short
	// Call is an expression that Go allows as a statement.
	Call
	// Operand is any other expression.
	Operand
	// List is several expressions, with commas between them.
	List
)

// A Statement stands at the top level of a plain cell.
type Statement struct {
	*Fragment
	Form Form
	// Quiet is true if a semicolon ends it.
	Quiet bool
}

func (c *Cell) addStatement(it item) error {
	start, end := it.offset(), it.end()
	t := it.tree
	if _, isList := it.node.(list); !isList {
		// Alone, it shows which names it takes from the other statements.
		var err error
		if t, err = parseBody(c.code[start:end], start); err != nil {
			return err
		}
	}
	s := &Statement{Fragment: c.fragment(t, start, end, definedBy(t.body()[0])...)}
	switch node := it.node.(type) {
	case *ast.AssignStmt:
		if node.Tok == token.DEFINE {
			s.Form = Short
		}
	case *ast.ExprStmt:
		s.Form = formOf(node.X)
	case list:
		s.Form = List
	}
	following, _ := scan(c.code[end:])
	s.Quiet = len(following) > 0 && following[0].kind == token.SEMICOLON && !strings.Contains(following[0].text, "\n")
	c.Statements = append(c.Statements, s)
	return nil
}

func formOf(expression ast.Expr) Form {
	if _, is := ast.Unparen(expression).(*ast.CallExpr); is {
		return Call
	}
	return Operand
}
