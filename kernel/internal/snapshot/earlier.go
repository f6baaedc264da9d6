package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// Earlier describes an earlier version of a module, so that [Restore] can read what it wrote.
// Its structs may since have gained fields, or had them reordered or renamed. Any type that
// holds such a struct has changed with it, whoever declared that type.
//
// The description is not trusted. The layouts are worked out from it and from today's types,
// and their hashes must be those in the data.
type Earlier struct {
	// Owns reports whether an import path is the module's. No other structs may differ.
	Owns func(path string) bool
	// Fields are those that the structs had. A struct that is not listed is as it is today.
	Fields Fields
	// Renamed gives today's name of a field, by its struct's name, a dot and its old name.
	Renamed map[string]string
	// Complete, if not nil, is given a pointer to each struct that has gained fields, and their
	// names, to fill in those for which zero is wrong. What the struct points to may be unread yet.
	Complete func(pointer any, gained []string)
}

// A past works out the layouts of an earlier version. A nil one has today's.
type past struct {
	*Earlier
	layouts map[reflect.Type]*layout
}

// A layout is how the values of a type lay in memory.
type layout struct {
	size, align uintptr
	// fields have the names and offsets of then, and the indices and types of today.
	fields []reflect.StructField
	// moved says that the type's own bytes lie differently today.
	moved bool
	// gained names a struct's new fields. origin is the module's type that it is, or is defined as.
	gained []string
	origin reflect.Type
}

func newPast(earlier *Earlier) *past {
	if earlier == nil {
		return nil
	}
	return &past{earlier, map[reflect.Type]*layout{}}
}

func (p *past) sizeOf(t reflect.Type) uintptr {
	if p == nil {
		return t.Size()
	}
	return p.layoutOf(t).size
}

func (p *past) fieldsOf(t reflect.Type) []reflect.StructField {
	if p == nil {
		return slices.Collect(t.Fields())
	}
	return p.layoutOf(t).fields
}

func (p *past) moved(t reflect.Type) bool { return p != nil && p.layoutOf(t).moved }

func (p *past) layoutOf(t reflect.Type) *layout {
	l := p.layouts[t]
	if l != nil {
		return l
	}
	l = &layout{size: t.Size(), align: uintptr(t.Align())}
	switch t.Kind() {
	case reflect.Array:
		element := p.layoutOf(t.Elem())
		l.size, l.align, l.moved = uintptr(t.Len())*element.size, element.align, element.moved
	case reflect.Struct:
		p.chooseFields(l, t)
		if l.moved {
			p.placeFields(l)
		}
	}
	p.layouts[t] = l
	return l
}

// chooseFields finds the fields that a struct had. One that it has lost is left out, so that
// the layout's hash will not match.
func (p *past) chooseFields(l *layout, t reflect.Type) {
	today := slices.Collect(t.Fields())
	l.fields = today
	l.origin = p.originOf(t)
	names, listed := p.namesOf(t, l.origin)
	if listed && !slices.Equal(names, fieldNames(t)) {
		l.moved = true
		l.fields = nil
		l.gained = fieldNames(t)
		for _, name := range names {
			present := cmp.Or(p.Renamed[spell(l.origin)+"."+name], name)
			i := slices.IndexFunc(today, func(f reflect.StructField) bool { return f.Name == present })
			if i < 0 {
				continue
			}
			kept := today[i]
			kept.Name = name
			l.fields = append(l.fields, kept)
			l.gained = slices.DeleteFunc(l.gained, func(other string) bool { return other == present })
		}
	}
	for _, f := range l.fields {
		l.moved = l.moved || p.moved(f.Type)
	}
}

func (p *past) namesOf(t, origin reflect.Type) (names []string, listed bool) {
	if origin == nil {
		return nil, false
	}
	names, listed = p.Fields[spell(t)]
	if !listed {
		names, listed = p.Fields[spell(origin)]
	}
	return names, listed
}

// originOf returns a struct if the module declares it, or the module's struct that it is
// defined as, as by "type Stroke sigops.Path". Otherwise it returns nil.
func (p *past) originOf(t reflect.Type) reflect.Type {
	if p.Owns(t.PkgPath()) {
		return t
	}
	if t.Name() == "" || t.NumField() == 0 {
		return nil
	}
	var origins []reflect.Type
	for _, namesakes := range linked() {
		for _, other := range namesakes {
			if other.Kind() == reflect.Struct && p.Owns(other.PkgPath()) && t.ConvertibleTo(other) {
				origins = append(origins, other)
			}
		}
	}
	if len(origins) == 0 {
		return nil
	}
	return slices.MinFunc(origins, func(a, b reflect.Type) int { return strings.Compare(spell(a), spell(b)) })
}

// placeFields lays out a struct as the compiler does.
func (p *past) placeFields(l *layout) {
	roundUp := func(size, align uintptr) uintptr { return (size + align - 1) / align * align }
	l.size, l.align = 0, 1
	endsEmpty := false
	for i := range l.fields {
		own := p.layoutOf(l.fields[i].Type)
		l.fields[i].Offset = roundUp(l.size, own.align)
		l.size = l.fields[i].Offset + own.size
		l.align = max(l.align, own.align)
		endsEmpty = own.size == 0
	}
	if endsEmpty && l.size > 0 {
		l.size++ // so that the last field's address lies within the struct
	}
	l.size = roundUp(l.size, l.align)
}

// offsetToday translates the offset of a value of the target type within a block of values of
// type t. It reports false if no such value lay there.
func (p *past) offsetToday(t, target reflect.Type, offset uintptr) (uintptr, bool) {
	for target.Kind() == reflect.Array {
		target = target.Elem()
	}
	if !p.moved(t) && !p.moved(target) {
		return offset, true
	}
	for t.Kind() == reflect.Array {
		t = t.Elem()
	}
	start := offset / p.sizeOf(t) * t.Size()
	offset %= p.sizeOf(t)
	if offset == 0 && p.sizeOf(t) == p.sizeOf(target) && t.Size() == target.Size() {
		return start, true
	}
	if t.Kind() != reflect.Struct {
		return 0, false
	}
	for _, f := range p.fieldsOf(t) {
		if f.Offset <= offset && offset < f.Offset+p.sizeOf(f.Type) {
			within, ok := p.offsetToday(f.Type, target, offset-f.Offset)
			return start + t.Field(f.Index[0]).Offset + within, ok
		}
	}
	return 0, false
}
