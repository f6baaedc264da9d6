package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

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
	return runtime.GOOS == "linux" && !program.IsTest &&
		!slices.Contains(program.Imports, "embed") && !slices.Contains(program.Imports, "runtime/debug")
}

func (m *Module) importConfig() (config []byte) {
	for imported, p := range m.lean {
		if p.Export != "" {
			config = fmt.Appendf(config, "packagefile %s=%s\n", imported, p.Export)
		}
	}
	return config
}

// directBuild returns a function that calls the compiler and the linker. That saves the time
// in which the go command finds that no package has changed, and can run while GoNB reads the cell.
func (m *Module) directBuild(ctx context.Context, program Program) func() error {
	config, main := m.workFile("importcfg"), m.workFile("main.go")
	archive, linked, built := m.workFile("main.a"), m.workFile("linked"), m.workFile(builtFile)
	packages := m.importConfig()
	compile := m.tool(ctx, "compile", "-o", archive, "-p", "main", "-lang="+m.Language(), "-complete", "-pack",
		"-dwarf=false", "-importcfg", config, main, programFile)
	link := m.tool(ctx, "link", "-o", linked, "-importcfg", config, "-buildmode=exe", "-s", "-w", "-buildid=", archive)
	return func() error {
		err := errors.Join(
			os.WriteFile(config, packages, 0o600),
			os.WriteFile(main, []byte("package main\n"+program.Main), 0o600),
		)
		if err != nil {
			return err
		}
		if err := compile.Run(); err != nil {
			return err
		}
		if err := link.Run(); err != nil {
			return err
		}
		return os.Rename(linked, built)
	}
}

func (m *Module) tool(ctx context.Context, name string, args ...string) *exec.Cmd {
	command := m.command(ctx, filepath.Join(m.settings.GOTOOLDIR, name), args...)
	// A tool ends so soon that collecting its garbage is wasted, up to a limit.
	command.Env = append(command.Env, "GOGC=off", "GOMEMLIMIT=1GiB", "GOROOT="+m.settings.GOROOT)
	return command
}
