package keep_test

import (
	"archive/zip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/kernel/internal/keep"
)

// TestRecord keeps the samples, and packs the kernel's folder with their digests. See record.sh.
func TestRecord(t *testing.T) {
	folder := t.TempDir()
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "main.go"), notebookSource(), 0o666))
	store := testkit.Must(keep.Open(folder, singletons...))
	var digests []byte
	for i, s := range samples() {
		value, _ := s.value(store, firstLine+i)
		digests = fmt.Appendln(digests, digest(value, func(_ reflect.Type, field string) string { return field }))
	}
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "digests"), digests, 0o666))
	file := testkit.Must(os.Create(os.Getenv("ARCHIVE")))
	archive := zip.NewWriter(file)
	testkit.Must(0, archive.AddFS(os.DirFS(folder)))
	testkit.Must(0, archive.Close())
	testkit.Must(0, file.Close())
}
