package display

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/lie"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// A setting of Rows overrides these limits.
const (
	// mostNamedWords bounds a signature's table. Naming millions of words, to show twenty, would take seconds.
	mostNamedWords = 20_000
	// mostSums is the size of the largest symmetrized table that is shown whole.
	mostSums = 40
	// largestSums is how many entries of a larger one are shown.
	largestSums = 12
)

func (p *page) tensor(tensor sigops.Tensor) {
	mostWords := max(mostNamedWords, p.format.Rows)
	depth := tensor.Depth()
	for ; depth > 1; depth-- {
		size, err := sigops.Size(tensor.Dim(), depth)
		if err == nil && size <= mostWords {
			break
		}
	}
	shown, err := tensor.Truncate(depth)
	if p.failed(err) {
		return
	}
	p.say("%s", capitalised(tensor.String()))
	scalar := tensor.Level(0)[0]
	if scalar != 1 {
		p.say("The empty word has the coefficient %v.", scalar)
	}
	if depth < tensor.Depth() {
		p.say("The table stops at level %d.", depth)
	}
	p.table(frames.Signature(shown))
}

func (p *page) signatureTable(table datasets.SignatureTable) {
	names, err := columnNames(table)
	if p.failed(err) {
		return
	}
	p.say("%s.", table)
	p.remark("Note", table.Notes)
	faults := slices.Clone(table.Warnings)
	for _, row := range slices.Sorted(maps.Keys(table.Faults)) {
		faults = append(faults, table.Faults[row])
	}
	p.remark("Warning", faults)
	var columns []series.Series
	if table.IDs != nil {
		columns = append(columns, series.New(table.IDs, series.String, "id"))
	}
	if table.Labels != nil {
		columns = append(columns, series.New(table.Labels, series.String, "label"))
	}
	values := make([]float64, table.Len())
	for column, name := range names {
		for i, row := range table.Rows {
			values[i] = math.NaN() // for a row that is too short
			if column < len(row) {
				values[i] = row[column]
			}
		}
		columns = append(columns, series.New(values, series.Float, name))
	}
	p.table(dataframe.New(columns...), nil)
}

// columnNames returns the words or brackets of the table's rows.
func columnNames(table datasets.SignatureTable) ([]string, error) {
	identity, err := sigops.Identity(table.Dim, table.Depth)
	if err == nil {
		identity, err = identity.WithChannels(table.Channels...)
	}
	if err != nil {
		return nil, err
	}
	zero, err := lie.FromSignature(identity, cmp.Or(table.Basis, lie.Expanded))
	if err != nil {
		return nil, err
	}
	return limit.Catch(zero.Labels)
}

func (p *page) symmetrized(table symmetrize.Table) {
	p.remark("Warning", table.Warnings)
	if table.Len() <= max(mostSums, p.format.Rows) {
		p.say("S(w,ℓ) for %v.", table.Shape)
		p.table(frames.Symmetrized(table))
		return
	}
	count := largestSums
	if p.format.Rows > 0 {
		count = p.format.Rows
	}
	p.say("S(w,ℓ) for %v: the %d largest in size, of %d.", table.Shape, count, table.Len())
	p.table(frames.LargestSymmetrized(table, count))
}

// capitalised makes a sentence of a description.
func capitalised(description string) string {
	first, size := utf8.DecodeRuneInString(description)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(description[size:], ".") + "."
}
