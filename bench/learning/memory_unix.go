//go:build unix

package main

import (
	"fmt"
	"io"
	"syscall"

	"github.com/sigbook/sigbook/internal/testkit"
)

func printPeakMemory(out io.Writer) {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for a bad argument
	fmt.Fprintf(out, "\nThe process held at most %.0f MB.\n", testkit.PeakMB(&usage))
}
