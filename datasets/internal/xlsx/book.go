// Package xlsx reads the cells of a workbook's sheets as they are stored.
//
// It reads the XML itself, as a stream, because a cell's number format and a sheet's merged
// cells are otherwise to be had only by loading the whole sheet as a tree.
package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	parts    map[string]*zip.File
	strings  []string
	displays []display // by the number of a cell's style
	from1904 bool
}

// A Sheet is a tab of a workbook, which may be a chart.
type Sheet struct {
	Name    string
	Visible bool
	part    string
}

// Open reads what the sheets of a workbook share.
func Open(archive *zip.Reader) (*Book, error) {
	b := &Book{parts: map[string]*zip.File{}}
	for _, member := range archive.File {
		b.parts[partKey(member.Name)] = member
	}
	top, err := b.links("")
	if err != nil {
		return nil, err
	}
	main := cmp.Or(top["officeDocument"], "xl/workbook.xml")
	if b.parts[partKey(main)] == nil {
		return nil, errors.New("it has no list of sheets")
	}
	links, err := b.links(main)
	if err != nil {
		return nil, err
	}
	if err := b.readSheetList(main, links); err != nil {
		return nil, err
	}
	if err := b.readStyles(cmp.Or(links["styles"], "xl/styles.xml")); err != nil {
		return nil, err
	}
	return b, b.readStrings(cmp.Or(links["sharedStrings"], "xl/sharedStrings.xml"))
}

// partKey makes the names that writers give to one part compare equal.
func partKey(name string) string {
	return path.Join("/", strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// scan visits the start of each element in a part, which may be absent. The visitor may read on from the decoder.
func (b *Book) scan(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	member := b.parts[partKey(part)]
	if member == nil {
		return nil
	}
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = decodeCharset
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", part, err)
		}
		start, isStart := token.(xml.StartElement)
		if !isStart {
			continue
		}
		if err := visit(decoder, start); err != nil {
			return err
		}
	}
}

func decodeCharset(name string, content io.Reader) (io.Reader, error) {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(content), nil
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// links returns the parts that a part refers to, each under its id and under the last word of its type.
func (b *Book) links(part string) (map[string]string, error) {
	folder, name := path.Split(part)
	links := map[string]string{}
	return links, b.scan(folder+"_rels/"+name+".rels", func(_ *xml.Decoder, element xml.StartElement) error {
		target := strings.ReplaceAll(attribute(element, "Target"), `\`, "/")
		if target == "" {
			return nil
		}
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		links[attribute(element, "Id")] = target
		links[path.Base(attribute(element, "Type"))] = target
		return nil
	})
}

func (b *Book) readSheetList(part string, links map[string]string) error {
	return b.scan(part, func(_ *xml.Decoder, element xml.StartElement) error {
		switch element.Name.Local {
		case "workbookPr":
			value := attribute(element, "date1904")
			b.from1904 = b.from1904 || value == "1" || value == "true"
		case "sheet":
			b.Sheets = append(b.Sheets, Sheet{
				Name:    attribute(element, "name"),
				Visible: cmp.Or(attribute(element, "state"), "visible") == "visible",
				part:    links[attribute(element, "id")],
			})
		}
		return nil
	})
}
