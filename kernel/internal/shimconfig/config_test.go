package shimconfig

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

// The linker says whether any other function can reach what a lean build leaves out.
func TestTouchesFilesKnowsEveryFunctionThatNeedsEveryFormat(t *testing.T) {
	var harmless []string
	for _, folder := range []string{"../../../datasets", "../../nb"} {
		for _, name := range testkit.Must(filepath.Glob(folder + "/*.go")) {
			for _, declaration := range testkit.Must(parser.ParseFile(token.NewFileSet(), name, nil, 0)).Decls {
				f, ok := declaration.(*ast.FuncDecl)
				if ok && !strings.HasSuffix(name, "_test.go") && f.Name.IsExported() && f.Recv == nil &&
					f.Type.TypeParams == nil && !TouchesFiles(f.Name.Name) &&
					f.Name.Name != "CheckFileName" { // which looks a writer up, and does not call it
					harmless = append(harmless, filepath.Base(folder)+"."+f.Name.Name)
				}
			}
		}
	}
	reachesStub := func(functions ...string) bool {
		program := filepath.Join(t.TempDir(), "cell")
		source := fmt.Appendf(nil, `package main
import ("github.com/sigbook/sigbook/datasets"; "github.com/sigbook/sigbook/kernel/nb")
var all []any
func main() { all = append(all, %s) }`, strings.Join(functions, ", "))
		if err := os.WriteFile(program+".go", source, 0o666); err != nil {
			t.Fatal(err)
		}
		build := exec.Command("go", "build", "-ldflags=-s -w", "-o", program, program+".go")
		Lean(build)
		if said, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, said)
		}
		return bytes.Contains(testkit.Must(os.ReadFile(program)), []byte("built with the tag sigbook_lean"))
	}
	if reachesStub(harmless...) {
		t.Errorf("one of these needs xlsx or Parquet, and TouchesFiles does not know: %v", harmless)
	}
	if !reachesStub("nb.Help", "datasets.Load") {
		t.Error("this test no longer sees the stubs")
	}
}
