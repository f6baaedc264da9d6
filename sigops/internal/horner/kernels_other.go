//go:build !amd64 && !arm64

package horner

func activeKernels() *[2]kernelTable { return &kernelsPlain }
