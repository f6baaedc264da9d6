// Package strip records a computation on long rows as a fixed list of instructions, and runs
// it on a strip of their columns at a time. The whole of a strip's work then stays in the
// cache, and costs one call.
//
// Each instruction finds a [Sum] in every column, and then stores it, accumulates it along
// the row, or writes it out. The kernels and their plain twin may round differently.
package strip

import (
	"math"
	"slices"
)

// Width is the number of columns in a strip.
const Width = 16

// A Sum is the row Base, plus a product for each term.
type Sum struct {
	Base  int
	Terms []Term
}

// NoBase is the Base of a sum that has only its terms. So the first row can be no base.
const NoBase = 0

// A Term is the product of one of a [Memory]'s Rows and one of its Factors.
type Term struct{ Row, Factor int }

// What an instruction does with its sum. The kernels rely on this order.
const (
	store = iota
	emit
	scanForward
	scanBackward
)

// A Program is built by one goroutine, and may then be run by many. The zero value is empty.
type Program struct {
	// An instruction is its base, its number of terms, the row and factor of each, its action,
	// its target and its scalar. Rows and factors are given by the index of their first value.
	code []uint32
	// These count what the code refers to.
	rows, factors, scalars, outputs int
}

// Store sets a row to the sum.
func (p *Program) Store(row int, sum Sum) { p.add(sum, store, refer(&p.rows, row, Width), 0) }

// Emit sets an output to the sum times a scalar.
func (p *Program) Emit(output, scalar int, sum Sum) {
	p.add(sum, emit, refer(&p.outputs, output, 1), refer(&p.scalars, scalar, 1))
}

// ScanForward sets each column of a row to a scalar plus the sums of the columns before it. It
// then adds the sums of all the columns to that scalar, which carries them to the next strip.
func (p *Program) ScanForward(row, scalar int, sum Sum) {
	p.add(sum, scanForward, refer(&p.rows, row, Width), refer(&p.scalars, scalar, 1))
}

// ScanBackward is ScanForward from the last column to the first.
func (p *Program) ScanBackward(row, scalar int, sum Sum) {
	p.add(sum, scanBackward, refer(&p.rows, row, Width), refer(&p.scalars, scalar, 1))
}

func (p *Program) add(sum Sum, action, target, scalar uint32) {
	const fixed = 5
	if cap(p.code)-len(p.code) < fixed+2*len(sum.Terms) {
		// Doubling leaves less garbage than append would.
		p.code = slices.Grow(p.code, len(p.code))
	}
	p.code = append(p.code, refer(&p.rows, sum.Base, Width), uint32(len(sum.Terms)))
	for _, term := range sum.Terms {
		p.code = append(p.code, refer(&p.rows, term.Row, Width), refer(&p.factors, term.Factor, Width))
	}
	p.code = append(p.code, action, target, scalar)
}

// refer raises a count to cover an index, and returns the index times the size of what it counts.
func refer(count *int, index, size int) uint32 {
	if uint64(index) > math.MaxUint32/Width {
		panic("strip: index out of range")
	}
	*count = max(*count, index+1)
	return uint32(index * size)
}

// Rows returns how many the program needs.
func (p *Program) Rows() int { return p.rows }

// A Memory is what a program works on.
type Memory struct {
	// Row i begins at i·Width. The two may be the same slice.
	Rows, Factors []float64
	Scalars       []float64
	// Output i begins at i·Stride, and takes only the first Columns of the strip.
	Outputs         []float64
	Stride, Columns int

	// spare holds an output that is narrower than the strip, on its way there.
	spare [Width]float64 //nolint:unused // the assembly uses it
}

// Run runs the program on one strip. It panics if the memory is too small, since the kernels trust it.
func (p *Program) Run(m *Memory) {
	fits := len(m.Rows) >= p.rows*Width && len(m.Factors) >= p.factors*Width && len(m.Scalars) >= p.scalars
	if p.outputs > 0 {
		inOrder := 0 < m.Columns && m.Columns <= min(Width, m.Stride)
		fits = fits && inOrder && len(m.Outputs) >= (p.outputs-1)*m.Stride+m.Columns
	}
	if !fits {
		panic("strip: the memory does not fit the program")
	}
	run(m, p.code)
}

func runPlain(m *Memory, code []uint32) {
	for len(code) > 0 {
		var sum [Width]float64
		if code[0] != NoBase {
			sum = [Width]float64(m.Rows[code[0]:])
		}
		end := 2 + 2*code[1]
		for at := uint32(2); at < end; at += 2 {
			addProduct(&sum, (*[Width]float64)(m.Rows[code[at]:]), (*[Width]float64)(m.Factors[code[at+1]:]))
		}
		action, target, scalar := code[end], code[end+1], code[end+2]
		code = code[end+3:]
		switch action {
		case store:
			*(*[Width]float64)(m.Rows[target:]) = sum
		case emit:
			output, scale := m.Outputs[int(target)*m.Stride:][:m.Columns], m.Scalars[scalar]
			for k := range output {
				output[k] = scale * sum[k]
			}
		case scanForward:
			row, total := (*[Width]float64)(m.Rows[target:]), m.Scalars[scalar]
			for k := range Width {
				row[k] = total
				total += sum[k]
			}
			m.Scalars[scalar] = total
		case scanBackward:
			row, total := (*[Width]float64)(m.Rows[target:]), m.Scalars[scalar]
			for k := Width - 1; k >= 0; k-- {
				row[k] = total
				total += sum[k]
			}
			m.Scalars[scalar] = total
		}
	}
}

// addProduct takes four columns to a turn, as the loop would cost as much as its work.
func addProduct(sum, a, b *[Width]float64) {
	for k := 0; k <= Width-4; k += 4 {
		sum[k] += a[k] * b[k]
		sum[k+1] += a[k+1] * b[k+1]
		sum[k+2] += a[k+2] * b[k+2]
		sum[k+3] += a[k+3] * b[k+3]
	}
}
