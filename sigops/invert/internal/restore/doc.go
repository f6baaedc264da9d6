// Package restore finds the data behind the signature of an augmented path.
package restore
