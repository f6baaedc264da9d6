package symmetrize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// One block of four letters gives the even terms of (Δx + Δy)⁴.
func ExampleFromTensor() {
	path, _ := sigops.NewPath([][]float64{{0, 0}, {1, 2}, {3, 1}})
	sig, _ := sigops.Signature(path, 5)
	source, err := symmetrize.FromTensor(sig, 1, 2)
	if err != nil {
		log.Fatal(err)
	}
	table, _ := source.Table(context.Background())
	for i := range table.Len() {
		fmt.Printf("ℓ = %v: %.0f\n", table.Entry(i).Counts[0], table.Values[i])
	}
	// Output:
	// ℓ = [0 2]: 1
	// ℓ = [1 1]: 54
	// ℓ = [2 0]: 81
}

// A sign ratio has the sign of a channel over one piece, and the piece's length.
func ExampleFromPath() {
	corner, _ := sigops.NewPath([][]float64{{0, 0}, {2, 1}, {1, 3}})
	source, err := symmetrize.FromPath(corner, 2, 500)
	if err != nil {
		log.Fatal(err)
	}
	sums, _ := source.Sums(context.Background(), sigops.Word{2})
	fmt.Println("level", source.Shape().Level())
	fmt.Printf("%+.1f %+.1f\n", sums.Signs[0][0]/sums.Total, sums.Signs[1][0]/sums.Total)
	// Output:
	// level 2002
	// +3.0 -3.0
}

func ExampleTheorem() {
	guarantee, err := symmetrize.Theorem(datasets.Semicircle(201), 16)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(guarantee.Block, guarantee.Level, guarantee.Holds)
	// Output: 2840 90896 false
}

// Each leg of the corner has the velocity 2 along its axis, and the chord has 1 along both.
func ExampleVelocityError() {
	corner, err := sigops.NewPath([][]float64{{0, 0}, {1, 0}, {1, 1}})
	if err != nil {
		log.Fatal(err)
	}
	chord, err := corner.Resample(2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(symmetrize.VelocityError(corner, chord))
	// Output: 2 <nil>
}
