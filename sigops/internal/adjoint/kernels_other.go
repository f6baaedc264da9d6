//go:build !amd64 && !arm64

package adjoint

func activeKernels() []kernelPair { return nil }
