package cli

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestABadValueOfAnyFlagGetsAPlainSentence(t *testing.T) {
	for _, newCommand := range commands {
		command := newCommand(&Console{})
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			kind := flag.Value.Type()
			if kind == "string" || kind == "stringArray" {
				return // any text will do
			}
			got := runCLI(t, "", command.Name(), "--"+flag.Name+`=1"x`)
			want := "sigbook: --" + flag.Name + " takes "
			if got.status != 1 || !strings.HasPrefix(got.stderr, want) || strings.Contains(got.stderr, "pars") {
				t.Errorf("%s --%s: got %+v", command.Name(), flag.Name, got)
			}
		})
	}
}

func TestFlagsSayWhatTheyTake(t *testing.T) {
	for line, want := range map[string]string{
		"roundtrip - --block 1e9":            `--block takes a whole number in digits, such as 12, not "1e9"; see`,
		"sig - --depth 99999999999999999999": "--depth cannot take 99999999999999999999, which is too far from 0",
		"invert - --noise 1e999":             "--noise cannot take 1e999",
		"invert - --budget 5":                "--budget takes a time with its unit",
		"invert - --seed -1":                 "--seed takes a whole number from 0 up",
	} {
		got := runCLI(t, "", strings.Fields(line)...)
		if got.status != 1 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}
