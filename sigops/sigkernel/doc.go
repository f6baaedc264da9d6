// Package sigkernel computes the signature kernel. It is the inner product of the
// signatures of two paths, the scalar included,
//
//	k(x, y) = 1 + Σ S(x)(w)·S(y)(w)
//
// over all words w, or over those up to some depth. [Gram] gives it for every
// pair of paths, and [MMD] compares two sets of paths by it.
//
// The untruncated kernel solves a Goursat problem (Salvi, Cass, Foster, Lyons and
// Yang, "The signature kernel is the solution of a Goursat PDE", 2021). It is solved
// here by power series, so by default only rounding is left.
//
// The kernel grows as the exponential of the paths' lengths. Scale them so that
// their extent is about 1. A kernel that overflows is refused. One whose terms cancel,
// truncated or not, is solved on a finer grid or in more bits. It is refused if that
// would take long, and fewer than about six digits are left without it.
//
// Paths count from 0, each within its own set, in matrices and in errors. A path
// that has no points or the wrong dimension gives a [sigops.RowError], except in
// [Value]. Where there are two sets, the message also says which.
package sigkernel
