package datasets

import (
	"context"

	"github.com/sigbook/sigbook/internal/handover"
	"github.com/sigbook/sigbook/sigops"
)

var (
	newPath = handover.Path.(func(dim int, values []float64, channels, steps []string) (sigops.Path, error))

	flatSignaturesIn = handover.FlatSignatures.(func(
		ctx context.Context, space []float64, paths []sigops.Path, depth int, options sigops.BatchOptions,
	) ([][]float64, error))
)

func init() {
	handover.Tabulate = Dataset.tabulate
	handover.AimBuffer = func(b *SignatureBuffer, file string) { b.target = file }
}
