package table

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/testkit"
)

func fixture(name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join("..", "..", "testdata", name))))
}

// A reading is some content and the table that must come of it.
type reading struct {
	name, content string
	options       Options
	wanted        Wanted
	delimiter     byte
	// want is the table as describe writes it, or "" for an error.
	want string
	// says is a phrase of the notes, or of the error.
	says string
}

type opener func(*input.File, reading, *raw.Notes) (Source, error)

// describe writes out a table, as in "id:index,x | 2: a,0.5 | 3: a,1", with each row's line.
func describe(t *Table) (string, error) {
	names := t.Names()
	for j, column := range t.Columns {
		if column.Index {
			names[j] += ":index"
		}
		if column.Elapsed {
			names[j] += ":elapsed"
		}
		if column.List {
			names[j] += ":list"
		}
	}
	parts := []string{strings.Join(names, ",")}
	err := t.Rows(func(row Row) error {
		parts = append(parts, fmt.Sprintf("%d: %s", row.Line, strings.Join(row.Fields, ",")))
		return nil
	})
	return strings.Join(parts, " | "), err
}

func (r reading) open(t *testing.T, open opener, notes *raw.Notes) (*Table, error) {
	file := testkit.Must(input.Open(t.Context(), strings.NewReader(r.content)))
	t.Cleanup(file.Close)
	source, err := open(file, r, notes)
	if err != nil {
		return nil, err
	}
	return Open(source, r.options, notes)
}

func checkReadings(t *testing.T, open opener, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			var notes raw.Notes
			var got string
			table, err := r.open(t, open, &notes)
			if err == nil {
				got, err = describe(table)
			}
			said := strings.Join(notes, "\n")
			switch {
			case err != nil && r.want != "":
				t.Fatal(err)
			case err != nil:
				said = err.Error()
			case got != r.want:
				t.Fatalf("got  %s\nwant %s\nnotes: %s", got, r.want, said)
			}
			if !strings.Contains(said, r.says) {
				t.Errorf("%q does not say %q", said, r.says)
			}
		})
	}
}
