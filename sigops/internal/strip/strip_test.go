package strip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/sigops/internal/vector"
)

// integers returns small whole numbers, on which every kernel is exact.
func integers(random *rand.Rand, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = float64(random.IntN(19) - 9)
	}
	return values
}

func TestEachActionWithAnyNumberOfTermsAndColumns(t *testing.T) {
	const inputs, stride = 5, Width + 3
	for set := range vector.EachSet {
		random := rand.New(rand.NewPCG(1, 2))
		for trial := range 5 * Width {
			m := Memory{
				Rows: integers(random, (inputs+3)*Width), Factors: integers(random, inputs*Width),
				Scalars: integers(random, 3), Outputs: integers(random, 3*stride),
				Stride: stride, Columns: 1 + trial%Width,
			}
			sum := Sum{Base: random.IntN(inputs)}
			for range trial / Width {
				sum.Terms = append(sum.Terms, Term{random.IntN(inputs), random.IntN(inputs)})
			}
			var p Program
			p.Store(inputs, sum)
			p.ScanForward(inputs+1, 0, sum)
			p.Emit(1, 1, sum)
			p.ScanBackward(inputs+2, 2, sum)

			rows, scalars, outputs := slices.Clone(m.Rows), slices.Clone(m.Scalars), slices.Clone(m.Outputs)
			sums := rows[inputs*Width:]
			for k := range Width {
				sums[k] = 0
				if sum.Base != NoBase {
					sums[k] = rows[sum.Base*Width+k]
				}
				for _, term := range sum.Terms {
					sums[k] += rows[term.Row*Width+k] * m.Factors[term.Factor*Width+k]
				}
			}
			for k := range Width {
				rows[(inputs+1)*Width+k], rows[len(rows)-1-k] = scalars[0], scalars[2]
				scalars[0] += sums[k]
				scalars[2] += sums[Width-1-k]
			}
			for k := range m.Columns {
				outputs[stride+k] = scalars[1] * sums[k]
			}

			p.Run(&m)
			got, want := slices.Concat(m.Rows, m.Scalars, m.Outputs), slices.Concat(rows, scalars, outputs)
			if !slices.Equal(got, want) {
				t.Fatalf("%v, %d terms, %d columns: got %v, want %v", set, len(sum.Terms), m.Columns, got, want)
			}
		}
	}
}

func TestTooLittleMemoryPanicsBeforeAKernelRuns(t *testing.T) {
	var p Program
	p.Emit(1, 1, Sum{Base: 1, Terms: []Term{{0, 1}}})
	for name, spoil := range map[string]func(*Memory){
		"nothing": func(*Memory) {},
		"rows":    func(m *Memory) { m.Rows = m.Rows[1:] },
		"factors": func(m *Memory) { m.Factors = m.Factors[1:] },
		"scalars": func(m *Memory) { m.Scalars = m.Scalars[1:] },
		"outputs": func(m *Memory) { m.Outputs = m.Outputs[1:] },
		"columns": func(m *Memory) { m.Columns = 0 },
		"stride":  func(m *Memory) { m.Stride = -1 },
	} {
		rows := make([]float64, 2*Width)
		m := Memory{Rows: rows, Factors: rows, Scalars: rows[:2], Outputs: rows[:7], Stride: 4, Columns: 3}
		spoil(&m)
		func() {
			defer func() {
				if (recover() == nil) != (name == "nothing") {
					t.Errorf("wrong answer to a memory that lacks %s", name)
				}
			}()
			p.Run(&m)
		}()
	}
}
