// Package forest grows extremely randomised trees (Geurts, Ernst and Wehenkel, 2006).
//
// A node draws some columns, draws a threshold for each uniformly within its range, and
// keeps the split that most lowers the impurity: Gini's for classes, and the variance for
// numbers. Every tree sees every case. It grows until its leaves are pure, or for numbers small.
package forest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/parallel"
)

// leaf is the column of a node that has no children.
const leaf = -1

// A Forest is an ensemble of trees.
type Forest struct {
	Trees []Tree `json:"trees"`
	// Classes is the number of classes, or 0 for numbers.
	Classes int `json:"classes"`
	// Importance is the impurity that the splits on each column removed.
	Importance []float64 `json:"importance"`
}

// A Tree lists its nodes depth first, so a node's left child is the next one.
type Tree struct {
	// Column is the one that a node tests, or −1 at a leaf.
	Column []int32 `json:"column"`
	// Value is a node's threshold, up to which a case goes left. At a leaf it is the class or the number.
	Value []float64 `json:"value"`
	// Right is the index of a node's right child.
	Right []int32 `json:"right"`
}

// Options size a forest.
type Options struct {
	// Trees is their number, and Draws that of the columns that a node compares.
	Trees, Draws int
	Seed         uint64
	Workers      int
	Progress     func(done, total int)
}

// Grow fits a forest to y, which holds numbers, or if classes is not 0 the class of each case.
func Grow(ctx context.Context, x *mat.Dense, y []float64, classes int, options Options) (Forest, error) {
	data := newCases(x, y, classes)
	forest := Forest{Trees: make([]Tree, options.Trees), Classes: classes}
	forest.Importance = make([]float64, len(data.columns))
	gains := make([][]float64, options.Trees)
	err := parallel.Each(ctx, options.Trees, options.Workers, options.Progress, func(i int) error {
		random := rand.New(rand.NewPCG(options.Seed, uint64(i)))
		forest.Trees[i], gains[i] = grow(data, options.Draws, random)
		return nil
	})
	for i, tree := range forest.Trees {
		for node, column := range tree.Column {
			if column != leaf {
				forest.Importance[column] += gains[i][node]
			}
		}
	}
	return forest, err
}

// Predict returns a row for each row of x, with each class's share of the votes, or the mean number.
func (f Forest) Predict(x *mat.Dense) *mat.Dense {
	rows, _ := x.Dims()
	outputs := mat.NewDense(rows, max(f.Classes, 1), nil)
	// A tree takes all the rows while it is in the cache.
	for _, tree := range f.Trees {
		for i := range rows {
			value := tree.Value[tree.leafOf(x.RawRowView(i))]
			if f.Classes == 0 {
				outputs.RawRowView(i)[0] += value
			} else {
				outputs.RawRowView(i)[int(value)]++
			}
		}
	}
	outputs.Scale(1/float64(len(f.Trees)), outputs)
	return outputs
}

func (t Tree) leafOf(row []float64) (node int32) {
	for t.Column[node] != leaf {
		if row[t.Column[node]] <= t.Value[node] {
			node++
		} else {
			node = t.Right[node]
		}
	}
	return node
}

// Check refuses a forest from a file unless it takes that many columns to that many classes.
func (f Forest) Check(columns, classes int) error {
	damaged := errors.New("its trees do not fit together")
	if len(f.Trees) == 0 || len(f.Importance) != columns || f.Classes != classes {
		return damaged
	}
	for _, tree := range f.Trees {
		nodes := len(tree.Column)
		if nodes == 0 || len(tree.Value) != nodes || len(tree.Right) != nodes {
			return damaged
		}
		for node, column := range tree.Column {
			value, right := tree.Value[node], int(tree.Right[node])
			isClass := value == math.Trunc(value) && value >= 0 && value < float64(f.Classes)
			isLeaf := column == leaf && (f.Classes == 0 || isClass)
			isFork := column >= 0 && int(column) < columns && right > node+1 && right < nodes
			if !isLeaf && !isFork {
				return damaged
			}
		}
	}
	return nil
}
