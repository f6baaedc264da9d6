package simplex

// A Stage is the nodes at which one separator may stand, in the order of time.
type Stage struct {
	dim   int
	times []float64
	// points and weights have dim values for each node.
	points, weights []float64
	// Spans are the nodes' shares of time.
	Spans []float64
	// Errors estimate the relative error of each node's part of the integral.
	Errors []float64
	// Orders are the numbers of nodes on each panel.
	Orders []int
}

// Len returns the number of nodes.
func (s *Stage) Len() int { return len(s.times) }

// Point returns where the curve is at a node.
func (s *Stage) Point(node int) []float64 { return s.points[node*s.dim : (node+1)*s.dim] }

// Weight returns a node's share of the curve's increment in each channel.
func (s *Stage) Weight(node int) []float64 { return s.weights[node*s.dim : (node+1)*s.dim] }

// endStage returns the stage for an end of the curve, which has one node and no weight.
func endStage(time float64, point []float64) *Stage {
	return &Stage{dim: len(point), times: []float64{time}, points: point}
}

// add puts the rule of an order on a panel.
func (s *Stage) add(series *projection, order int, estimate float64) {
	r := rules()[order]
	polynomials := make([]float64, order)
	for i, place := range r.places {
		legendre(polynomials, place)
		for q := range s.dim {
			position, velocity := series.at(q, place, polynomials)
			s.points = append(s.points, position)
			s.weights = append(s.weights, r.weights[i]*velocity)
		}
		s.times = append(s.times, series.from+place*series.span())
		s.Spans = append(s.Spans, r.weights[i]*series.span())
		s.Errors = append(s.Errors, estimate)
	}
	s.Orders = append(s.Orders, order)
}

// sites returns the nodes as sites, with no values yet.
func (s *Stage) sites() sites {
	points := make([][]float64, s.Len())
	for i := range points {
		points[i] = s.Point(i)
	}
	return sites{times: s.times, points: points}
}
