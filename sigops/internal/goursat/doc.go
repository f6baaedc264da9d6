// Package goursat computes the signature kernel of two paths from its differential
// equation, with no signature ever formed.
//
// # The problem
//
// The kernel k(s,t) of x up to s and y up to t solves the Goursat problem
//
//	∂²k/∂s∂t = ⟨x′(s), y′(t)⟩·k,  k(s,0) = k(0,t) = 1.
//
// Each segment of x makes a square of a grid with each segment of y. On one square,
// with s and t from 0 to 1, the inner product is a constant c, and
// k = Σ a(m,n)·s^m·t^n where
//
//	a(m,n) = c·a(m−1,n−1)/(m·n).
//
// The series along the two edges by which the square is entered are a(m,0) and
// a(0,n), and summing over n or m gives those along the edges by which it is left.
// One edge is handed along the square's row, and the other down its column.
//
// Both edges begin with the corner a(0,0). Only the column's copy of it is used. Two
// copies would differ by rounding, and along the diagonal of k(x,x) that difference
// grows as the exponential of the sum of the squared steps.
//
// The part of k that comes from words of length ℓ obeys the same rule with the
// part for ℓ−1 on the right. It has degree ℓ, so the truncated kernel is exact.
//
// # How many terms
//
// Term m along the edge of a row is about k·R^m/m!², where the row's range R is that of
// the partial sums of its c. The same holds for a column. An error made at (s,t) reaches
// the result multiplied by the kernel of what is left of the two paths. A survey, which
// is a rough solution from the far corner, finds the ranges and the peak of that factor.
//
// # Eight lanes
//
// A sweep crosses one column at a time, in eight lanes. These hold eight pairs of
// paths, or eight bands of the rows of one pair, each a column behind the band above.
// Shorter paths wait at their first point, where c is 0 and nothing changes. Each
// square meets the same operations either way, so the choice changes no bit of a result.
//
// # Hard pairs
//
// Where terms are large and may cancel, the problem is solved from both corners, and
// the difference stands for the error. If that is too large, long segments are
// subdivided, which keeps each series from cancelling within itself. What still cancels
// is solved in as many bits as it needs, if the grid is small, and is otherwise refused.
package goursat
