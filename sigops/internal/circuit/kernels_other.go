//go:build !amd64 && !arm64

package circuit

func activeKernel() kernel { return nil }
