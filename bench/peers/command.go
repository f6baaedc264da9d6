package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
)

const commandPackage = "github.com/sigbook/sigbook"

var commandShapes = []shape{
	{100, 1000, 4, 7}, {1000, 1000, 2, 10}, {1000, 1000, 4, 4}, {100, 1000, 8, 4},
	{1000, 1000, 3, 5}, {100, 1000, 2, 10}, {100, 1000, 3, 4},
}

const commandRemark = "Our time is that of the whole process `sigbook sig`, which starts, reads a .npy file, " +
	"and writes and syncs another. A peer's is that of its call alone, on an array in memory."

func commandJobs(ctx context.Context, c *comparison, w workload) ([]job, error) {
	if err := c.buildCommand(ctx); err != nil {
		return nil, err
	}
	input := filepath.Join(c.directory, "paths.npy")
	output := filepath.Join(c.directory, "signatures.npy")
	if err := datasets.SavePaths(input, w.walks); err != nil {
		return nil, err
	}
	// The peers and the command's file are both checked against the library.
	j := tensorJob(w, func() ([]sigops.Tensor, error) { return w.signatures(ctx) })
	args := []string{"sig", input, "--depth", strconv.Itoa(w.depth), "--out", output}
	j.call = func() error {
		// The command gets as many threads as this process has been limited to.
		threads := fmt.Sprintf("GOMAXPROCS=%d", runtime.GOMAXPROCS(0))
		return execute(ctx, []string{threads}, c.command, args...)
	}
	j.checkOurs = func() (agreement, error) {
		written, err := datasets.LoadSignatures(output)
		if err != nil {
			return agreement{}, err
		}
		found, err := j.check(setting{}, slices.Concat(written.Rows...))
		// With the file gone, no later check can pass on old values.
		return found, errors.Join(err, os.Remove(output))
	}
	return []job{j}, nil
}

// buildCommand builds sigbook the first time that it is called.
func (c *comparison) buildCommand(ctx context.Context) error {
	if c.command != "" {
		return nil
	}
	log.Print("building sigbook")
	command := filepath.Join(c.directory, "sigbook")
	if err := execute(ctx, nil, "go", "build", "-o", command, commandPackage); err != nil {
		return fmt.Errorf("building sigbook, which must be done from within its source: %w", err)
	}
	c.command = command
	return nil
}
