package snapshot

import (
	"reflect"
	"unsafe"
)

// To restore a value in an interface, a program must find its type by name, which
// package reflect cannot do. The front registers the types that source code can
// name (see Links.AddType). That leaves the unexported types of other packages:
// those inside every dataframe and figure, errors.New and rand.NewSource. A
// fixed list could cover ours, but not those of the modules that a user imports.
// And in stock GoNB, nb.Keep has no front to register anything.
//
// So this file reads the linker's own list. The Go runtime undertakes to keep the
// function and its signature (go.dev/issue/67401).

// typelinks lists the program's unnamed types, among them a pointer to each named one.
//
//go:linkname typelinks reflect.typelinks
func typelinks() (sections []unsafe.Pointer, offsets [][]int32)

// linkedTypes holds the program's types by their short names, once one is asked for.
var linkedTypes map[string][]reflect.Type

func linked() map[string][]reflect.Type {
	if linkedTypes == nil {
		linkedTypes = listTypes()
	}
	return linkedTypes
}

// linkedType returns the one type of the program that has this name and layout, or nil.
func (c *codec) linkedType(name, layout string) (found reflect.Type) {
	for _, t := range linked()[name] {
		if t != found && c.layoutOf(t) == layout {
			if found != nil {
				return nil
			}
			found = t
		}
	}
	return found
}

func listTypes() map[string][]reflect.Type {
	types := map[string][]reflect.Type{}
	add := func(t reflect.Type) {
		name := asMain(t.String())
		types[name] = append(types[name], t)
	}
	sections, offsets := typelinks()
	for i, section := range sections {
		for _, offset := range offsets[i] {
			var carrier any // whose first word is its type
			*(*unsafe.Pointer)(unsafe.Pointer(&carrier)) = unsafe.Add(section, offset)
			t := reflect.TypeOf(carrier)
			add(t)
			if t.Kind() == reflect.Pointer {
				add(t.Elem())
			}
		}
	}
	return types
}
