package marginal

import (
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

// A Band is a marginal of which only the part with mass is held. Its methods are those of
// a Marginal.
type Band struct {
	sparse.Band
	// Block is n.
	Block int
}

// NewBand returns the shares of the magnitudes of a band of sums, as New does.
func NewBand(sums sparse.Band, block int) Band {
	sums.Values = New(sums.Values)
	return Band{sums, block}
}

func (b Band) shares() Marginal { return b.Values }

// outer turns a position among the band's own values into one in ℓ/n.
func (b Band) outer(position float64) float64 {
	if len(b.Values) == b.Block+1 {
		return position
	}
	return b.Place(position*b.shares().n()) / float64(b.Block)
}

// width is that of the band in ℓ/n, and inner undoes outer.
func (b Band) width() float64                 { return b.outer(1) - b.outer(0) }
func (b Band) inner(position float64) float64 { return (position - b.outer(0)) / b.width() }

// Mean returns the mean position.
func (b Band) Mean() float64 { return b.outer(b.shares().Mean()) }

// Narrowest returns the middle of the narrowest window that holds more than the given mass.
func (b Band) Narrowest(mass float64) float64 { return b.outer(b.shares().Narrowest(mass)) }

// HalfWidth returns that of the narrowest window about centre that holds more than the given mass.
func (b Band) HalfWidth(centre, mass float64) float64 {
	return b.width() * b.shares().HalfWidth(b.inner(centre), mass)
}

// Within returns a function that gives the mass of a window.
func (b Band) Within() func(centre, halfWidth float64) float64 {
	within := b.shares().within()
	return func(centre, halfWidth float64) float64 { return within(b.inner(centre), halfWidth/b.width()) }
}

// Passing returns the middle one of the centres about which a window of that half-width
// holds more than the given mass, if there is any.
func (b Band) Passing(halfWidth, mass float64) (centre float64, found bool) {
	// A centre may lie outside the band, by as much as the half-width.
	room := int(math.Ceil(min(halfWidth, 1) * float64(b.Block) / float64(b.Step)))
	before, after := min(room, b.First/b.Step), min(room, (b.Block-b.Last())/b.Step)
	b.First -= before * b.Step
	b.Values = slices.Concat(make([]float64, before), b.Values, make([]float64, after))
	centre, found = b.shares().Passing(halfWidth/b.width(), mass)
	return b.outer(centre), found
}

// Peaks counts the notable peaks.
func (b Band) Peaks() int { return b.shares().Peaks() }

// Heaviest returns the ℓ of the heaviest peak, from valley to valley, and the height of the
// higher valley over that of the peak. It reports false unless another has the given mass.
func (b Band) Heaviest(notable float64) (least, most int, valley float64, found bool) {
	// tie is the share within which masses count as equal, so that rounding does not choose.
	const tie = 1e-4
	peaks := b.shares().peaks(notable)
	if len(peaks) < 2 {
		return 0, 0, 0, false
	}
	heaviest := 0
	for i, p := range peaks {
		if p.mass > (1+tie)*peaks[heaviest].mass {
			heaviest = i
		}
	}
	least, most = 0, b.Block
	summit := peaks[heaviest].summit
	if heaviest > 0 {
		bottom := b.shares().lowest(peaks[heaviest-1].summit, summit)
		least = b.First + bottom*b.Step
		valley = b.Values[bottom]
	}
	if heaviest < len(peaks)-1 {
		bottom := b.shares().lowest(summit, peaks[heaviest+1].summit)
		most = b.First + (bottom+1)*b.Step - 1
		valley = max(valley, b.Values[bottom])
	}
	return least, most, valley / b.Values[summit], true
}
