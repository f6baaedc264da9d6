// Command learning measures package learn, always with no options.
//
//	go run ./bench/learning FOLDER             the four data sets with a published accuracy
//	go run ./bench/learning TRAIN TEST ...     any pairs of files
//	go run ./bench/learning -shuffle FOLDER    the same, with the training labels shuffled
//	go run ./bench/learning -anomalies FOLDER  conformance, with each class in turn as the reference set
//	go run ./bench/learning -wide              generated data in 24 channels
//	go run ./bench/learning -shift             the level and the power of the two-sample test
//
// The folder holds pendigits.tra and pendigits.tes from the UCI repository, and the _TRAIN.ts
// and _TEST.ts files of BasicMotions, JapaneseVowels and Epilepsy from the UEA archive.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "learning:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	flags := flag.NewFlagSet("go run ./bench/learning [FOLDER | TRAIN TEST ...]", flag.ContinueOnError)
	shuffle := flags.Bool("shuffle", false, "shuffle the training labels")
	anomalies := flags.Bool("anomalies", false, "take each class in turn as a reference set")
	wide := flags.Bool("wide", false, "learn from generated data in 24 channels")
	shift := flags.Bool("shift", false, "try the two-sample test on fractional Brownian motion")
	trials := flags.Int("trials", 500, "the number `N` of trials for -shift")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *shift {
		return reportShifts(ctx, out, *trials)
	}
	problems := wideProblems
	if !*wide {
		var err error
		if problems, err = problemsIn(flags.Args()); err != nil {
			return err
		}
	}
	if *anomalies {
		return reportAnomalies(ctx, out, problems)
	}
	return reportAccuracy(ctx, out, problems, *shuffle)
}

// printRow prints a row of a Markdown table.
func printRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func printHeader(out io.Writer, names ...string) {
	printRow(out, names...)
	fmt.Fprintf(out, "%s|\n", strings.Repeat("|---", len(names)))
}

func percent(share float64) string { return fmt.Sprintf("%.1f", 100*share) }
