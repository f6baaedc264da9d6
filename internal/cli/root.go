// Package cli is the sigbook command line: flags and printing, no mathematics.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/spf13/cobra"
)

// A Console is what a command may use of the process.
type Console struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Source holds the module's source and notebooks, as embedded in the binary.
	Source fs.FS
}

// commands has an entry for each subcommand, added by the file that defines it.
var commands []func(*Console) *cobra.Command

// Run executes a command line, given without the program's name, and returns
// the exit status.
func Run(ctx context.Context, console *Console, args []string) int {
	root := &cobra.Command{
		Use:           "sigbook",
		Short:         "Path signatures and their inversion, in Go notebooks",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	for _, command := range commands {
		root.AddCommand(command(console))
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetIn(console.Stdin)
	root.SetOut(console.Stdout)
	root.SetErr(console.Stderr)

	limitGarbage()
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(console.Stderr, "sigbook: interrupted")
		return 130 // 128 + SIGINT, as shells report it
	}
	fmt.Fprintln(console.Stderr, "sigbook:", err)
	return 1
}

func (c *Console) warn(messages ...string) {
	for _, message := range messages {
		fmt.Fprintln(c.Stderr, "warning:", message)
	}
}

// someFiles checks that a command was given a FILE, or several that are not standard input.
func someFiles(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s takes one FILE or more, or - for standard input, but got 0; see %s --help",
			command.Name(), command.CommandPath())
	}
	if len(args) > 1 && slices.Contains(args, "-") {
		return errors.New("standard input, -, cannot be read together with other files")
	}
	return nil
}

// oneFile checks that a command was given exactly one FILE.
func oneFile(command *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one FILE, or - for standard input, but got %d; see %s --help",
			command.Name(), len(args), command.CommandPath())
	}
	return nil
}
