package adjoint

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernels() []kernelPair {
	if vector.Active() == vector.NEON {
		return kernelsNEON
	}
	return nil
}
