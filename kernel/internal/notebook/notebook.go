package notebook

import (
	"context"
	"maps"
	"slices"

	"github.com/sigbook/sigbook/kernel/internal/cell"
	"github.com/sigbook/sigbook/kernel/internal/toolchain"
)

// A Notebook is the state of one kernel. It is for one goroutine at a time.
type Notebook struct {
	// Offline keeps imports from fetching their modules.
	Offline bool

	module *toolchain.Module
	// folder is the front's, which holds the variables' files.
	folder string
	state  state
	// aliases gives the identifier of each package, by path. It never changes, so source that uses it can be kept.
	aliases map[string]string
	// links gives the source of each link, by key.
	links map[string]string
	// unfinished gives, for names that a cell would have defined had it not failed, the cell.
	unfinished map[string]*cell.Cell
	// last is the last cell of Go that ran to its end.
	last *cell.Cell
}

// New returns an empty notebook.
func New(module *toolchain.Module, folder string) *Notebook {
	return &Notebook{
		module: module, folder: folder, state: state{}.clone(),
		aliases: map[string]string{}, links: map[string]string{}, unfinished: map[string]*cell.Cell{},
	}
}

// A state is all that a cell can change. The maps and slices within its entries
// are replaced and never changed, so a shallow copy is enough.
type state struct {
	// imports gives the path of each package that a cell has imported, by its
	// name. A blank or dot import has _ or . before its path as the name.
	imports      map[string]string
	declarations []declaration
	variables    map[string]variable
	// gone says why each of some variables no longer exists.
	gone map[string]string
	// locals gives, for names that were defined after %%, the cell.
	locals map[string]*cell.Cell
}

func (s state) clone() state {
	return state{
		imports: cloneMap(s.imports), declarations: slices.Clone(s.declarations),
		variables: cloneMap(s.variables), gone: cloneMap(s.gone), locals: cloneMap(s.locals),
	}
}

// cloneMap never returns nil.
func cloneMap[V any](original map[string]V) map[string]V {
	duplicate := map[string]V{}
	maps.Copy(duplicate, original)
	return duplicate
}

type declaration struct {
	*cell.Declaration
	// keys are those that no later declaration has taken.
	keys []string
	// packages gives the path of each name that it uses as a package.
	packages map[string]string
	// shadows are the variables that hid another meaning of their name when it was declared.
	shadows []string
	// failed is true of a var or an init function that did not finish.
	failed bool
}

// An origin says how a variable came to be stored.
type origin int

const (
	// plain variables are defined by the statements of a plain cell.
	plain origin = iota
	// assigned variables are declared by a var, and a plain cell has changed them.
	assigned
	// shared variables are declared by a var, and only share memory with others.
	shared
)

// A variable has a stored value.
type variable struct {
	origin origin
	// symbol is its identifier in a program.
	symbol string
	// source is its type as a program writes it.
	source string
	// file holds its group, and links are the keys of what that needs.
	file  string
	links []string
	// shapes gives the definition of each of the notebook's types that the value is made of.
	shapes map[string]string

	cell   *cell.Cell
	length string
	bytes  int
}

// find returns the index of the declaration that has a key, or -1.
func (s *state) find(key string) int {
	return slices.IndexFunc(s.declarations, func(d declaration) bool { return slices.Contains(d.keys, key) })
}

// undeclare takes a key from its declaration, and removes a declaration that has
// no other. It returns the place that this leaves free, or -1.
func (s *state) undeclare(key string) (vacated int) {
	i := s.find(key)
	if i < 0 {
		return -1
	}
	if s.variables[key].origin != plain {
		delete(s.variables, key)
	}
	d := &s.declarations[i]
	d.keys = slices.DeleteFunc(slices.Clone(d.keys), func(other string) bool { return other == key })
	if len(d.keys) > 0 {
		return -1
	}
	s.declarations = slices.Delete(s.declarations, i, i+1)
	return i
}

// A draft is the notebook as it will be if a cell succeeds, and the work towards its program.
type draft struct {
	state
	ctx      context.Context
	notebook *Notebook
	cell     *cell.Cell
	// tentative is true while a cell is only being typed, when nothing may be fetched.
	tentative bool
	revisions *revisions
	// importErrors says why each of some imports failed, by path.
	importErrors map[string]error

	statements []*statement
	// slots are all that the program has, and current those that the names stand for at this point of the cell.
	slots   []*slot
	current map[string]*slot
	// inferred is where infer.go checks types. whole and checked are the notebook as one file.
	inferred *checker
	whole    *composition
	checked  *checker
}

func (n *Notebook) newDraft(ctx context.Context, c *cell.Cell, r *revisions) *draft {
	return &draft{
		state: n.state.clone(), ctx: ctx, notebook: n, cell: c, revisions: r,
		importErrors: map[string]error{}, current: map[string]*slot{},
	}
}

// analyse checks the types of the notebook with the cell in it.
func (d *draft) analyse() {
	d.declare()
	d.infer()
	d.compose()
	d.check()
}
