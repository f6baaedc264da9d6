package main

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sigbook/sigbook/internal/testkit"
)

const module = "github.com/sigbook/sigbook"

// A layer is some folders, with all that lies below them and is in no other layer.
type layer struct {
	folders []string
	// numerical limits the imports from other modules to gonum and golang.org/x.
	numerical bool
}

// layers runs from the top down. A package imports only from its own layer and later ones.
var layers = []layer{
	{folders: []string{"bench"}},
	{folders: []string{".", "internal/cli"}},
	{folders: []string{"kernel"}},
	{folders: []string{"datasets/explore", deprecated}},
	{folders: []string{"datasets"}},
	{folders: []string{"plotting"}},
	{folders: []string{"sigops/frames", "internal/overlay"}},
	{folders: []string{"sigops"}, numerical: true},
	// The leaves count as numerical, as what they import is compiled with sigops.
	{folders: []string{"internal"}, numerical: true},
}

// deprecated is the one package whose folder does not show its layer. It is a
// single file of aliases, for other modules to import.
const deprecated = "sigops/explore"

// layerOf returns the index of the layer that names a folder or its nearest parent.
func layerOf(folder string) (index int, found bool) {
	for {
		index = slices.IndexFunc(layers, func(l layer) bool { return slices.Contains(l.folders, folder) })
		if index >= 0 {
			return index, true
		}
		folder = path.Dir(folder)
		if folder == "." {
			return 0, false // the top folder's layer does not extend to those below it
		}
	}
}

func within(importPath, parent string) bool { return strings.HasPrefix(importPath+"/", parent+"/") }

func isTest(file string) bool { return strings.HasSuffix(file, "_test.go") }

// importFault says why a file may not import a package, or returns "" if it may.
// Tests follow their package's rules, but any test may take its data from datasets.
func importFault(file, imported string) string {
	folder := path.Dir(file)
	own, _ := layerOf(folder)
	if !within(imported, module) {
		host, _, _ := strings.Cut(imported, "/")
		standard := !strings.Contains(host, ".")
		permitted := standard || within(imported, "gonum.org/v1/gonum") || within(imported, "golang.org/x")
		if layers[own].numerical && !permitted {
			return "is not the standard library, gonum or golang.org/x"
		}
		return ""
	}
	target := path.Clean("." + strings.TrimPrefix(imported, module))
	theirs, found := layerOf(target)
	switch {
	case target == deprecated && folder != deprecated:
		return "is deprecated"
	case target == "datasets" && isTest(file):
		return ""
	case !found || theirs < own:
		return "is not in its layer or below"
	}
	return ""
}

// goFiles lists the Go files of a module, whatever their build tags. Like the go
// command, it skips testdata and the folders that start with a dot or an underscore.
func goFiles(tree fs.FS) (files []string, err error) {
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		base := entry.Name()
		ignored := base == "testdata" || base[0] == '.' || base[0] == '_'
		if entry.IsDir() && ignored {
			return fs.SkipDir
		}
		if !entry.IsDir() && path.Ext(name) == ".go" {
			files = append(files, name)
		}
		return nil
	})
	return files, err
}

// layerFaults returns a sentence for each way in which a module breaks the order.
func layerFaults(tree fs.FS) (faults []string) {
	var aliasFiles []string
	for _, file := range testkit.Must(goFiles(tree)) {
		if _, found := layerOf(path.Dir(file)); !found {
			faults = append(faults, file+" belongs to no layer")
			continue
		}
		if within(file, deprecated) && !isTest(file) {
			aliasFiles = append(aliasFiles, file)
		}
		source := testkit.Must(fs.ReadFile(tree, file))
		syntax := testkit.Must(parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly))
		for _, spec := range syntax.Imports {
			imported := testkit.Must(strconv.Unquote(spec.Path.Value))
			fault := importFault(file, imported)
			if fault != "" {
				faults = append(faults, fmt.Sprintf("%s imports %s, which %s", file, imported, fault))
			}
		}
	}
	if len(aliasFiles) != 1 {
		faults = append(faults, fmt.Sprintf("%s must be one file, but is %q", deprecated, aliasFiles))
	}
	return faults
}

func TestImportsFollowTheLayers(t *testing.T) {
	for _, fault := range layerFaults(os.DirFS(".")) {
		t.Error(fault)
	}
}

func TestEachBreachOfTheLayersIsFound(t *testing.T) {
	const upwards, foreign = "not in its layer or below", "not the standard library"
	for _, c := range []struct{ file, imported, want string }{
		{"main.go", module + "/bench/peers", upwards},
		{"kernel/nb/a.go", module + "/internal/cli", upwards},
		{"datasets/explore/a.go", module + "/kernel/nb", upwards},
		{"datasets/internal/npy/a.go", module + "/datasets/explore", upwards},
		{"plotting/a.go", module + "/datasets", upwards},
		{"sigops/frames/a.go", module + "/plotting", upwards},
		{"sigops/lie/a_windows.go", module + "/sigops/frames", upwards},
		{"sigops/a_test.go", module + "/plotting", upwards},
		{"sigops/a_test.go", module + "/datasets/explore", upwards},
		{"internal/checker/a.go", module + "/sigops", upwards},
		{"internal/client/a.go", module + "/internal/cli", upwards},
		{"sigops/invert/a.go", "gonum.org/v1/plot", foreign},
		{"internal/limit/a.go", "github.com/go-gota/gota/series", foreign},
		{"bench/a_test.go", module + "/sigops/explore", "deprecated"},
		{"sigops/explore/second.go", "fmt", "must be one file"},
		{"sigops/explore/below/a.go", "fmt", "must be one file"},
		{"tools/a.go", "fmt", "belongs to no layer"},
	} {
		source := fmt.Appendf(nil, "//go:build ignore\n\npackage a\n\nimport _ %q\n", c.imported)
		faults := layerFaults(fstest.MapFS{
			deprecated + "/aliases.go": {Data: []byte("package explore")},
			c.file:                     {Data: source},
		})
		if len(faults) != 1 || !strings.Contains(faults[0], c.want) {
			t.Errorf("%s importing %s: got %q, want %q", c.file, c.imported, faults, c.want)
		}
	}
}
