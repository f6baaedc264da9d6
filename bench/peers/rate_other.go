//go:build !amd64

package main

import "golang.org/x/sys/cpu"

func instructionSet() string {
	if cpu.ARM64.HasASIMD {
		return "NEON"
	}
	return "plain Go"
}

// multiplyAddRate is measured on amd64 only.
func multiplyAddRate() float64 { return 0 }
