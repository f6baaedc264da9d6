package goursat

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernels() *kernelTable {
	if vector.Active() == vector.NEON {
		return &kernelsNEON
	}
	return &kernelsPlain
}
