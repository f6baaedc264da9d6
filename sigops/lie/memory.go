package lie

import (
	"cmp"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/wordname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// What some work holds at once, in tensors of its dimension and depth.
const (
	// The logarithm at every word takes two partial sums, and then a flat copy. The
	// Dynkin map has two buffers, which are under one tensor together.
	logarithmTensors = 3
	// Multiplying out brackets takes the tensor, the sums for one level, and the brackets.
	expansionTensors = 4
	// A derivative keeps the signature, a copy, and the partial sums of the logarithm.
	derivativeTensors = 3
	// Pulling weights back takes them at every word, a copy, two partial sums, and the result.
	pullBackTensors = 5
)

// logHeader is the float64s' worth of a LogSignature without its values, with that of its signature.
const logHeader = 32

// A request is the shape of some log-signatures, whose signatures are known to fit in memory.
type request struct {
	dim, depth int
	basis      Basis
}

func (l LogSignature) request() request { return request{l.dim, l.depth, l.basis} }

func (r request) shape() algebra.Shape { return algebra.NewShape(r.dim, r.depth) }

// tensor returns the number of values in a signature.
func (r request) tensor() float64 {
	size := 0.0
	for range r.depth {
		size = (size + 1) * float64(r.dim)
	}
	return size
}

// surelyFits is a quick test for that many log-signatures and their table. Counting
// exactly would take as long as computing a small one.
func (r request) surelyFits(count int) bool {
	const mostTensors = 256
	return limit.Fits(mostTensors * float64(count) * (r.tensor() + logHeader))
}

// size returns the number of values in a log-signature.
func (r request) size() float64 {
	size := 0.0
	for level := 1; level <= r.depth; level++ {
		size += levelWidth(r.dim, level, r.basis)
	}
	return size
}

// logarithmWork returns the values that taking one logarithm holds, besides its signature and its result.
func (r request) logarithmWork() float64 {
	switch {
	case needsTable(r.dim, r.depth, r.basis):
		return logarithmTensors * r.tensor()
	case r.basis == Expanded:
		return (logarithmTensors - 1) * r.tensor() // the flat copy is the result
	}
	return r.tensor() // the walk over the Lyndon words reads a flat copy
}

// gradientWork returns the values that a gradient holds, besides those for the gradient of the signature.
func (r request) gradientWork(path sigops.Path) float64 {
	// The pull-back ends first, and the signature's gradient takes its room. Only its result lasts.
	return (derivativeTensors+1)*r.tensor() + float64(path.Len()*path.Dim())
}

// checkWork refuses work whose values pass the memory limit. The format takes the dimension and the depth.
func (r request) checkWork(format string, values func(request) float64) error {
	return limit.CheckDepth(r.depth, func(depth int) error {
		return limit.Check(values(request{r.dim, depth, r.basis}), format, r.dim, depth)
	})
}

// checkTable refuses a table of brackets that passes the memory limit, without building it.
func (r request) checkTable() error {
	if !needsTable(r.dim, r.depth, r.basis) || r.surelyFits(1) {
		return nil
	}
	return dynkinMaps.check(r.dim, r.depth, r.basis)
}

// checkExpansion refuses to write a log-signature at every word, if that passes the memory limit.
func (r request) checkExpansion() error {
	return r.checkWork("expanding a log-signature of dimension %d and depth %d",
		func(r request) float64 { return expansionTensors * r.tensor() })
}

// batchValues returns what that many log-signatures hold, with their signatures.
func (r request) batchValues(count int) float64 {
	return float64(count) * (r.tensor() + r.size() + logHeader)
}

// checkBatch refuses the log-signatures of that many paths if they pass the memory limit.
func (r request) checkBatch(count int) error {
	if r.surelyFits(count) {
		return nil
	}
	values := func(r request) float64 { return r.batchValues(count) + r.logarithmWork() }
	if count == 1 {
		return r.checkWork("a log-signature of dimension %d and depth %d", values)
	}
	return limit.Check(values(r), "a batch of %d log-signatures of dimension %d and depth %d", count, r.dim, r.depth)
}

// workers returns how many have room to take the logarithms of that many signatures.
func (r request) workers(asked, count int) int {
	if r.surelyFits(count) {
		return asked
	}
	return limit.Workers(asked, r.batchValues(count), r.logarithmWork())
}

// checkLogarithm refuses the logarithm of one signature if it passes the memory limit.
func (r request) checkLogarithm() error {
	if r.surelyFits(1) {
		return nil
	}
	return cmp.Or(r.checkTable(), r.checkWork("the logarithm of a signature of dimension %d and depth %d",
		func(r request) float64 { return r.logarithmWork() + r.size() }))
}

// labelValues returns the float64s' worth of memory that Labels takes.
func (l LogSignature) labelValues() float64 {
	// A bracket takes three values and its Lyndon word one.
	punctuation, bookkeeping := wordname.Bracket, 4.0
	switch l.basis {
	case Words:
		punctuation, bookkeeping = wordname.Word, 1
	case Expanded:
		punctuation, bookkeeping = wordname.Word, 0
	}
	count := float64(len(l.values))
	width := func(level int) float64 { return levelWidth(l.dim, level, l.basis) }
	return limit.Strings(count, punctuation.Bytes(l.dim, l.depth, l.channels, width)) + count*bookkeeping
}
