package datasets

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	generatedTables = flag.Int("tables", 600, "how many tables to generate")
	firstSeed       = flag.Uint64("seed", 0, "the seed of the first generated table")
)

// readsRightly reports whether the options give the table's paths, in any order.
func (g generated) readsRightly(options Options) (right bool, data Dataset) {
	data, err := readText(g.content, options)
	if err != nil || len(data.Tracks) != len(g.paths) {
		return false, data
	}
	for _, track := range data.Tracks {
		if !slices.ContainsFunc(g.paths, func(path []float64) bool { return slices.Equal(path, track.Path.Flat()) }) {
			return false, data
		}
	}
	return true, data
}

var offeredID = regexp.MustCompile(`with --id ([^ ]*[^ ,])`)

// notesLeadToIt reports whether the notes of a wrong reading offer the right one: the right
// id if the paths are wrong, and otherwise the name of each column that has the wrong role.
func (g generated) notesLeadToIt(data Dataset) bool {
	var channels []string
	for _, j := range g.channels {
		channels = append(channels, strconv.Itoa(j+1))
	}
	notes := strings.Join(data.Notes, "\n")
	rightPaths, _ := g.readsRightly(Options{Channels: channels})
	if !rightPaths || len(data.Tracks) != len(g.paths) {
		return slices.ContainsFunc(offeredID.FindAllStringSubmatch(notes, -1), func(match []string) bool {
			right, _ := g.readsRightly(Options{ID: match[1], Channels: channels})
			return right
		})
	}
	taken := regexp.MustCompile(`; channels ([^;\n]*)`).FindString(notes)
	for j, title := range g.titles {
		mention := regexp.QuoteMeta(strings.Trim(title, `"`)) + `\b`
		isTaken := regexp.MustCompile(`"` + mention + `"`).MatchString(taken)
		doubted := regexp.MustCompile(mention + `.* set --(channels|time)`).MatchString(notes)
		if isTaken != slices.Contains(g.channels, j) && !doubted {
			return false
		}
	}
	return true
}

func checkGenerated(t *testing.T, count, scale int, leastShare float64) {
	right := 0
	for i := range count {
		seed := *firstSeed + uint64(i)
		table := generate(seed, scale)
		ok, data := table.readsRightly(Options{})
		if ok {
			right++
			continue
		}
		lines := strings.SplitN(table.content, "\n", 4)[:3]
		report := fmt.Sprintf("seed %d, %d paths, %v\n%s\n%s",
			seed, len(table.paths), table.traits, strings.Join(lines, "\n"), strings.Join(data.Notes, "\n"))
		if table.notesLeadToIt(data) {
			t.Logf("wrong, with a note: %s", report)
		} else {
			t.Errorf("wrong, with no note of the right reading: %s", report)
		}
	}
	t.Logf("read %d of %d tables rightly", right, count)
	if float64(right) < leastShare*float64(count) {
		t.Errorf("only %d of %d tables were read rightly", right, count)
	}
}

func TestGeneratedTablesAreReadRightly(t *testing.T) { checkGenerated(t, *generatedTables, 1, 0.95) }

func TestGeneratedTablesLongerThanTheExcerptAreReadRightly(t *testing.T) {
	checkGenerated(t, *generatedTables/50, 200, 0.9)
}
