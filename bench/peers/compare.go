package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"path/filepath"
	"time"
)

const (
	// prepareLimit bounds what a peer does untimed: its start, its tables and a reference.
	prepareLimit = 2 * time.Minute
	// slowestRetimed is how many times slower than the best a peer's setting may
	// be, and still be timed in later rounds.
	slowestRetimed = 2.5
)

// A comparison runs the peers and us in turn.
type comparison struct {
	directory string
	peers     []*peer
	rounds    int
	limit     time.Duration // on one call of a peer
	start     func(*peer) (worker, error)
	workers   map[*peer]worker
	command   string // the sigbook program, once it is built
}

// A candidate is a setting of a peer, on one task.
type candidate struct {
	timing
	agreement
	peer    *peer
	task    task
	setting setting
	entry   *entry
	worker  worker // that it was prepared in
	fastest float64
	failed  bool
}

func (c *comparison) close() {
	for _, w := range c.workers {
		w.stop()
	}
}

// compare returns a row for each of a table's jobs on each shape.
func (c *comparison) compare(ctx context.Context, t table, shapes []shape) ([]row, error) {
	var rows []row
	for _, s := range shapes {
		w, err := newWorkload(s)
		if err != nil {
			return nil, err
		}
		jobs, err := t.jobs(ctx, c, w)
		if err != nil {
			return nil, fmt.Errorf("%s, (%v): %w", t.title, s, err)
		}
		for _, j := range jobs {
			log.Printf("timing %s (%s)", t.name, j.label())
			r, err := c.timeJob(t.work, j)
			if err != nil {
				return nil, fmt.Errorf("%s, (%s): %w", t.title, j.label(), err)
			}
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// timeJob times us and each setting of each peer in turn, round after round.
// The first round also checks the values.
func (c *comparison) timeJob(kind work, j job) (row, error) {
	t, err := c.writeTask(kind, j)
	if err != nil {
		return row{}, err
	}
	r := row{label: j.label(), ourSetting: j.ourSetting, peers: make([]entry, len(c.peers))}
	var candidates []*candidate
	for i, p := range c.peers {
		candidates = append(candidates, c.enter(p, t, j, &r.peers[i])...)
	}
	for round := range c.rounds {
		for index, threads := range threadCounts {
			for _, who := range candidates {
				farBehind := round > 0 && who.fastest > slowestRetimed*median(r.fastestPeer(0))
				if who.failed || farBehind {
					continue
				}
				if err := c.timePeer(j, who, index, round); err != nil {
					who.failed = true
					who.entry.fail(err)
				}
			}
			seconds, err := timeOn(threads, j.call)
			if err != nil {
				return row{}, err
			}
			r.ours.record(index, round, seconds)
			if round == 0 && j.checkOurs != nil && r.ourFailure == nil {
				found, err := j.checkOurs()
				r.ourCheck = &found
				r.ourFailure = err
			}
		}
	}
	for index := range threadCounts {
		r.best[index] = fastestCandidate(candidates, index)
	}
	return r, nil
}

// enter returns a candidate for each of a peer's settings that is worth timing.
func (c *comparison) enter(p *peer, t task, j job, e *entry) []*candidate {
	if p.missing != nil {
		return nil
	}
	settings := p.settings[t.Work]
	if j.choose != nil {
		settings, e.failure = j.choose(settings, func(s setting) (float64, error) {
			values, seconds, err := c.evaluate(&candidate{peer: p, task: t, setting: s}, request{Threads: 1}, c.limit)
			if err == nil {
				_, err = j.check(s, values)
			}
			return seconds, err
		})
	}
	var candidates []*candidate
	for _, s := range settings {
		candidates = append(candidates, &candidate{peer: p, task: t, setting: s, entry: e})
	}
	return candidates
}

// timePeer times one burst, and checks the values in the first round.
func (c *comparison) timePeer(j job, who *candidate, index, round int) error {
	run := request{Threads: threadCounts[index], Seconds: burst.Seconds()}
	if round > 0 {
		seconds, err := c.ask(who, run, c.limit+burst)
		if err == nil {
			who.record(index, round, seconds)
		}
		return err
	}
	values, seconds, err := c.evaluate(who, run, c.limit+burst)
	if err != nil {
		return err
	}
	who.record(index, round, seconds)
	who.agreement, err = j.check(who.setting, values)
	if who.difference >= who.entry.difference {
		who.entry.agreement = who.agreement
	}
	return err
}

// record counts a time for its own number of threads and for larger ones, as a
// peer need not use the threads that it has.
func (who *candidate) record(index, round int, seconds float64) {
	who.fastest = min(cmp.Or(who.fastest, seconds), seconds)
	for more := index; more < len(threadCounts); more++ {
		who.timing.record(more, round, seconds)
		who.entry.record(more, round, seconds)
	}
}

// evaluate is ask, and also returns the flat values.
func (c *comparison) evaluate(who *candidate, run request, limit time.Duration) ([]float64, float64, error) {
	run.Output = filepath.Join(c.directory, "output")
	seconds, err := c.ask(who, run, limit)
	if err != nil {
		return nil, 0, err
	}
	values, err := takeValues(run.Output)
	return values, seconds, err
}

// ask puts a request to a candidate, first starting its worker and preparing
// it if need be.
func (c *comparison) ask(who *candidate, run request, limit time.Duration) (seconds float64, err error) {
	process := c.workers[who.peer]
	if process == nil {
		if process, err = c.start(who.peer); err != nil {
			return 0, err
		}
		c.workers[who.peer] = process
	}
	if who.worker != process {
		who.worker = process
		_, err = process.ask(request{Setting: who.setting, Task: &who.task}, prepareLimit)
		if errors.Is(err, errTooSlow) {
			err = errors.New("its tables took too long to prepare")
		}
	}
	if err == nil {
		run.Setting = who.setting
		seconds, err = process.ask(run, limit)
	}
	if err != nil {
		process.stop()
		delete(c.workers, who.peer)
	}
	return seconds, err
}

// writeTask writes a job's input for the peers, in place of the last job's.
func (c *comparison) writeTask(kind work, j job) (task, error) {
	t := task{
		Work:    kind,
		Paths:   filepath.Join(c.directory, "paths"),
		Weights: filepath.Join(c.directory, "weights"),
		Shape:   [3]int{j.paths, j.points, j.dim},
		Depth:   j.depth,
		Sliding: j.sliding,
	}
	var points []float64
	for _, walk := range j.walks {
		points = append(points, walk.Flat()...)
	}
	return t, errors.Join(writeValues(t.Paths, points), writeValues(t.Weights, j.weights))
}
