package main

import (
	"context"
	"fmt"
	"io"

	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/internal/label"
	"github.com/sigbook/sigbook/sigops/learn"
)

// reportAnomalies takes each class of a training set in turn as the reference set. The test
// paths of the other classes are then the anomalies.
func reportAnomalies(ctx context.Context, out io.Writer, problems []problem) error {
	printHeader(out, "Data", "Mean AUC", "Anomalies flagged, %", "Ordinary paths flagged, %")
	for _, p := range problems {
		train, test, err := p.load()
		if err != nil {
			return err
		}
		classes := label.Distinct(train.Labels())
		var auc float64
		var anomalies, ordinary tally
		for _, class := range classes {
			found, err := explore.Conformance(ctx, train.Select(class), test, learn.ConformanceOptions{})
			if err != nil {
				return fmt.Errorf("%s, class %s: %w", p.name, class, err)
			}
			auc += found.AUC / float64(len(classes))
			for i, track := range test.Tracks {
				if track.Label == class {
					ordinary.add(found.Flagged[i])
				} else {
					anomalies.add(found.Flagged[i])
				}
			}
		}
		printRow(out, p.name, fmt.Sprintf("%.3f", auc), anomalies.String(), ordinary.String())
	}
	return nil
}

// A tally counts how often something happens.
type tally struct{ hits, tries int }

func (t *tally) add(hit bool) {
	t.tries++
	if hit {
		t.hits++
	}
}

func (t tally) String() string { return percent(float64(t.hits) / float64(t.tries)) }
