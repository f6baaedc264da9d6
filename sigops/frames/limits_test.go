package frames_test

import (
	"errors"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/window"
)

func TestNamesAndColumnsCountBeforeTheyAreMade(t *testing.T) {
	sig := testkit.Must(sigops.Signature(corner, 14)) // 256 KiB
	log := testkit.Must(lie.FromSignature(sig, lie.Expanded))
	row := mat.NewDense(1, 1<<15, nil)
	defer limit.Set(limit.Set(4 << 20))
	for name, call := range map[string]func() error{
		"Signature":     func() error { return testkit.Err(frames.Signature(sig)) },
		"Signatures":    func() error { return testkit.Err(frames.Signatures([]sigops.Tensor{sig})) },
		"LogSignature":  func() error { return testkit.Err(frames.LogSignature(log)) },
		"LogSignatures": func() error { return testkit.Err(frames.LogSignatures([]lie.LogSignature{log})) },
		"Windows":       func() error { return testkit.Err(frames.Windows([]window.Window{{Signature: sig}})) },
		"Matrix":        func() error { return testkit.Err(frames.Matrix(row)) },
	} {
		var err error
		bytes := testkit.Allocated(func() { err = call() })
		if !errors.Is(err, sigops.ErrTooLarge) || bytes > 1<<16 {
			t.Errorf("%s: got %v after %.0f bytes", name, err, bytes)
		}
	}
}
