// Package sigops computes signatures of paths, and the algebra on them.
//
// A [Path] is a polyline, points by channels. Its [Signature] is a [Tensor]
// that holds one iterated integral for each [Word] up to some depth.
//
// These rules hold throughout:
//
//   - Paths and tensors never change. Constructors copy what they are given,
//     accessors return copies, and values are safe to share between goroutines.
//   - Every number in a path or tensor is finite. NaN and Inf are refused with
//     their position, and so is a result that overflows.
//   - Letters count from 1: the letter 1 is channel 0. Level m holds the words
//     of length m, so level 0 is the scalar. Points, channels, the paths of a
//     batch and places in a flat slice count from 0.
//   - [Path.At], [Path.Point] and [Path.Channel] panic at an index out of range,
//     as a slice does. [Tensor.Level] returns nil, and the rest return errors.
//   - When one path of a batch is at fault, the error is a [RowError].
//   - Flat signatures are laid out as in iisignature: levels ascending, last
//     letter fastest, no leading 1.
//   - A request past the memory limit is refused before anything is allocated.
//     [Shuffle], which has no error to return, panics. See [SetMemoryLimit].
package sigops
