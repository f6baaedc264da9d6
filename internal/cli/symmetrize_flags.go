package cli

import (
	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/sigops/invert"
)

// addSymmetrizeFlags adds the flags of Lyons and Xu's procedure, and returns the
// options that they fill in.
func addSymmetrizeFlags(command *cobra.Command) *invert.SymmetrizeOptions {
	options := &invert.SymmetrizeOptions{}
	flags := command.Flags()
	flags.IntVar(&options.Pieces, "pieces", 0, "symmetrize with `K` straight pieces, the paper's k")
	flags.IntVar(&options.Block, "block", 0, "symmetrize in blocks of 2`N` letters, the paper's n")
	flags.BoolVar(&options.Literal, "literal", false, "follow the paper's rules in every step")
	flags.StringVar((*string)(&options.Direction), "direction", "",
		"the `RULE` for directions: mean (the default), narrowest or paper")
	flags.Float64Var(&options.HalfWidth, "half-width", 0,
		"the half-width `H` of the window of --literal or --direction paper")
	flags.BoolVar(&options.AllWords, "all-words", false,
		"add up the symmetrized table over every word, however large it is")
	flags.BoolVar(&options.PaperSeparators, "paper-separators", false,
		"choose the separating letters by the paper's rule")
	flags.BoolVar(&options.PaperLength, "paper-length", false, "find the length by the paper's rule")
	return options
}
