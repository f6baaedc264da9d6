//go:build unix

package output

import (
	"runtime"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"golang.org/x/sys/unix"
)

// awaitPrinted lets the kernel pass on what the cell has printed. Text and
// displays travel by different pipes, so a display could otherwise overtake it.
func awaitPrinted() {
	deadline := time.Now().Add(time.Second)
	for (unread(unix.Stdout) || unread(unix.Stderr)) && time.Now().Before(deadline) {
		time.Sleep(200 * time.Microsecond)
	}
	// The kernel has read the text, and publishes it next.
	time.Sleep(2 * time.Millisecond)
	gonbui.Sync()
}

// unread reports whether the descriptor is a pipe that still holds data.
func unread(descriptor int) bool {
	var status unix.Stat_t
	if unix.Fstat(descriptor, &status) != nil || status.Mode&unix.S_IFMT != unix.S_IFIFO {
		return false
	}
	if runtime.GOOS != "linux" {
		return status.Size > 0
	}
	const fionread = 0x541B
	count, err := unix.IoctlGetInt(descriptor, fionread)
	return err == nil && count > 0
}
