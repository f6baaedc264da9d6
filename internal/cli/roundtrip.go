package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

func init() { commands = append(commands, roundtripCommand) }

// A roundtripJob runs Lyons and Xu's procedure on the paths of a file.
type roundtripJob struct {
	rules             *invert.SymmetrizeOptions
	keepStart         bool
	out, stages, plot string
}

func roundtripCommand(console *Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "roundtrip FILE... --pieces K",
		Short: "Run the paper's procedure on the symmetrized signature of a path",
		Long: `Run the paper's procedure on the symmetrized signature of a path.

The sums that Lyons and Xu read lie far deeper than any stored signature, so
they are computed from the path, and the procedure sees those sums alone. This
shows the method at work. To recover a path that you lack, use sigbook invert.

FILE is read as by sigbook sig. --block defaults to the paper's n = 2dk² ln k.
The result is CSV with the header path,x1,…,xd. The level read and the
reconstruction error go to standard error.`,
		Example: `  sigbook roundtrip stroke.csv --pieces 16 --plot stages.png
  sigbook roundtrip stroke.csv --pieces 4 --literal
  sigbook roundtrip storms.csv --track KATRINA --channels longitude,latitude --pieces 16 --keep-start`,
		Args: someFiles,
	}
	flags := command.Flags()
	flags.SortFlags = false
	job := roundtripJob{rules: addSymmetrizeFlags(command)}
	flags.BoolVar(&job.keepStart, "keep-start", false, "begin each result where its original does, not at the origin")
	flags.StringVar(&job.out, "out", "", "write the reconstruction to `F` (default: CSV to standard output)")
	flags.StringVar(&job.stages, "stages", "", "write each piece's direction, sign ratios and length to `F`")
	flags.StringVar(&job.plot, "plot", "", "draw the stages in `F`: .svg, .png or .pdf")
	input := addInputFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if !flags.Changed("pieces") {
			return errors.New("roundtrip needs --pieces K, the number of straight pieces; 16 is a usual start")
		}
		if job.rules.Pieces < 1 || (flags.Changed("block") && job.rules.Block < 1) {
			return errors.New("--pieces and --block must be at least 1")
		}
		err := cmp.Or(checkOutputOf(job.out, args), checkOutputOf(job.stages, args), checkPlot(job.plot))
		if err != nil {
			return err
		}
		data, err := console.load(command.Context(), args, input)
		if err != nil {
			return err
		}
		return job.run(command.Context(), console, data)
	}
	return command
}

func (j roundtripJob) run(ctx context.Context, console *Console, data datasets.Dataset) error {
	if j.stages != "" && len(data.Tracks) > 1 {
		return fmt.Errorf("--stages is for one path, but %s has %d: choose one with --track",
			data.Name, len(data.Tracks))
	}
	results := make([]invert.Result, len(data.Tracks))
	paths := make([]sigops.Path, len(data.Tracks))
	for i, track := range data.Tracks {
		var err error
		if results[i], err = j.reconstruct(ctx, console, i, track.Path); err != nil {
			return &sigops.RowError{Index: i, Err: err}
		}
		paths[i] = results[i].Path
	}
	if err := savePlot(j.plot, results, data.Paths(), nil); err != nil {
		return err
	}
	if j.stages != "" {
		pieces, err := frames.Pieces(results[0].Symmetrization)
		if err == nil {
			err = console.writeFrame(j.stages, pieces)
		}
		if err != nil {
			return err
		}
	}
	return console.writePaths(j.out, paths, nil) // last, since a closed pipe ends the process
}

func (j roundtripJob) reconstruct(
	ctx context.Context, console *Console, number int, path sigops.Path,
) (invert.Result, error) {
	source, err := symmetrize.FromPath(path, j.rules.Pieces, j.rules.Block)
	if err != nil {
		return invert.Result{}, err
	}
	report, finish := console.progressBar(fmt.Sprintf("path %d", number))
	options := invert.Options{Symmetrize: *j.rules, Progress: report}
	options.Symmetrize.Sparse = true // nothing that is written needs the zeros of a marginal
	if j.keepStart {
		options.Start = path.Point(0)
	}
	result, err := invert.FromSource(ctx, source, options)
	finish()
	if err != nil {
		return invert.Result{}, err
	}
	distance, err := sigops.ReconstructionError(path, result.Path)
	if err != nil {
		return invert.Result{}, err
	}
	shape := source.Shape()
	fmt.Fprintf(console.Stderr, "path %d: %v, level %d, error %.2g\n", number, shape, shape.Level(), distance)
	for _, warning := range result.Warnings {
		console.warn(fmt.Sprintf("path %d: %s", number, warning))
	}
	return result, nil
}
