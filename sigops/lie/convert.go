package lie

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/circuit"
)

var errNoPoints = errors.New("the path has no points")

// scalarTolerance is how far rounding may have moved a signature's scalar from 1.
const scalarTolerance = 1e-12

// FromPath returns the log-signature of the path.
func FromPath(path sigops.Path, depth int, basis Basis) (LogSignature, error) {
	r, err := newRequest(path, depth, basis)
	if err != nil {
		return LogSignature{}, err
	}
	if err := r.prepare(1); err != nil {
		return LogSignature{}, err
	}
	if r.isSegment(path) {
		return r.ofSegment(path, make([]float64, int(r.size()))), nil
	}
	signature, err := sigops.Signature(path, depth)
	if err != nil {
		return LogSignature{}, err
	}
	return logOf(signature, basis)
}

// FromPaths returns the log-signature of each path. The paths may differ in length.
func FromPaths(
	ctx context.Context, paths []sigops.Path, depth int, basis Basis, options sigops.BatchOptions,
) ([]LogSignature, error) {
	if err := checkFirst(paths, depth, basis); err != nil {
		return nil, err
	}
	var r request
	if len(paths) > 0 {
		r = request{paths[0].Dim(), depth, basis}
		if err := r.prepare(len(paths)); err != nil {
			return nil, err
		}
		if r.allSegments(paths) {
			return r.ofSegments(ctx, paths, options)
		}
	}
	signatures, err := sigops.Signatures(ctx, paths, depth, options)
	if err != nil {
		return nil, err
	}
	logs := make([]LogSignature, len(paths))
	if len(paths) == 0 {
		return logs, nil
	}
	plan := planFor(paths[0].Dim(), depth, basis)
	group := 1
	if plan != nil {
		group = circuit.Group
	}
	groups := (len(paths) + group - 1) / group
	err = parallel.Each(ctx, groups, r.workers(options.Workers, len(paths)), nil, func(task int) error {
		first, end := task*group, min((task+1)*group, len(paths))
		i, err := logarithms(logs[first:end], signatures[first:end], basis, plan)
		if err != nil {
			return &sigops.RowError{Index: first + i, Err: err}
		}
		for i := first; i < end; i++ {
			if r.isSegment(paths[i]) { // it has the bits that it would have alone
				clear(logs[i].values)
				logs[i] = r.ofSegment(paths[i], logs[i].values)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return logs, nil
}

// checkFirst is newRequest for the first path of a batch. A bad depth or basis is
// the fault of the request, and not of that path.
func checkFirst(paths []sigops.Path, depth int, basis Basis) error {
	if len(paths) == 0 {
		return nil
	}
	if paths[0].Len() == 0 {
		return &sigops.RowError{Index: 0, Err: errNoPoints}
	}
	_, err := newRequest(paths[0], depth, basis)
	return err
}

// newRequest refuses a bad request before any time is spent on signatures or tables.
func newRequest(path sigops.Path, depth int, basis Basis) (request, error) {
	if path.Len() == 0 {
		return request{}, errNoPoints
	}
	if err := basis.check(); err != nil {
		return request{}, err
	}
	if _, err := sigops.Size(path.Dim(), depth); err != nil {
		return request{}, err
	}
	r := request{path.Dim(), depth, basis}
	return r, r.checkTable()
}

// prepare refuses the log-signatures of that many paths if they pass the memory limit. It
// then builds their table, so that the room for building it is free for the signatures.
func (r request) prepare(count int) error {
	if err := r.checkBatch(count); err != nil || !needsTable(r.dim, r.depth, r.basis) {
		return err
	}
	_, err := dynkinMaps.get(r.dim, r.depth, r.basis)
	return err
}

// needsTable reports whether the values differ from those at the Lyndon words.
func needsTable(dim, depth int, basis Basis) bool {
	return (basis == Lyndon || basis == Hall) && depth > 2 && dim > 1
}

// FromSignature returns the logarithm of a signature. For a tensor that is the
// signature of no path, such as a mean, only Expanded keeps the whole logarithm;
// the other bases keep a projection of it.
func FromSignature(signature sigops.Tensor, basis Basis) (LogSignature, error) {
	if err := basis.check(); err != nil {
		return LogSignature{}, err
	}
	if signature.Depth() == 0 {
		return LogSignature{}, errors.New("the signature is empty: make one with sigops.Signature or sigops.FromFlat")
	}
	scalar := signature.Level(0)[0]
	if math.Abs(scalar-1) > scalarTolerance {
		return LogSignature{}, fmt.Errorf("the tensor is not a signature: its scalar is %v, not 1", scalar)
	}
	r := request{signature.Dim(), signature.Depth(), basis}
	if err := r.checkLogarithm(); err != nil {
		return LogSignature{}, err
	}
	return logOf(signature, basis)
}

// logOf is FromSignature for a request that has been checked.
func logOf(signature sigops.Tensor, basis Basis) (LogSignature, error) {
	var logs [1]LogSignature
	plan := planFor(signature.Dim(), signature.Depth(), basis)
	_, err := logarithms(logs[:], []sigops.Tensor{signature}, basis, plan)
	return logs[0], err
}

// logarithms sets logs from up to a group of signatures of one shape, by their
// plan if they have one. With an error comes the index of the signature at fault.
func logarithms(
	logs []LogSignature, signatures []sigops.Tensor, basis Basis, plan *circuit.Circuit,
) (at int, err error) {
	var planned [circuit.Group][]float64
	if plan != nil {
		planned = plan.Run(len(signatures), func(i int, values []float64) { signatures[i].AppendFlat(values[:0]) })
	}
	for i, signature := range signatures {
		l := LogSignature{dim: signature.Dim(), depth: signature.Depth(), channels: signature.Channels()}
		l.steps = signature.Steps()
		switch {
		case plan != nil:
			logs[i], err = l.with(basis, planned[i])
		case basis != Expanded && !needsTable(l.dim, l.depth, basis):
			logs[i], err = l.with(basis, logAtLyndonWords(l.dim, l.depth, signature.Flat()))
		default:
			var expanded sigops.Tensor
			expanded, err = signature.Log()
			if err == nil {
				logs[i], err = l.fromExpanded(basis, expanded.Flat())
			}
		}
		if err != nil {
			return i, err
		}
	}
	return 0, nil
}

// In returns the same log-signature in another basis.
//
// The Words basis is ill-conditioned: in two dimensions, leaving it costs about
// 2 digits at depth 8 and 7 at depth 12, and past that it is refused.
func (l LogSignature) In(basis Basis) (LogSignature, error) {
	if l.values == nil {
		return LogSignature{}, errEmpty
	}
	if _, err := Size(l.dim, l.depth, basis); err != nil {
		return LogSignature{}, err
	}
	if basis == l.basis {
		return l, nil
	}
	if l.basis == Expanded {
		return l.fromExpanded(basis, l.values)
	}
	if err := l.checkIn(basis); err != nil {
		return LogSignature{}, err
	}
	if l.basis != Words {
		return l.fromExpanded(basis, expand(l.dim, l.depth, l.basis, l.values))
	}
	lyndon, err := l.wordsToLyndon()
	if err != nil {
		return LogSignature{}, err
	}
	return lyndon.In(basis)
}

// checkIn refuses, before any work, a change of basis that passes the memory limit.
func (l LogSignature) checkIn(basis Basis) error {
	if l.basis == Words && (basis == Lyndon || l.depth > deepestWords) {
		return nil // wordsToLyndon is all the work, or refuses it
	}
	r := request{l.dim, l.depth, basis}
	return cmp.Or(r.checkTable(), r.checkExpansion())
}

// wordsToLyndon converts from the Words basis to the Lyndon basis.
func (l LogSignature) wordsToLyndon() (LogSignature, error) {
	values := l.Flat()
	if !needsTable(l.dim, l.depth, Lyndon) {
		return l.with(Lyndon, values)
	}
	if l.depth > deepestWords {
		usable := levelStarts(l.dim, deepestWords, Words)[deepestWords+1]
		return LogSignature{}, fmt.Errorf(
			"past depth %d, rounding in the words basis leaves the other words undetermined, and this has depth %d: "+
				"compute it in the lyndon basis, or keep only the first %d values", deepestWords, l.depth, usable)
	}
	triangle, err := triangles.get(l.dim, l.depth, Words)
	if err != nil {
		return LogSignature{}, err
	}
	triangle.solve(values)
	return l.with(Lyndon, values)
}

// fromExpanded returns the log-signature of l's shape that has a flat logarithm.
func (l LogSignature) fromExpanded(basis Basis, logarithm []float64) (LogSignature, error) {
	if basis == Expanded {
		return l.with(basis, logarithm)
	}
	if needsTable(l.dim, l.depth, basis) {
		dynkin, err := dynkinMaps.get(l.dim, l.depth, basis)
		if err != nil {
			return LogSignature{}, err
		}
		return l.with(basis, dynkin.apply(logarithm))
	}
	offsets := lyndonOffsets(l.dim, l.depth)
	values := make([]float64, len(offsets))
	for i, offset := range offsets {
		values[i] = logarithm[offset-1]
	}
	return l.with(basis, values)
}

// Signature returns the signature whose logarithm this is.
func (l LogSignature) Signature() (sigops.Tensor, error) {
	logarithm, err := l.tensor()
	if err != nil {
		return sigops.Tensor{}, err
	}
	signature, err := logarithm.Exp()
	if err != nil {
		return sigops.Tensor{}, err
	}
	return signature.WithSteps(l.steps...)
}

// tensor returns the logarithm with a coefficient for every word.
func (l LogSignature) tensor() (sigops.Tensor, error) {
	if l.values == nil {
		return sigops.Tensor{}, errEmpty
	}
	// The copies here, and the exponential that may follow, take no more than expanding does.
	if err := l.request().checkExpansion(); err != nil {
		return sigops.Tensor{}, err
	}
	expanded, err := l.In(Expanded)
	if err != nil {
		return sigops.Tensor{}, err
	}
	logarithm, err := sigops.NewTensor(l.dim, l.depth, append([]float64{0}, expanded.values...))
	if err != nil {
		return sigops.Tensor{}, err
	}
	return logarithm.WithChannels(l.channels...)
}
