package vector

// A Set is a family of kernels.
type Set int

// The sets. Plain is Go, and runs on every processor. NEON is for arm64, and the
// others are for amd64.
const (
	Plain Set = iota
	AVX2
	AVX512
	NEON
)

// available lists the sets that the processor has, from the slowest.
var (
	available = append([]Set{Plain}, vectorSets()...)
	active    = available[len(available)-1]
)

// Active returns the set in use, which is the fastest that the processor has.
func Active() Set { return active }

// String returns the name of the set.
func (s Set) String() string { return [...]string{"plain Go", "AVX2", "AVX-512", "NEON"}[s] }

// EachSet makes each set that the processor has the active one in turn. It is
// for tests and benchmarks, and nothing else may be computing meanwhile.
func EachSet(yield func(Set) bool) {
	defer func(previous Set) { active = previous }(active)
	for _, set := range available {
		active = set
		if !yield(set) {
			return
		}
	}
}
