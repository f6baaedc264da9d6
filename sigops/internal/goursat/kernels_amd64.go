package goursat

import "github.com/sigbook/sigbook/sigops/internal/vector"

func activeKernels() *kernelTable {
	sets := [...]*kernelTable{vector.Plain: &kernelsPlain, vector.AVX2: &kernelsAVX2, vector.AVX512: &kernelsAVX512}
	return sets[vector.Active()]
}
