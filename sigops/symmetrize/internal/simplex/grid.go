package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
)

const (
	// Under tinyBlock, the envelope is too flat to drop anything. So it is under smallBlock,
	// unless there are more than fewPieces, each of which sees only a part of the curve.
	tinyBlock  = 7
	smallBlock = 10
	fewPieces  = 16
	// deepestWhole is the highest level at which the integrand on the whole curve stays within
	// float64. At the middle separator, it is 2^−level of the two messages' peaks.
	deepestWhole = 900
	// cancellation is the factor by which an answer may be smaller than its terms, and still
	// meet the tolerance.
	cancellation = 100
	// mostAllowance bounds what the cutoff allows for a lower peak being wider.
	mostAllowance = 40
	// A grid may have baseLinks links, and linksPerPiece more for each piece.
	baseLinks     = 3e7
	linksPerPiece = 5e4
)

// A Grid is the integral for a path, as a finite sum.
type Grid struct {
	// Stages[j] are the places of separator j, from 1 to k−1. Stages[0] is the start of the
	// path, and Stages[k] its end.
	Stages []*Stage
	// Links[j] join Stages[j] to Stages[j+1]. If there are none, the separators share one
	// stage, and a block joins any two of its nodes.
	Links []Links
	// LogScale is the logarithm of the factor that was taken out of the links.
	LogScale float64
	// Unit is the factor by which the path was shrunk.
	Unit float64
	// Dropped estimates the share of each stage's envelope that lies off the grid.
	Dropped float64
	// TopSpeeds bound the weight of each channel there.
	TopSpeeds []float64
	// Limited says that a limit on work made the grid coarser than the tolerance asks.
	Limited bool
}

// A Request says which integral is wanted.
type Request struct {
	// Pieces is k, and Block is n.
	Pieces, Block int
	// Tolerance is the relative error that answers should stay under.
	Tolerance float64
	// CanSweep says that the caller can do without links where the separators share a stage.
	CanSweep bool
}

// A problem is a curve, with what follows from a request.
type problem struct {
	curve  *curve
	pieces int
	power  float64 // 2n
	sag    float64 // see the function
	// target is the relative error of one stage, and cutoff the drop past which nothing is kept.
	target, cutoff float64
}

// New builds the grid. Its links are all empty if every sum is 0: when the path has the
// signature of a point, or when one block spans a closed curve.
func New(ctx context.Context, path sigops.Path, r Request) (*Grid, error) {
	c := newCurve(path)
	if math.IsInf(c.length(), 0) || math.IsNaN(c.length()) {
		return nil, errors.New("the length of the path overflows: scale it down")
	}
	p := &problem{curve: c, pieces: r.Pieces, power: 2 * float64(r.Block)}
	if c.length() == 0 || (r.Pieces == 1 && c.closed) {
		return p.emptyGrid(), nil
	}
	// Blocks are then about 1 long, and their logarithms keep all their digits.
	c.shrink(c.length() / float64(r.Pieces))
	// Corners can hold two separators still for each turn.
	held := min(2*c.turns(), r.Pieces-1)
	p.sag = sag(held, r.Pieces)
	p.target = r.Tolerance / cancellation / float64(r.Pieces)
	// A separator that is held still has about √(2n) times less room than a free one.
	p.cutoff = -math.Log(p.target) + min(float64(held+1)*math.Log(p.power)/2, mostAllowance)
	flat := r.Block < tinyBlock || (r.Block < smallBlock && r.Pieces <= fewPieces)
	if flat && r.Pieces*(2*r.Block+1) <= deepestWhole {
		// With two blocks, each has an end of the path, and so few links.
		return p.wholeGrid(ctx, !r.CanSweep || r.Pieces <= 2)
	}
	return p.peakedGrid(ctx)
}

func (p *problem) newGrid(stages []*Stage) *Grid {
	return &Grid{Stages: stages, Unit: p.curve.unit, TopSpeeds: p.curve.topSpeeds()}
}

func (p *problem) emptyGrid() *Grid {
	g := p.newGrid(p.endStages())
	for j := 1; j < p.pieces; j++ {
		g.Stages[j] = &Stage{}
	}
	g.Links = make([]Links, p.pieces)
	return g
}

// endStages returns room for all the stages, with the two ends filled in.
func (p *problem) endStages() []*Stage {
	stages := make([]*Stage, p.pieces+1)
	stages[0] = endStage(0, p.curve.points[0])
	stages[p.pieces] = endStage(p.curve.length(), p.curve.points[len(p.curve.points)-1])
	return stages
}

// budget is the most links that a grid may have. It leaves half of the memory limit.
func (p *problem) budget() float64 {
	const bytesPerLink = 8
	return min(baseLinks+linksPerPiece*float64(p.pieces), float64(limit.Bytes())/bytesPerLink/2)
}

// coarseNodes is how many nodes a stage may have if every pair in order is linked.
func (p *problem) coarseNodes() int { return int(math.Sqrt(2*p.budget()/float64(p.pieces))) + 1 }

// Direction sets direction to the increment between two nodes at the ends of block j, over
// its ℓ¹ norm, and returns the norm.
func (g *Grid) Direction(direction []float64, j, from, to int) float64 {
	start, end := g.Stages[j].Point(from), g.Stages[j+1].Point(to)
	length := distance(start, end)
	for q := range direction {
		direction[q] = (end[q] - start[q]) / length
	}
	return length
}
