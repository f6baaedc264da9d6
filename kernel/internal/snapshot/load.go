package snapshot

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"
)

// Load gives variables their values from the data of their group. It reads only
// what they reach, so the types of the other members need not exist any more.
// The data is trusted: it must be just what Encode gave. The variables may go on using it.
func Load(links *Links, data []byte, variables []Variable) (err error) {
	c := links.newCodec(reflect.TypeFor[bool]())
	for _, t := range links.types {
		c.admit(t)
	}
	for _, variable := range variables {
		c.admit(reflect.TypeOf(variable.Pointer))
	}
	g := readGroup(c, data)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case unlinked:
			err = cause
		default:
			panic(cause)
		}
	}()
	for _, variable := range variables {
		root := reflect.ValueOf(variable.Pointer)
		member := g.members[variable.Name]
		if member.layout != g.layoutOf(root.Type()) {
			return fmt.Errorf("the type of %s is not the one that it was stored with", variable.Name)
		}
		if member.code >= firstIndex {
			root.Elem().SetZero()
			g.place(member.code-firstIndex, root.UnsafePointer())
		}
	}
	for ; len(g.pending) > 0; g.pending = g.pending[1:] {
		g.pending[0]()
	}
	return nil
}

// A storedGroup is the memory of a group, of which each part is read when it is first referred to.
type storedGroup struct {
	*codec
	typeEntries    map[int]*storedType
	singletonsUsed map[int]string
	blocks, maps   []storedPart
	members        map[string]storedMember
	pending        []func()
}

type storedType struct {
	name, layout string
	found        reflect.Type
}

// A storedPart is a block or a map.
type storedPart struct {
	typeNumber, count, size int
	data                    []byte
	// value is the map, or the block's first element, once it exists.
	value reflect.Value
}

type storedMember struct {
	layout string
	code   int
}

func readGroup(c *codec, data []byte) *storedGroup {
	g := &storedGroup{
		codec:       c,
		typeEntries: map[int]*storedType{}, singletonsUsed: map[int]string{}, members: map[string]storedMember{},
	}
	d := decoder{in: data}
	for range d.get() {
		number := d.get()
		g.typeEntries[number] = &storedType{name: d.text(), layout: d.text()}
	}
	for range d.get() {
		number := d.get()
		g.singletonsUsed[number] = d.text()
	}
	blockCount := d.get()
	mapCount := d.get()
	parts := make([]storedPart, blockCount+mapCount)
	for i := range parts {
		parts[i] = storedPart{typeNumber: d.get(), count: d.get(), size: d.get()}
	}
	for range d.get() {
		name := d.text()
		g.members[name] = storedMember{d.text(), d.get()}
	}
	for i := range parts {
		d.in = d.in[padding(len(data)-len(d.in), parts[i].size):]
		parts[i].data = d.in[:parts[i].size]
		d.in = d.in[parts[i].size:]
	}
	g.blocks = parts[:blockCount]
	g.maps = parts[blockCount:]
	return g
}

// place has a block read into the memory at an address.
func (g *storedGroup) place(number int, address unsafe.Pointer) {
	part := &g.blocks[number]
	part.value = at(g.typeAt(part.typeNumber), address)
	g.pending = append(g.pending, func() {
		d := decoder{codec: g.codec, in: part.data, memory: g}
		d.block(block{part.value, part.count})
	})
}

func (g *storedGroup) blockAt(number int) unsafe.Pointer {
	part := &g.blocks[number]
	t := g.typeAt(part.typeNumber)
	inData := unsafe.Pointer(unsafe.SliceData(part.data))
	switch {
	case part.value.IsValid(): // already read
	case part.size >= largeChunk && g.flat[t] && uintptr(inData)%alignment == 0:
		part.value = at(t, inData)
	default:
		g.place(number, newBlock(t, part.count).address())
	}
	return part.value.Addr().UnsafePointer()
}

func (g *storedGroup) mapAt(number int) reflect.Value {
	part := &g.maps[number]
	if !part.value.IsValid() {
		part.value = reflect.MakeMap(g.typeAt(part.typeNumber))
		g.pending = append(g.pending, func() {
			d := decoder{codec: g.codec, in: part.data, memory: g}
			d.entries(part.value)
		})
	}
	return part.value
}

func (g *storedGroup) typeAt(number int) reflect.Type {
	entry := g.typeEntries[number]
	if entry.found != nil {
		return entry.found
	}
	for _, t := range g.types {
		if asMain(t.String()) == entry.name && g.layoutOf(t) == entry.layout {
			entry.found = t
			return t
		}
	}
	entry.found = g.linkedType(entry.name, entry.layout)
	if entry.found == nil {
		panic(unlinked("a " + entry.name + ", a type"))
	}
	g.admit(entry.found)
	return entry.found
}

func (g *storedGroup) singletonAt(number int) any {
	name := g.singletonsUsed[number]
	if name == "" {
		return g.singletons[number]
	}
	index := slices.Index(g.links.singletonNames, name)
	if index < 0 {
		panic(unlinked(name + ", a value"))
	}
	return g.links.singletons[index]
}
