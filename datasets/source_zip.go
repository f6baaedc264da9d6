package datasets

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/fileset"
	"github.com/sigbook/sigbook/datasets/internal/foreign"
)

// inArchive is the key that marks the context of an archive's members. Archives could nest without end.
type inArchive struct{}

// isZip reports whether a file starts with a member, or is an archive that has none.
func isZip(head string) bool {
	return strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06")
}

// useZip tells a workbook or a .npz from an archive of other files. An archive of one file stands for that file.
func (s source) useZip(extension string, use func(source) error) error {
	archive, err := s.file.Zip()
	if err != nil {
		return err
	}
	members := fileset.Members(archive)
	names := make([]string, len(members))
	for i, member := range members {
		names[i] = member.Name
	}
	if err := foreign.Zipped(names, extension); err != nil {
		return err
	}
	s.format = zippedFormat(names, extension == ".npz" || s.options.Format == "npz")
	if s.format == "npz" {
		noteSkipped(slices.DeleteFunc(names, isArrayFile), s.notes)
	}
	if s.format != "zip" {
		return use(s)
	}
	if s.ctx.Value(inArchive{}) != nil {
		return errors.New("it is a zip archive within another: unpack the outer one first")
	}
	s.ctx = context.WithValue(s.ctx, inArchive{}, true)
	// The option chooses a member, or failing that a sheet or an array within each.
	chosen := slices.IndexFunc(names, func(name string) bool {
		return strings.EqualFold(name, s.options.Sheet) || strings.EqualFold(path.Base(name), s.options.Sheet)
	})
	if chosen >= 0 {
		members = members[chosen : chosen+1]
		s.options.Sheet = ""
	}
	s.members = fileset.FromMembers(members)
	switch len(s.members.Files) {
	case 0:
		return errors.New("the zip archive holds no files")
	case 1:
		return s.useOnlyMember(use)
	}
	return use(s)
}

func isArrayFile(name string) bool { return strings.HasSuffix(name, ".npy") }

// zippedFormat returns "xlsx", "npz" or "zip". Arrays in the folders of a .zip are files, so that they get labels.
func zippedFormat(members []string, calledNpz bool) string {
	arrays := 0
	arrayFolders := map[string]bool{}
	for _, name := range members {
		if strings.EqualFold(name, "[Content_Types].xml") || name == "xl/workbook.xml" {
			return "xlsx"
		}
		if isArrayFile(name) {
			arrays++
			arrayFolders[path.Dir(name)] = true
		}
	}
	mostlyArrays := len(arrayFolders) == 1 && 2*arrays >= len(members)
	if mostlyArrays || arrays > 0 && calledNpz {
		return "npz"
	}
	return "zip"
}

func (s source) useOnlyMember(use func(source) error) error {
	member := s.members.Files[0]
	s.notes.Add("read the file %s in the archive", field.Quote(member.Name))
	noteSkipped(s.members.Skipped, s.notes)
	content, err := member.Open()
	if err == nil {
		defer content.Close()
		err = withSource(s.ctx, content, member.Name, s.options, s.notes, use)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", member.Name, err)
	}
	return nil
}
