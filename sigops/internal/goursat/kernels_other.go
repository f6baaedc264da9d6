//go:build !amd64 && !arm64

package goursat

func activeKernels() *kernelTable { return &kernelsPlain }
