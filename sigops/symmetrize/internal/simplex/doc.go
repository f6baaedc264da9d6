// Package simplex turns the integral of Proposition 2.2 of Lyons and Xu into a
// finite sum over a grid.
//
// The integral runs over the times u₁ < ⋯ < u_{k−1} of the separators. Block j
// contributes a polynomial of degree 2n in the increment Δ between its two
// separators, and each separator one component of the velocity.
//
// Each of the polynomials is at most |Δ|^2n in the ℓ¹ norm. The product of these
// bounds, the envelope, is so sharply peaked at large n that almost all of the
// simplex can be dropped. The drop of a place is how far the logarithm of the
// envelope there lies under its peak. The grid is then made in three steps:
//
//  1. Find where each separator can stand, by maximising ∏|Δ| over ever finer
//     panels with Viterbi's algorithm (locate.go, sites.go).
//  2. Cover those stretches with panels, each with the Gauss–Legendre rule that
//     brings its estimated error under a target (mesh.go, rule.go, stage.go).
//  3. List the pairs of nodes that matter, as links. Each is divided by the
//     envelope's best value up to its end, which keeps it near [0, 1] where the
//     true value is far outside float64 (links.go).
//
// At small n the envelope is too flat to drop anything, and all separators share
// one mesh of the whole curve (whole.go).
//
// Every node keeps the estimate of its error, so that each answer can be given
// an estimate of its own, also when a limit on work has forced a coarser grid.
//
// Blocks count from 0. Block j lies between stages j and j+1, so separator j,
// counted from 1, is stage j. Stage 0 is the start of the curve, and stage k its end.
package simplex
