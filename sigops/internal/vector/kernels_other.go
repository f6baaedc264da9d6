//go:build !amd64 && !arm64

package vector

func vectorSets() []Set { return nil }

func dot(x, y []float64) float64 { return dotPlain(x, y) }

func mulAdd(dst, a, b, c []float64) { mulAddPlain(dst, a, b, c) }

func outer(dst, base, a, b []float64) { outerPlain(dst, base, a, b) }

func zippedOuter(dst, base, a, b []float64) { zippedOuterPlain(dst, base, a, b) }

func contractions() *contractionTable { return nil }

func product(dst Matrix, a, b []float64, layout productLayout) { productPlain(dst, a, b, layout) }

func zipQuad([]float64, int, *[4][]float64, int) int { return 0 }

func zipDifferencesQuad([]float64, int, *[4][]float64, int, int) (done int) { return 0 }

func unzipQuad([]float64, int, *[4][]float64, int) (done int) { return 0 }
