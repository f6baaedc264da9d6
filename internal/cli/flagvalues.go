package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagTakes describes the values of each type of flag, by pflag's name for the type.
var flagTakes = map[string]string{
	"bool":         "true or false, or no value",
	"duration":     "a time with its unit, such as 200ms, 5s or 2m",
	"float64":      "a number, such as 0.05 or 1e-3",
	"float64Slice": "numbers with commas between, such as 0,1.5",
	"int":          "a whole number in digits, such as 12",
	"stringSlice":  "a list with commas between, in which any quotation marks enclose a whole entry",
	"uint64":       "a whole number from 0 up in digits, such as 12",
}

// explainFlagError words an error of the flag parser, and points to the help.
func explainFlagError(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		err = badValue(invalid)
	}
	return fmt.Errorf("%w; see %s --help", err, command.CommandPath())
}

// badValue says what a flag takes, in place of the words of the function that parsed it.
func badValue(invalid *pflag.InvalidValueError) error {
	flag, value := invalid.GetFlag(), invalid.GetValue()
	if errors.Is(invalid, strconv.ErrRange) {
		return fmt.Errorf("--%s cannot take %s, which is too far from 0", flag.Name, value)
	}
	takes, known := flagTakes[flag.Value.Type()]
	if !known {
		return invalid
	}
	return fmt.Errorf("--%s takes %s, not %q", flag.Name, takes, value)
}
