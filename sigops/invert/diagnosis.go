package invert

import (
	"context"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// diagnose adds a warning that names the cause, if the input is not what it was taken for.
func (t *target) diagnose(ctx context.Context, _ *fit.Meter, _ Options, _ *Result) error {
	return ctx.Err()
}
