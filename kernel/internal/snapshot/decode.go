package snapshot

import (
	"encoding/binary"
	"reflect"
	"unsafe"
)

type decoder struct {
	*codec
	in     []byte
	memory memory
	// With a past, blockTypes holds the type of each block's values, and lost says that
	// a reference has no place in today's layout.
	blockTypes []reflect.Type
	lost       bool
}

// memory finds what the numbers in the data refer to.
type memory interface {
	blockAt(number int) unsafe.Pointer
	mapAt(number int) reflect.Value
	typeAt(number int) reflect.Type
	singletonAt(number int) any
}

// wholeMemory is that of one value, all of which is restored.
type wholeMemory struct {
	*codec
	blocks []block
	maps   []reflect.Value
}

func (m *wholeMemory) blockAt(number int) unsafe.Pointer { return m.blocks[number].address() }
func (m *wholeMemory) mapAt(number int) reflect.Value    { return m.maps[number] }
func (m *wholeMemory) typeAt(number int) reflect.Type    { return m.types[number] }
func (m *wholeMemory) singletonAt(number int) any        { return m.singletons[number] }

// Restore returns the value in the data, unless this program's types differ from
// those that it was written with by more than format.Earlier explains. The data
// is trusted: it must be just what Append added, in the same format.
func Restore[T any](data []byte, format Format) (value T, ok bool) {
	root := reflect.ValueOf(&value).Elem()
	c := newCodecOf(root.Type(), format, newPast(format.Earlier))
	whole := &wholeMemory{codec: c}
	d := decoder{codec: c, in: data, memory: whole}
	if d.text() != c.layoutOf(root.Type()) {
		return value, false
	}
	for range d.get() {
		name := d.text()
		layout := d.text()
		held := c.linkedType(name, layout)
		if held == nil {
			return value, false
		}
		c.admit(held)
	}
	whole.blocks = make([]block, d.get())
	for i := range whole.blocks {
		t := c.types[d.get()]
		count := d.get()
		whole.blocks[i] = newBlock(t, count)
		d.blockTypes = append(d.blockTypes, t)
	}
	whole.maps = make([]reflect.Value, d.get())
	for i := range whole.maps {
		whole.maps[i] = reflect.MakeMap(c.types[d.get()])
	}
	for _, b := range whole.blocks {
		d.block(b)
	}
	for _, m := range whole.maps {
		d.entries(m)
	}
	d.value(root)
	return value, !d.lost
}

func (d *decoder) get() int {
	number, size := binary.Uvarint(d.in)
	d.in = d.in[size:]
	return int(number)
}

func (d *decoder) text() string {
	size := d.get()
	s := string(d.in[:size])
	d.in = d.in[size:]
	return s
}

func (d *decoder) fill(target []byte) {
	copied := copy(target, d.in)
	d.in = d.in[copied:]
}

func (d *decoder) block(b block) {
	if d.flat[b.first.Type()] {
		d.fill(bytesOf(b.first, b.count))
		return
	}
	for i := range b.count {
		d.value(element(b.first, i))
	}
}

func (d *decoder) entries(m reflect.Value) {
	for range d.get() {
		key := d.fresh(m.Type().Key())
		value := d.fresh(m.Type().Elem())
		m.SetMapIndex(key, value)
	}
}

// fresh reads a new value of a type.
func (d *decoder) fresh(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	d.value(v)
	return v
}

func (d *decoder) value(v reflect.Value) {
	t := v.Type()
	switch {
	case d.flat[t]:
		d.fill(bytesOf(v, 1))
	case t.Kind() == reflect.Func && d.links != nil:
		d.function(v)
	case d.refused[t] != "": // it was zero, and nothing was written
	case d.past.moved(t):
		d.movedValue(v)
	case t.Kind() == reflect.String:
		v.SetString(d.text())
	case t.Kind() == reflect.Struct:
		for i := range t.NumField() {
			d.value(field(v, i))
		}
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			d.value(v.Index(i))
		}
	default:
		d.reference(v, d.get())
	}
}

func (d *decoder) function(v reflect.Value) {
	name := d.text()
	if name == "" {
		return
	}
	f := d.links.functionsByName[name]
	if f == nil {
		panic(unlinked("a function"))
	}
	var receiver reflect.Value
	if f.receiver != nil {
		d.admit(f.receiver)
		receiver = d.fresh(f.receiver)
	}
	v.Set(reflect.ValueOf(f.bind(receiver)).Convert(v.Type()))
}

func (d *decoder) reference(v reflect.Value, code int) {
	t := v.Type()
	switch {
	case code == isNil:
	case code == isSingleton:
		v.Set(reflect.ValueOf(d.memory.singletonAt(d.get())))
	case code == isEmpty && t.Kind() == reflect.Slice:
		length := d.get()
		capacity := d.get()
		v.Set(reflect.MakeSlice(t, length, capacity))
	case code == isEmpty:
		v.Set(reflect.New(t.Elem()))
	case t.Kind() == reflect.Interface:
		v.Set(d.fresh(d.memory.typeAt(code - firstIndex)))
	case t.Kind() == reflect.Map:
		v.Set(d.memory.mapAt(code - firstIndex).Convert(t))
	default:
		d.intoBlock(v, code-firstIndex)
	}
}

// intoBlock reads a pointer or a slice that reaches into a block.
func (d *decoder) intoBlock(v reflect.Value, number int) {
	t := v.Type()
	offset, found := d.offsetIn(number, t.Elem())
	address := unsafe.Add(d.memory.blockAt(number), offset)
	if t.Kind() == reflect.Pointer {
		if found {
			v.Set(reflect.NewAt(t.Elem(), address))
		}
		return
	}
	length := d.get()
	capacity := d.get()
	if found {
		v.Set(reflect.SliceAt(t.Elem(), address, capacity).Slice(0, length))
	}
}
