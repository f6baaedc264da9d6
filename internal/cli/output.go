package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/sigops"
)

func isStdout(out string) bool { return out == "" || out == "-" }

const arrayNamesNote = "a .npy file holds no ids or labels; to keep them, write .parquet"

// isArray reports whether out names a .npy file, gzipped or not.
func isArray(out string) bool { return extension(out) == ".npy" }

// recordsSteps reports whether a file of signatures under that name has a place for their steps.
func recordsSteps(out string) bool {
	return slices.Contains([]string{".npy", ".parquet", ".pq"}, extension(out))
}

func extension(file string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(file), ".gz"))
}

// writePaths writes to the file out, or CSV to standard output. Numbers may be nil.
func (c *Console) writePaths(out string, paths []sigops.Path, numbers []int) error {
	if isStdout(out) {
		return datasets.WritePaths(c.Stdout, paths, numbers...)
	}
	return datasets.SavePaths(out, paths, numbers...)
}

// writeTracks is writePaths for paths with ids, labels and names. Samples may be nil.
func (c *Console) writeTracks(out string, tracks []datasets.Track, samples []int) error {
	if isStdout(out) {
		return datasets.WriteTracks(c.Stdout, tracks, samples...)
	}
	return datasets.SaveTracks(out, tracks, samples...)
}

// writeFrame writes to the file out, or CSV to standard output.
func (c *Console) writeFrame(out string, frame dataframe.DataFrame) error {
	if isStdout(out) {
		return datasets.WriteFrame(c.Stdout, frame)
	}
	return datasets.SaveFrame(out, frame)
}

// checkOutput refuses, before the work, a file that could not be written or that is the input.
func checkOutput(out, input string) error {
	if isStdout(out) {
		return nil
	}
	if err := checkWritable(out); err != nil {
		return err
	}
	written, outErr := os.Stat(out)
	read, inErr := os.Stat(input)
	if outErr == nil && inErr == nil && written.Mode().IsRegular() && os.SameFile(written, read) {
		return fmt.Errorf("cannot write %s: it is the file being read", out)
	}
	return datasets.CheckFileName(out)
}

// checkWritable refuses a file that is read-only, or whose folder does not exist or takes no new file.
func checkWritable(file string) error {
	folder := filepath.Dir(file)
	if _, err := os.Stat(folder); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s", file, folder)
	}
	return atomicfile.Check(file)
}
