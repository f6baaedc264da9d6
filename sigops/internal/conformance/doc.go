// Package conformance has only tests, which span the numerical packages: their
// agreement with other libraries, the identities that every signature obeys, the
// errors of batches, the memory limit, and the faults that users of other
// libraries have met.
package conformance
