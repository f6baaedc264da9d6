package main

import (
	"context"

	"github.com/sigbook/sigbook/sigops/lie"
)

// A work is a kind of computation that peers are asked for, as worker.py names it.
type work string

const (
	signatureWork work = "signatures"
	wordWork      work = "words"
	bracketWork   work = "brackets"
	kernelWork    work = "kernels"
	gradientWork  work = "gradients"
	leadLagWork   work = "lead-lag"
	windowWork    work = "windows"
)

// A table compares one kind of work on several shapes.
type table struct {
	name    string // for -table, which selects every table of that name
	title   string
	remark  string // what a reader must know of the rows
	work    work
	shapes  []shape // unless -shape gives others
	jobs    jobMaker
	columns columns
}

var tables = []table{
	{
		name: "signatures", title: "Signatures",
		work: signatureWork, shapes: signatureShapes, jobs: signatureJobs, columns: differenceColumns,
	}, {
		name: "words", title: "Log-signatures at Lyndon words",
		work: wordWork, shapes: signatureShapes, jobs: logJobs(lie.Words), columns: differenceColumns,
	}, {
		name: "brackets", title: "Log-signatures in brackets",
		work: bracketWork, shapes: signatureShapes, jobs: logJobs(lie.Lyndon), columns: differenceColumns,
	}, {
		name: "kernels", title: "Gram matrices of the signature kernel", remark: kernelRemark,
		work: kernelWork, shapes: kernelShapes, jobs: kernelJobs, columns: precisionColumns,
	}, {
		name: "gradients", title: "Gradients", remark: gradientRemark,
		work: gradientWork, shapes: gradientShapes, jobs: gradientJobs, columns: differenceColumns,
	}, {
		name: "features", title: "Signatures of lead-lag paths", remark: leadLagRemark,
		work: leadLagWork, shapes: leadLagShapes, jobs: leadLagJobs, columns: differenceColumns,
	}, {
		name: "features", title: "Signatures of sliding windows", remark: windowRemark,
		work: windowWork, shapes: windowShapes, jobs: windowJobs, columns: windowColumns,
	}, {
		name: "command", title: "The command against the peers' calls", remark: commandRemark,
		work: signatureWork, shapes: commandShapes, jobs: commandJobs, columns: differenceColumns,
	},
}

// A jobMaker returns a table's jobs on the walks of one shape.
type jobMaker func(ctx context.Context, c *comparison, w workload) ([]job, error)

// A job is one computation on one shape, which we and the peers each do.
type job struct {
	workload
	variant string    // tells it from the other jobs of its shape
	weights []float64 // of gradients, for the peers
	sliding sliding   // of windows, for the peers

	// call is our side, which is timed.
	call func() error
	// check judges a peer's flat values.
	check func(s setting, theirs []float64) (agreement, error)
	// checkOurs, if not nil, judges our own values after a call.
	checkOurs func() (agreement, error)
	// choose, if not nil, turns a peer's settings into those that are worth timing.
	choose func(settings []setting, try trial) ([]setting, error)
	// ourSetting names our options, in a table that shows settings.
	ourSetting string
}

// A trial runs a peer once, and checks its values. It gives the seconds even if they disagree.
type trial func(s setting) (seconds float64, err error)

func (j job) label() string {
	if j.variant == "" {
		return j.String()
	}
	return j.String() + "; " + j.variant
}

// discarding makes a call that drops the result of a computation.
func discarding[R any](compute func() (R, error)) func() error {
	return func() error {
		_, err := compute()
		return err
	}
}
