package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/internal/testkit"
)

// A signal gives a column's field in each row. It may follow a level that the columns share.
type signal func(row int, level float64) string

// decoys are channels and columns of text that have something of an id, a clock or a counter.
func decoys(random *rand.Rand) map[string]signal {
	walk := func(step float64, format string) signal {
		value := 20 * random.NormFloat64()
		return func(int, float64) string {
			value += step * random.NormFloat64()
			return fmt.Sprintf(format, value)
		}
	}
	total, held, charge := 0.0, 0, 100.0
	return map[string]signal{
		"pixels":      walk(3, "%.0f"),
		"temperature": walk(0.2, "%.0f"),
		"price":       walk(1, "%.2f"),
		"humidity":    walk(0.05, "%.1f"),
		"shaking":     func(int, float64) string { return fmt.Sprintf("%.0f", 8*random.NormFloat64()) },
		"faults":      func(int, float64) string { return fmt.Sprint(int(random.ExpFloat64() / 2)) },
		"load":        func(_ int, level float64) string { return fmt.Sprintf("%.2f", 10*level+random.NormFloat64()) },
		"gear":        func(_ int, level float64) string { return fmt.Sprint(level) },
		"wave":        func(row int, _ float64) string { return fmt.Sprintf("%.0f", 30*math.Sin(float64(row)/5)) },
		"echo":        func(row int, _ float64) string { return fmt.Sprintf("%.3f", math.Cos(float64(row)/5)) },
		"rain": func(int, float64) string {
			return fmt.Sprintf("%.1f", math.Max(5*random.NormFloat64()-5, 0))
		},
		"distance": func(int, float64) string {
			total += random.ExpFloat64()
			return fmt.Sprintf("%.3f", total)
		},
		"setting": func(int, float64) string {
			if random.IntN(10) == 0 {
				held = 5 * random.IntN(4)
			}
			return fmt.Sprint(held)
		},
		"battery": func(int, float64) string {
			charge -= random.Float64() / 10
			return fmt.Sprintf("%.0f", charge)
		},
	}
}

// recording draws one path with a time, and returns its table and the number of its channels.
func recording(seed uint64) (content string, dim int) {
	random := testkit.Rand(seed)
	all := decoys(random)
	names := strings.Fields("pixels temperature price humidity shaking faults load gear wave echo rain distance " +
		"setting battery")
	random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
	names = names[:2+random.IntN(4)]
	header := "time," + strings.Join(names, ",")
	worded, even, dated := random.IntN(2) == 0, random.IntN(2) == 0, random.IntN(2) == 0
	if worded {
		header += ",state"
	}
	text := []string{header}
	now, level := 0.0, 0.0
	for row := range 20 + random.IntN(400) {
		now++
		if !even {
			now += random.ExpFloat64()
		}
		if random.IntN(12) == 0 {
			level = float64(random.IntN(3))
		}
		fields := []string{fmt.Sprintf("%.3f", now)}
		if dated {
			fields[0] = time.Unix(int64(1.6e9+600*now), 0).UTC().Format(time.DateTime)
		}
		for _, name := range names {
			fields = append(fields, all[name](row, level))
		}
		if worded {
			fields = append(fields, []string{"idle", "busy", "full"}[int(level)])
		}
		text = append(text, strings.Join(fields, ","))
	}
	return strings.Join(text, "\n"), len(names)
}

func TestARecordingStaysOnePathWithAllItsChannels(t *testing.T) {
	for i := range *generatedTables {
		seed := *firstSeed + uint64(i)
		content, dim := recording(seed)
		data := testkit.Must(readText(content, Options{}))
		if len(data.Tracks) != 1 || len(data.Channels) != dim {
			t.Errorf("seed %d: %s", seed, strings.Join(data.Notes, "\n"))
		}
	}
}

// With no time, a setting that moves the other channels can look just like an id.
func TestARecordingWithNoTimeIsSeldomDivided(t *testing.T) {
	const mostShare = 0.005
	divided := 0
	for i := range *generatedTables {
		seed := *firstSeed + uint64(i)
		content, dim := recording(seed)
		lines := strings.Split(content, "\n")
		for k, line := range lines {
			_, lines[k], _ = strings.Cut(line, ",")
			// Words that come in runs are an id where no time says otherwise.
			lines[k] = strings.Join(strings.Split(lines[k], ",")[:dim], ",")
		}
		data := testkit.Must(readText(strings.Join(lines, "\n"), Options{}))
		if len(data.Tracks) != 1 || len(data.Channels) != dim {
			t.Logf("seed %d: %s", seed, strings.Join(data.Notes, "\n"))
			divided++
		}
	}
	if float64(divided) > mostShare*float64(*generatedTables) {
		t.Errorf("%d of %d recordings were divided, or lost a channel", divided, *generatedTables)
	}
}
