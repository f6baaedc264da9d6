package fileset

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
)

// Members lists the files in an archive that are not hidden.
func Members(archive *zip.Reader) []File {
	var files []File
	for _, member := range archive.File {
		// Some Windows programs write backslashes.
		name := strings.ToValidUTF8(strings.ReplaceAll(member.Name, `\`, "/"), "\ufffd")
		if strings.HasSuffix(name, "/") || slices.ContainsFunc(strings.Split(name, "/"), isHidden) {
			continue
		}
		files = append(files, File{
			Name:  name,
			Size:  int64(member.UncompressedSize64),
			Open:  func() (io.ReadCloser, error) { return openMember(member) },
			below: path.Clean("/" + name)[1:],
			found: true,
		})
	}
	return files
}

// FromMembers makes a set of an archive's files.
func FromMembers(files []File) Set { return newSet(files, false) }

func openMember(member *zip.File) (io.ReadCloser, error) {
	const encrypted = 1 // a bit of the flags
	if member.Flags&encrypted != 0 {
		return nil, errors.New("it has a password: unpack the archive first")
	}
	content, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, errors.New("it is packed by a method other than deflate: unpack the archive first")
	}
	return content, err
}
