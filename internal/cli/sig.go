package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

func init() { commands = append(commands, sigCommand) }

// A sigJob computes signatures a batch at a time, as tracks are read.
type sigJob struct {
	depth   int
	basis   lie.Basis
	steps   []string
	out     string // the file, or empty for standard output
	results datasets.SignatureBuffer
	stored  int // rows in the results
	// The batch gathers tracks while earlier ones are running, oldest first.
	batch       sigBatch
	running     []*sigBatch
	mostRunning int
	spare       []float64 // the space of a batch that has been stored
	// What has been read: how many paths, in how many channels after the steps, and
	// whether any has a label or an id other than its number.
	count, dim int
	named      bool
}

func sigCommand(console *Console) *cobra.Command {
	var job sigJob
	var basis, out string
	command := &cobra.Command{
		Use:   "sig FILE... --depth N",
		Short: "Write the signature of each path in a file",
		Long: `Write the signature of each path in a file.

FILE is a table (CSV, TSV, xlsx, Parquet), .npy of shape (points, d) or
(paths, points, d), .npz, .ts, ARFF, .tsf, UNIPEN, Quick, Draw! ndjson or GPX,
plain, gzipped or zipped; - is standard input. What is guessed about it goes to
standard error.

Several files, a folder, a pattern or a zip of several files make one dataset.
Each file's name is its path's id, and its subfolder is the label.

The result has a row for each path: levels ascending, last letter fastest, no
leading 1. It records its dimension, depth and basis for sigbook invert. A .npy
or .parquet file also records the augmentations, which invert --restore undoes.

Augmentations apply in the order given:
  time          a channel that runs evenly from 0 to 1
  timestamps    a channel of the file's own times, scaled to run from 0 to 1
  basepoint     the origin before the first point
  lead-lag      a lagging copy of each channel
  lag-lead      a leading copy of each channel, so that the lagging ones are first
  invisibility  a channel that lets the signature see position
  cumsum        the running sum of the points
  pen-lift      a channel that is 1 between strokes`,
		Example: `  sigbook sig strokes.csv --depth 4 --out features.parquet
  sigbook sig 'gestures/*/*.csv' --depth 3
  sigbook sig prices.csv --channels close --augment time,lead-lag --depth 3 --log lyndon`,
		Args: someFiles,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&job.depth, "depth", 0, "keep the words of up to `N` letters")
	flags.StringVar(&basis, "log", "", "write log-signatures in this `BASIS`: lyndon, words, hall or expanded")
	flags.StringSliceVar(&job.steps, "augment", nil, "apply these `STEPS`, with commas between, to each path first")
	flags.StringVar(&out, "out", "", "write to `F`: .csv, .tsv, .npy or .parquet (default: CSV to standard output)")
	input := addInputFlags(command)
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if !flags.Changed("depth") {
			return errors.New("sig needs --depth N, the length of the longest words; 4 is a usual start")
		}
		if flags.Changed("log") {
			job.basis, err = lie.ParseBasis(basis)
		}
		var stepsErr error
		job.steps, stepsErr = stepname.Parse(job.steps...)
		_, depthErr := sigops.Size(1, job.depth)
		if err := cmp.Or(err, depthErr, stepsErr, checkStepOrder(job.steps), checkOutputOf(out, args)); err != nil {
			return err
		}
		return job.run(command.Context(), console, args, input, out)
	}
	return command
}

func (j *sigJob) run(ctx context.Context, console *Console, files []string, input *inputFlags, out string) error {
	defer j.results.Close()
	if !isStdout(out) {
		j.out = out
	}
	delayFirstCollection()
	aimBuffer(&j.results, j.out)
	j.mostRunning = mostRunning()
	_, err := console.scan(ctx, files, input, func(track datasets.Track) error { return j.add(ctx, track) })
	if err == nil {
		err = j.flush(ctx)
	}
	// The batches that are still running come from earlier in the input than any fault in it.
	if err := cmp.Or(j.collect(0), err); err != nil {
		return err
	}
	j.noteLosses(console, out)
	report, finish := console.progressBar("writing")
	defer finish()
	if isStdout(out) {
		return j.results.WriteCSV(ctx, console.Stdout, nil) // a bar would get among the rows
	}
	return j.results.Save(ctx, out, report)
}

// noteLosses says what the signatures, or their file, will not give back.
func (j *sigJob) noteLosses(console *Console, out string) {
	if j.dim == 1 {
		console.note("the signature of one channel keeps only its increment, the last value less the first; " +
			"to keep its shape, add time with --augment time")
	}
	if j.named && isArray(out) {
		console.note(arrayNamesNote)
	}
	if slices.ContainsFunc(j.steps, isHidden) && !recordsSteps(out) {
		console.note(fmt.Sprintf("CSV does not record the steps, so to restore the data invert needs --augment %s; "+
			"a .parquet or .npy file records them", strings.Join(j.steps, ",")))
	}
}

func (j *sigJob) add(ctx context.Context, track datasets.Track) error {
	warnings := track.Path.Warnings()
	path, err := augmented(track, j.steps)
	if err != nil {
		return err
	}
	if len(j.steps) > 0 {
		recycle(track.Path)
	}
	track.Path = path
	if j.count == 0 {
		err = j.checkSize(track)
	}
	if err != nil && warnings != nil {
		return fmt.Errorf("%w; %s with --layout channels", err, warnings[0])
	}
	if err != nil {
		return err
	}
	j.dim = path.Dim()
	j.named = j.named || track.Label != "" || track.ID != strconv.Itoa(j.count)
	j.count++
	size, err := sigops.Size(track.Path.Dim(), j.depth)
	if err != nil {
		return err
	}
	track.Times = nil
	j.batch.add(track, size)
	return j.dispatch(ctx)
}
