package table

import (
	"fmt"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// Frame reads a dataframe. Its rows are counted from 0, as gota counts them.
func Frame(frame dataframe.DataFrame) (Source, error) {
	if frame.Err != nil {
		return Source{}, fmt.Errorf("the dataframe holds an error: %w", frame.Err)
	}
	rows := func(visit func(Row) error) error {
		fields := make([]string, frame.Ncol())
		for i := range frame.Nrow() {
			for j := range fields {
				element := frame.Elem(i, j)
				switch {
				case element.IsNA():
					fields[j] = ""
				case element.Type() == series.Float: // String would round it
					fields[j] = field.FromFloat(element.Float())
				default:
					fields[j] = field.FromText(element.String())
				}
			}
			if err := visit(Row{Line: i, Fields: fields}); err != nil {
				return err
			}
		}
		return nil
	}
	return Source{
		rows:          rows,
		unit:          "row",
		columns:       columnsNamed(frame.Names()),
		storesNumbers: true,
		share:         func() float64 { return 0 },
	}, nil
}
