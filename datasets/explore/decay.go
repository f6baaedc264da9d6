package explore

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops/frames"
)

// Decay gives the Euclidean norm of each level: its median over the paths, and
// its median and outer deciles once each path is scaled to ℓ¹ length 1. At that
// length, level m of a signature is at most 1/m!.
func Decay(features Features) (Report, error) {
	if err := features.checkWhole(); err != nil {
		return Report{}, err
	}
	lines := []plotting.Series{
		{Name: "median"}, {Name: "9 in 10 are below"}, {Name: "1 in 10 is below"}, {Name: "bound 1/m!"},
	}
	bound := 1.0
	var rows [][]any
	for from, to := 0, 0; from < len(features.Words); from = to {
		level := features.Words[from].Level
		for to < len(features.Words) && features.Words[to].Level == level {
			to++
		}
		norms := make([]float64, len(features.Lengths))
		scaled := make([]float64, len(features.Lengths))
		for i, length := range features.Lengths {
			norms[i] = floats.Norm(features.Values.RawRowView(i)[from:to], 2)
			if norms[i] > 0 {
				// By logarithms, since length^level may overflow.
				scaled[i] = math.Exp(math.Log(norms[i]) - float64(level)*math.Log(length))
			}
		}
		bound /= float64(level)
		low, middle, high := moments.Quantile(scaled, 0.1), moments.Median(scaled), moments.Quantile(scaled, 0.9)
		for i, value := range []float64{middle, high, low, bound} {
			lines[i].Y = append(lines[i].Y, value)
		}
		rows = append(rows, []any{level, to - from, moments.Median(norms), low, middle, high})
	}
	if features.Basis != "" {
		lines = lines[:len(lines)-1] // the bound is for signatures only
	}
	columns := []string{"level", "words", "median norm", "unit length: 10%", "unit length: median", "unit length: 90%"}
	table, err := frames.FromRows(columns, rows...)
	if err != nil {
		return Report{}, err
	}
	options := plotting.LineOptions{
		Title: "Decay by level", X: "level m", Y: "norm, for the path at unit length", LogY: true,
	}
	figure, err := plotting.Lines(options, lines...)
	return Report{Table: table, Figure: figure}, err
}
