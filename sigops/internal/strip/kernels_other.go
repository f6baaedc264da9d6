//go:build !amd64 && !arm64

package strip

func run(m *Memory, code []uint32) { runPlain(m, code) }
