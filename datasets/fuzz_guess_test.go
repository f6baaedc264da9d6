package datasets

import (
	"strings"
	"testing"
)

// FuzzGuess makes tables of small numbers under suggestive names, which text fuzzing seldom
// reaches. Whatever the guess, each row must be one point of one path.
func FuzzGuess(f *testing.F) {
	f.Add([]byte{0, 1, 2}, []byte{0, 0, 5, 0, 1, 6, 1, 0, 40, 1, 1, 41}, byte(0))
	f.Add([]byte{3, 4, 5, 2}, []byte{200, 12, 30, 1, 200, 12, 31, 2, 201, 1, 1, 4, 201, 1, 2, 8}, byte(1))
	f.Add([]byte{9, 10, 11}, []byte{0, 150, 3, 1, 150, 4, 0, 151, 90, 1, 151, 91, 255, 151, 92}, byte(2))
	names := strings.Split("id,t,x,year,month,day,time,date,hour,a,b,c,"+
		"label,sample,path,stroke,,frame,subject,lat", ",")
	f.Fuzz(func(t *testing.T, header, cells []byte, choice byte) {
		const mostColumns = 7 // fewer than a series in each row needs
		if len(header) == 0 || len(header) > mostColumns || len(cells) < len(header) {
			return
		}
		var titles []string
		for _, code := range header {
			titles = append(titles, names[int(code)%len(names)])
		}
		rows := len(cells) / len(header)
		content := rowsOf(strings.Join(titles, ",")+",last", rows, func(i int) []any {
			var row []any
			for _, code := range cells[i*len(header) : (i+1)*len(header)] {
				row = append(row, fuzzedField(int(code)))
			}
			return append(row, wobble(i))
		})
		options := []Options{
			{}, {Time: "none"}, {ID: "1"}, {ID: "restarts:1"}, {Time: "1,2"}, {Channels: []string{"last"}},
		}
		chosen := options[int(choice)%len(options)]
		chosen.Header = 1
		data, err := readText(content, chosen)
		points := 0
		for _, track := range data.Tracks {
			points += track.Path.Len()
		}
		if err == nil && points != rows {
			t.Errorf("%d rows gave %d points:\n%s\n%q", rows, points, content, data.Notes)
		}
	})
}

// fuzzedField spells a byte as a whole number, a fraction, a word, a date, a year or nothing.
func fuzzedField(code int) any {
	switch {
	case code < 100:
		return code
	case code < 150:
		return float64(code-125) / 4
	case code < 160:
		return string(rune('a' + code - 150))
	case code < 180:
		return stamp(86400 * code)[:10]
	case code < 200:
		return stamp(600 * code)
	case code < 220:
		return 1820 + code
	case code < 255:
		return 20200101 + code - 220
	}
	return ""
}
