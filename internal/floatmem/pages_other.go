//go:build !linux

package floatmem

func adviseHugePages([]byte) {}
