//go:build !linux || !(amd64 || arm64)

package atomicfile

import "os"

func startWriteback(*os.File, int64, int64) {}
