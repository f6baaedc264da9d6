package plotting

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Figure is a grid of panels with one title and one legend. Any field may be
// changed before it is drawn.
type Figure struct {
	// Title stands above the panels. Lines after the first are set smaller.
	Title string
	// Panels fill the grid row by row.
	Panels []Panel
	// Columns is the width of the grid. Zero puts every panel in one row.
	Columns int
	// Styles say how the data is drawn: changing one changes its marks in every
	// panel. Those that have a name make up the legend.
	Styles []*Style
	// Width and Height are the size of the whole figure.
	Width, Height vg.Length
}

// A Panel is a gonum plot within a Figure. One with no plot leaves a gap.
type Panel struct {
	*plot.Plot
	// EqualAxes widens the range of one axis until both have the same scale.
	EqualAxes bool

	colourBar *colourScale
}

// A Style is the look of one series or path.
type Style struct {
	// Name is its entry in the legend.
	Name string
	// Color is that of its line and markers.
	Color color.Color
	// Width is that of its line. Zero draws no line.
	Width vg.Length
	// Dashes are the lengths of the line's dashes and gaps, or nil.
	Dashes []vg.Length
	// Radius is that of the marker at each point. Zero draws no markers.
	Radius vg.Length

	shape shape
}

func (s *Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.Color, Width: s.Width, Dashes: s.Dashes}
}

// String describes the figure in words, for where it cannot be shown.
func (f Figure) String() string {
	var parts []string
	for _, panel := range f.Panels {
		if panel.Plot == nil {
			continue
		}
		part := strings.ReplaceAll(panel.Title.Text, "\n", ", ")
		if part == "" && panel.X.Label.Text != "" && panel.Y.Label.Text != "" {
			part = panel.Y.Label.Text + " against " + panel.X.Label.Text
		}
		if part != "" && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	const mostParts = 12
	if len(parts) > mostParts {
		parts = append(parts[:mostParts], "…")
	}
	if f.Title != "" {
		parts = slices.Insert(parts, 0, strings.ReplaceAll(f.Title, "\n", ", "))
	}
	if len(parts) == 0 {
		return "figure"
	}
	return "figure: " + strings.Join(parts, "; ")
}

// use adds a style to the figure and returns the figure's own copy.
func (f *Figure) use(style Style) *Style {
	f.Styles = append(f.Styles, &style)
	return &style
}

// shared returns the figure's style of that name, which it adds if there is none yet.
func (f *Figure) shared(style Style) *Style {
	i := slices.IndexFunc(f.Styles, func(known *Style) bool { return known.Name == style.Name })
	if i < 0 {
		return f.use(style)
	}
	return f.Styles[i]
}

func (f *Figure) add(panels ...Panel) { f.Panels = append(f.Panels, panels...) }

// endRow leaves the rest of the current row empty.
func (f *Figure) endRow() {
	for len(f.Panels)%f.Columns != 0 {
		f.add(Panel{})
	}
}

func (f Figure) grid() (rows, columns int) {
	columns = len(f.Panels)
	if f.Columns > 0 {
		columns = min(columns, f.Columns)
	}
	columns = max(columns, 1)
	return (len(f.Panels) + columns - 1) / columns, columns
}

// sized returns the figure with room for panels of the given size.
func (f Figure) sized(panelWidth, panelHeight vg.Length) Figure {
	rows, columns := f.grid()
	f.Width = vg.Length(columns)*(panelWidth+gutter) - gutter + 2*margin
	f.Width = max(f.Width, min(titleWidth(f.Title)+2*margin, pageWidth))
	_, legendHeight := f.legend(f.Width - 2*margin)
	f.Height = vg.Length(rows)*(panelHeight+gutter) - gutter + 2*margin + f.titleHeight() + legendHeight
	f.Height = max(f.Height, shortestSide)
	return f
}

// fitted sizes the figure so that its grid fits the width of a notebook. The
// aspect is a panel's height over its width.
func (f Figure) fitted(aspect vg.Length) Figure {
	const widest = 300 // so that a figure of one or two panels does not fill the page
	width := min(widest, f.widestPanel())
	return f.sized(width, width*aspect)
}

// widestPanel is the width at which the grid fills the width of a notebook.
func (f Figure) widestPanel() vg.Length {
	const narrowest = 30
	_, columns := f.grid()
	return max((pageWidth-2*margin+gutter)/vg.Length(columns)-gutter, narrowest)
}
