package invert

import "fmt"

// SymmetrizeOptions control the procedure of Lyons and Xu. The zero value uses
// rules that stay accurate at any k that can be computed. Literal follows the
// paper in every step, and the other fields do so one step at a time.
type SymmetrizeOptions struct {
	// Pieces is the paper's k, and Block its n. For a stored signature, zero
	// tries each choice that fits the depth and keeps the one that matches best.
	// A source has its own, so FromSource takes zero or the same.
	Pieces, Block int
	// Direction says how a direction is read from a block's marginals.
	Direction DirectionRule
	// HalfWidth is the half-width, in ℓ/n, of the window of Literal and of
	// PaperWindow. The paper's depends on the unknown η_k, and zero means the least
	// that it can be: 2/√k in the plane, and 3d/√k in other dimensions.
	HalfWidth float64
	// AllWords adds up |S(w,ℓ)| over every word w and every ℓ, however large the
	// table. Without it this is done for tables of up to 65,536 entries, and past
	// that, or to follow a tie, the marginals are those of the one word w*.
	AllWords bool
	// PaperSeparators takes each letter of w* from the largest share of the
	// direction before it. The default is a word that no change of one letter
	// makes stronger, by |Σ S(w,ℓ)|, which avoids cancellation at turns.
	PaperSeparators bool
	// PaperLength gives all pieces one length, found from the first coefficient
	// of the signature that is not zero. The default reads each piece's own
	// length from its sign ratios.
	PaperLength bool
	// Literal runs the procedure as the paper states it: AllWords, its test of
	// directions, PaperSeparators and PaperLength. The paper takes any direction
	// that passes, and this takes the one that passes with the narrowest window.
	// The result warns of each rule that is vacuous or undefined at this k.
	Literal bool
	// Sparse leaves Piece.Marginals nil, so that only the part of each marginal
	// that holds its mass takes room. Piece.Band gives that part. This is done
	// anyway where the marginals would pass the memory limit.
	Sparse bool
}

// A DirectionRule is a way to read a piece's direction from its marginals.
type DirectionRule string

// The rules for directions. The default is MeanDirection.
const (
	// MeanDirection takes the line whose marginals have the same means. It
	// resolves finer than 1/n.
	MeanDirection DirectionRule = "mean"
	// NarrowestWindow takes the middle of the narrowest window that holds more
	// than half of the mass.
	NarrowestWindow DirectionRule = "narrowest"
	// PaperWindow accepts, as the paper does, any direction about which a window
	// of fixed width holds more than half of the mass. In the plane it takes the
	// middle one. Otherwise, and if every direction passes, it chooses as Literal does.
	PaperWindow DirectionRule = "paper"
)

func (o SymmetrizeOptions) check() error {
	switch {
	case o.Pieces < 0:
		return fmt.Errorf("the number of pieces must be at least 1, not %d", o.Pieces)
	case o.Block < 0:
		return fmt.Errorf("the block size must be at least 1, not %d", o.Block)
	case !(o.HalfWidth >= 0):
		return fmt.Errorf("the half-width of the window must be positive, not %v", o.HalfWidth)
	case o.HalfWidth != 0 && !o.testsWindow():
		return fmt.Errorf("a half-width belongs to the direction rule %q, or to the literal procedure", PaperWindow)
	case o.Literal && (o.Direction == MeanDirection || o.Direction == NarrowestWindow):
		return fmt.Errorf("the literal procedure has the paper's rule for directions, so it cannot take %q",
			o.Direction)
	}
	switch o.Direction {
	case "", MeanDirection, NarrowestWindow, PaperWindow:
		return nil
	}
	return fmt.Errorf("there is no direction rule %q: choose %s, %s or %s",
		o.Direction, MeanDirection, NarrowestWindow, PaperWindow)
}

// testsWindow reports whether directions must pass the paper's test.
func (o SymmetrizeOptions) testsWindow() bool { return o.Literal || o.Direction == PaperWindow }

// spelledOut returns the options with each of the rules that Literal stands for.
func (o SymmetrizeOptions) spelledOut() SymmetrizeOptions {
	if o.Literal {
		o.AllWords = true
		o.PaperSeparators = true
		o.PaperLength = true
	}
	return o
}
