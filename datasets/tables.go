package datasets

import (
	"github.com/sigbook/sigbook/datasets/internal/columns"
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/sigfile"
	"github.com/sigbook/sigbook/datasets/internal/table"
)

func (c *collector) readTable(found *table.Table) error {
	options := c.options
	if options.Channels == nil && found.Named && sigfile.IsHeader(found.Names()) {
		return errSignatures
	}
	chosen := columns.Options{
		ID:          options.ID,
		Time:        options.Time,
		Label:       options.Label,
		Dim:         options.Dim,
		PathPerRow:  options.Layout == "paths",
		PointPerRow: options.Layout != "" && options.Layout != "paths",
		Transposed:  options.Layout == "channels",
		Lenient:     options.lenient(),
		DeferGaps:   options.Track != "",
		Order:       field.Order(options.DateOrder),
		Progress:    c.progress,
	}
	// Unless the table is to be transposed, its reader chooses the channels, and the collector must not.
	if options.Layout != "channels" {
		chosen.Channels = options.Channels
		c.options.Channels = nil
	}
	return columns.Read(found, chosen, &c.notes, c.add)
}
