package nb

import (
	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/lie"
)

// Features turns a dataset into a table of signatures, with a row for each path
// and a column for each word, after any steps of augmentation.
//
//	features := nb.Features(digits, 4, augment.Time(), augment.Basepoint())
func Features(data datasets.Dataset, depth int, steps ...augment.Step) explore.Features {
	return features(data, depth, explore.FeatureOptions{Steps: steps})
}

// LogFeatures is [Features] with log-signatures, in the Lyndon basis.
func LogFeatures(data datasets.Dataset, depth int, steps ...augment.Step) explore.Features {
	return features(data, depth, explore.FeatureOptions{Steps: steps, Basis: lie.Lyndon})
}

func features(data datasets.Dataset, depth int, options explore.FeatureOptions) explore.Features {
	defer addBar(&options.Progress, "Signatures")()
	return must(explore.NewFeatures(Context(), data, depth, options))
}

// Decay reports how the size of the features falls from level to level.
func Decay(features explore.Features) explore.Report { return must(explore.Decay(features)) }

// PCA finds the first five principal components of the features, and draws each
// path by the first two.
func PCA(features explore.Features) explore.Components {
	const components = 5
	found := must(explore.PCA(Context(), features, components))
	output.Warn(found.Warnings)
	return found
}

// SeparatingWords reports the count words that best tell the classes apart.
func SeparatingWords(features explore.Features, count int) explore.Report {
	return must(explore.SeparatingWords(features, count))
}

// Scatter draws each path as a point, by its coefficients of two words.
//
//	nb.Show(nb.Scatter(features, "(x,y)", "(y,t)"))
func Scatter(features explore.Features, across, up string) explore.Report {
	return must(explore.Scatter(features, across, up))
}

// Neighbours reports the count paths that are nearest to the one with that id.
func Neighbours(features explore.Features, id string, count int) explore.Report {
	return must(explore.Neighbours(features, id, count))
}

// Outliers reports the count paths that lie furthest from the rest.
func Outliers(features explore.Features, count int) explore.Report {
	var options sigops.BatchOptions
	defer addBar(&options.Progress, "Outliers")()
	return must(explore.Outliers(Context(), features, count, options))
}

// Classify gives each test path the label of its nearest training path, and
// reports the accuracy and the confusion matrix.
func Classify(train, test explore.Features, options ...explore.ClassifyOptions) explore.Classification {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Classifying")()
	return must(explore.Classify(Context(), train, test, chosen))
}

// MeanPaths draws the mean signature of each class as a path.
func MeanPaths(data datasets.Dataset, options ...explore.DrawOptions) explore.Drawing {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Inverting")()
	return warnOfDrawing(must(explore.MeanPaths(Context(), data, chosen)))
}

// PrincipalPaths draws each of the first count principal directions as a row of paths.
func PrincipalPaths(features explore.Features, count int, options ...explore.DrawOptions) explore.Drawing {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Inverting")()
	return warnOfDrawing(must(explore.PrincipalPaths(Context(), features, count, chosen)))
}

// WordPaths draws, for each word, how the paths change as its coefficient grows.
//
//	nb.Show(nb.WordPaths(features, "(x,y)", "(y,t)"))
func WordPaths(features explore.Features, words ...string) explore.Drawing {
	var options explore.DrawOptions
	defer addBar(&options.Progress, "Inverting")()
	return warnOfDrawing(must(explore.WordPaths(Context(), features, words, options)))
}

// warnOfDrawing has the cell show a drawing's warnings, even if it uses only the paths.
func warnOfDrawing(drawing explore.Drawing) explore.Drawing {
	output.Warn(drawing.Warnings)
	return drawing
}
