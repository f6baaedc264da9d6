package kernel

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

const (
	homeVariable = "SIGBOOK_HOME"
	lockFolder   = "sigbook-locks"
	lockRetry    = 100 * time.Millisecond
	// idleLife is how long a piece that nothing uses is kept for an older binary.
	idleLife = 24 * time.Hour
)

// homeFolder returns the folder that holds the pieces.
func homeFolder() (string, error) {
	return dataFolder(homeVariable, "sigbook", "Library/Application Support/sigbook")
}

// dataFolder finds a program's data by the variable that overrides the place,
// its name among the XDG data, and its place in a macOS home.
func dataFolder(variable, name, onMac string) (string, error) {
	if folder := os.Getenv(variable); folder != "" {
		return filepath.Abs(folder)
	}
	if data := os.Getenv("XDG_DATA_HOME"); data != "" && runtime.GOOS != "darwin" {
		return filepath.Abs(filepath.Join(data, name))
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%w; set it, or %s", err, variable)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Abs(filepath.Join(home, onMac))
	}
	return filepath.Abs(filepath.Join(home, ".local", "share", name))
}

// A piece is a folder that set-up makes whole or not at all: it counts only
// once its mark is written, and an unmarked one is made again from nothing.
type piece struct {
	folder string
	// needs lists files without which the piece is broken.
	needs []string
}

// pieceName also matches the gopls of earlier versions, so that it is pruned.
var pieceName = regexp.MustCompile(`^(gonb|gopls|python|kernel)-[0-9a-f]{16}$`)

func newPiece(home, kind string, ingredients []byte, needs ...string) piece {
	sum := sha256.Sum256(ingredients)
	return piece{filepath.Join(home, fmt.Sprintf("%s-%x", kind, sum[:8])), needs}
}

func (p piece) path(name string) string { return filepath.Join(p.folder, name) }

func (p piece) mark() string { return p.path("ready") }

// lockFile names one of the piece's two locks. Whoever makes the piece holds
// "make", and all who use it share "use".
func (p piece) lockFile(purpose string) string {
	return filepath.Join(filepath.Dir(p.folder), lockFolder, filepath.Base(p.folder)+"."+purpose)
}

func (p piece) ready() bool {
	return exists(p.mark()) && !slices.ContainsFunc(p.needs, func(name string) bool { return !exists(p.path(name)) })
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// ensure makes the piece, unless it is ready, and keeps it until s.release.
func (s *setup) ensure(ctx context.Context, p piece, title string, fill func() error) error {
	use := flock.New(p.lockFile("use"))
	if err := os.MkdirAll(filepath.Dir(use.Path()), 0o777); err != nil {
		return fmt.Errorf("%w; SIGBOOK_HOME chooses another folder", err)
	}
	if _, err := use.TryRLockContext(ctx, lockRetry); err != nil {
		return err
	}
	s.held = append(s.held, use)

	if !p.ready() {
		making := flock.New(p.lockFile("make"))
		defer making.Close()
		if locked, _ := making.TryLock(); !locked {
			s.say("Waiting for another sigbook, which is at this step: %s", title)
			if _, err := making.TryLockContext(ctx, lockRetry); err != nil {
				return err
			}
		}
	}
	if p.ready() {
		_ = os.Chtimes(p.mark(), time.Time{}, time.Now()) // the time only delays pruning
		return nil
	}
	return s.step(title, 0, func() error {
		if err := p.remove(); err != nil {
			return err
		}
		if err := os.MkdirAll(p.folder, 0o777); err != nil {
			return err
		}
		if err := fill(); err != nil {
			return err
		}
		return os.WriteFile(p.mark(), nil, 0o666)
	})
}

// remove takes the mark first, so that a half-removed piece never counts.
func (p piece) remove() error {
	if err := os.RemoveAll(p.mark()); err != nil {
		return err
	}
	return os.RemoveAll(p.folder)
}

// piecesIn lists the pieces of every version.
func piecesIn(home string) (pieces []piece) {
	entries, _ := os.ReadDir(home) // no folder, no pieces
	for _, entry := range entries {
		if pieceName.MatchString(entry.Name()) {
			pieces = append(pieces, piece{folder: filepath.Join(home, entry.Name())})
		}
	}
	return pieces
}

// claim locks the piece against all use, or returns nil if it is in use.
func (p piece) claim() *flock.Flock {
	lock := flock.New(p.lockFile("use"))
	_ = os.MkdirAll(filepath.Dir(lock.Path()), 0o777) // a failure shows in the next line
	if locked, _ := lock.TryLock(); !locked {
		return nil
	}
	return lock
}

// prune removes the pieces that are idle, except those whose lock is in keep.
func prune(home string, keep []string) {
	for _, p := range piecesIn(home) {
		mark, err := os.Stat(p.mark())
		if err == nil && time.Since(mark.ModTime()) < idleLife || slices.Contains(keep, p.lockFile("use")) {
			continue
		}
		if lock := p.claim(); lock != nil {
			_ = p.remove() // what is left is tried again next time
			lock.Close()
		}
	}
}
