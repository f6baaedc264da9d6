package kernel

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/sigbook/sigbook/internal/atomicfile"
)

const (
	tour = "01-tour.ipynb"
	// ledgerFile lists, as sha256sum does, each version of a tutorial that was
	// copied into its folder.
	ledgerFile = ".sigbook-tutorials"
)

// copyTutorials brings the tutorials in a folder up to date, except those that
// the user changed. It returns the notebooks that are now as we ship them.
func (e Environment) copyTutorials(folder string) (unedited []string, err error) {
	shipped, err := fs.Sub(e.Source, "notebooks")
	if err != nil {
		return nil, err
	}
	files, err := readSource(shipped)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	ledgerPath := filepath.Join(folder, ledgerFile)
	recorded, _ := os.ReadFile(ledgerPath) // with no ledger, every file there is the user's
	ledger := string(recorded)
	for _, name := range files.names() {
		file := filepath.Join(folder, filepath.FromSlash(name))
		entry := func(content []byte) string { return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name) }
		isNew := !strings.Contains(ledger, entry(files[name]))
		present, err := os.ReadFile(file)
		upToDate := err == nil && bytes.Equal(present, files[name])
		writtenByUs := err == nil && strings.Contains(ledger, entry(present))
		switch {
		case upToDate:
		case (writtenByUs && atomicfile.Check(file) == nil) || errors.Is(err, fs.ErrNotExist):
			if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
				return nil, err
			}
			if err := atomicfile.WriteBytes(file, files[name]); err != nil {
				return nil, err
			}
		default:
			if isNew {
				e.say("Keeping your %s. Rename it to get this version's.", file)
			}
			continue
		}
		if isNew {
			ledger += entry(files[name])
		}
		if path.Ext(name) == ".ipynb" {
			unedited = append(unedited, file)
		}
	}
	if ledger == string(recorded) {
		return unedited, nil
	}
	return unedited, atomicfile.WriteBytes(ledgerPath, []byte(ledger))
}
