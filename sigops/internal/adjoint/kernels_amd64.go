package adjoint

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernels() []kernelPair {
	return [...][]kernelPair{vector.Plain: nil, vector.AVX2: kernelsAVX2, vector.AVX512: kernelsAVX512}[vector.Active()]
}
