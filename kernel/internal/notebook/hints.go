package notebook

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/spelling"
)

// hint says how to put an error right, if that is plain. Otherwise it returns "".
func (d *draft) hint(err types.Error) string {
	stack := d.whole.enclosing(err.Pos)
	if len(stack) < 2 {
		return ""
	}
	name, isName := stack[len(stack)-1].(*ast.Ident)
	selector, _ := stack[len(stack)-2].(*ast.SelectorExpr)
	switch message := err.Msg; {
	case strings.Contains(message, "(but have ") || strings.Contains(message, "but does have"):
		return ""
	case isName && strings.Contains(message, "undefined") && selector != nil && selector.Sel == name:
		return d.hintForMember(selector)
	case isName && strings.HasPrefix(message, "undefined: "):
		return d.hintForName(name, stack[len(stack)-2])
	case isName && strings.HasPrefix(message, "unknown field "):
		return d.hintForField(name, stack)
	case strings.HasPrefix(message, "assignment mismatch: 1 variable") || strings.HasPrefix(message, "multiple-value "):
		return d.hintForError(stack)
	case strings.Contains(message, "mismatched types") || strings.Contains(message, "truncated"):
		return d.hintForOperands(stack)
	case strings.HasPrefix(message, "cannot use "):
		return d.hintForArgument(stack, message)
	}
	return ""
}

func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "Did you mean " + name + "?"
}

func written(expression ast.Expr) string { return Unmark(types.ExprString(expression)) }

// fromPython gives Go's word for some of Python's.
var fromPython = map[string]string{"True": "true", "False": "false", "None": "nil"}

func (d *draft) hintForName(name *ast.Ident, parent ast.Node) string {
	if fromPython[name.Name] != "" {
		return fmt.Sprintf("Go writes %s as %s.", name.Name, fromPython[name.Name])
	}
	if assignment, is := parent.(*ast.AssignStmt); is && assignment.Tok == token.ASSIGN && slices.Contains(assignment.Lhs, ast.Expr(name)) {
		if near := spelling.Nearest(name.Name, d.namesAt(name.Pos())...); near != "" {
			return didYouMean(near) + " A new variable is made with := in place of =."
		}
		return "A new variable is made with := in place of =."
	}
	if failed := d.notebook.unfinished[name.Name]; failed != nil && failed != d.cell {
		return fmt.Sprintf("%s is from %s, which failed and so defined nothing.", name.Name, failed.Title)
	}
	if earlier := d.locals[name.Name]; earlier != nil && earlier != d.cell {
		return fmt.Sprintf("%s ended with %s, as it stands after %%%% or in func main. Without that line, a cell's variables last.",
			name.Name, earlier.Title)
	}
	if s := d.current[name.Name]; s != nil && s.first != nil {
		return ""
	}
	if selector, is := parent.(*ast.SelectorExpr); is {
		return didYouMean(spelling.Nearest(name.Name, d.qualifiersOf(selector.Sel.Name, name.Pos())...))
	}
	if d.exports(d.notebook.module.Config.Packages["nb"], name.Name) && name.IsExported() {
		return didYouMean("nb." + name.Name)
	}
	return didYouMean(spelling.Nearest(name.Name, d.namesAt(name.Pos())...))
}

// objectsAt returns what each name stands for at a position, apart from packages.
func (d *draft) objectsAt(pos token.Pos) map[string]types.Object {
	objects := map[string]types.Object{}
	innermost := d.checked.pkg.Scope().Innermost(pos)
	for scope := innermost; scope != nil; scope = scope.Parent() {
		for _, name := range scope.Names() {
			_, object := innermost.LookupParent(name, pos)
			if object != nil && !strings.Contains(name, mark) {
				objects[name] = object
			}
		}
	}
	for name, s := range d.current {
		if s.symbol != name {
			objects[name] = types.NewVar(token.NoPos, d.checked.pkg, name, s.typ)
		}
	}
	return objects
}

func (d *draft) namesAt(pos token.Pos) []string { return slices.Sorted(maps.Keys(d.objectsAt(pos))) }

// packageNames returns the names by which cells can use packages.
func (d *draft) packageNames() []string {
	config := d.notebook.module.Config
	names := slices.Concat(slices.Collect(maps.Keys(config.Packages)), slices.Collect(maps.Keys(d.imports)))
	for _, imported := range config.Standard {
		names = append(names, likelyName(imported))
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !token.IsIdentifier(name) })
}

// qualifiersOf returns the variables and the everyday packages that have a selector.
func (d *draft) qualifiersOf(selector string, pos token.Pos) (names []string) {
	for name, object := range d.objectsAt(pos) {
		if slices.ContainsFunc(membersOf(object.Type()), func(member types.Object) bool { return member.Name() == selector }) {
			names = append(names, name)
		}
	}
	for _, name := range d.packageNames() {
		for _, imported := range append(d.notebook.packagesNamed(name), d.imports[name]) {
			if d.notebook.module.IsLoaded(imported) && d.exports(imported, selector) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// membersOf returns the fields and methods that a cell can select from a variable of a type.
func membersOf(t types.Type) (found []types.Object) {
	if !isValid(t) {
		return nil
	}
	if pointer, is := t.Underlying().(*types.Pointer); is {
		t = pointer.Elem()
	}
	withMethods := t
	if !types.IsInterface(t) {
		withMethods = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(withMethods).Methods() {
		found = append(found, method.Obj())
	}
	seen := map[types.Type]bool{}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		outer := queue[0].Underlying()
		if pointer, is := outer.(*types.Pointer); is {
			outer = pointer.Elem().Underlying()
		}
		structure, is := outer.(*types.Struct)
		if !is || seen[structure] {
			continue
		}
		seen[structure] = true
		for field := range structure.Fields() {
			found = append(found, field)
			if field.Embedded() {
				queue = append(queue, field.Type())
			}
		}
	}
	return slices.DeleteFunc(found, func(member types.Object) bool { return !member.Exported() && !isOurs(member) })
}

// selectable returns what may follow an expression and a dot.
func (d *draft) selectable(expression ast.Expr) (objects []types.Object) {
	imported, isPackage := d.usedBy(expression).(*types.PkgName)
	if !isPackage {
		return membersOf(d.checked.info.TypeOf(expression))
	}
	scope := imported.Imported().Scope()
	for _, name := range scope.Names() {
		if token.IsExported(name) {
			objects = append(objects, scope.Lookup(name))
		}
	}
	return objects
}

func namesOf(objects []types.Object) (names []string) {
	for _, object := range objects {
		names = append(names, object.Name())
	}
	return names
}

func (d *draft) hintForMember(selector *ast.SelectorExpr) string {
	qualifier := written(selector.X)
	if near := spelling.Nearest(selector.Sel.Name, namesOf(d.selectable(selector.X))...); near != "" {
		return didYouMean(qualifier + "." + near)
	}
	if imported, is := d.usedBy(selector.X).(*types.PkgName); is && d.locals[qualifier] != nil {
		return fmt.Sprintf("Here %s is the package %s. The variable ended with %s, as it stands after %%%%.",
			qualifier, imported.Imported().Path(), d.locals[qualifier].Title)
	}
	return ""
}

func (d *draft) hintForField(name *ast.Ident, stack []ast.Node) string {
	literal, is := stack[max(len(stack)-3, 0)].(*ast.CompositeLit)
	if !is {
		return ""
	}
	return didYouMean(spelling.Nearest(name.Name, namesOf(fieldsOf(d.checked.info.TypeOf(literal)))...))
}

// fieldsOf returns the fields that a literal of a type can name.
func fieldsOf(t types.Type) []types.Object {
	if !isValid(t) {
		return nil
	}
	if _, is := t.Underlying().(*types.Struct); !is {
		return nil
	}
	return slices.DeleteFunc(members(t.Underlying()), func(field types.Object) bool { return !field.Exported() && !isOurs(field) })
}

// hintForError advises nb.Must for a call that returns a value and an error where one value is wanted.
func (d *draft) hintForError(stack []ast.Node) string {
	for _, node := range slices.Backward(stack) {
		if assignment, is := node.(*ast.AssignStmt); is {
			node = assignment.Rhs[0]
		}
		call, is := node.(*ast.CallExpr)
		if !is {
			continue
		}
		signature, is := d.checked.info.TypeOf(call.Fun).(*types.Signature)
		if is && signature.Results().Len() == 2 && isError(signature.Results().At(1).Type()) {
			return fmt.Sprintf("%s also returns an error. nb.Must(%[1]s(…)) keeps the value, and stops the cell at an error.", written(call.Fun))
		}
	}
	return ""
}

// hintForOperands advises the conversion of an integer that meets a float.
func (d *draft) hintForOperands(stack []ast.Node) string {
	info := d.checked.info
	for _, node := range slices.Backward(stack) {
		var left, right ast.Expr
		switch n := node.(type) {
		case *ast.BinaryExpr:
			left, right = n.X, n.Y
			if isValid(info.TypeOf(n)) {
				continue
			}
			if hint := d.conversion(left, info.TypeOf(right)); hint != "" {
				return hint
			}
		case *ast.AssignStmt:
			left, right = n.Lhs[0], n.Rhs[0]
		default:
			continue
		}
		return d.conversion(right, info.TypeOf(left))
	}
	return ""
}

func (d *draft) hintForArgument(stack []ast.Node, message string) string {
	for _, node := range slices.Backward(stack) {
		expression, is := node.(ast.Expr)
		if !is || !strings.HasPrefix(message, "cannot use "+types.ExprString(expression)+" (") {
			continue
		}
		for _, float := range []types.BasicKind{types.Float64, types.Float32} {
			if strings.Contains(message, ") as "+types.Typ[float].Name()+" value") {
				return d.conversion(expression, types.Typ[float])
			}
		}
	}
	return ""
}

// conversion returns the hint for an integer expression where a float is wanted.
func (d *draft) conversion(expression ast.Expr, wanted types.Type) string {
	if !isInteger(d.checked.info.TypeOf(expression)) || !hasKind(wanted, types.IsFloat) {
		return ""
	}
	float := types.TypeString(types.Default(wanted), byName)
	// Converting a quotient would keep its rounding.
	if quotient, is := ast.Unparen(expression).(*ast.BinaryExpr); is && quotient.Op == token.QUO {
		return fmt.Sprintf("Go does not mix integers and floats. Write %s(%s) / %[1]s(%[3]s).", float, written(quotient.X), written(quotient.Y))
	}
	return fmt.Sprintf("Go does not mix integers and floats. Write %s(%s).", float, written(ast.Unparen(expression)))
}
