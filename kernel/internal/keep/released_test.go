package keep

import (
	"io"
	"os"
	"reflect"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

// testdata/version1 is the folder of a kernel of commit 1f0374b, on a little-endian 64-bit machine.
func TestAValueOfFormatVersion1IsReadBack(t *testing.T) {
	kernel := t.TempDir()
	if err := os.CopyFS(kernel, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	const line = 3
	got, err := Value(testkit.Must(Open(kernel, io.EOF)), line, func() map[string]any { return nil })
	want := map[string]any{"row": []float64{0.1, -2}, "text": "é", "end": io.EOF}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v", got, err)
	}
}
