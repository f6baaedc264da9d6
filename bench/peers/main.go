// Peers compares sigbook's speed and values with those of other libraries, and
// prints Markdown tables.
//
//	go run ./bench/peers
//
// It installs the peers in a private virtual environment, and exits non-zero if
// a library fails or its values are wrong. docs/performance.md has the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// scalingTable is the name of the one table that has no peers.
const scalingTable = "scaling"

// tableNames returns the names that -table accepts.
func tableNames() []string {
	var names []string
	for _, t := range tables {
		names = append(names, t.name)
	}
	return append(slices.Compact(names), scalingTable)
}

type options struct {
	python, venv string
	tables       []string
	shapes       []shape // nil for each table's own
	rounds       int
	limit        time.Duration
}

func main() {
	log.SetFlags(0)
	o := parseFlags()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, o)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func parseFlags() options {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	var o options
	flag.StringVar(&o.python, "python", "python3", "the Python, 3.11 or later, that makes the virtual environment")
	flag.StringVar(&o.venv, "venv", filepath.Join(cache, "sigbook-bench"),
		"the `directory` that the peers are installed in")
	flag.IntVar(&o.rounds, "rounds", 21, "how many times each is timed; the median counts")
	flag.DurationVar(&o.limit, "limit", 2*time.Second, "the longest that a peer may take for one call")
	flag.Func("table", "print only the table of this `name`: "+strings.Join(tableNames(), ", ")+"; may be repeated",
		o.addTable)
	flag.Func("shape", "time `paths,points,dimension,depth` in place of the usual shapes; "+
		"kernels need no depth; may be repeated", o.addShape)
	flag.Parse()
	if o.rounds < 1 || o.limit <= 0 || flag.NArg() > 0 {
		log.Fatal("the rounds and the limit must be positive, and there are no arguments; see -help")
	}
	if o.tables == nil {
		o.tables = tableNames()
	}
	return o
}

func (o *options) addTable(name string) error {
	if !slices.Contains(tableNames(), name) {
		return errors.New("no such table")
	}
	o.tables = append(o.tables, name)
	return nil
}

func (o *options) addShape(text string) error {
	malformed := errors.New("want three or four positive numbers, with at least 2 points and 2 channels")
	var s shape
	numbers := []*int{&s.paths, &s.points, &s.dim, &s.depth}
	for i, field := range strings.Split(text, ",") {
		number, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil || number < 1 || i >= len(numbers) {
			return malformed
		}
		*numbers[i] = number
	}
	if min(s.points, s.dim) < 2 {
		return malformed
	}
	o.shapes = append(o.shapes, s)
	return nil
}

// shapesOr returns the shapes that were asked for, or else the usual ones.
func (o options) shapesOr(usual []shape) []shape {
	if o.shapes == nil {
		return usual
	}
	return o.shapes
}

// checkDepths refuses a shape with no depth, unless only kernels are asked for.
func (o options) checkDepths() error {
	for _, s := range o.shapes {
		for _, name := range o.tables {
			if s.depth == 0 && name != string(kernelWork) {
				return fmt.Errorf("the table %s needs a depth in the shape (%v)", name, s)
			}
		}
	}
	return nil
}

func run(ctx context.Context, out io.Writer, o options) error {
	if err := o.checkDepths(); err != nil {
		return err
	}
	directory, err := os.MkdirTemp("", "sigbook-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(directory)
	c := &comparison{
		directory: directory,
		peers:     knownPeers(),
		rounds:    o.rounds,
		limit:     o.limit,
		workers:   map[*peer]worker{},
	}
	defer c.close()
	chosen := slices.DeleteFunc(slices.Clone(tables), func(t table) bool { return !slices.Contains(o.tables, t.name) })
	if len(chosen) > 0 {
		python := install(ctx, o.python, o.venv, c.peers)
		c.start = func(p *peer) (worker, error) { return startWorker(ctx, python, p.module) }
	}

	c.printSetting(out)
	var failures error
	for _, t := range chosen {
		rows, err := c.compare(ctx, t, o.shapesOr(t.shapes))
		if err != nil {
			return errors.Join(failures, err)
		}
		c.printRows(out, t, rows)
		failures = errors.Join(failures, c.failures(t, rows))
	}
	if slices.Contains(o.tables, string(signatureWork)) {
		failures = errors.Join(failures, printShare(ctx, out, o.shapesOr(signatureShapes), o.rounds))
	}
	if slices.Contains(o.tables, scalingTable) {
		failures = errors.Join(failures, printScaling(ctx, out, o.shapesOr(signatureShapes), o.rounds))
	}
	return failures
}
