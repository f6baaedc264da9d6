package circuit

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernel() kernel {
	if vector.Active() == vector.NEON {
		return sumsNEON
	}
	return nil
}
