package xlsx

import (
	"slices"
	"strings"
)

// A merge is a cell that reaches down over some rows. Only its first row and column hold its value.
type merge struct{ column, first, last int }

// addMerge records a range such as A2:A4, if it has several rows.
func (c *Cells) addMerge(reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	column, first := coordinates(from)
	_, last := coordinates(to)
	if column < 0 || first < 0 || last <= first {
		return nil
	}
	c.merges = append(c.merges, merge{column, first, last})
	return c.hold(rowCost)
}

func (c *Cells) value(m merge) string {
	if m.first >= len(c.Rows) || m.column >= len(c.Rows[m.first]) {
		return ""
	}
	return c.Rows[m.first][m.column]
}

// MergedAbove returns, by column, the values of the merged cells that end just above a row.
func (c *Cells) MergedAbove(row int) map[int]string {
	const mostGap = 2 // rows between a header and the data
	values := map[int]string{}
	for _, m := range c.merges {
		if m.last < row && m.last >= row-1-mostGap {
			values[m.column] = c.value(m)
		}
	}
	return values
}

// FillMerged copies the value of each merged cell that starts at or below a row into the rows that it
// covers, unless they are empty. It returns the columns that were filled.
func (c *Cells) FillMerged(row int) (map[int]bool, error) {
	filled := map[int]bool{}
	for _, m := range c.merges {
		value := c.value(m)
		if m.first < row || value == "" {
			continue
		}
		for i := m.first + 1; i <= m.last && i < len(c.Rows); i++ {
			fields := c.Rows[i]
			added := max(m.column+1-len(fields), 0)
			// Each step counts, so that ranges which overlap cannot take long.
			if err := c.hold(1 + fieldCost*added); err != nil {
				return nil, err
			}
			if !slices.ContainsFunc(fields, func(text string) bool { return text != "" }) {
				continue
			}
			c.Rows[i] = append(fields, make([]string, added)...)
			if c.Rows[i][m.column] == "" {
				c.Rows[i][m.column] = value
				filled[m.column] = true
			}
		}
	}
	return filled, nil
}
