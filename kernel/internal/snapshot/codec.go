// Package snapshot copies a Go value from one process to another that was built
// from the same types, exactly: with its unexported fields, the bits of each
// float, nil told from empty, and whatever its pointers and slices share.
//
// A value is cut into blocks, the stretches of memory that its pointers and
// slices reach. Each block is written once, and a reference is a block and an
// offset. Memory that holds no references is written as it lies.
//
// [Append] and [Restore] copy one value. [Divide] and [Load] copy the variables
// of a notebook, in groups that share no memory with each other. With [Earlier],
// Restore also reads a value whose structs have gained fields since.
package snapshot

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"syscall"
	"time"
	"unsafe"
)

// A Format is what the writer and the reader of a value must agree on. The zero value will do for most.
type Format struct {
	// Hash shortens the description of a type. Nil means [Digest]. This package
	// imports no cryptographic hash, as every cell would take longer to link.
	Hash func(description []byte) string
	// Singletons are pointers that each process has of its own, such as io.EOF.
	// They are referred to, not copied.
	Singletons []any
	// ListFields has [Append] follow the value with the fields of its structs, from which
	// a later version can fill in [Earlier].
	ListFields bool
	// Earlier, if not nil, has [Restore] read a value that an earlier version wrote.
	Earlier *Earlier
}

// A codec numbers the types of one value, in an order that is the same in each process.
type codec struct {
	types   []reflect.Type
	numbers map[reflect.Type]int
	flat    map[reflect.Type]bool
	// refused names what each type is, if it cannot be stored.
	refused map[reflect.Type]string
	hash    func([]byte) string
	// past has the layouts in which the value was written.
	past *past

	singletons       []any
	singletonNumbers map[unsafe.Pointer]int
	// links, if not nil, has the functions that can be stored by their names.
	links *Links
}

var timeType = reflect.TypeFor[time.Time]()

func newCodec(root reflect.Type, format Format) *codec {
	return newCodecOf(root, format, nil)
}

func newCodecOf(root reflect.Type, format Format, p *past) *codec {
	c := &codec{
		past:             p,
		numbers:          map[reflect.Type]int{},
		flat:             map[reflect.Type]bool{},
		refused:          map[reflect.Type]string{},
		hash:             format.Hash,
		singletons:       append([]any{time.UTC, time.Local}, format.Singletons...),
		singletonNumbers: map[unsafe.Pointer]int{},
	}
	for number, singleton := range slices.Backward(c.singletons) {
		pointer := reflect.ValueOf(singleton)
		if pointer.Kind() == reflect.Pointer {
			c.singletonNumbers[pointer.UnsafePointer()] = number
		}
	}
	c.admit(root)
	return c
}

// Check says why no value of a type can be stored, if that is so.
func Check(t reflect.Type) error {
	seen := map[reflect.Type]bool{} // a type may be its own element
	for ; !seen[t]; t = t.Elem() {
		seen[t] = true
		what := unstorable(t)
		if what != "" {
			return fmt.Errorf("%s cannot be stored", what)
		}
		if !hasElements(t) {
			break
		}
	}
	return nil
}

// unstorable names what a type is, if its values mean nothing to another process.
func unstorable(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Func:
		return "a function"
	case reflect.Chan:
		return "a channel"
	case reflect.UnsafePointer:
		return "a raw pointer"
	case reflect.Uintptr:
		if t != reflect.TypeFor[syscall.Errno]() {
			return "a raw pointer"
		}
	}
	switch t.PkgPath() + "." + t.Name() {
	case "os.File", "internal/poll.FD":
		return "an open file or connection"
	case "internal/abi.Type":
		return "a reflected type"
	}
	return ""
}

func hasElements(t reflect.Type) bool {
	kind := t.Kind()
	return kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map
}

// admit numbers a type and all that it mentions.
func (c *codec) admit(t reflect.Type) {
	if _, done := c.numbers[t]; done {
		return
	}
	c.numbers[t] = len(c.types)
	c.types = append(c.types, t)
	c.flat[t] = isFlat(t, c.past) && !c.past.moved(t)
	c.refused[t] = unstorable(t)
	if t.Kind() == reflect.Map {
		c.admit(t.Key())
	}
	if hasElements(t) {
		c.admit(t.Elem())
	}
	if t.Kind() == reflect.Struct {
		for _, f := range c.past.fieldsOf(t) {
			c.admit(f.Type)
		}
	}
}

// isFlat reports whether the type's bytes are all there is to a value.
func isFlat(t reflect.Type, p *past) bool {
	switch t.Kind() {
	case reflect.Array:
		return isFlat(t.Elem(), p)
	case reflect.Struct:
		for _, f := range p.fieldsOf(t) {
			if !isFlat(f.Type, p) {
				return false
			}
		}
		return unstorable(t) == ""
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.String, reflect.Interface:
		return false
	}
	return unstorable(t) == ""
}

// layoutOf hashes a type and all that it mentions.
func (c *codec) layoutOf(root reflect.Type) string {
	if c.hash == nil {
		return Digest(describe(root, c.past))
	}
	return c.hash(describe(root, c.past))
}

// describe writes out the layout of a type and all that it mentions. Stored
// values hold its hash, so the text must not change.
func describe(root reflect.Type, p *past) []byte {
	c := newCodecOf(root, Format{}, p)
	text := new(bytes.Buffer)
	for _, t := range c.types {
		fmt.Fprintln(text, asMain(t.PkgPath()), asMain(t.String()), t.Kind(), p.sizeOf(t))
		if hasElements(t) {
			fmt.Fprintln(text, c.numbers[t.Elem()])
		}
		if t.Kind() == reflect.Struct {
			for _, field := range p.fieldsOf(t) {
				fmt.Fprintln(text, field.Name, field.Offset, c.numbers[field.Type])
			}
		}
	}
	return text.Bytes()
}

// at returns the value at an address, free of reflect's ban on unexported fields.
func at(t reflect.Type, address unsafe.Pointer) reflect.Value {
	return reflect.NewAt(t, address).Elem()
}

// field returns a struct's field, even an unexported one.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	return at(f.Type(), f.Addr().UnsafePointer())
}

// addressable returns a copy of a value that lies in a map or an interface.
func addressable(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}

func bytesOf(v reflect.Value, count int) []byte {
	return unsafe.Slice((*byte)(v.Addr().UnsafePointer()), count*int(v.Type().Size()))
}

// element returns the ith of the values that start with first.
func element(first reflect.Value, i int) reflect.Value {
	return at(first.Type(), unsafe.Add(first.Addr().UnsafePointer(), i*int(first.Type().Size())))
}

// What a pointer, slice, map or interface is written as. A number from
// firstIndex up is that of a block, map or type.
const (
	isNil = iota
	isEmpty
	isSingleton
	firstIndex
)
