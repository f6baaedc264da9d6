package nb_test

import (
	"fmt"
	"math"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/kernel/nb"
)

func ExampleCurve() {
	circle := nb.Curve(0, 2*math.Pi, 200, math.Cos, math.Sin)
	fmt.Printf("%v, with area %.2f\n", circle, nb.LogSignature(circle, 2).Flat()[2])
	// Output: path of 200 points in 2 channels (x, y), with area 3.14
}

func ExampleSlice() {
	stairs := nb.Path([][]float64{{0, 0}, {1, 0}, {1, 1}, {2, 1}})
	fmt.Println(nb.Slice(stairs, 1, 3).Flat())
	// Output: [1 0 1 1]
}

func ExampleTrack() {
	track := nb.Track(datasets.Curves(50), "Spiral")
	fmt.Println(track.ID, track.Path.Len())
	// Output: spiral 50
}
