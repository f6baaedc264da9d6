package nb

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/datasets/explore"
	"github.com/sigbook/sigbook/kernel/internal/output"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/learn"
)

// Label gives each path of a dataset or a slice its label, which is a class or a number to predict.
// It returns a new dataset.
//
//	data := nb.Label(paths, []float64{0.3, 0.52, 0.7})
func Label[P datasets.Dataset | []sigops.Path, L string | int | float64 | bool](paths P, labels []L) datasets.Dataset {
	data := asDataset(paths)
	if len(labels) != len(data.Tracks) {
		check(fmt.Errorf("there are %d paths, but %d labels", len(data.Tracks), len(labels)))
	}
	data.Tracks = slices.Clone(data.Tracks)
	for i, label := range labels {
		data.Tracks[i].Label = fmt.Sprint(label)
	}
	return data
}

// Train learns to predict a dataset's labels, which are classes or numbers. It chooses the
// augmentations, depth, windows and method by cross-validation, and the options can fix any of them.
// Show the model to see what was compared.
//
//	model := nb.Train(train)
//	sparse := nb.Train(train, learn.Options{Method: learn.Lasso, Depth: 3})
func Train(train datasets.Dataset, options ...learn.Options) learn.Model {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Training")()
	model := must(explore.Train(Context(), train, chosen))
	output.Warn(model.Warnings)
	return model
}

// Evaluate scores a model on labelled paths that it has not seen: by accuracy, confusion,
// ROC and AUC for classes, and by R² and residuals for numbers.
//
//	score := nb.Evaluate(model, test)
//	score.Accuracy
func Evaluate(model learn.Model, test datasets.Dataset) explore.Score {
	var options sigops.BatchOptions
	defer addBar(&options.Progress, "Predicting")()
	score := must(explore.Evaluate(Context(), model, test, options))
	output.Warn(score.Warnings)
	return score
}

// Predict gives a class or a number to each path of a dataset or a slice, or to one path or track.
//
//	nb.Predict(model, path).Labels[0]
func Predict[P datasets.Dataset | []sigops.Path | datasets.Track | sigops.Path](
	model learn.Model, paths P,
) explore.Prediction {
	var options sigops.BatchOptions
	defer addBar(&options.Progress, "Predicting")()
	prediction := must(explore.Predict(Context(), model, asDataset(paths), options))
	output.Warn(prediction.Warnings)
	return prediction
}

// LoadModel reads a model that its method Save wrote.
//
//	nb.Check(model.Save("digits.model"))
//	model := nb.LoadModel("digits.model")
func LoadModel(file string) learn.Model { return must(learn.Load(file)) }

// Explain reports the words and windows that matter most to a model, and draws what they measure on paths of the data.
func Explain(model learn.Model, data datasets.Dataset) explore.Explanation {
	var options sigops.BatchOptions
	defer addBar(&options.Progress, "Inverting")()
	explanation := must(explore.Explain(Context(), model, data, options))
	output.Warn(explanation.Warnings)
	output.Warn(explanation.Drawing.Warnings)
	return explanation
}

// Morph moves a path or a track step by step towards another class, or a number, by inverting
// the model's features. Its goal is the nearest of the examples that the model puts there.
//
//	nb.Morph(model, nb.Track(test, "label:3"), "8", train)
func Morph[P datasets.Track | sigops.Path, L string | int | float64](
	model learn.Model, path P, towards L, examples datasets.Dataset, options ...explore.MorphOptions,
) explore.Morphing {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Inverting")()
	track := asDataset(path).Tracks[0]
	morphing := must(explore.Morph(Context(), model, track, fmt.Sprint(towards), examples, chosen))
	output.Warn(morphing.Warnings)
	return morphing
}

// WindowFeatures is [Features] over dyadic or sliding windows, with a column for each word in each window.
// The channels are scaled by the training set, which is the data itself unless another is given.
//
//	recipe := learn.Recipe{Steps: []string{"time", "basepoint"}, Depth: 3, Windows: learn.Dyadic(2)}
//	nb.Classify(nb.WindowFeatures(train, recipe), nb.WindowFeatures(test, recipe, train))
func WindowFeatures(data datasets.Dataset, recipe learn.Recipe, train ...datasets.Dataset) explore.Features {
	scaledBy := data
	if len(train) > 0 {
		scaledBy = optional(train)
	}
	var options sigops.BatchOptions
	defer addBar(&options.Progress, "Signatures")()
	return must(explore.WindowFeatures(Context(), data, scaledBy, recipe, options))
}

// Conformance finds anomalies: the paths that are far, in the Mahalanobis distance between signatures,
// from a reference set of ordinary ones. The threshold lets through all but 1 in 20 of those.
//
//	nb.Conformance(train.Select("4"), test)
func Conformance[R datasets.Dataset | []sigops.Path, P datasets.Dataset | []sigops.Path | datasets.Track | sigops.Path](
	reference R, paths P, options ...learn.ConformanceOptions,
) explore.Anomalies {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Conformance")()
	anomalies := must(explore.Conformance(Context(), asDataset(reference), asDataset(paths), chosen))
	output.Warn(anomalies.Warnings)
	return anomalies
}

// MMDTest asks whether two samples of paths come from one process, by a permutation test on their MMD.
//
//	nb.MMDTest(before, after).PValue
func MMDTest[X, Y datasets.Dataset | []sigops.Path](xs X, ys Y, options ...learn.MMDOptions) explore.Shift {
	chosen := optional(options)
	defer addBar(&chosen.Progress, "Permutation test")()
	shift := must(explore.MMDTest(Context(), asDataset(xs), asDataset(ys), chosen))
	output.Warn(shift.Warnings)
	return shift
}

func asDataset[P datasets.Dataset | []sigops.Path | datasets.Track | sigops.Path](paths P) datasets.Dataset {
	switch paths := any(paths).(type) {
	case []sigops.Path:
		return datasets.FromPaths(paths...)
	case sigops.Path:
		return datasets.Dataset{Channels: paths.Channels(), Tracks: []datasets.Track{{Path: paths}}}
	case datasets.Track:
		return datasets.Dataset{Tracks: []datasets.Track{paths}}
	}
	return any(paths).(datasets.Dataset)
}
