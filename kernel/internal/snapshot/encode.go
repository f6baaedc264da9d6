package snapshot

import (
	"encoding/binary"
	"reflect"
	"time"
)

type encoder struct {
	*survey
	out []byte
}

// Append adds a value to out, or says which part of it cannot be stored.
func Append[T any](out []byte, value T, format Format) ([]byte, error) {
	root := reflect.ValueOf(&value).Elem()
	c := newCodec(root.Type(), format)
	s, err := c.survey(root)
	if err != nil {
		return nil, err
	}
	e := encoder{s, out}
	e.text(c.layoutOf(root.Type()))
	e.put(len(s.held))
	for _, t := range s.held {
		e.text(asMain(t.String()))
		e.text(c.layoutOf(t))
	}
	e.put(len(s.blocks))
	for _, b := range s.blocks {
		e.put(c.numbers[b.first.Type()], b.count)
	}
	e.put(len(s.maps))
	for _, m := range s.maps {
		e.put(c.numbers[m.Type()])
	}
	for _, b := range s.blocks {
		e.block(b)
	}
	for _, m := range s.maps {
		e.entries(m)
	}
	e.value(root)
	if format.ListFields {
		return appendFields(e.out, c.types), nil
	}
	return e.out, nil
}

func (e *encoder) put(numbers ...int) {
	for _, number := range numbers {
		e.out = binary.AppendUvarint(e.out, uint64(number))
	}
}

func (e *encoder) text(s string) {
	e.put(len(s))
	e.out = append(e.out, s...)
}

func (e *encoder) block(b block) {
	if e.flat[b.first.Type()] {
		e.out = append(e.out, bytesOf(b.first, b.count)...)
		return
	}
	for i := range b.count {
		e.value(element(b.first, i))
	}
}

func (e *encoder) entries(m reflect.Value) {
	e.put(m.Len())
	for key, value := range m.Seq2() {
		e.value(addressable(key))
		e.value(addressable(value))
	}
}

func (e *encoder) value(v reflect.Value) {
	t := v.Type()
	if t == timeType {
		// Round(0) drops the monotonic clock reading, which means nothing to another process.
		v = addressable(reflect.ValueOf(v.Interface().(time.Time).Round(0)))
	}
	switch {
	case e.flat[t]:
		e.out = append(e.out, bytesOf(v, 1)...)
	case t.Kind() == reflect.Func && e.links != nil:
		e.function(v)
	case e.refused[t] != "": // the survey found it zero
	case t.Kind() == reflect.String:
		e.text(v.String())
	case t.Kind() == reflect.Struct:
		for i := range t.NumField() {
			e.value(field(v, i))
		}
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case v.IsNil():
		e.put(isNil)
	case t.Kind() == reflect.Interface:
		e.put(firstIndex + e.numbers[v.Elem().Type()])
		e.value(addressable(v.Elem()))
	case t.Kind() == reflect.Map:
		e.put(firstIndex + e.mapNumbers[v.UnsafePointer()])
	default:
		e.reference(v)
	}
}

// function writes a function's name, which is empty for nil, and its receiver.
func (e *encoder) function(v reflect.Value) {
	if v.IsNil() {
		e.text("")
		return
	}
	f, receiver := e.links.identify(v)
	e.text(f.name)
	if f.receiver != nil {
		e.value(receiver)
	}
}

// reference writes a pointer or a slice that is not nil.
func (e *encoder) reference(v reflect.Value) {
	b, reaches := reach(v)
	singleton := e.singleton(v)
	switch {
	case singleton >= 0:
		e.put(isSingleton, singleton)
	case reaches:
		number, offset := e.locate(b.start())
		e.put(firstIndex+number, offset)
	default:
		e.put(isEmpty)
	}
	if v.Kind() == reflect.Slice {
		e.put(v.Len(), v.Cap())
	}
}
