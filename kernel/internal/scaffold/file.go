package scaffold

import (
	"bufio"
	"cmp"
	"os"
)

const writeBuffer = 1 << 16

// writeOnce writes a file that is named after its content, unless it is there
// already. It does without package atomicfile, whose imports are slow to link.
// The front removes what a failure leaves.
func writeOnce(name string, pieces [][]byte) error {
	if _, err := os.Stat(name); err == nil {
		return nil
	}
	file, err := os.Create(name + ".part")
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, writeBuffer)
	for _, piece := range pieces {
		_, _ = buffered.Write(piece) // Flush returns the first error
	}
	if err := cmp.Or(buffered.Flush(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), name)
}
