package chart

import "sync"

// pools has a pool of evaluators for each dimension and depth. Making one, with its chart,
// would take as long as the whole of a shallow inversion in closed form.
var pools sync.Map

// Borrow returns an evaluator of the Lyndon words, which [Evaluator.Release] keeps for the next caller.
func Borrow(dim, depth int) *Evaluator {
	key := [2]int{dim, depth}
	pool, found := pools.Load(key)
	if !found {
		pool, _ = pools.LoadOrStore(key, new(sync.Pool))
	}
	e, found := pool.(*sync.Pool).Get().(*Evaluator)
	if !found {
		e = New(dim, depth).Evaluator()
		e.pool = pool.(*sync.Pool)
	}
	return e
}

// Release ends the use of an evaluator, and gives it back if it was borrowed.
func (e *Evaluator) Release() {
	if e.pool != nil {
		e.pool.Put(e)
	}
}
