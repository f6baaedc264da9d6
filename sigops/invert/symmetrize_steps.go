package invert

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
	"github.com/sigbook/sigbook/sigops/invert/internal/marginal"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// This file runs the three steps, by whichever rules the options choose. The paper's rules
// are in symmetrize_paper.go, and ours in symmetrize_robust.go, with the search for w* in
// symmetrize_separators.go and the choice between equal cuts in symmetrize_ties.go.

const (
	// smallTable is the most entries for which AllWords is the default.
	smallTable = 1 << 16
	// cancelled is the share of its terms under which a total is only rounding.
	cancelled = 1e-10
	// nearlyCancelled is the share under which ratios to a total are unreliable.
	nearlyCancelled = 0.25
	// wordRounds is how often the paper's word is read anew from its own marginals.
	wordRounds = 4
	// manyZeros is the size of dense marginals that are worth a garbage collection: 128 MiB.
	manyZeros = 1 << 24
	// procedureSteps counts the rounds of the search for w*, and as many for all the rest.
	procedureSteps = 2 * searchRounds
)

// A procedure is one run of the three steps: directions, signs, length.
type procedure struct {
	Symmetrization
	source symmetrize.Source
	// sums answers for the source, and is narrowed whenever a tie is followed.
	sums     sparse.Source
	shape    symmetrize.Shape
	rules    SymmetrizeOptions
	channels []string
	report   func(done int)
	// blocks are what the directions were read from.
	blocks   []blockMass
	warnings []string
}

// A blockMass is where the mass of one block lies.
type blockMass struct {
	marginals []marginal.Band
	// classes have it by all the counts together, or are nil.
	classes []sparse.Class
	// line is the straight piece that has the same means.
	line meanLine
}

func (p *procedure) blocksOf(marginals [][]sparse.Band) []blockMass {
	blocks := make([]blockMass, len(marginals))
	for j, bands := range marginals {
		for _, band := range bands {
			blocks[j].marginals = append(blocks[j].marginals, marginal.NewBand(band, p.shape.Block))
		}
		blocks[j].line = lineWithMeans(blocks[j].marginals)
	}
	return blocks
}

// symmetrizeSource runs the procedure, and returns its steps and its warnings.
func symmetrizeSource(
	ctx context.Context, source symmetrize.Source, rules SymmetrizeOptions, progress sigops.Progress,
) (*Symmetrization, []string, error) {
	increment, err := source.Signature(1)
	if err != nil {
		return nil, nil, err
	}
	shape := source.Shape()
	p := procedure{source: source, shape: shape, rules: rules.spelledOut(), channels: increment.Channels()}
	p.Block = shape.Block
	p.Level = shape.Level()
	p.report = func(done int) {
		if progress != nil {
			progress(done, procedureSteps)
		}
	}
	p.sums, err = sparseSource(ctx, source, p.rules.testsWindow())
	if err != nil {
		return nil, nil, err
	}
	sums, err := p.directionsAndWord(ctx)
	if err != nil {
		return nil, nil, err
	}
	p.readSigns(sums)
	p.Unit, err = p.join(func(Piece) float64 { return 1 / float64(shape.Pieces) })
	if err != nil {
		return nil, nil, err
	}
	if p.rules.PaperLength {
		p.paperLength()
	}
	p.Path, err = p.join(func(piece Piece) float64 { return piece.Length })
	if err != nil {
		return nil, nil, err
	}
	p.warnOfDoubts()
	p.keepMarginals()
	p.report(procedureSteps)
	// A copy, so that the result does not hold on to the source.
	steps := p.Symmetrization
	return &steps, p.warnings, nil
}

// directionsAndWord is step 1 and the choice of w*. It returns the sums for that word.
//
// Our w* needs no directions, and the paper's is read from them. The directions come from
// all words, or else from w* alone.
func (p *procedure) directionsAndWord(ctx context.Context) (sums sparse.Sums, err error) {
	paperAlone := p.rules.AllWords && p.rules.PaperSeparators
	if !paperAlone {
		sums, err = p.strongSums(ctx)
		if err != nil {
			return sums, err
		}
	}
	p.AllWords = p.rules.AllWords || (p.shape.Entries() <= smallTable && p.Ties == nil)
	mass := sparse.Mass{Marginals: sums.Marginals}
	if p.AllWords {
		mass, err = p.sums.Mass(ctx)
		if err != nil {
			return sums, err
		}
	}
	doubts := p.readDirections(mass)
	for round := 0; p.rules.PaperSeparators; round++ {
		word := paperSeparators(p.Pieces)
		if sums.Marginals != nil && slices.Equal(word, p.Separators) {
			break
		}
		if round == wordRounds {
			p.warnf("the paper's separators did not settle in %d rounds: read from their own marginals, "+
				"they change again", wordRounds)
			break
		}
		var usable bool
		sums, usable, err = p.paperSums(ctx, word, sums)
		if err != nil || !usable {
			break
		}
		if !p.AllWords {
			doubts = p.readDirections(sparse.Mass{Marginals: sums.Marginals})
		}
	}
	p.warnOnce(slices.Concat(mass.Warnings, sums.Warnings, doubts))
	return sums, err
}

// strongSums finds our w*, and returns its sums. Unless the options ask for the sum over
// all words, which takes in every cut, it follows one cut of any tie.
func (p *procedure) strongSums(ctx context.Context) (sums sparse.Sums, err error) {
	p.Separators, err = p.strongSeparators(ctx)
	if err != nil {
		return sums, err
	}
	sums, err = p.sums.Sums(ctx, p.Separators)
	if err != nil || p.rules.AllWords {
		return sums, err
	}
	return p.followTies(ctx, sums)
}

// paperSums makes the paper's word w*, and returns its sums. If they cancel, no sign can be
// read from them. It then says so, and returns those of our w*, which the caller may have.
func (p *procedure) paperSums(
	ctx context.Context, word sigops.Word, known sparse.Sums,
) (sums sparse.Sums, usable bool, err error) {
	sums, err = p.sums.Sums(ctx, word)
	if err != nil {
		return sums, false, err
	}
	if strength(sums) > cancelled && (sums.Warnings == nil || strength(sums) > nearlyCancelled) {
		p.Separators = word
		return sums, true, nil
	}
	if known.Marginals == nil {
		known, err = p.strongSums(ctx)
	}
	if err == nil && strength(known) > cancelled && !slices.Equal(word, p.Separators) {
		p.warnf("the paper's rule for signs is undefined, since the sums for its separators %s cancel; "+
			"the signs are from the separators %s", p.label(word), p.label(p.Separators))
	}
	return known, false, err
}

// strength returns the total's share of the terms that it adds up.
func strength(sums sparse.Sums) float64 {
	mass := 0.0
	for _, block := range sums.Marginals {
		mass = max(mass, floats.Norm(block[0].Values, 1))
	}
	if mass == 0 {
		return 0
	}
	return math.Abs(sums.Total) / mass
}

// readDirections is step 1: it reads each piece's unsigned direction from the mass of its
// block. It returns any doubts about them.
func (p *procedure) readDirections(mass sparse.Mass) (doubts []string) {
	p.blocks = p.blocksOf(mass.Marginals)
	for j, classes := range mass.Classes {
		p.blocks[j].classes = classes
	}
	p.Pieces = make([]Piece, len(p.blocks))
	if mass.Excess > 0 {
		doubts = append(doubts, fmt.Sprintf("the sum over all words has too many terms to take one by one, "+
			"and some of them cancel within; its marginals are an upper bound, of which up to %.2g%% may be excess",
			100*mass.Excess))
	}
	if p.rules.testsWindow() {
		return append(doubts, p.paperDirections(mass.Excess)...)
	}
	p.robustDirections()
	return doubts
}

// readSigns is step 2, and our step 3. If the total is only rounding, every sign is +1 and
// every length 0.
func (p *procedure) readSigns(sums sparse.Sums) {
	share := strength(sums)
	if share > cancelled && share < nearlyCancelled {
		p.warnf("the sums for the separators %s nearly cancel, so signs and lengths are in doubt",
			p.label(p.Separators))
	}
	for j := range p.Pieces {
		piece := &p.Pieces[j]
		piece.SignRatios = make([]float64, p.shape.Dim)
		if share > cancelled {
			piece.SignRatios = signRatios(sums, j)
		}
		piece.Signs = paperSigns(piece.SignRatios)
		piece.Length = p.blocks[j].line.lengthFrom(piece.SignRatios)
	}
}

// keepMarginals gives each piece its marginals, dense if they may be.
func (p *procedure) keepMarginals() {
	dense := !p.rules.Sparse && sparse.CheckDense(p.shape.Dim, p.shape.Pieces, p.shape.Block) == nil
	if dense && p.shape.Dim*p.shape.Pieces*p.shape.Block > manyZeros {
		// Go clears the room that it reuses, so those zeros would take real memory. Room
		// that it has given back to the system needs no clearing.
		debug.FreeOSMemory()
	}
	for j := range p.Pieces {
		piece := &p.Pieces[j]
		for _, shares := range p.blocks[j].marginals {
			if dense && shares.Step == 1 {
				piece.Marginals = append(piece.Marginals, shares.Dense(p.shape.Block))
			} else {
				piece.bands = append(piece.bands, shares.Band)
			}
		}
	}
}

// join lays the pieces end to end, each at the given length. If none has any,
// the path is a single point.
func (p *procedure) join(length func(Piece) float64) (sigops.Path, error) {
	dim := p.shape.Dim
	points := make([]float64, dim)
	for j, piece := range p.Pieces {
		for q, share := range piece.Direction {
			points = append(points, points[j*dim+q]+float64(piece.Signs[q])*share*length(piece))
		}
	}
	if floats.Norm(points, math.Inf(1)) == 0 {
		points = points[:dim]
	}
	path, err := sigops.PathFromFlat(dim, points)
	if err != nil {
		return sigops.Path{}, fmt.Errorf("symmetrization with %v failed: %w", p.shape, err)
	}
	return path.WithChannels(p.channels...)
}
