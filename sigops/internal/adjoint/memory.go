package adjoint

import (
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// gradientValues returns how many values a gradient holds.
func gradientValues(shape algebra.Shape, points int) float64 {
	// The checkpoints and the suffixes between two of them each take about one
	// spacing's worth of tensors without a top level. Three more are work space.
	work := float64(2*checkpointSpacing(points)+3) * float64(shape.Offset(shape.Depth))
	return work + float64(shape.Size()+points*shape.Dim)
}

// CheckGradient refuses a gradient that passes the memory limit, with that many values held beside it.
func CheckGradient(shape algebra.Shape, points int, beside float64) error {
	return limit.Check(gradientValues(shape, points)+beside,
		"the gradient of %d points at depth %d", points, shape.Depth)
}

// JacobianValues returns how many values it takes to find the Jacobian of a signature.
func JacobianValues(shape algebra.Shape, points int) float64 {
	// For each word, the memory holds its row twice, once by steps and once by
	// points, its share of the chart's factors, and its nodes and instructions in the chart.
	perPoint := 2*shape.Dim + 2
	inChart := 80 + 6*shape.Depth
	return float64(shape.Size()-1) * (float64(points)*float64(perPoint) + float64(inChart))
}

// CheckJacobian refuses a Jacobian that passes the memory limit, with that many values held beside it.
func CheckJacobian(shape algebra.Shape, points int, beside float64) error {
	return limit.Check(JacobianValues(shape, points)+beside,
		"the Jacobian of %d points in %d channels at depth %d", points, shape.Dim, shape.Depth)
}
