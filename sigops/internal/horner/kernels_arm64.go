package horner

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernels() *[2]kernelTable {
	if vector.Active() == vector.NEON {
		return &kernelsNEON
	}
	return &kernelsPlain
}
