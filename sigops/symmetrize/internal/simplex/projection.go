package simplex

import "math"

// A projection is the curve on a panel as a Legendre series. Nodes stand on the series
// and not on the curve, and take their weights from that of the velocity. The error
// from a panel's vertices is then of second order, so a densely sampled smooth curve
// needs far fewer nodes than it has vertices.
type projection struct {
	panel
	// velocity[q][m] and position[q][m] are the coefficients of the curve's departure
	// from its chord, with the panel's span as the unit of time. A straight panel has none.
	velocity, position [][maxOrder + 1]float64
	// These are the departure's mean squares, over all channels.
	velocitySquare, positionSquare float64
}

func (c *curve) project(p panel) projection {
	series := projection{panel: p}
	if p.straight() {
		return series
	}
	series.velocity = make([][maxOrder + 1]float64, c.dim())
	series.position = make([][maxOrder + 1]float64, c.dim())
	var done, upTo [maxOrder + 1]float64
	departure := make([]float64, c.dim())
	from := 0.0
	for i := p.first; i <= p.last; i++ {
		to := (min(c.times[i+1], p.to) - p.from) / p.span()
		width := to - from
		integrateLegendre(upTo[:], to)
		for q, start := range departure {
			slope := c.velocity(i, q)*p.span() - (p.end[q] - p.start[q])
			for m := range upTo {
				series.velocity[q][m] += float64(2*m+1) * slope * (upTo[m] - done[m])
			}
			end := start + slope*width
			series.velocitySquare += slope * slope * width
			series.positionSquare += (start*start + start*end + end*end) / 3 * width
			departure[q] = end
		}
		from, done = to, upTo
	}
	// The series of the position is the integral of the velocity's.
	for q := range series.velocity {
		velocity := &series.velocity[q]
		for m := range maxOrder {
			series.position[q][m] = -velocity[m+1] / float64(4*m+6)
			if m > 1 {
				series.position[q][m] += velocity[m-1] / float64(4*m-2)
			}
		}
	}
	return series
}

// residuals returns the root mean square of what that many terms leave of the position,
// and of the velocity as a share of the speed. They follow from Parseval's identity.
func (s *projection) residuals(order int) (position, velocity float64) {
	position, velocity = s.positionSquare, s.velocitySquare
	for q := range s.velocity {
		for m := range order {
			position -= s.position[q][m] * s.position[q][m] / float64(2*m+1)
			velocity -= s.velocity[q][m] * s.velocity[q][m] / float64(2*m+1)
		}
	}
	return math.Sqrt(max(position, 0)), math.Sqrt(max(velocity, 0)) / s.span()
}

// at returns the position and the velocity of channel q at a share of the panel, given
// the Legendre polynomials there.
func (s *projection) at(q int, share float64, polynomials []float64) (position, velocity float64) {
	velocity = s.end[q] - s.start[q]
	position = share * velocity
	if !s.straight() {
		for m, value := range polynomials {
			position += s.position[q][m] * value
			velocity += s.velocity[q][m] * value
		}
	}
	return s.start[q] + position, velocity
}
