//go:build sigbook_lean

package table

import (
	"errors"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/input"
	"github.com/sigbook/sigbook/datasets/internal/raw"
)

var errLean = errors.New("this program was built with the tag sigbook_lean, which leaves out xlsx and Parquet")

// Workbook is left out of a lean build, which links much faster without it.
func Workbook(*input.File, string, field.Mark, *raw.Notes) (Source, error) { return Source{}, errLean }

// Parquet is left out of a lean build.
func Parquet(*input.File, Wanted, *raw.Notes) (Source, error) { return Source{}, errLean }
