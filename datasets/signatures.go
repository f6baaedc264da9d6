package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/npy"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/rowerr"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

// A SignatureTable holds signatures or log-signatures of one shape, as a file does.
type SignatureTable struct {
	// Name is that of the file or dataset.
	Name string
	// Dim and Depth are those of every row.
	Dim, Depth int
	// Basis is that of log-signatures, or empty for signatures.
	Basis lie.Basis
	// Channels names the channels, or is nil.
	Channels []string
	// Steps names the augmentations that the paths had, as [sigops.Path.Steps] does, or is nil.
	// The table's signatures remember them.
	Steps []string
	// IDs and Labels have an entry for each row, or are nil.
	IDs, Labels []string
	// Rows are flat, with no leading 1.
	Rows [][]float64
	// Faults says, by index, what is wrong with each row that could not be read.
	Faults map[int]string
	// Notes report what the reader guessed or left out.
	Notes []string
	// Warnings are grounds to think that the file is not what it was read as.
	Warnings []string
}

func (t SignatureTable) shape() sigfile.Shape {
	return sigfile.Shape{Dim: t.Dim, Depth: t.Depth, Basis: t.Basis, Channels: t.Channels, Steps: t.Steps}
}

// Len returns the number of rows.
func (t SignatureTable) Len() int { return len(t.Rows) }

// String describes the table in one line.
func (t SignatureTable) String() string {
	return fmt.Sprintf("%s: %s, %v", t.Name, prose.Count(t.Len(), "row"), t.shape())
}

// Signature returns row i as a signature, the exponential if it is a
// log-signature. A faulty row is an error here, so that the others can be used.
func (t SignatureTable) Signature(i int) (sigops.Tensor, error) {
	if i < 0 || i >= t.Len() {
		return sigops.Tensor{}, fmt.Errorf("there is no row %d among %d, counted from 0", i, t.Len())
	}
	fault := t.Faults[i]
	if fault != "" {
		return sigops.Tensor{}, rowerr.At(i, errors.New(fault))
	}
	tensor, err := t.tensor(t.Rows[i])
	if err != nil {
		return sigops.Tensor{}, rowerr.Named(i, "signature "+strconv.Itoa(i), err)
	}
	if tensor, err = tensor.WithSteps(t.Steps...); err != nil {
		return sigops.Tensor{}, err
	}
	return tensor.WithChannels(t.Channels...)
}

func (t SignatureTable) tensor(row []float64) (sigops.Tensor, error) {
	if t.Basis == "" {
		size, err := sigops.Size(t.Dim, t.Depth)
		if err == nil && len(row) == size {
			return sigops.FromFlat(t.Dim, row) // with one copy, where NewTensor would take two
		}
		return sigops.NewTensor(t.Dim, t.Depth, append([]float64{1}, row...))
	}
	log, err := lie.New(t.Dim, t.Depth, t.Basis, row)
	if err != nil {
		return sigops.Tensor{}, err
	}
	return log.Signature()
}

// Signatures returns every row as a signature, or the first fault.
func (t SignatureTable) Signatures() ([]sigops.Tensor, error) {
	if err := t.checkSignaturesFit(); err != nil {
		return nil, err
	}
	signatures := make([]sigops.Tensor, t.Len())
	for i := range signatures {
		var err error
		if signatures[i], err = t.Signature(i); err != nil {
			return nil, err
		}
	}
	return signatures, nil
}

// checkSignaturesFit is for log-signatures, which can be far smaller than their signatures.
func (t SignatureTable) checkSignaturesFit() error {
	size, err := sigops.Size(t.Dim, t.Depth)
	if err != nil {
		return nil // each row reports it
	}
	return limit.Check(float64(t.Len())*float64(size),
		"a list of %d signatures of dimension %d and depth %d", t.Len(), t.Dim, t.Depth)
}

// Signatures returns the signature of each track, with its ID and label.
func (d Dataset) Signatures(depth int) (SignatureTable, error) {
	return d.Tabulate(context.Background(), depth, "")
}

// LogSignatures returns the log-signature of each track, with its ID and label.
// An empty basis means Lyndon brackets.
func (d Dataset) LogSignatures(depth int, basis lie.Basis) (SignatureTable, error) {
	return d.Tabulate(context.Background(), depth, cmp.Or(basis, lie.Lyndon))
}

// Tabulate is [Dataset.LogSignatures], or with an empty basis [Dataset.Signatures],
// for work that may need cancelling.
func (d Dataset) Tabulate(ctx context.Context, depth int, basis lie.Basis) (SignatureTable, error) {
	return d.tabulate(ctx, depth, basis, 0, nil)
}

func (d Dataset) tabulate(
	ctx context.Context, depth int, basis lie.Basis, workers int, space []float64,
) (SignatureTable, error) {
	if len(d.Tracks) == 0 {
		return SignatureTable{}, errNoTracks
	}
	rows, err := flatSignatures(ctx, space, d.Paths(), depth, basis, sigops.BatchOptions{Workers: workers})
	if err != nil {
		return SignatureTable{}, d.blame(err)
	}
	first := d.Tracks[0].Path
	t := SignatureTable{
		Name: d.Name, Dim: first.Dim(), Depth: depth, Basis: basis, Channels: first.Channels(), Rows: rows,
		Steps: d.sharedSteps(),
	}
	for i, track := range d.Tracks {
		t.IDs = append(t.IDs, cmp.Or(track.ID, strconv.Itoa(i)))
	}
	labels := d.Labels()
	if slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
		t.Labels = labels
	}
	return t, nil
}

// sharedSteps returns the steps that every path remembers, or nil if they differ.
func (d Dataset) sharedSteps() []string {
	steps := d.Tracks[0].Path.Steps()
	for _, track := range d.Tracks {
		if !slices.Equal(track.Path.Steps(), steps) {
			return nil
		}
	}
	return steps
}

// blame makes the error of a batch name a track by its ID, in place of its index.
func (d Dataset) blame(err error) error {
	row, ok := errors.AsType[*sigops.RowError](err)
	if !ok || d.Tracks[row.Index].ID == "" {
		return err
	}
	return rowerr.Named(row.Index, "path "+field.Quote(d.Tracks[row.Index].ID), row.Err)
}

func flatSignatures(
	ctx context.Context, space []float64, paths []sigops.Path, depth int, basis lie.Basis, options sigops.BatchOptions,
) ([][]float64, error) {
	if basis == "" {
		return flatSignaturesIn(ctx, space, paths, depth, options)
	}
	logs, err := lie.FromPaths(ctx, paths, depth, basis, options)
	rows := make([][]float64, len(logs))
	for i, log := range logs {
		rows[i] = log.Flat()
	}
	return rows, err
}

// SignatureOptions say what a file of bare numbers does not. A file that
// [SaveSignatures] or "sigbook sig" wrote needs none.
type SignatureOptions struct {
	// Dim is the number of channels. The rows' length then shows the depth.
	Dim int
	// Basis is that of log-signatures, or empty for signatures.
	Basis lie.Basis
	// Steps names the augmentations that the paths had, or is "none". It takes the place of
	// those that the file records.
	Steps []string
	// GuessSteps reads the steps from the channels' names, such as t and x_lag, if they are
	// neither given nor recorded, as in CSV. The names cannot show basepoint or cumsum.
	GuessSteps bool
	// File says how the file is written, by its Format, Sheet, Header, Delimiter,
	// Decimal and Encoding.
	File Options
}

// LoadSignatures reads a table that has a signature in each row, or a .npy or
// .npz array of shape (values) or (paths, values). A leading 1 is taken off where
// the length shows it, which is in two or more dimensions; see [sigops.FromFlat].
func LoadSignatures(file string, options ...SignatureOptions) (SignatureTable, error) {
	return withFile(file, func(reader io.Reader) (SignatureTable, error) {
		return ReadSignatures(reader, file, options...)
	})
}

// ReadSignatures is [LoadSignatures] for content that is not in a file. The name goes in messages.
func ReadSignatures(reader io.Reader, name string, options ...SignatureOptions) (SignatureTable, error) {
	chosen, err := only(options)
	if err == nil {
		err = chosen.File.check()
	}
	if err == nil && chosen.Basis != "" {
		chosen.Basis, err = lie.ParseBasis(string(chosen.Basis))
	}
	if err == nil {
		chosen.Steps, err = sigfile.ParseSteps(chosen.Steps)
	}
	if err != nil {
		return SignatureTable{}, err
	}
	var notes raw.Notes
	var content sigfile.Content
	err = withSource(context.Background(), reader, name, chosen.File, &notes, func(s source) (err error) {
		content, err = s.signatures(sigfile.Shape{Dim: chosen.Dim, Basis: chosen.Basis})
		if err != nil {
			return err
		}
		return content.SettleSteps(chosen.Steps, chosen.GuessSteps, &notes)
	})
	if err != nil {
		return SignatureTable{Notes: notes}, fmt.Errorf("%s: %w", name, err)
	}
	if len(content.Faults) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(content.Faults)))
		notes.Add("%s cannot be used; the first: %s", prose.Count(len(content.Faults), "row"), content.Faults[first])
	}
	return SignatureTable{
		Name:     filepath.Base(name),
		Dim:      content.Dim,
		Depth:    content.Depth,
		Basis:    content.Basis,
		Channels: content.Channels,
		Steps:    content.Steps,
		IDs:      content.IDs,
		Labels:   content.Labels,
		Rows:     content.Rows,
		Faults:   content.Faults,
		Notes:    notes,
		Warnings: content.Warnings,
	}, nil
}

func (s source) signatures(user sigfile.Shape) (content sigfile.Content, err error) {
	switch {
	case s.isTable():
		found, err := s.table(true) // a last row called "mean" may be a signature, so it is kept
		if err != nil {
			return content, err
		}
		return sigfile.FromTable(found, user, s.notes)
	case s.format == "zip":
		return content, fmt.Errorf("the zip archive holds %d files, but signatures are read from one: unpack it first",
			len(s.members.Files))
	case s.format == "npy":
		array, err := s.array()
		if err != nil {
			return content, err
		}
		return sigfile.FromArray(array, user)
	case s.format == "npz":
		archive, err := s.archive()
		if err != nil {
			return content, err
		}
		err = archive.Use(s.options.Sheet, func(array *npy.Array) (err error) {
			content, err = sigfile.FromArray(array, user)
			return err
		})
		return content, err
	}
	return content, fmt.Errorf("it is in the %s format, which holds paths: sigbook sig makes their signatures",
		s.format)
}
