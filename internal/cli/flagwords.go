package cli

import (
	"regexp"
	"strings"
)

// optionFlags gives the flag that sets each field of invert.Options.
var optionFlags = map[string]string{
	"Basis":      "--log",
	"Budget":     "--budget",
	"Examples":   "--examples",
	"Method":     "--method",
	"Noise":      "--noise",
	"Points":     "--points",
	"Restore":    "--restore",
	"Samples":    "--samples",
	"Seed":       "--seed",
	"Segments":   "--segments",
	"Start":      "--start",
	"Steps":      "--augment",
	"Symmetrize": "--pieces, --block and the paper's rules",
	"Time":       "--time",
	"Workers":    "--workers",
}

var optionMention = regexp.MustCompile(`\b[Tt]he [A-Z][a-z]+ options?\b`)

// withFlags rewrites a message of the library for the command: "the Noise option" becomes "--noise".
func withFlags(message string) string {
	return optionMention.ReplaceAllStringFunc(message, func(mention string) string {
		flag, ok := optionFlags[strings.Fields(mention)[1]]
		if !ok {
			return mention
		}
		return flag
	})
}

// A flagError is an error of the library that reads as withFlags has it.
type flagError struct{ cause error }

func (e flagError) Error() string { return withFlags(e.cause.Error()) }
func (e flagError) Unwrap() error { return e.cause }
