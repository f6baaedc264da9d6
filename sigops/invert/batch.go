package invert

import (
	"context"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/sigops"
)

// Batch inverts each signature, on all cores. Signature i gives results[i] if
// failures[i] is nil, so that a bad one loses none of the others. The last
// error is for the batch as a whole: bad options, results that together pass the memory
// limit, or cancellation.
func Batch(ctx context.Context, sigs []sigops.Tensor, options Options) (results []Result, failures []error, err error) {
	if err := options.check(); err != nil {
		return nil, nil, err
	}
	workers, err := options.fitBatch(sigs)
	if err != nil {
		return nil, nil, err
	}
	progress := options.Progress
	options.Progress = nil
	shared := new(libraries)
	results = make([]Result, len(sigs))
	failures = make([]error, len(sigs))
	err = parallel.Each(ctx, len(sigs), workers, progress, func(i int) error {
		results[i], failures[i] = invert(ctx, sigs[i], options, shared)
		return ctx.Err()
	})
	if err != nil {
		return nil, nil, err
	}
	return results, failures, nil
}
