package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

func init() { commands = append(commands, invertCommand) }

// singleRoundoff is the relative error of rounding to a float32.
const singleRoundoff = 0x1p-24

// An invertJob recovers a path from each signature of a file.
type invertJob struct {
	options           invert.Options
	input             datasets.SignatureOptions
	examples          string
	out, report, plot string
}

func invertCommand(console *Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "invert FILE --dim D",
		Short: "Recover a path from each signature in a file",
		Long: `Recover a path from each signature in a file.

FILE is a .npy array of shape (n) or (paths, n), a table with a signature in each
row, or what sigbook sig wrote, which needs no --dim. The result is CSV with the
header path,x1,…,xd, and paths are numbered from 0.

With --restore the result is the data as it was before its augmentations, with
the file's ids, labels and channel names. A .npy or .parquet file from sigbook
sig records the steps. For other files name them with --augment, as for sig.

A path that does not match its signature is a warning, and so is one that the
signature leaves uncertain. A row that cannot be inverted is left out: the
others are still written, and the exit status is 1.`,
		Example: `  sigbook invert sigs.npy --dim 2 --out paths.csv --report report.csv --plot paths.png
  sigbook invert logsigs.npy --dim 3 --log lyndon --segments 5
  sigbook invert features.parquet --restore --out series.csv
  sigbook invert logsigs.npy --dim 2 --log lyndon --augment lag-lead --points 21 --samples 10
  sigbook invert deep.npy --dim 2 --method symmetrize --pieces 4`,
		Args: oneFile,
	}
	var job invertJob
	flags := command.Flags()
	options := &job.options
	flags.SortFlags = false
	flags.IntVar(&job.input.Dim, "dim", 0, "the number `D` of channels in the signature, after any augmentation")
	flags.StringVar((*string)(&options.Method), "method", "",
		"the method `M`: auto (default), refine, insertion, symmetrize, axis, monotone or series")
	flags.StringVar((*string)(&job.input.Basis), "log", "",
		"read log-signatures in the `BASIS` lyndon, words, hall or expanded")
	flags.BoolVar(&options.Restore, "restore", false, "write the data from before its augmentations, with its ids")
	flags.StringSliceVar(&job.input.Steps, "augment", nil,
		"the `STEPS` that were applied, as for sig, or none; implies --restore")
	flags.IntVar(&options.Points, "points", 0, "the data had `N` points; implies --restore")
	flags.StringVar(&job.examples, "examples", "", "a `FILE` of paths that the answer is likely to resemble")
	flags.IntVar(&options.Samples, "samples", 0, "write `N` different paths that fit each signature")
	flags.Uint64Var(&options.Seed, "seed", 0, "the seed `S` of the samples")
	flags.IntVar(&options.Segments, "segments", 0, "return a polyline of exactly `K` segments")
	flags.Float64SliceVar(&options.Start, "start", nil,
		"begin every path, or with --restore the data, at the `POINT`, with commas between its channels")
	flags.Lookup("start").DefValue = "" // or the help would add "(default [])"
	flags.IntVar(&options.Time, "time", 0,
		"channel `C`, counted from 1, is time: it never turns back, but may rise or fall")
	flags.Float64Var(&options.Noise, "noise", 0,
		"fit no tighter than errors of `SIZE`, such as 0.05 for a mean log-signature")
	flags.DurationVar(&options.Budget, "budget", 0, "spend at most `TIME` on each path, such as 200ms or 5s")
	flags.IntVar(&options.Workers, "workers", 0, "invert `N` signatures at once (default: one for each core)")
	flags.StringVar(&job.out, "out", "", "write the paths to `F` (default: CSV to standard output)")
	flags.StringVar(&job.report, "report", "", "write each path's residual, verdict, uncertainty and more to `F`")
	flags.StringVar(&job.plot, "plot", "", "draw the paths, or the stages of a single one, in `F`: .svg, .png or .pdf")
	rules := addSymmetrizeFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		for _, name := range []string{"dim", "segments", "time", "pieces", "block", "points", "samples"} {
			value, _ := flags.GetInt(name)
			if flags.Changed(name) && value < 1 {
				return fmt.Errorf("--%s must be at least 1, not %d", name, value)
			}
		}
		if flags.Changed("seed") && options.Samples == 0 {
			console.warn("--seed has no effect without --samples")
		}
		options.Symmetrize = *rules
		options.Restore = options.Restore || flags.Changed("augment") || options.Points > 0
		job.input.GuessSteps = options.Restore
		if err := job.check(args[0]); err != nil {
			return err
		}
		table, err := console.loadSignatures(command.Context(), args[0], job.input)
		if err != nil {
			return err
		}
		return job.run(command.Context(), console, table)
	}
	return command
}

// check refuses what can be refused before the file is read.
func (j *invertJob) check(input string) (err error) {
	if j.options.Method, err = invert.ParseMethod(string(j.options.Method)); err != nil {
		return err
	}
	if j.options.Method != invert.Symmetrize && j.options.Symmetrize != (invert.SymmetrizeOptions{}) {
		return errors.New("--pieces, --block and the paper's rules go with --method symmetrize; " +
			"for a polyline of K segments, use --segments K")
	}
	samePlace := j.report == j.out || isStdout(j.report) && isStdout(j.out)
	if j.report != "" && samePlace {
		return errors.New("--report and --out must name different places")
	}
	if j.examples == "-" && input == "-" {
		return errors.New("the signatures and --examples cannot both come from standard input")
	}
	inputs := []string{input, j.examples}
	if err := cmp.Or(checkOutputOf(j.out, inputs), checkOutputOf(j.report, inputs)); err != nil {
		return err
	}
	return checkPlot(j.plot)
}

func (j *invertJob) run(ctx context.Context, console *Console, table datasets.SignatureTable) (err error) {
	if err := checkTensors(table); err != nil {
		return err
	}
	j.noteSteps(console, table)
	if j.examples != "" {
		if j.options.Examples, err = j.loadExamples(ctx, console, table); err != nil {
			return err
		}
	}
	results, failures, err := j.invert(ctx, console, table)
	if err != nil {
		return err
	}
	batch := newInvertedBatch(table, j.options, results, failures)
	lost := batch.lost()
	if lost == len(results) {
		return noneInverted(table.Name, batch)
	}
	console.warn(batch.warnings()...)
	if j.report != "" {
		if err := batch.writeReport(console, j.report); err != nil {
			return err
		}
	}
	// The paths are written even if they cannot be drawn.
	plotErr := savePlot(j.plot, batch.results, nil, batch.id)
	writeErr := batch.write(console, j.out)
	if err := cmp.Or(plotErr, writeErr); err != nil {
		return err
	}
	if lost > 0 {
		return fmt.Errorf("%d of the %d signatures could not be inverted; the others were written", lost, len(results))
	}
	return nil
}

// noteSteps says where the steps, or the lack of any, may give the user less than they expect.
func (j *invertJob) noteSteps(console *Console, table datasets.SignatureTable) {
	switch {
	case !j.options.Restore && table.Steps != nil:
		console.note(fmt.Sprintf("these are the paths after %s; --restore gives back the data from before",
			strings.Join(table.Steps, ",")))
	case j.options.Restore && table.Steps == nil && j.input.Steps == nil:
		console.note("the file shows no augmentation, so the data is taken to be the path itself; " +
			"if there was any, name the steps with --augment")
	}
}

// invert gives a result or a failure for each row.
func (j *invertJob) invert(
	ctx context.Context, console *Console, table datasets.SignatureTable,
) (results []invert.Result, failures []error, err error) {
	options := j.options
	options.Basis = table.Basis
	if options.Noise == 0 && table.Basis != "" && isSinglePrecision(table.Rows) {
		// The inverter sees rounding by the shuffle defect, but the exponential of a log-signature has none.
		options.Noise = singleRoundoff
	}
	sigs := make([]sigops.Tensor, table.Len())
	faults := make([]error, table.Len())
	for i := range sigs {
		sigs[i], faults[i] = table.Signature(i)
	}
	report, finish := console.progressBar("inverting")
	defer finish()
	options.Progress = report
	if results, failures, err = invert.Batch(ctx, sigs, options); err != nil {
		return nil, nil, flagError{err}
	}
	for i, fault := range faults {
		failures[i] = cmp.Or(fault, failures[i])
	}
	return results, failures, nil
}

func isSinglePrecision(rows [][]float64) bool {
	for _, row := range rows {
		for _, value := range row {
			if !math.IsNaN(value) && float64(float32(value)) != value {
				return false
			}
		}
	}
	return true
}

func noneInverted(name string, batch invertedBatch) error {
	failures := batch.failures
	switch len(failures) {
	case 0:
		return fmt.Errorf("%s holds no signatures", name)
	case 1:
		return failures[0]
	}
	return fmt.Errorf("none of the %d signatures could be inverted; path %s: %w",
		len(failures), batch.name(0), failures[0])
}
