package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// reportAccuracy trains on each problem, and only then predicts its test set. For numbers it gives R² as accuracy.
func reportAccuracy(ctx context.Context, out io.Writer, problems []problem, shuffle bool) error {
	printHeader(out, "Data", "Training, test paths", "Published, %", "sigbook, %", "95% interval",
		"Cross-validated, %", "Seconds")
	var published, ours float64
	for _, p := range problems {
		train, test, err := p.load()
		if err != nil {
			return err
		}
		if shuffle {
			shuffleLabels(train)
		}
		start := time.Now()
		model, err := explore.Train(ctx, train, learn.Options{})
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		score, err := explore.Evaluate(ctx, model, test, sigops.BatchOptions{})
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		reached := score.Accuracy
		if model.Classes == nil {
			reached = score.R2
		}
		printRow(out, p.name, fmt.Sprintf("%d, %d", len(train.Tracks), len(test.Tracks)), ifPublished(p.published),
			percent(reached), percent(score.Low)+" to "+percent(score.High), percent(model.Score),
			strconv.Itoa(int(time.Since(start).Round(time.Second).Seconds())))
		published += p.published / float64(len(problems))
		ours += reached / float64(len(problems))
	}
	printRow(out, "Mean", "", ifPublished(published), percent(ours), "", "", "")
	printPeakMemory(out)
	return nil
}

func ifPublished(accuracy float64) string {
	if accuracy == 0 {
		return "–"
	}
	return percent(accuracy)
}

func shuffleLabels(data datasets.Dataset) {
	tracks := data.Tracks
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(tracks), func(i, j int) {
		tracks[i].Label, tracks[j].Label = tracks[j].Label, tracks[i].Label
	})
}
