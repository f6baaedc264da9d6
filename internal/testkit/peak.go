//go:build unix

package testkit

import (
	"runtime"
	"syscall"
)

// PeakMB returns the most memory that a process has held, in megabytes.
func PeakMB(usage *syscall.Rusage) float64 {
	peak := float64(usage.Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024 // the others count in KiB
	}
	return peak / 1e6
}
