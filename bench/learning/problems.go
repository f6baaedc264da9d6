package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/datasets"
)

// A problem is a training set and a test set. They are loaded in turn, so that only one takes memory.
type problem struct {
	name string
	// published is the accuracy in the literature, or 0.
	published float64
	load      func() (train, test datasets.Dataset, err error)
}

// archive has the accuracies of Morrill, Fermanian, Kidger and Lyons, "A generalised signature method".
var archive = []struct {
	name, train, test string
	published         float64
}{
	{"PenDigits", "pendigits.tra", "pendigits.tes", 0.974},
	{"BasicMotions", "BasicMotions_TRAIN.ts", "BasicMotions_TEST.ts", 1},
	{"JapaneseVowels", "JapaneseVowels_TRAIN.ts", "JapaneseVowels_TEST.ts", 0.970},
	{"Epilepsy", "Epilepsy_TRAIN.ts", "Epilepsy_TEST.ts", 0.957},
}

// problemsIn takes one folder with the archive's files, or pairs of files.
func problemsIn(args []string) (problems []problem, err error) {
	switch {
	case len(args) == 1:
		for _, entry := range archive {
			load := fromFiles(filepath.Join(args[0], entry.train), filepath.Join(args[0], entry.test))
			problems = append(problems, problem{entry.name, entry.published, load})
		}
	case len(args) > 0 && len(args)%2 == 0:
		for pair := range slices.Chunk(args, 2) {
			problems = append(problems, problem{name: filepath.Base(pair[0]), load: fromFiles(pair[0], pair[1])})
		}
	default:
		return nil, errors.New("give a folder with the archive's files, or pairs of a training file and a test file")
	}
	return problems, nil
}

func fromFiles(trainFile, testFile string) func() (train, test datasets.Dataset, err error) {
	return func() (datasets.Dataset, datasets.Dataset, error) {
		train, trainErr := datasets.Load(trainFile)
		test, testErr := datasets.Load(testFile)
		return train, test, cmp.Or(trainErr, testErr)
	}
}

var wideProblems = []problem{wideProblem(180, 51), wideProblem(300, 1000), wideProblem(3000, 100)}

// wideProblem has so many paths of so many points in each set. Its classes are Hurst exponents.
func wideProblem(paths, points int) problem {
	const channels, classes = 24, 6
	const leastHurst, hurstStep = 0.3, 0.05
	load := func() (train, test datasets.Dataset, err error) {
		var data datasets.Dataset
		for i := range 2 * paths {
			class := i % classes
			path, err := datasets.FractionalBrownian(points, channels, leastHurst+hurstStep*float64(class), uint64(i))
			if err != nil {
				return train, test, err
			}
			data.Tracks = append(data.Tracks, datasets.Track{Label: strconv.Itoa(class), Path: path})
		}
		train, test = data.Split(0.5, 0)
		return train, test, nil
	}
	return problem{name: fmt.Sprintf("%d channels by %d points", channels, points), load: load}
}
