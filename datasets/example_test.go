package datasets_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
)

func ExampleLoad() {
	data, err := datasets.Load("testdata/pandas.parquet", datasets.Options{Channels: []string{"y", "x"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data)
	fmt.Println(data.Notes[0])
	// Output:
	// pandas.parquet: 2 paths in 2 channels (y, x)
	// guessed the columns: id "id"; time "date"; label "label"
}

func ExampleRead() {
	const prices = "Date;Close\n05.03.2021;10,5\n04.03.2021;9,75\n"
	data, err := datasets.Read(strings.NewReader(prices), "prices")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Tracks[0].Path.Channel(0))
	// Output: [9.75 10.5]
}

func ExampleScan() {
	const rows = "id,x\na,1\nb,5\na,2\n"
	visit := func(track datasets.Track) error {
		fmt.Println(track.ID, track.Path.Len())
		return nil
	}
	_, err := datasets.Scan(context.Background(), strings.NewReader(rows), "rows", datasets.Options{}, visit)
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// a 2
	// b 1
}

func ExamplePenDigits() {
	train, test := datasets.PenDigits().Select("1", "7").Split(0.25, 1)
	fmt.Println(train)
	fmt.Println(test)
	// Output:
	// pen digits: 1713 paths in 2 channels (x, y)
	// pen digits: 572 paths in 2 channels (x, y)
}

func ExampleSaveSignatures() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	file := filepath.Join(folder, "curves.npy")

	table, err := datasets.Curves(100).LogSignatures(4, "hall")
	if err == nil {
		err = datasets.SaveSignatures(file, table)
	}
	if err == nil {
		table, err = datasets.LoadSignatures(file)
	}
	fmt.Println(table, err)
	// Output: curves.npy: 5 rows, hall log-signatures of dimension 2 and depth 4 <nil>
}

func ExampleDataset_Windows() {
	prices, err := sigops.PathFromFlat(1, []float64{100, 102, 101, 105, 104})
	if err != nil {
		log.Fatal(err)
	}
	windows, err := datasets.FromPaths(prices).Windows(3, 2)
	if err == nil {
		windows, err = windows.StartAt()
	}
	if err != nil {
		log.Fatal(err)
	}
	for _, window := range windows.Tracks {
		fmt.Println(window.ID, window.Path.Flat())
	}
	// Output:
	// 0[0:3] [0 2 1]
	// 0[2:5] [0 4 3]
}
