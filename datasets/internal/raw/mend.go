package raw

import (
	"fmt"
	"math"
	"slices"
)

// Choose keeps the channels at the given positions, in that order.
func (t *Track) Choose(positions []int) {
	values := make([]float64, 0, t.Len()*len(positions))
	for point := range slices.Chunk(t.Values, t.Dim) {
		for _, j := range positions {
			values = append(values, point[j])
		}
	}
	if t.Channels != nil {
		all := t.Channels
		t.Channels = nil
		for _, j := range positions {
			t.Channels = append(t.Channels, all[j])
		}
	}
	t.Dim = len(positions)
	t.Values = values
}

// SplitOffStrokes takes off a last channel, which has no name, and begins a stroke wherever
// its value changes. A point that has no value there stays in the stroke before it.
func (t *Track) SplitOffStrokes() {
	dim := t.Dim - 1
	values := make([]float64, 0, t.Len()*dim)
	t.Strokes = []int{0}
	current := math.NaN()
	for point := range slices.Chunk(t.Values, t.Dim) {
		number := point[dim]
		if !math.IsNaN(number) {
			if number != current && !math.IsNaN(current) {
				t.Strokes = append(t.Strokes, len(values)/dim)
			}
			current = number
		}
		values = append(values, point[:dim]...)
	}
	t.Dim = dim
	t.Values = values
}

// Transpose exchanges points and channels.
func (t *Track) Transpose() {
	points := t.Len()
	values := make([]float64, len(t.Values))
	for i, value := range t.Values {
		values[i%t.Dim*points+i/t.Dim] = value
	}
	*t = Track{ID: t.ID, Label: t.Label, Place: t.Place, Dim: points, Values: values}
}

// Drop removes each point that has a missing value, and returns how many there were.
func (t *Track) Drop() int {
	points := t.Len()
	kept := 0
	var strokes []int
	starting := false
	for i := range points {
		_, starts := slices.BinarySearch(t.Strokes, i)
		starting = starting || starts
		point := t.Values[i*t.Dim : (i+1)*t.Dim]
		if slices.ContainsFunc(point, math.IsNaN) {
			continue
		}
		if starting {
			strokes = append(strokes, kept)
			starting = false
		}
		copy(t.Values[kept*t.Dim:], point)
		if t.Times != nil {
			t.Times[kept] = t.Times[i]
		}
		kept++
	}
	if t.Times != nil {
		t.Times = t.Times[:kept]
	}
	t.Values = t.Values[:kept*t.Dim]
	t.Strokes = strokes
	return points - kept
}

// Interpolate fills each gap linearly, in time if there are times, and holds the
// nearest value at either end. It returns how many values it filled.
func (t *Track) Interpolate() (int, error) {
	points := t.Len()
	filled := 0
	for j := range t.Dim {
		at := func(i int) *float64 { return &t.Values[i*t.Dim+j] }
		before := -1
		for after := 0; after <= points; after++ {
			if after < points && math.IsNaN(*at(after)) {
				continue
			}
			for i := before + 1; i < after; i++ {
				switch {
				case before < 0 && after == points:
					return 0, fmt.Errorf("channel %s has no value to interpolate from", t.ChannelName(j))
				case before < 0:
					*at(i) = *at(after)
				case after == points:
					*at(i) = *at(before)
				default:
					*at(i) = *at(before) + t.shareOfGap(before, i, after)*(*at(after)-*at(before))
				}
				filled++
			}
			before = after
		}
	}
	return filled, nil
}

func (t Track) shareOfGap(before, i, after int) float64 {
	if t.Times != nil && t.Times[after] > t.Times[before] {
		return (t.Times[i] - t.Times[before]) / (t.Times[after] - t.Times[before])
	}
	return float64(i-before) / float64(after-before)
}

// ChannelName names channel j for a message.
func (t Track) ChannelName(j int) string {
	if t.Channels != nil {
		return fmt.Sprintf("%q", t.Channels[j])
	}
	return fmt.Sprint(j + 1)
}
