// Package sigfile says how a file of signatures records their dimension, depth,
// basis, channel names and steps, and reads such files.
package sigfile

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/lie"
)

// A Shape says what the values of a row are. An empty basis means a signature.
type Shape struct {
	Dim, Depth int
	Basis      lie.Basis
	Channels   []string
	// Steps names the augmentations that the paths had.
	Steps []string
}

// Size returns the number of values in a row.
func (s Shape) Size() (int, error) {
	if s.Channels != nil && len(s.Channels) != s.Dim {
		return 0, fmt.Errorf("%d names were given for %d channels", len(s.Channels), s.Dim)
	}
	if s.Basis == "" {
		return sigops.Size(s.Dim, s.Depth)
	}
	return lie.Size(s.Dim, s.Depth, s.Basis)
}

// String describes the shape for a message, without its channels.
func (s Shape) String() string {
	kind := "signatures"
	if s.Basis != "" {
		kind = string(s.Basis) + " log-signatures"
	}
	return fmt.Sprintf("%s of dimension %d and depth %d", kind, s.Dim, s.Depth)
}

// cutPrefix undoes Header for one name, and also takes a bare word.
func cutPrefix(name string) (term string, basis lie.Basis, depth int, ok bool) {
	if !strings.ContainsAny(name, "(:") {
		name = width.Fold.String(name) // as an East Asian keyboard types it
	}
	if before, _, found := strings.Cut(name, "("); found && (before == "" || strings.EqualFold(before, "S")) {
		return name[len(before):], "", 0, strings.HasSuffix(name, ")")
	}
	prefix, term, found := strings.Cut(name, ":")
	prefix, depthText, _ := strings.Cut(prefix, "@")
	depth, _ = strconv.Atoi(depthText) // none is 0
	basis, err := lie.ParseBasis(prefix)
	return term, basis, depth, found && err == nil
}

// fits lists the shapes that have that many values, and ends with depth 1.
// Past one dimension it only counts, since a row may be long.
func fits(length int, basis lie.Basis) []Shape {
	var shapes []Shape
	// In one dimension the size need not grow with the depth.
	lineDepth, leading, err := depthOf(1, basis, length)
	if err == nil && !leading && lineDepth > 1 {
		shapes = append(shapes, Shape{Dim: 1, Depth: lineDepth, Basis: basis})
	}
	for dim := 2; dim*dim < 2*length; dim++ {
		for depth := 2; ; depth++ {
			shape := Shape{Dim: dim, Depth: depth, Basis: basis}
			size, err := shape.Size()
			if err != nil || size > length {
				break
			}
			if size == length {
				shapes = append(shapes, shape)
			}
		}
	}
	return append(shapes, Shape{Dim: length, Depth: 1, Basis: basis})
}

// depthOf returns the depth that a length shows, and whether the scalar is included.
func depthOf(dim int, basis lie.Basis, length int) (depth int, leading bool, err error) {
	probe := make([]float64, length)
	if basis != "" {
		log, err := lie.FromFlat(dim, basis, probe)
		return log.Depth(), len(log.Flat()) < length, err
	}
	probe[0] = 1
	tensor, err := sigops.FromFlat(dim, probe)
	return tensor.Depth(), len(tensor.Flat()) < length, err
}

// shapeOfTerms finds the shape that has these terms, and the index of each of its
// own among them. Numbered letters may come in any order. With named ones the
// order tells the channels apart, so it must be as written, or reversed.
func shapeOfTerms(terms []string, basis lie.Basis) (shape Shape, order []int, ok bool) {
	key := func(term string) string { return strings.ToLower(strings.ReplaceAll(term, " ", "")) }
	index := map[string]int{}
	forwards := make([]int, len(terms))
	for i, term := range terms {
		index[key(term)] = i
		forwards[i] = i
	}
	backwards := slices.Clone(forwards)
	slices.Reverse(backwards)
	matches := func(shape Shape, at func(i int, term string) int) ([]int, bool) {
		expected, err := shape.terms()
		order := make([]int, len(expected))
		for i, term := range expected {
			order[i] = at(i, term)
			if key(terms[order[i]]) != key(term) {
				return nil, false
			}
		}
		return order, err == nil
	}
	named := func(shape Shape, order []int) Shape {
		for _, i := range order[:shape.Dim] {
			name := terms[i]
			if basis != lie.Lyndon && basis != lie.Hall {
				name = strings.TrimSuffix(strings.TrimPrefix(name, "("), ")")
			}
			shape.Channels = append(shape.Channels, name)
		}
		return shape
	}
	inOrder := func(i int, _ string) int { return i }
	for _, shape := range fits(len(terms), basis) {
		for _, attempt := range []struct {
			shape Shape
			at    func(i int, term string) int
		}{
			{shape, inOrder},
			{named(shape, forwards), inOrder},
			{shape, func(_ int, term string) int { return index[key(term)] }},
			{named(shape, backwards), func(i int, _ string) int { return backwards[i] }},
		} {
			// Any names fit depth 1. If some are words of several letters, a deeper table has lost a column.
			names := attempt.shape.Channels
			compound := func(name string) bool { return isCompound(name, names) }
			if shape.Depth == 1 && slices.ContainsFunc(names, compound) {
				continue
			}
			if order, ok := matches(attempt.shape, attempt.at); ok {
				return attempt.shape, order, true
			}
		}
	}
	return Shape{}, nil, false
}

// isCompound reports whether name is a word or bracket that starts or ends with one of names.
func isCompound(name string, names []string) bool {
	letters := strings.Split(strings.NewReplacer("[", "", "]", "").Replace(name), ",")
	return len(letters) > 1 && (slices.Contains(names, letters[0]) || slices.Contains(names, letters[len(letters)-1]))
}

const commentPrefix = "sigbook "

// Comment records the shape for a .npy file's header or a Parquet file's metadata, as in
// "sigbook basis=lyndon&channel=x&channel=y&depth=4&dim=2&step=time".
func (s Shape) Comment() string {
	const longest = 9000 // bytes: the most that npy.Float64Header takes
	fields := url.Values{"dim": {strconv.Itoa(s.Dim)}, "depth": {strconv.Itoa(s.Depth)}, "channel": s.Channels}
	if s.Basis != "" {
		fields.Set("basis", string(s.Basis))
	}
	fields["step"] = s.Steps
	if len(s.Steps) == 0 && stepsOfNames(s.Channels) != nil {
		fields.Set("step", NoSteps) // or the reader would guess some
	}
	if len(s.Channels) > longest || len(fields.Encode()) > longest {
		fields.Del("channel")
	}
	return commentPrefix + fields.Encode()
}

// ShapeOfComment undoes Comment. Any other comment gives the zero shape.
func ShapeOfComment(comment string) (Shape, error) {
	query, ours := strings.CutPrefix(comment, commentPrefix)
	if !ours {
		return Shape{}, nil
	}
	fields, err := url.ParseQuery(query)
	shape := Shape{Basis: lie.Basis(fields.Get("basis")), Channels: fields["channel"]}
	shape.Dim, _ = strconv.Atoi(fields.Get("dim")) // Size refuses 0
	shape.Depth, _ = strconv.Atoi(fields.Get("depth"))
	if err == nil {
		_, err = shape.Size()
	}
	if err == nil {
		shape.Steps, err = ParseSteps(fields["step"])
	}
	if err == nil {
		_, err = stepname.DataDim(shape.Dim, shape.Steps)
	}
	if err != nil {
		return Shape{}, fmt.Errorf("the header's comment %s: %w", field.Quote(comment), err)
	}
	return shape, nil
}

// IsHeader reports whether column names are those that Header gives.
func IsHeader(names []string) bool {
	var terms []string
	var basis lie.Basis
	for _, name := range names {
		if term, named, _, ok := cutPrefix(name); ok && name[0] != '(' {
			terms = append(terms, term)
			basis = named
		}
	}
	if len(terms) < 2 {
		return false // S(t) could well be a price
	}
	shape, _, ok := shapeOfTerms(terms, basis)
	return ok && shape.Depth > 1
}
