//go:build !unix

package output

// awaitPrinted has nothing to wait for where GoNB does not run.
func awaitPrinted() {}
