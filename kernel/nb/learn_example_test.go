package nb_test

import (
	"fmt"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/kernel/nb"
	"github.com/sigbook/sigbook/sigops"
)

func ExampleTrain() {
	var paths []sigops.Path
	var hursts []float64
	for seed := range uint64(40) {
		hurst := 0.2 + 0.015*float64(seed)
		paths = append(paths, nb.Must(datasets.FractionalBrownian(200, 1, hurst, seed)))
		hursts = append(hursts, hurst)
	}
	train, test := nb.Label(paths, hursts).Split(0.25, 1)
	model := nb.Train(train)
	fmt.Println(nb.Evaluate(model, test).R2 > 0.9)
	// Output: true
}
