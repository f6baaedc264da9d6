//go:build unix

package atomicfile

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func oldFile(t *testing.T, permissions fs.FileMode) string {
	name := filepath.Join(t.TempDir(), "out.csv")
	testkit.Must(0, os.WriteFile(name, []byte("old"), permissions))
	testkit.Must(0, os.Chmod(name, permissions))
	return name
}

func wantUntouched(t *testing.T, name string) {
	t.Helper()
	content := testkit.Must(os.ReadFile(name))
	entries := testkit.Must(os.ReadDir(filepath.Dir(name)))
	if string(content) != "old" || len(entries) != 1 {
		t.Errorf("the file has %d bytes, and the folder has %v", len(content), entries)
	}
}

func TestAReadOnlyFileIsRefused(t *testing.T) {
	name := oldFile(t, 0o444)
	link := filepath.Join(t.TempDir(), "link")
	testkit.Must(0, os.Symlink(name, link))
	for _, given := range []string{name, link} {
		testkit.Refused(t, Check(given), "cannot write "+given+": the file is read-only")
		testkit.Refused(t, WriteBytes(given, []byte("new")), "cannot write "+given+": the file is read-only")
	}
	wantUntouched(t, name)
}

func TestCheckLeavesNothingBehind(t *testing.T) {
	name := oldFile(t, 0o644)
	testkit.Must(0, Check(name))
	testkit.Must(0, Check(name+".new"))
	testkit.Must(0, Check(os.DevNull))
	testkit.Refused(t, Check(filepath.Dir(name)), "it is a folder")
	testkit.Refused(t, Check(filepath.Join(name, "below.csv")), "below.csv: not a directory")
	wantUntouched(t, name)
}

func TestTheTemporaryFileHasItsPermissionsFromTheStart(t *testing.T) {
	for _, permissions := range []fs.FileMode{0o600, 0o666} { // fewer and more than a umask leaves
		name := oldFile(t, permissions)
		testkit.Must(0, Write(name, func(io.Writer) error {
			temporary := testkit.Must(filepath.Glob(filepath.Join(filepath.Dir(name), ".sigbook-*")))[0]
			got := testkit.Must(os.Stat(temporary)).Mode().Perm()
			if got != permissions {
				t.Errorf("got %v, want %v", got, permissions)
			}
			return nil
		}))
	}
}

func TestAWriteThatFailsMidwayNamesTheTarget(t *testing.T) {
	name := oldFile(t, 0o644)
	var before syscall.Rlimit
	testkit.Must(0, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before))
	testkit.Must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: before.Max}))
	err := WriteBytes(name, make([]byte, 2<<20))
	testkit.Must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &before))
	if err == nil || err.Error() != "cannot write "+name+": file too large" {
		t.Errorf("got %v", err)
	}
	wantUntouched(t, name)
}

func TestAFailedRenameNamesTheTarget(t *testing.T) {
	name := filepath.Join(t.TempDir(), "out.csv")
	err := Write(name, func(io.Writer) error { return os.Mkdir(name, 0o700) })
	if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+name) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
}
