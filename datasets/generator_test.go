package datasets

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
)

// A generated table has known paths, in a layout drawn at random.
type generated struct {
	content string
	// traits names what was drawn.
	traits []string
	// paths has each path's points, and titles says how a note calls each column.
	paths  [][]float64
	titles []string
	// channels has the positions of the channels among the columns.
	channels []int
}

// A point is a row that is being generated.
type point struct {
	path, step int
	time       float64
	values     []float64
}

// A generatedColumn has a name that says what it is, and a field for each point and row number.
type generatedColumn struct {
	name    string
	channel bool
	field   func(p point, row int) string
}

type generator struct {
	*rand.Rand
	traits []string
	paths  int
}

func (g *generator) pick(trait string, choices ...string) string {
	choice := choices[g.IntN(len(choices))]
	g.traits = append(g.traits, trait+"="+choice)
	return choice
}

func (g *generator) maybe(trait string) bool {
	present := g.IntN(3) == 0
	if present {
		g.traits = append(g.traits, trait)
	}
	return present
}

// generate draws a table whose paths have up to scale times 60 points.
func generate(seed uint64, scale int) generated {
	g := &generator{Rand: testkit.Rand(seed)}
	g.paths = 2 + g.IntN(20)
	clock := g.pick("time", "none", "steps", "even", "uneven", "epoch", "dates")
	points, dim := g.points(clock, scale)
	columns := slices.Concat(g.ids(), g.clocks(clock), g.extras())
	for k := range dim {
		columns = append(columns, generatedColumn{"sensor " + string(rune('a'+k)), true, func(p point, _ int) string {
			return strconv.FormatFloat(p.values[k], 'f', -1, 64)
		}})
	}
	if g.pick("columns", "tidy", "shuffled") == "shuffled" {
		g.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
	}
	switch g.pick("rows", "runs", "runs", "in turn", "by time") {
	case "in turn":
		slices.SortStableFunc(points, func(a, b point) int { return a.step - b.step })
	case "by time":
		slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	}
	return g.write(columns, points)
}

func (g *generator) points(clock string, scale int) (points []point, dim int) {
	dim = 1 + g.IntN(4)
	motion := g.pick("motion", "walk", "walk", "walk from 0", "curve", "noise")
	starts := g.pick("starts", "together", "apart", "in sequence")
	unequal := g.maybe("unequal")
	precision := 1000.0
	if g.IntN(6) == 0 {
		g.traits = append(g.traits, "whole")
		precision = 1
	}
	const stepSize, spread = 5, 100
	length := scale * (10 + g.IntN(51))
	now := 0.0
	for path := range g.paths {
		switch starts {
		case "together":
			now = 0
		case "apart":
			now = float64(g.IntN(2 * length))
		default:
			now = math.Ceil(now) + float64(1+g.IntN(length))
		}
		centre, position, phase := make([]float64, dim), make([]float64, dim), g.Float64()*2*math.Pi
		for k := range centre {
			if motion != "walk from 0" {
				centre[k] = spread * g.NormFloat64()
			}
		}
		if unequal {
			length = scale * (10 + g.IntN(51))
		}
		for step := range length {
			p := point{path: path, step: step, time: now}
			for k := range dim {
				switch motion {
				case "curve":
					position[k] = 8 * stepSize * math.Sin(phase*float64(k+1)+float64(step*(k+2))/10)
				case "noise":
					position[k] = stepSize * g.NormFloat64()
				default:
					position[k] += stepSize * g.NormFloat64()
				}
				p.values = append(p.values, math.Round((centre[k]+position[k])*precision)/precision+0)
			}
			points = append(points, p)
			if clock == "steps" || clock == "even" {
				now++
			} else {
				now += 0.25 + g.ExpFloat64()
			}
		}
	}
	return points, dim
}

// ofPath makes a column that has a value for each path.
func (g *generator) ofPath(name string, value func(path int) string) generatedColumn {
	values := make([]string, g.paths)
	for path := range values {
		values[path] = value(path)
	}
	return generatedColumn{name: name, field: func(p point, _ int) string { return values[p.path] }}
}

func (g *generator) ids() []generatedColumn {
	order := g.Perm(g.paths)
	kind := g.pick("id", "numbers", "large numbers", "words", "hex", "fractions", "pair")
	if kind == "pair" {
		trials := 2 + g.IntN(3)
		return []generatedColumn{
			g.ofPath("subject", func(path int) string { return fmt.Sprint("s", path/trials) }),
			g.ofPath("trial", func(path int) string { return strconv.Itoa(1 + path%trials) }),
		}
	}
	return []generatedColumn{g.ofPath("id", func(path int) string {
		switch kind {
		case "numbers":
			return strconv.Itoa(path + 1)
		case "large numbers":
			return strconv.Itoa(1000*order[path] + g.IntN(1000) + 100_000)
		case "words":
			return "bird " + string(rune('A'+order[path]))
		case "hex":
			return fmt.Sprintf("%08x-%04x", g.Uint32(), g.IntN(1<<16))
		}
		return fmt.Sprint(float64(order[path]) + 0.5)
	})}
}

func (g *generator) clocks(clock string) []generatedColumn {
	if clock == "none" {
		return nil
	}
	const start, hour = 1.6e9, 3600
	instant := func(p point) time.Time { return time.Unix(int64(start+hour*p.time), 0).UTC() }
	columns := []generatedColumn{{name: "time", field: func(p point, _ int) string {
		switch clock {
		case "steps":
			return fmt.Sprint(p.time)
		case "epoch":
			return fmt.Sprint(instant(p).Unix())
		case "dates":
			return instant(p).Format(time.DateTime)
		}
		return fmt.Sprintf("%.4f", p.time/50)
	}}}
	if g.maybe("second clock") {
		columns = append(columns, generatedColumn{name: "elapsed ms", field: func(p point, _ int) string {
			if clock == "epoch" || clock == "dates" {
				return fmt.Sprintf("%.0f", 1000*hour*p.time)
			}
			return fmt.Sprintf("%.1f", 500+20*p.time)
		}})
	}
	if clock == "dates" && g.maybe("hour") {
		columns = append(columns, generatedColumn{name: "hour", field: func(p point, _ int) string {
			return strconv.Itoa(instant(p).Hour())
		}})
	}
	return columns
}

func (g *generator) extras() []generatedColumn {
	var columns []generatedColumn
	add := func(name string, field func(p point, row int) string) {
		columns = append(columns, generatedColumn{name: name, field: field})
	}
	if g.maybe("row number") {
		add("record", func(_ point, row int) string { return strconv.Itoa(row + 1) })
	}
	if g.maybe("point number") {
		add("sequence", func(p point, _ int) string { return strconv.Itoa(p.step) })
	}
	if g.maybe("attribute") {
		weight := func(int) string { return fmt.Sprintf("%.2f", 50+40*g.Float64()) }
		columns = append(columns, g.ofPath("weight", weight))
	}
	if g.maybe("class") {
		kind := func(int) string { return []string{"young", "old", "odd"}[g.IntN(3)] }
		columns = append(columns, g.ofPath("kind", kind))
	}
	if g.maybe("state") {
		state := make([]int, g.paths)
		add("mode", func(p point, _ int) string {
			if g.IntN(8) == 0 {
				state[p.path] = 1 - state[p.path]
			}
			return []string{"on", "off"}[state[p.path]]
		})
	}
	return columns
}

func (g *generator) write(columns []generatedColumn, points []point) generated {
	table := generated{paths: make([][]float64, g.paths)}
	naming := g.pick("names", "numbered", "numbered", "letters", "none", "plain")
	var names []string
	for j, column := range columns {
		name := column.name
		switch naming {
		case "numbered":
			name = fmt.Sprint("c", j+1)
		case "letters":
			name = string([]rune{'q', rune('a' + g.IntN(26)), rune('a' + j), 'k'})
		}
		names = append(names, name)
		title := fmt.Sprintf("%q", name)
		if naming == "none" {
			title = fmt.Sprint("column ", j+1)
		}
		table.titles = append(table.titles, title)
		if column.channel {
			table.channels = append(table.channels, j)
		}
	}
	var text strings.Builder
	if naming != "none" {
		text.WriteString(strings.Join(names, ",") + "\n")
	}
	fields := make([]string, len(columns))
	for row, p := range points {
		for j, column := range columns {
			fields[j] = column.field(p, row)
			if column.channel {
				table.paths[p.path] = append(table.paths[p.path], testkit.Must(strconv.ParseFloat(fields[j], 64)))
			}
		}
		text.WriteString(strings.Join(fields, ",") + "\n")
	}
	table.content, table.traits = text.String(), g.traits
	return table
}
