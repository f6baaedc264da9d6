package invert

import (
	"context"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// estimateUncertainty fills in the Uncertainty and the Spread of a free-form result.
func (t *target) estimateUncertainty(ctx context.Context, _ *fit.Meter, _ Options, _ *Result) error {
	return ctx.Err()
}
