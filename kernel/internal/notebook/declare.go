package notebook

import (
	"fmt"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/cell"
	"github.com/sigbook/sigbook/kernel/internal/toolchain"
)

// declare merges the cell's imports and declarations into the draft, and lists its statements.
func (d *draft) declare() {
	for _, imported := range d.cell.Imports {
		d.addImport(imported)
	}
	var once []*cell.Declaration
	d.declarations = slices.DeleteFunc(d.declarations, func(old declaration) bool {
		if d.revisions.once[old.Declaration] {
			once = append(once, old.Declaration)
		}
		return d.revisions.once[old.Declaration] || d.revisions.methods[old.Declaration] != ""
	})
	blanks := map[string]int{}
	for _, declared := range d.cell.Declarations {
		if d.revisions.once[declared] || d.updatesStored(declared) {
			once = append(once, declared)
			continue
		}
		keys := declared.Keys
		if len(keys) == 0 {
			// By this key a cell that is run again replaces its own var _, and no other.
			blanks[declared.Tokens()]++
			keys = []string{fmt.Sprint(blankKey, blanks[declared.Tokens()], declared.Tokens())}
		}
		d.addDeclaration(declaration{Declaration: declared, keys: keys})
	}
	for name, reason := range d.revisions.variables {
		if d.variables[name].origin == plain {
			d.gone[name] = reason
		}
		delete(d.variables, name)
	}
	for _, declared := range once {
		d.statements = append(d.statements, &statement{Statement: declared.Statement()})
	}
	for _, s := range d.cell.Statements {
		d.statements = append(d.statements, &statement{Statement: s})
	}
	for _, name := range d.cell.Locals {
		d.locals[name] = d.cell
	}
}

const blankKey = "_~"

// updatesStored reports whether a var is like var x = x + 1, for a stored x. As
// a declaration it would refer to itself.
func (d *draft) updatesStored(declared *cell.Declaration) bool {
	return declared.Kind == token.VAR && slices.ContainsFunc(declared.Mentions, func(m cell.Mention) bool {
		_, stored := d.variables[m.Name]
		isValue := m.Role == cell.Value || m.Role == cell.Called
		return stored && isValue && slices.Contains(declared.Keys, m.Name)
	})
}

// addDeclaration keeps the place of the one that it replaces, so that vars stay in their order.
func (d *draft) addDeclaration(added declaration) {
	place := -1
	for _, key := range added.keys {
		vacated := d.undeclare(key)
		if vacated >= 0 && (place < 0 || vacated < place) {
			place = vacated
		}
		delete(d.variables, key)
		delete(d.gone, key)
	}
	if place < 0 {
		place = len(d.declarations)
	}
	d.declarations = slices.Insert(d.declarations, place, added)
	for name, v := range d.variables {
		if v.origin == shared && d.dependsOn(name, added.Declaration, map[string]bool{}) {
			delete(d.variables, name) // so that it follows its declaration again
		}
	}
}

// dependsOn reports whether the text of a name's declaration leads to another declaration.
func (s *state) dependsOn(name string, other *cell.Declaration, seen map[string]bool) bool {
	if seen[name] {
		return false
	}
	seen[name] = true
	for _, d := range s.declarations {
		if !slices.Contains(d.keys, name) && d.Receiver != name {
			continue
		}
		leads := func(m cell.Mention) bool { return s.dependsOn(m.Name, other, seen) }
		if d.Declaration == other || slices.ContainsFunc(d.Mentions, leads) {
			return true
		}
	}
	return false
}

func (d *draft) addImport(imported cell.Import) {
	name := imported.Name
	module := d.notebook.module
	p, err := module.Import(d.ctx, imported.Path)
	mayFetch := !d.tentative && !d.notebook.Offline && !toolchain.IsStandard(imported.Path) && imported.Path != "C"
	if err != nil && mayFetch {
		err = module.Fetch(d.ctx, imported.Path)
		if err == nil {
			p, err = module.Import(d.ctx, imported.Path)
		}
	}
	if err != nil && imported.Path != "C" {
		d.importErrors[imported.Path] = err
	}
	switch {
	case name == "_" || name == ".":
		name += imported.Path
	case name == "" && err == nil:
		name = p.Name()
	case name == "":
		name = likelyName(imported.Path)
	}
	d.imports[name] = imported.Path
}

var (
	versionSuffix = regexp.MustCompile(`[/.]v\d+$`)
	notInName     = regexp.MustCompile(`^\d+|[^\pL\d_]`)
)

// likelyName returns the name that a package of this path has as a rule.
func likelyName(imported string) string {
	base := path.Base(versionSuffix.ReplaceAllString(imported, ""))
	return notInName.ReplaceAllString(strings.TrimPrefix(base, "go-"), "")
}

// isInit reports whether GoNB would run the function before main.
func (d declaration) isInit() bool {
	return d.Kind == token.FUNC && d.Receiver == "" && (d.keys[0] == "init" || strings.HasPrefix(d.keys[0], "init_"))
}

// title names the declaration in a message.
func (d declaration) title() string {
	switch {
	case d.Receiver != "":
		return "the method " + strings.Replace(d.keys[0], "~", ".", 1)
	case strings.HasPrefix(d.keys[0], blankKey):
		return d.Kind.String() + " _"
	}
	return d.Kind.String() + " " + strings.Join(d.keys, ", ")
}
