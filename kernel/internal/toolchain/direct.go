package toolchain

import (
	"bytes"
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

// A directBuild calls the compiler and the linker. That saves the time in which the
// go command finds that no package has changed, and can run while GoNB reads the cell.
type directBuild struct {
	compile, link *exec.Cmd
	// packages is the importcfg, which both read from their standard input.
	packages      []byte
	linked, built string
}

func (m *Module) newDirectBuild(ctx context.Context) directBuild {
	archive := m.workFile(archiveFile)
	b := directBuild{packages: m.importConfig(), linked: m.workFile("linked"), built: m.workFile(builtFile)}
	b.compile = m.tool(ctx, "compile", "-o", archive, "-p", "main", "-lang="+m.Language(), "-complete", "-pack",
		"-dwarf=false", m.workFile(mainFile), programFile)
	b.link = m.tool(ctx, "link", "-o", b.linked, "-buildmode=exe", "-s", "-w", "-buildid=", archive)
	return b
}

// run starts both tools at once. The linker waits for its importcfg, and gets it when the compiler is done.
func (b directBuild) run() error {
	toLinker, err := b.link.StdinPipe()
	if err != nil {
		return err
	}
	b.compile.Stdin = bytes.NewReader(b.packages)
	if err := b.compile.Start(); err != nil {
		return errors.Join(err, toLinker.Close())
	}
	if err := b.link.Start(); err != nil {
		return errors.Join(err, b.compile.Wait())
	}
	if err := b.compile.Wait(); err != nil {
		return errors.Join(err, b.link.Process.Kill(), b.link.Wait())
	}
	_, err = toLinker.Write(b.packages)
	if err := errors.Join(err, toLinker.Close(), b.link.Wait()); err != nil {
		return err
	}
	return os.Rename(b.linked, b.built)
}

func (m *Module) tool(ctx context.Context, name string, args ...string) *exec.Cmd {
	command := m.command(ctx, filepath.Join(m.settings.GOTOOLDIR, name), "-importcfg", "/dev/stdin")
	command.Args = append(command.Args, args...)
	// A tool ends so soon that collecting its garbage is wasted, up to a limit.
	command.Env = append(command.Env, "GOGC=off", "GOMEMLIMIT=1GiB", "GOROOT="+m.settings.GOROOT)
	return command
}
