package toolchain

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/kernel/internal/shimconfig"
)

const (
	// programFile stands beside GoNB's main.go, which only calls into it.
	programFile     = "cells.go"
	testProgramFile = "cells_test.go"
	// workFolder lies in the module. Go's tools pass over such a name.
	workFolder = "_build"
)

// A Program is the source that the front adds to GoNB's for one cell.
type Program struct {
	Source  string
	Imports []string
	IsTest  bool
	// NeedsEveryFormat is true if it may read or write xlsx or Parquet.
	NeedsEveryFormat bool
}

// A recipe tells the stand-in for "go build" how to build the program.
type recipe struct {
	Lean bool
	// Direct is true if the compiler and linker can be called without the go command.
	Direct   bool
	Settings settings
	Language string
}

// ExtraFiles parses the files of Go that the user has put in the module's package.
func (m *Module) ExtraFiles() (files []*ast.File) {
	entries, _ := os.ReadDir(m.Folder) // the build reports this
	for _, entry := range entries {
		name := entry.Name()
		if name == "main.go" || name == programFile || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		matches, _ := build.Default.MatchFile(m.Folder, name)
		file, err := parser.ParseFile(m.Files, filepath.Join(m.Folder, name), nil, parser.SkipObjectResolution)
		if matches && err == nil {
			files = append(files, file)
		}
	}
	return files
}

// Write puts a program in the module, ready for GoNB to build.
func (m *Module) Write(program Program) error {
	name, stale := programFile, testProgramFile
	if program.IsTest {
		name, stale = stale, name
	}
	r := recipe{Settings: m.settings, Language: m.Language()}
	r.Lean = !program.NeedsEveryFormat && !slices.ContainsFunc(program.Imports, m.IsForeign) && len(m.ExtraFiles()) == 0
	r.Direct = r.Lean && m.allowsDirect(program)
	encoded, _ := json.Marshal(r) // strings and bools always encode
	work := filepath.Join(m.Folder, workFolder)
	return errors.Join(
		os.RemoveAll(filepath.Join(m.Folder, stale)),
		os.MkdirAll(work, 0o700),
		os.WriteFile(filepath.Join(m.Folder, name), []byte(program.Source), 0o600),
		os.WriteFile(filepath.Join(work, "recipe.json"), encoded, 0o600),
		os.WriteFile(filepath.Join(work, "importcfg"), m.importConfig(), 0o600),
	)
}

// Language returns the version of the language that go.mod asks for, such as go1.26.
func (m *Module) Language() string {
	_, rest, _ := strings.Cut(m.state, "\ngo ")
	number, _, _ := strings.Cut(rest, "\n")
	return version.Lang("go" + strings.TrimSpace(number))
}

// harmlessFlags are those of GOFLAGS that do not change how a package is compiled or linked.
var harmlessFlags = []string{"-mod", "-modcacherw", "-buildvcs", "-p"}

func (m *Module) allowsDirect(program Program) bool {
	for flag := range strings.FieldsSeq(m.settings.GOFLAGS) {
		name, _, _ := strings.Cut(flag, "=")
		if !slices.Contains(harmlessFlags, name) {
			return false
		}
	}
	// Only the go command embeds files and records the modules. Other systems need flags that it chooses.
	return runtime.GOOS == "linux" && !slices.Contains(program.Imports, "embed") && !slices.Contains(program.Imports, "runtime/debug")
}

func (m *Module) importConfig() (config []byte) {
	for imported, p := range m.lean {
		if p.Export != "" {
			config = fmt.Appendf(config, "packagefile %s=%s\n", imported, p.Export)
		}
	}
	return config
}

// Build builds the program in the current folder, given GoNB's "-o FILE" and the
// user's own flags. Most of the time goes to linking, so it leaves out what only
// a debugger needs.
func Build(goProgram string, args []string) error {
	var r recipe
	content, _ := os.ReadFile(filepath.Join(workFolder, "recipe.json"))
	_ = json.Unmarshal(content, &r) // the zero recipe builds anything
	plain := len(args) == 2 && os.Getenv("GOOS") == ""
	if plain && r.Direct {
		err := r.buildDirectly(args[1])
		if exit, failed := errors.AsType[*exec.ExitError](err); err == nil || failed && !exit.Exited() {
			return err
		}
		// The go command mends what it can, such as an emptied cache, and reports the rest.
	}
	command := exec.Command(goProgram, "build", "-buildvcs=false", "-ldflags=-s -w -buildid=")
	command.Env = append(os.Environ(), "GOGC=400")
	if plain && r.Lean {
		shimconfig.Lean(command)
	}
	command.Args = append(command.Args, args...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	return command.Run()
}

// buildDirectly saves the time in which the go command finds that no package has changed.
func (r recipe) buildDirectly(target string) error {
	config, archive := filepath.Join(workFolder, "importcfg"), filepath.Join(workFolder, "main.a")
	tool := func(name string, args ...string) error {
		command := exec.Command(filepath.Join(r.Settings.GOTOOLDIR, name), args...)
		// A tool ends so soon that collecting its garbage is wasted, up to a limit.
		command.Env = append(os.Environ(), "GOGC=off", "GOMEMLIMIT=1GiB", "GOROOT="+r.Settings.GOROOT)
		return command.Run()
	}
	err := tool("compile", "-o", archive, "-p", "main", "-lang="+r.Language, "-complete", "-pack", "-dwarf=false",
		"-importcfg", config, "main.go", programFile)
	if err != nil {
		return err
	}
	return tool("link", "-o", target, "-importcfg", config, "-buildmode=exe", "-s", "-w", "-buildid=", archive)
}
