// Package scaffold is what the front's code calls around a cell's own: it
// restores the notebook's variables, shows a simple result, and stores the
// variables again. Every cell links it, so it imports little. Its functions are
// not inlined, or every cell would compile them again.
//
// A cell cannot import an internal package, so set-up installs this folder as
// kernel/scaffold. It is no part of sigbook's API, and nothing here may import it.
package scaffold

import (
	"errors"
	"fmt"
	"os"
	"reflect"

	"github.com/sigbook/sigbook/kernel/internal/running"
	"github.com/sigbook/sigbook/kernel/internal/snapshot"
)

// Start begins a cell. It returns a value so that it can run before the first var.
//
//go:noinline
func Start(once bool) bool {
	if err := running.Start(); err != nil {
		fmt.Fprintln(os.Stderr, "this program is a cell, and runs only in its kernel:", err)
		os.Exit(1)
	}
	running.Once = once
	// Errors are common enough that their types should not need a link.
	Reach(errors.New, errors.Join, fmt.Errorf)
	return true
}

// Computing announces the var that is computed next.
//
//go:noinline
func Computing(key string, line int, repeated bool, uses map[string]any) bool {
	running.Computing = &running.Declaration{Line: line, Repeated: repeated, Uses: uses}
	running.Send(running.Event{Kind: running.ComputingVar, Text: key})
	return true
}

// Computed follows the last var.
//
//go:noinline
func Computed() bool {
	running.Computing = nil
	running.Send(running.Event{Kind: running.ComputedVars})
	return true
}

// Check fails the cell if its last expression gave an error.
//
//go:noinline
func Check(err error) {
	if err != nil {
		running.Fail(err)
	}
}

// Show makes a line of text and numbers the cell's result.
//
//go:noinline
func Show(values ...any) {
	line := fmt.Sprintln(values...)
	running.Send(running.Event{Kind: running.Showed, Bundles: []running.Bundle{{Text: line[:len(line)-1]}}})
}

var (
	links   snapshot.Links
	reached []any
)

// Reach has the linker keep some functions and variables, and with them the
// unexported types that they put in interfaces.
func Reach(values ...any) { reached = append(reached, values...) }

// Type lets variables hold, in an interface, the type that a nil pointer points to.
//
//go:noinline
func Type(pointer any) { links.AddType(reflect.TypeOf(pointer).Elem()) }

// Singleton lets variables refer to a pointer of a library, in place of a copy.
//
//go:noinline
func Singleton(name string, pointer any) { links.AddSingleton(name, pointer) }

// Function lets variables hold a top-level function.
func Function[F any](name string, f F) { links.AddFunction(name, f) }

// Method lets variables hold the method values that bind returns.
func Method[R any](name string, bind func(R) any) { snapshot.AddMethod(&links, name, bind) }

// Constructor returns a twin of a library's function, whose closures variables can hold.
func Constructor[F any](name string, constructor F) F {
	return snapshot.AddConstructor(&links, name, constructor)
}
