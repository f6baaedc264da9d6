package strip

import "github.com/sigbook/sigbook/sigops/internal/vector"

func run(m *Memory, code []uint32) {
	switch vector.Active() {
	case vector.AVX512:
		runAVX512(m, code)
	case vector.AVX2:
		runAVX2(m, code)
	default:
		runPlain(m, code)
	}
}
