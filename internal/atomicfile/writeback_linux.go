//go:build amd64 || arm64

package atomicfile

import (
	"os"
	"syscall"
)

// startWriteback has the system begin to store some bytes of a file, without waiting for that.
func startWriteback(file *os.File, start, end int64) {
	const syncFileRangeWrite = 2
	_ = syscall.SyncFileRange(int(file.Fd()), start, end-start, syncFileRangeWrite) // the sync reports any fault
}
