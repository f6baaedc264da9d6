// Package known lists the packages that cells use without an import.
package known

import (
	"path"
	"slices"
	"strings"
)

// Module is sigbook's module path.
const Module = "github.com/sigbook/sigbook"

// importPaths holds every public package of sigbook but kernel itself and the
// deprecated sigops/explore, then their companions from other modules.
var importPaths = []string{
	Module + "/datasets",
	Module + "/datasets/explore",
	Module + "/kernel/nb",
	Module + "/plotting",
	Module + "/sigops",
	Module + "/sigops/augment",
	Module + "/sigops/frames",
	Module + "/sigops/invert",
	Module + "/sigops/learn",
	Module + "/sigops/lie",
	Module + "/sigops/sigkernel",
	Module + "/sigops/symmetrize",
	Module + "/sigops/window",

	"github.com/go-gota/gota/dataframe",
	"github.com/go-gota/gota/series",
	"github.com/janpfeifer/gonb/gonbui",
	"gonum.org/v1/gonum/floats",
	"gonum.org/v1/gonum/mat",
	"gonum.org/v1/gonum/stat",
	"gonum.org/v1/plot",
	"gonum.org/v1/plot/plotter",
	"gonum.org/v1/plot/vg",
}

// IsImportable reports whether a cell may import a package: it is neither internal nor vendored.
func IsImportable(importPath string) bool {
	elements := strings.Split(importPath, "/")
	return !slices.Contains(elements, "internal") && !slices.Contains(elements, "vendor")
}

// Packages returns a new map from each package's name to its import path. It
// leaves out the standard library.
func Packages() map[string]string {
	packages := map[string]string{}
	for _, importPath := range importPaths {
		packages[path.Base(importPath)] = importPath
	}
	return packages
}
