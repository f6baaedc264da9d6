// Package straight gives the symmetrized sums of one block over a straight line.
//
// For an increment x, the block with the letter q exactly c[q] times has the sum
// (2n)!·∏ x[q]^c[q] / c[q]!. Averaging (s·x)^2n over the sign vectors s keeps
// just the terms in which every c[q] is even, so all the sums here are averages
// over s. At large n only the s that nearly agree with x count.
package straight

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// negligible is the share of a sum below which a term is dropped.
const negligible = 1e-18

// A Block computes sums for increments of ℓ¹ norm 1. It holds work space, so one
// serves one goroutine.
type Block struct {
	size   int     // n
	cutoff float64 // the |s·x| whose 2n-th power is negligible
	signs  []float64
	others []float64
	terms  binomial
}

// NewBlock returns the block of 2·size letters in dim channels.
func NewBlock(dim, size int) *Block {
	return &Block{
		size:   size,
		cutoff: math.Pow(negligible, 1/float64(2*size)),
		signs:  make([]float64, dim),
		others: make([]float64, dim),
	}
}

// eachSign visits the sign vectors, in b.signs, for which |s·x| reaches the
// cutoff, with their weight in the average. Of s and −s it takes one. A channel
// that is 0 gets the sign 0, which is its average.
func (b *Block) eachSign(x []float64, cutoff float64, visit func(product, weight float64)) {
	b.chooseSigns(x, 0, 0, floats.Norm(x, 1), 1, cutoff, visit)
}

// chooseSigns fills b.signs from channel q on, by branch and bound. product is s·x
// so far, and rest the most that the remaining channels can add to it.
func (b *Block) chooseSigns(
	x []float64, q int, product, rest, weight, cutoff float64, visit func(product, weight float64),
) {
	if math.Abs(product)+rest < cutoff {
		return
	}
	if q == len(x) {
		visit(product, weight)
		return
	}
	rest -= math.Abs(x[q])
	switch {
	case x[q] == 0:
		b.signs[q] = 0
		b.chooseSigns(x, q+1, product, rest, weight, cutoff, visit)
	case floats.Norm(b.signs[:q], 1) == 0: // the first sign is fixed, to take one of s and −s
		b.signs[q] = 1
		b.chooseSigns(x, q+1, x[q], rest, weight, cutoff, visit)
	default:
		for _, sign := range [2]float64{1, -1} {
			b.signs[q] = sign
			b.chooseSigns(x, q+1, product+sign*x[q], rest, weight/2, cutoff, visit)
		}
	}
}

// alone reports whether the signs of x are the only ones that count, as is usual at large
// n, and their weight in the average. Their s·x is the norm of x, which is 1.
func (b *Block) alone(x []float64) (weight float64, alone bool) {
	weight = 2
	for _, value := range x {
		if 1-2*math.Abs(value) >= b.cutoff {
			return 0, false
		}
		weight /= 2
	}
	// If one channel has nearly all of the norm, turning it alone gives nearly −1, but then
	// the others are small, and have been caught above.
	return weight, true
}

// Total returns the sum over every ℓ.
func (b *Block) Total(x []float64) float64 {
	total, alone := b.alone(x)
	if !alone {
		b.eachSign(x, b.cutoff, func(product, weight float64) { total += weight * Power(product, 2*b.size) })
	}
	return total
}

// Alike returns the share of Total that comes from the s whose signs in two channels are the
// same. Away from the axes it is 1 if those of x are, and otherwise 0.
func (b *Block) Alike(x []float64, p, q int) float64 {
	var alike, total float64
	b.eachSign(x, b.cutoff, func(product, weight float64) {
		term := weight * Power(product, 2*b.size)
		alike += term * (1 + b.signs[p]*b.signs[q]) / 2
		total += term
	})
	return alike / total
}

// AddSigns adds to signs[q] the sum over every ℓ of the block that has the
// letter q once more, times factor.
func (b *Block) AddSigns(signs, x []float64, factor float64) {
	weight, alone := b.alone(x)
	if alone {
		for q, value := range x {
			signs[q] += factor * math.Copysign(weight, value)
		}
		return
	}
	b.eachSign(x, b.cutoff, func(product, weight float64) {
		floats.AddScaled(signs, factor*weight*Power(product, 2*b.size+1), b.signs)
	})
}

// AddMarginal adds to a mixture the sums by the count of the letter q, times factor.
func (b *Block) AddMarginal(mixture *Mixture, x []float64, q int, factor float64) {
	weight, alone := b.alone(x)
	if alone && len(x) > 1 {
		rest := 0.0
		for r, value := range x {
			if r != q {
				rest += math.Abs(value)
			}
		}
		// The even terms of a binomial are half of it.
		mixture.add(math.Abs(x[q]), rest, 2*factor*weight)
		return
	}
	b.eachBinomial(x, q, func(own, rest, weight float64) { mixture.add(own, math.Abs(rest), factor*weight) })
}

// eachBinomial writes the sums by the count of the letter q as the even terms of binomials.
// It visits |x[q]|, s·x over the other channels, and the weight of that binomial when it is
// scaled so that the two magnitudes add up to 1.
func (b *Block) eachBinomial(x []float64, q int, visit func(own, rest, weight float64)) {
	own := math.Abs(x[q])
	copy(b.others, x)
	b.others[q] = 0
	b.eachSign(b.others, b.cutoff-own, func(rest, weight float64) {
		norm := own + math.Abs(rest)
		if norm > 0 {
			visit(own, rest, weight*Power(norm, 2*b.size))
		}
	})
}

// Within returns the sum over the ℓ that have from least to most pairs of the letter q. It
// adds to signs what AddSigns would for those ℓ alone.
func (b *Block) Within(x []float64, q, least, most int, signs []float64, factor float64) float64 {
	n := float64(b.size)
	low, high := reach(b.size, math.Abs(x[q]), 1-math.Abs(x[q]))
	switch {
	case high < least || low > most:
		return 0
	case low >= least && high <= most:
		b.AddSigns(signs, x, factor)
		return b.Total(x)
	}
	total := 0.0
	b.eachBinomial(x, q, func(own, rest, weight float64) {
		first := b.terms.fill(b.size, own, math.Abs(rest))
		var oneMore, restMore float64
		for m := max(first, least); m <= min(first+len(b.terms)-1, most); m++ {
			term := weight * b.terms[m-first]
			total += term
			oneMore += term * (2*n + 1) / float64(2*m+1)
			restMore += term * (2*n + 1) / (2*n + 1 - float64(2*m))
		}
		signs[q] += factor * oneMore * x[q]
		floats.AddScaled(signs, factor*restMore*rest, b.signs)
	})
	return total
}

// A Class is the number of times that a block has each letter.
type Class struct {
	// Letters are those numbers.
	Letters []int
	logWays float64
}

// NewClass returns the class that has the letter q exactly letters[q] times.
func NewClass(letters []int) Class {
	class := Class{Letters: letters}
	length := 0
	for _, count := range letters {
		class.logWays -= LogFactorial(count)
		length += count
	}
	class.logWays += LogFactorial(length)
	return class
}

// Ways returns the number of words in the class.
func (c Class) Ways() float64 { return math.Exp(c.logWays) }

// Sums sets each of sums to that of one class, for the increment x.
func (b *Block) Sums(sums, x []float64, classes []Class) {
	for q, value := range x {
		b.others[q] = math.Log(math.Abs(value))
	}
	for i, class := range classes {
		logSum, sign := class.logWays, 1.0
		for q, count := range class.Letters {
			if count > 0 {
				logSum += float64(count) * b.others[q]
			}
			if x[q] < 0 && count%2 == 1 {
				sign = -sign
			}
		}
		sums[i] = sign * math.Exp(logSum)
	}
}

// logTerm returns the logarithm of x^count / count!, with 0⁰ = 1.
func logTerm(x float64, count int) float64 {
	if count == 0 {
		return 0
	}
	return float64(count)*math.Log(x) - LogFactorial(count)
}

// LogFactorial returns ln n!.
func LogFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n) + 1)
	return value
}

// Power is math.Pow for a whole exponent, by repeated squaring. It is quicker for
// leaving out the special cases.
func Power(x float64, exponent int) float64 {
	result := 1.0
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}
