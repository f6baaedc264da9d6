package strip

import "github.com/sigbook/sigbook/sigops/internal/vector"

func run(m *Memory, code []uint32) {
	if vector.Active() == vector.NEON {
		runNEON(m, code)
	} else {
		runPlain(m, code)
	}
}
