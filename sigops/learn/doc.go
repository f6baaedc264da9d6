// Package learn classifies paths, predicts numbers from them and finds unusual ones,
// by their signatures over windows.
//
// An [Extractor] turns paths into features by a [Recipe]. [Fit] fits one method to any
// features. [Train] does both: it chooses recipes and methods by cross-validation, and gives
// a [Model] that predicts on new paths and draws what it learned as paths. [Conformance]
// scores how well paths conform to a set, and [MMDTest] asks whether two sets differ.
//
// The features are those of Morrill, Fermanian, Kidger and Lyons, "A generalised signature
// method for multivariate time series feature extraction", with the augmentations applied
// to each window. Package explore has the same for datasets, with tables and figures.
//
// Nothing here changes its arguments. Tracks, columns, classes and folds count from 0. When
// one track is at fault, the error is a [sigops.RowError]. Work is counted, not timed, so the
// same seed gives the same result on every run, whatever the number of cores.
package learn
