package posterior

import (
	"math"
	"slices"
)

// A prior turns white noise x into the n increments of each channel, by the autoregression
//
//	increment[0] = first·x[0],  increment[k] = memory·increment[k−1] + fresh·x[k].
//
// Over many correlation lengths their sum is a standard Brownian motion on [0,1].
type prior struct {
	n                    int
	first, memory, fresh float64
}

func newPrior(n int) prior {
	first := 1 / (float64(n) * math.Sqrt(2*correlation))
	memory := math.Exp(-1 / (correlation * float64(n)))
	return prior{n: n, first: first, memory: memory, fresh: first * math.Sqrt(1-memory*memory)}
}

// pullBack turns a gradient in the increments into one in x.
func (p prior) pullBack(gradient []float64) {
	for channel := range slices.Chunk(gradient, p.n) {
		sum := 0.0
		for k := p.n - 1; k >= 0; k-- {
			sum = channel[k] + p.memory*sum
			channel[k] = p.fresh * sum
		}
		channel[0] = p.first * sum
	}
}

// positions sets dst to where one channel is after each of its increments.
func (p prior) positions(dst, x []float64) {
	increment := p.first * x[0]
	dst[0] = increment
	for k := 1; k < p.n; k++ {
		increment = p.memory*increment + p.fresh*x[k]
		dst[k] = dst[k-1] + increment
	}
}

// variances returns those of the positions.
func (p prior) variances() []float64 {
	variances := make([]float64, p.n)
	own := p.first * p.first
	// shared is the covariance of an increment with the position before it.
	variance, shared := 0.0, 0.0
	for k := range variances {
		variance += own + 2*shared
		variances[k] = variance
		shared = p.memory * (shared + own)
	}
	return variances
}
