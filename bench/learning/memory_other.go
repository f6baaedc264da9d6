//go:build !unix

package main

import "io"

// printPeakMemory prints nothing, as this system does not tell it.
func printPeakMemory(io.Writer) {}
