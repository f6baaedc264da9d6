package lie

import (
	"sync"

	"github.com/sigbook/sigbook/internal/limit"
)

// A tableCache builds one table for each dimension, depth and basis, once.
type tableCache[T any] struct {
	// cost estimates the float64s' worth of memory that build takes.
	cost  func(dim, depth int, basis Basis) float64
	build func(dim, depth int, basis Basis) T

	tables   sync.Map
	building sync.Mutex
}

type tableKey struct {
	dim, depth int
	basis      Basis
}

func (c *tableCache[T]) get(dim, depth int, basis Basis) (T, error) {
	key := tableKey{dim, depth, basis}
	if table, ok := c.tables.Load(key); ok {
		return table.(T), nil
	}
	c.building.Lock()
	defer c.building.Unlock()
	if table, ok := c.tables.Load(key); ok {
		return table.(T), nil
	}
	if err := c.check(dim, depth, basis); err != nil {
		var none T
		return none, err
	}
	table := c.build(dim, depth, basis)
	c.tables.Store(key, table)
	return table, nil
}

// check refuses a table that is still to be built, and passes the memory limit.
func (c *tableCache[T]) check(dim, depth int, basis Basis) error {
	_, built := c.tables.Load(tableKey{dim, depth, basis})
	if built {
		return nil
	}
	return limit.CheckDepth(depth, func(depth int) error {
		return limit.Check(c.cost(dim, depth, basis),
			"the table of the %s basis in dimension %d at depth %d", basis, dim, depth)
	})
}
