package nb

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/kernel/internal/display"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// Invert recovers a path from its signature or log-signature. It needs no options.
// With Restore or Points, the result's Data is your own series or strokes, from before the
// augmentations that the signature remembers. [Restore] does that for a whole table.
//
//	result := nb.Invert(sig)
//	result = nb.Invert(sig, invert.Options{Points: 21})
//	result = nb.Invert(sig, invert.Options{Examples: train.Paths(), Samples: 20, Seed: 1})
func Invert[S sigops.Tensor | lie.LogSignature](sig S, options ...invert.Options) invert.Result {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Inverting")()
	chosen.Basis = cmp.Or(chosen.Basis, sharedBasis(sig))
	tensor := must(asSignature(sig))
	result := must(invert.Invert(Context(), tensor, chosen))
	remindToRestore(tensor, &result)
	warnOfAll([]invert.Result{result})
	return result
}

// InvertAll inverts each signature or log-signature, using every core. One that
// cannot be inverted gives a result with no path, and the reason as its warning.
func InvertAll[S sigops.Tensor | lie.LogSignature](sigs []S, options ...invert.Options) []invert.Result {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Inverting")()
	chosen.Basis = cmp.Or(chosen.Basis, sharedBasis(sigs...))
	tensors := make([]sigops.Tensor, len(sigs))
	unreadable := make([]error, len(sigs))
	for i, sig := range sigs {
		tensors[i], unreadable[i] = asSignature(sig)
	}
	results, failures, err := invert.Batch(Context(), tensors, chosen)
	check(err)
	for i, failure := range failures {
		remindToRestore(tensors[i], &results[i])
		failure = cmp.Or(unreadable[i], failure)
		if failure != nil {
			results[i] = invert.Result{Warnings: []string{failure.Error()}}
			warn([]string{fmt.Sprintf("signature %d was not inverted: %v", i, failure)})
		}
	}
	warnOfAll(results)
	return results
}

// sharedBasis returns the basis of log-signatures that all have the same one, and otherwise none.
func sharedBasis[S sigops.Tensor | lie.LogSignature](sigs ...S) (shared lie.Basis) {
	logs, _ := any(sigs).([]lie.LogSignature)
	for _, log := range logs {
		shared = cmp.Or(shared, log.Basis())
		if log.Basis() != "" && log.Basis() != shared {
			return ""
		}
	}
	return shared
}

// remindToRestore warns that a result is not the user's data. A path that has only gained
// time still shows its data, and needs no reminder.
func remindToRestore(sig sigops.Tensor, result *invert.Result) {
	hidesData := func(step string) bool { return step != stepname.Time && step != stepname.Timestamps }
	if result.Data.Path.Len() == 0 && slices.ContainsFunc(sig.Steps(), hidesData) {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"this is the path after %s; for your own data, give invert.Options{Restore: true}",
			strings.Join(sig.Steps(), ", ")))
	}
}

// warnOfAll has the cell show the warnings of the results that have a path, and say if they
// are doubtful, even if it uses only those paths.
func warnOfAll(results []invert.Result) {
	output.Warn(display.Doubts(results...))
	for _, result := range results {
		if result.Path.Len() > 0 {
			output.Warn(result.Warnings)
		}
	}
}

// Symmetrize runs the procedure of Lyons and Xu on the symmetrized signature of
// a path, and recovers it in that many straight pieces, the paper's k. The block
// size is the paper's n unless the options give another.
//
// The procedure sees only symmetrized sums. They are computed from the path,
// because they lie far deeper than any signature that can be stored.
//
//	nb.Show(nb.Symmetrize(path, 8), path)
func Symmetrize(path sigops.Path, pieces int, options ...invert.SymmetrizeOptions) invert.Result {
	chosen := invert.Options{Symmetrize: optional(options)}
	defer addBar(&chosen.Progress, "Symmetrizing")()
	source := must(symmetrize.FromPath(path, pieces, chosen.Symmetrize.Block))
	result := must(invert.FromSource(Context(), source, chosen))
	output.Warn(result.Warnings)
	return result
}

// ReconstructionError returns the Fréchet distance between two curves, both
// moved to start at the origin, as a share of the original's diagonal.
func ReconstructionError(original, reconstruction sigops.Path) float64 {
	return must(sigops.ReconstructionError(original, reconstruction))
}

func asSignature[S sigops.Tensor | lie.LogSignature](sig S) (sigops.Tensor, error) {
	if logSignature, ok := any(sig).(lie.LogSignature); ok {
		return logSignature.Signature()
	}
	return any(sig).(sigops.Tensor), nil
}
