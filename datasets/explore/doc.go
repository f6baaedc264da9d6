// Package explore looks at a dataset through its signatures: which terms vary,
// which separate the classes, and what they mean as paths.
//
// [Summary], [Channels] and [Grid] show the paths themselves. [NewFeatures]
// turns them into a table with a column for each word, which the other functions
// study. Most answers are a [Report]: a sentence, a dataframe and a figure.
// [Restore] turns the table back into a dataset.
//
// [Train] learns to predict the labels, [Evaluate] scores the model, and [Explain] and [Morph]
// draw what it learned. [Conformance] and [MMDTest] find anomalies and shifts.
//
// The coefficients of different levels have different units, so distances and
// principal components are taken after each column is standardised to mean 0
// and deviation 1. Columns that do not vary are left out.
//
// The rows and columns of matrices and slices count from 0. Levels, the letters
// of words, and the components' numbers in a report count from 1. When one track
// is at fault, [errors.As] finds a [sigops.RowError] with its index in the dataset.
//
// Results are the same on every run, whatever the number of cores.
package explore
