// Package search looks for the simplest path that has a given signature.
//
// # The objective
//
// Many paths share a truncated signature. The search prefers a short polyline that
// matches exactly, and failing that the curve of least energy. The unknowns are the
// increments x of a polyline, and each local fit minimizes
//
//	cost(x) = ‖W·r(x)‖² + weight²·energy(x)
//
// by the method of Levenberg and Marquardt with geodesic acceleration [1], in
// package fit.
//
//   - r has a residual for each Lyndon word: m! times the coefficient of x less the
//     target's, for a word of length m. The shuffle identities fix the other words. A
//     plane path has 71 Lyndon words at depth 8. The norm of W·r is the misfit.
//   - W is a whitening, or at first the identity.
//   - The energy is the squared length, plus a pseudo-Huber loss [2] on bending, under
//     which a corner is cheap. It picks one among the many lines that fit.
//
// The signature must be balanced (package balance): its path is about as wide as it
// is tall, and of about unit length. That gives every threshold one meaning for all
// inputs. The thresholds are all in tuning.go.
//
// Two things make the problem hard. It has many local minima. And it is badly
// conditioned: the path's outline is in a few large combinations of coefficients, and
// its detail in combinations up to a billion times smaller. The search meets both by
// continuation. It fits the outline first, under a heavy penalty that leaves few
// minima, and then follows that minimum as finer combinations are brought in.
//
// # The stages
//
// [Search.Curve] runs these in order. The name in quotes is that of the [Node] which a
// stage makes, and which users see.
//
//  1. Loose fit ("refine", fitLoosely). Each start is resampled, perturbed a little,
//     and fitted with no whitening. The cheapest goes on. A large
//     problem is fitted coarse to fine.
//
//  2. Continuation ("tighten", tighten). Each round estimates the covariance C of r
//     among paths near the line, sets W to about (C + floor²)^(−1/2), and fits again.
//     The floor falls from round to round, but never so far as to amplify noise.
//     Words that the others predict too well to matter in the round are left out of it.
//
//  3. Spikes ("open a spike", openSpikes), within any round whose cost jumps. A stroke
//     that goes out and straight back is tree-like, and so has no signature [3]. A pen
//     that nearly retraces a stroke draws a thin loop, towards which a line without the
//     stroke has no gradient. So spikes are drawn at random, the linear model rates
//     what opening each would save, and the best few are fitted.
//
//  4. Corners ("find the corners", exactPolyline), after each continuation that finds a
//     better minimum. The curve is simplified by the method of Visvalingam and Whyatt
//     [4], and the likeliest outlines are fitted with no penalty. If none is exact,
//     vertices are inserted greedily into the chord. An exact polyline ends the search.
//
//  5. Restarts ("shake", multistart). If the cost grew much, or the line is long, stages
//     2 to 4 are repeated from a perturbed loose fit, until enough attempts agree on the
//     least cost or the attempts or the work run out.
//
//  6. Polish ("polish", polish). The continuation goes on with up to four times the
//     segments and a falling weight. A last few steps with no penalty project the line
//     onto the signature.
//
//  7. Deeper levels ("add levels", finish). So far only the first levels were fitted,
//     to keep iterations cheap. If the others do not match, stages 1, 2, 4 and 6 are
//     repeated from the polished line with more of them.
//
// Past depth 8, stages 1 to 5 first run on eight levels (coarseToFine). The last round and
// stage 4 are then repeated with the others. If those make the line grow, stages 1 to 4 are
// run once more with all levels. A tangled line is given up, and all five start afresh.
//
// The result is confirmed if the line had its shape while many combinations were still
// under the floor, since those then tested it. An unconfirmed line may overfit: a tensor
// that is no path's signature, such as a mean of log-signatures, is matched by some
// long tangle. Such a line is given up for the fit from before the cost jumped
// (smoothFallback), before the polish or after it.
//
// # An example
//
// datasets.Spiral, at depth 8, takes this way. The error is the distance to the
// spiral over its size, which the search cannot see.
//
//	node        segments   residual   error
//	insertion          8   1.4        0.17     the best start
//	refine            39   0.11       0.045    stage 1
//	tighten           39   3e-4       0.0043   stage 2: the cost barely grows, so no spikes
//	                                           stage 4 finds no polyline; stage 5 is not needed
//	polish           156   3e-8       0.0003   stage 6; stage 7 has no levels to add
//
// # Other ways in
//
// With noise over [HighNoise], whitening would only amplify it. fitNoisy then takes the
// place of all the stages. It fits every word, and lowers the weight to the size of the
// noise and no further.
//
// [Search.Series] is for a path whose first channel is time. It fixes that channel on a
// grid, so that time cannot turn back, and runs stages 1, 2, 4, 6 and 7 on the others.
// The grid is even at first. If that does not fit, it gets a jump at time 0 (tryJump),
// or is spaced along a free curve (fitOnAdaptedGrid).
//
// [Search.WithSegments] turns the outcome of either into a polyline of a given count. It
// looks for an exact one by monotonic basin hopping [5], and otherwise approximates.
//
// Work is counted in multiply-adds and the random numbers have a fixed seed, so a search
// with no time budget always gives the same result.
//
// # References
//
//  1. M. K. Transtrum and J. P. Sethna, "Improvements to the Levenberg-Marquardt algorithm
//     for nonlinear least-squares minimization", arXiv:1201.5885, 2012.
//  2. P. Charbonnier, L. Blanc-Féraud, G. Aubert and M. Barlaud, "Deterministic edge-preserving
//     regularization in computed imaging", IEEE Trans. Image Processing 6(2), 1997.
//  3. B. Hambly and T. Lyons, "Uniqueness for the signature of a path of bounded variation
//     and the reduced path group", Annals of Mathematics 171(1), 2010.
//  4. M. Visvalingam and J. D. Whyatt, "Line generalisation by repeated elimination of
//     points", The Cartographic Journal 30(1), 1993.
//  5. R. H. Leary, "Global optimization on funneling landscapes", Journal of Global
//     Optimization 18, 2000.
package search
