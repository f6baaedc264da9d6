package manual

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/known"
)

// A pack is a Go package.
type pack struct {
	name, importPath, synopsis string
	// source is nil if the package was not found. With no files named, all but the tests are read.
	source fs.FS
	files  []string

	// The rest is set by read.
	positions *token.FileSet
	docs      *doc.Package
	all       []*entry
}

// An origin says whose a package is. The smaller comes first in every list.
type origin int

const (
	helpers origin = iota
	sigbook
	foreign
)

func (p *pack) origin() origin {
	switch {
	case !strings.HasPrefix(p.importPath, known.Module+"/"):
		return foreign
	case p.name == helpersName:
		return helpers
	}
	return sigbook
}

func (p *pack) isOwn() bool { return p.origin() != foreign }

func (p *pack) isCalled(name string) bool {
	return strings.EqualFold(p.name, name) || strings.EqualFold(p.importPath, name)
}

// entries returns everything that the package exports, by name.
func (p *pack) entries() []*entry {
	p.read()
	return p.all
}

// read parses the package once. It passes over a file that cannot be read, so
// that one bad file costs only its own names.
func (p *pack) read() {
	if p.docs != nil {
		return
	}
	p.positions = token.NewFileSet()
	p.docs = &doc.Package{}
	if p.source == nil {
		return
	}
	if p.files == nil {
		p.files, _ = fs.Glob(p.source, "*.go") // the pattern is well formed
	}
	var files []*ast.File
	for _, name := range p.files {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		text, err := fs.ReadFile(p.source, name)
		if err != nil {
			continue
		}
		file, err := parser.ParseFile(p.positions, name, text, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil {
			files = append(files, file)
		}
	}
	docs, err := doc.NewFromFiles(p.positions, files, p.importPath, doc.AllMethods)
	if err != nil {
		return
	}
	p.docs = docs
	p.addValues(slices.Concat(docs.Consts, docs.Vars))
	p.addFunctions(function, "", docs.Funcs)
	for _, t := range docs.Types {
		p.addType(t)
	}
	slices.SortFunc(p.all, func(a, b *entry) int { return strings.Compare(a.name, b.name) })
}

func (p *pack) add(kind kind, name, comment string, node ast.Node) {
	p.all = append(p.all, &entry{pack: p, kind: kind, name: name, comment: comment, node: node})
}

func (p *pack) addFunctions(kind kind, prefix string, functions []*doc.Func) {
	for _, f := range functions {
		p.add(kind, prefix+f.Name, f.Doc, f.Decl)
	}
}

func (p *pack) addValues(groups []*doc.Value) {
	for _, group := range groups {
		for _, spec := range group.Decl.Specs {
			spec := spec.(*ast.ValueSpec) // a group of values holds nothing else
			comment := spec.Doc.Text() + spec.Comment.Text()
			if comment == "" {
				comment = group.Doc
			}
			for _, name := range spec.Names {
				if name.IsExported() {
					p.add(value, name.Name, comment, group.Decl)
				}
			}
		}
	}
}

func (p *pack) addType(t *doc.Type) {
	p.add(typeName, t.Name, t.Doc, t.Decl)
	p.addValues(slices.Concat(t.Consts, t.Vars))
	p.addFunctions(function, "", t.Funcs)
	p.addFunctions(method, t.Name+".", t.Methods)
	var members []*ast.Field
	switch body := t.Decl.Specs[0].(*ast.TypeSpec).Type.(type) {
	case *ast.StructType:
		members = body.Fields.List
	case *ast.InterfaceType:
		members = body.Methods.List
	}
	for _, member := range members {
		for _, name := range member.Names {
			p.add(field, t.Name+"."+name.Name, member.Doc.Text()+member.Comment.Text(), member.Type)
		}
	}
}
