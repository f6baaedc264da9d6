// Command inversion prints every inversion method side by side: on built-in
// cases, or on the paths of any data file.
//
//	go run ./bench/inversion
//	go run ./bench/inversion -depth 8 strokes.csv
//	go run ./bench/inversion -uncertainty strokes.csv
//	go run ./bench/inversion -series -channels close prices.csv
//	go run ./bench/inversion -examples train.csv test.csv
//	go run ./bench/inversion -samples 20 -depth 4 strokes.csv
//
// Each path is turned into its signature, each method sees that signature alone,
// and the results are compared with the path. Times are for one core.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/invert"
)

func main() {
	runtime.GOMAXPROCS(1)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "inversion:", err)
		os.Exit(1)
	}
}

// A request is what the command line asks for.
type request struct {
	files       []string
	methods     []invert.Method
	only        string
	skip, first int
	// uncertainty asks for the table of how well results know their own error.
	uncertainty bool
	// series asks for the table of windows of prices, from the year since up to the year before.
	series        bool
	since, before int
	// examples names a file of examples, and samples is how many to draw. Each asks for its own table.
	examples string
	samples  int
	// given holds the names of the flags that were set.
	given map[string]bool
	// The rest apply to files.
	depth, segments int
	withTime        bool
	reading         datasets.Options
}

func parse(args []string) (request, error) {
	r := request{methods: invert.Methods(), given: map[string]bool{}}
	flags := flag.NewFlagSet("go run ./bench/inversion [FILE...]", flag.ContinueOnError)
	flags.Func("methods", "compare only these `METHODS`, with commas between", func(list string) error {
		r.methods = nil
		for name := range strings.SplitSeq(list, ",") {
			method, err := invert.ParseMethod(name)
			if err != nil {
				return err
			}
			r.methods = append(r.methods, method)
		}
		return nil
	})
	flags.StringVar(&r.only, "only", "", "run the built-in cases, or those of -series, whose names have this `TEXT`")
	flags.IntVar(&r.skip, "skip", 0, "leave out the first `N` paths of each case")
	flags.IntVar(&r.first, "first", 0, "take at most `N` paths of each case")
	flags.BoolVar(&r.uncertainty, "uncertainty", false,
		"compare each uncertainty with its error; by default for auto, and for a file at depths 4, 6 and 8")
	flags.BoolVar(&r.series, "series", false, "restore windows of a file of prices through their augmentations")
	flags.IntVar(&r.since, "since", 0, "take the windows from this `YEAR` on")
	flags.IntVar(&r.before, "before", 0, "take the windows before this `YEAR`")
	flags.StringVar(&r.examples, "examples", "", "invert without and with the paths of this `FILE` as examples")
	flags.IntVar(&r.samples, "samples", 0, "draw `N` samples of each path, and compare them with each other")
	flags.IntVar(&r.depth, "depth", 8, "the depth `N` of a file's signatures")
	flags.IntVar(&r.segments, "segments", 0, "tell auto and refine that a file's paths have `K` segments")
	flags.BoolVar(&r.withTime, "with-time", false, "add time to a file's paths, and measure them as series")
	flags.StringVar(&r.reading.ID, "id", "", "the `COLUMN` that groups a file's rows into paths")
	flags.Func("channels", "the `COLUMNS` of a file to take, with commas between", func(list string) error {
		r.reading.Channels = strings.Split(list, ",")
		return nil
	})
	// Flags may follow a file.
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return request{}, err
		}
		args = flags.Args()
		if len(args) > 0 {
			r.files = append(r.files, args[0])
			args = args[1:]
		}
	}
	flags.Visit(func(f *flag.Flag) { r.given[f.Name] = true })
	if min(r.skip, r.first, r.segments) < 0 {
		return request{}, errors.New("-skip, -first and -segments must not be negative")
	}
	return r, nil
}

func run(ctx context.Context, args []string, out io.Writer) error {
	r, err := parse(args)
	if err != nil {
		return err
	}
	switch {
	case r.uncertainty:
		return r.reportUncertainty(ctx, out)
	case r.series:
		return r.reportSeries(ctx, out)
	case r.examples != "":
		return r.reportExamples(ctx, out)
	case r.samples > 0:
		return r.reportSamples(ctx, out)
	}
	cases, err := r.cases()
	if err != nil {
		return err
	}
	for _, c := range cases {
		c = r.cut(c)
		scores := make([][]score, len(r.methods))
		for i, method := range r.methods {
			if scores[i], err = c.measure(ctx, method); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
		if err := report(out, c, r.methods, scores); err != nil {
			return err
		}
	}
	return nil
}
