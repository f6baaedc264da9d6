package snapshot

import (
	"reflect"
	"slices"
)

// movedValue reads a struct or an array whose layout has changed since it was written.
func (d *decoder) movedValue(v reflect.Value) {
	t := v.Type()
	switch {
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			d.value(v.Index(i))
		}
		return
	case isFlat(t, d.past):
		// It was written as it lay, with its padding.
		whole := d.in
		for _, f := range d.past.fieldsOf(t) {
			d.in = whole[f.Offset:]
			d.value(field(v, f.Index[0]))
		}
		d.in = whole[d.past.sizeOf(t):]
	default:
		for _, f := range d.past.fieldsOf(t) {
			d.value(field(v, f.Index[0]))
		}
	}
	l := d.past.layoutOf(t)
	if len(l.gained) > 0 && d.past.Complete != nil {
		d.past.Complete(reflect.NewAt(l.origin, v.Addr().UnsafePointer()).Interface(), slices.Clone(l.gained))
	}
}

// offsetIn reads where a value of the target type lies in a block.
func (d *decoder) offsetIn(number int, target reflect.Type) (int, bool) {
	offset := d.get()
	if d.past == nil {
		return offset, true
	}
	today, ok := d.past.offsetToday(d.blockTypes[number], target, uintptr(offset))
	d.lost = d.lost || !ok
	return int(today), ok
}
