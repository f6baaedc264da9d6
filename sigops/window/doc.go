// Package window computes the signatures of parts of a path.
//
// [Prefixes] gives the signature up to each point. An [Index] gives it between
// any two times, and for sliding, expanding and dyadic windows:
//
//	index, err := window.New(ctx, path, 4, window.Options{Times: times})
//	week, err := index.Between(7, 14)
//	weeks, err := index.Sliding(ctx, 7, 1)
//
// An end that falls between two points is interpolated. No signature is ever
// divided by another, so a short window late in a long path is as accurate as
// if it were the whole path.
//
// The signatures of one call share a block of memory, so keeping one keeps the others.
//
// Points count from 0, and without [Options.Times] point i is at time i. Depths
// and dyadic levels count from 1.
package window
