package snapshot

import (
	"bytes"
	"reflect"
	"strings"
)

// fieldsHeading begins the list of fields that follows a value. A reader that does not
// know the list stops before it.
const fieldsHeading = "\nfields of the structs:\n"

// Fields holds the names of each struct's fields, in order, by the struct's import path and name.
type Fields map[string][]string

// ParseFields reads lines that each hold a struct's name, a tab, and the names of its fields.
// It passes over any other line.
func ParseFields(text string) Fields {
	fields := Fields{}
	for line := range strings.Lines(text) {
		name, list, found := strings.Cut(line, "\t")
		if found {
			fields[name] = strings.Fields(list)
		}
	}
	return fields
}

// ListedFields returns the fields that [Append] wrote after a value, or nil if it wrote none.
func ListedFields(data []byte) Fields {
	start := bytes.LastIndex(data, []byte(fieldsHeading))
	if start < 0 {
		return nil
	}
	return ParseFields(string(data[start:]))
}

func appendFields(out []byte, types []reflect.Type) []byte {
	out = append(out, fieldsHeading...)
	for _, t := range types {
		if t.Kind() == reflect.Struct && t.Name() != "" {
			out = append(out, spell(t)+"\t"+strings.Join(fieldNames(t), " ")+"\n"...)
		}
	}
	return out
}

func fieldNames(t reflect.Type) []string {
	var names []string
	for f := range t.Fields() {
		names = append(names, f.Name)
	}
	return names
}
