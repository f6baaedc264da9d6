package frames

import "strings"

// alignPoints pads numbers to one width, with their decimal points in line.
func alignPoints(numbers []string) {
	point := func(number string) int {
		if i := strings.IndexAny(number, ".e"); i >= 0 {
			return i
		}
		return len(number)
	}
	before, after := 0, 0
	for _, number := range numbers {
		before, after = max(before, point(number)), max(after, len(number)-point(number))
	}
	for i, number := range numbers {
		numbers[i] = strings.Repeat(" ", before-point(number)) + number + strings.Repeat(" ", after-len(number)+point(number))
	}
}
