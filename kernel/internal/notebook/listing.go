package notebook

import (
	"context"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/kernel/internal/cell"
)

// typed returns a draft that knows the types of all that the notebook has.
func (n *Notebook) typed(ctx context.Context) (*draft, error) {
	if err := n.module.Refresh(ctx); err != nil {
		return nil, err
	}
	d := n.newDraft(ctx, cell.Parse(typedFile, ""), newRevisions())
	d.tentative = true
	d.inferEarlier()
	return d, nil
}

// Variables returns a table of the variables. Its first row names the columns.
func (n *Notebook) Variables(ctx context.Context) ([][]string, error) {
	d, err := n.typed(ctx)
	if err != nil {
		return nil, err
	}
	rows := [][]string{{"name", "type", "size", "from"}}
	for _, name := range slices.Sorted(maps.Keys(d.current)) {
		row := []string{name, Unmark(types.TypeString(d.current[name].typ, byName))}
		if v, stored := d.variables[name]; stored {
			row = append(row, v.size(), v.cell.Title)
		} else {
			row = append(row, "computed in each cell", d.declarations[d.find(name)].Cell.Title)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (v variable) size() string {
	bytes := limit.Format(float64(v.bytes))
	switch {
	case v.length == "":
		return bytes
	case strings.Contains(v.length, "×"):
		return v.length + ", " + bytes
	}
	return "length " + v.length + ", " + bytes
}

// A Section is the names of one kind.
type Section struct {
	Title string
	Names []string
}

// Names lists all that the cells have defined, as GoNB's %ls does.
func (n *Notebook) Names() []Section {
	byKind := map[token.Token][]string{
		token.IMPORT: slices.Collect(maps.Keys(n.state.imports)),
		token.VAR:    slices.Collect(maps.Keys(n.state.variables)),
	}
	for _, declared := range n.state.declarations {
		for _, key := range declared.keys {
			if strings.HasPrefix(key, blankKey) {
				key = "_"
			}
			byKind[declared.Kind] = append(byKind[declared.Kind], key)
		}
	}
	sorted := func(kind token.Token) []string { return slices.Compact(slices.Sorted(slices.Values(byKind[kind]))) }
	return []Section{
		{"Imports", sorted(token.IMPORT)}, {"Constants", sorted(token.CONST)}, {"Types", sorted(token.TYPE)},
		{"Variables", sorted(token.VAR)}, {"Functions", sorted(token.FUNC)},
	}
}

// Remove drops a name, and returns the keyword of what it was, or "" if it was nothing.
// A method is Type.Method or Type~Method, and _ stands for every var _.
func (n *Notebook) Remove(name string) (kind string) {
	s := &n.state
	defer n.removeUnusedFiles()
	key := strings.Replace(name, ".", "~", 1)
	v, stored := s.variables[name]
	switch {
	case stored && v.origin == plain || s.gone[name] != "":
		delete(s.variables, name)
		delete(s.gone, name)
		return token.VAR.String()
	case s.find(key) >= 0:
		kind = s.declarations[s.find(key)].Kind.String()
		s.undeclare(key)
		return kind
	case s.imports[name] != "":
		delete(s.imports, name)
		return token.IMPORT.String()
	case name == "_":
		count := len(s.declarations)
		s.declarations = slices.DeleteFunc(s.declarations, func(d declaration) bool {
			return strings.HasPrefix(d.keys[0], blankKey)
		})
		if len(s.declarations) < count {
			return token.VAR.String()
		}
	}
	return ""
}

// Reset drops everything.
func (n *Notebook) Reset() {
	n.state = state{}.clone()
	clear(n.links)
	clear(n.unfinished)
	n.removeUnusedFiles()
}
