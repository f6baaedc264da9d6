// Package keep carries the values of a notebook's top-level variables from one
// cell's process to the next, for as long as what made them is unchanged.
package keep

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/kernel/internal/known"
	"github.com/sigbook/sigbook/kernel/internal/running"
	"github.com/sigbook/sigbook/kernel/internal/snapshot"
)

const (
	// folder lies in the kernel's own, which GoNB removes when it ends. The underscore hides it from Go's tools.
	folder = "_kept"
	// A file is this line, the recipe's fingerprint, the snapshot with its list of fields, and the
	// CRC-32 of all three.
	formatLine = "sigbook keep 1\n"
)

// ErrMisplaced is the error for a value whose place in the source does not show
// all that it depends on.
var ErrMisplaced = errors.New("nb.Keep must give a top-level variable its value: " +
	"write var x = nb.Keep(...) before %%, outside any function")

// A Store holds the kept values of one kernel, for one run of a cell.
type Store struct {
	folder  string
	program *program
	// modules is the text of the cells' go.mod.
	modules string
	// format is that of version 1, with the pointers that are referred to and not copied.
	format snapshot.Format
	// checksums holds, by variable, the checksums of the kept values that it has
	// been given. They enter the fingerprint of each value that uses the variable,
	// so computing one value again outdates those that depend on it.
	checksums map[string][]byte
}

// Open returns the store of the kernel that works in a folder, for the cell
// whose source lies there now.
func Open(kernel string, singletons ...any) (*Store, error) {
	name := filepath.Join(kernel, "main.go")
	if running.Active() {
		name = running.SourceFile(running.Folder)
	}
	source, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		source, err = os.ReadFile(filepath.Join(kernel, "main_test.go")) // a %test cell
	}
	if err != nil {
		return nil, err
	}
	program, err := parseProgram(source)
	if err != nil {
		return nil, err
	}
	modules, _ := os.ReadFile(filepath.Join(kernel, "go.mod")) // with none, no module can change
	return &Store{
		folder:    filepath.Join(kernel, folder),
		program:   program,
		modules:   string(modules),
		format:    snapshot.Format{Hash: hashLayout, Singletons: singletons, ListFields: true},
		checksums: map[string][]byte{},
	}, nil
}

// hashLayout hashes the description of a type, which names its package. Format
// version 1 knows package explore by its former path, so that older files still open.
func hashLayout(description []byte) string {
	const present, former = known.Module + "/datasets/explore", known.Module + "/sigops/explore"
	description = bytes.ReplaceAll(description, []byte(present), []byte(former))
	sum := sha256.Sum256(description)
	return string(sum[:])
}

// Forget removes the kept values of the kernel that works in a folder.
func Forget(kernel string) error { return os.RemoveAll(filepath.Join(kernel, folder)) }

// Value returns the kept value of the variable that is declared at a line of
// the source, or else computes and keeps it.
func Value[T any](s *Store, line int, compute func() T) (value T, err error) {
	variable := s.program.variableAt(line)
	if variable == nil {
		return value, ErrMisplaced
	}
	name := variable.Names[0].Name
	if err := snapshot.Check(reflect.TypeFor[T]()); err != nil {
		return value, fmt.Errorf("cannot keep %s: %w", name, err)
	}
	recipe := s.program.recipeOf(variable)
	header := func() []byte {
		return append([]byte(formatLine), recipe.fingerprint(s.modules, s.checksums)...)
	}
	file := s.fileOf(name, recipe)

	content, _ := os.ReadFile(file) // a file that cannot be read is made again
	data, kept := unwrap(content, header())
	if kept {
		value, kept = restore[T](data, s.format)
	}
	generators := watchGenerators()
	if !kept {
		value = compute()
		// The header is made afresh, as compute may have written a file that it names.
		content, err = snapshot.Append(header(), value, s.format)
		if err != nil {
			return value, fmt.Errorf("cannot keep %s: %w", name, err)
		}
		content = binary.BigEndian.AppendUint32(content, crc32.ChecksumIEEE(content))
		if err := s.write(file, content, generators); err != nil {
			return value, fmt.Errorf("cannot keep %s: %w", name, err)
		}
	}
	checksum := content[len(content)-crc32.Size:]
	// What is drawn after this value depends on it.
	for _, generator := range generators.repeatDraws(file + drawsSuffix) {
		s.checksums[generator] = append(s.checksums[generator], checksum...)
	}
	if name != "_" {
		for _, each := range variable.Names {
			s.checksums[each.Name] = append(s.checksums[each.Name], checksum...)
		}
	}
	return value, nil
}

// fileOf returns the file for the next value that a variable keeps. One
// declaration may call Keep several times, and each call has its own file.
func (s *Store) fileOf(name string, r recipe) string {
	key := fmt.Sprint(name, " ", len(s.checksums[name]))
	if name == "_" {
		key = r.code[name] // only its code tells one var _ from another
	}
	// The key is hashed, as some file systems ignore letter case.
	const nameBytes = 12
	sum := sha256.Sum256([]byte(key))
	return filepath.Join(s.folder, fmt.Sprintf("%x.keep", sum[:nameBytes]))
}

// write stores the draws first, so that a value never stands without them.
func (s *Store) write(file string, content []byte, generators generators) error {
	if err := os.MkdirAll(s.folder, 0o700); err != nil {
		return err
	}
	if err := generators.recordDraws(file + drawsSuffix); err != nil {
		return err
	}
	return atomicfile.WriteBytes(file, content)
}

// unwrap returns a file's snapshot, if the file is whole and has this header.
func unwrap(content, header []byte) ([]byte, bool) {
	end := len(content) - crc32.Size
	if end < len(header) || !bytes.HasPrefix(content, header) {
		return nil, false
	}
	if crc32.ChecksumIEEE(content[:end]) != binary.BigEndian.Uint32(content[end:]) {
		return nil, false
	}
	return content[len(header):end], true
}
