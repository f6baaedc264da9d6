// Package fileset lists the files of folders, patterns and zip archives in their natural
// order, leaves out those that hold no data, and gives each of the rest an id and a label.
package fileset

import (
	"cmp"
	"io"
	"path"
	"slices"
	"strings"
)

// A File is one member of a Set.
type File struct {
	// Name is the path on disk or in the archive, with slashes.
	Name      string
	ID, Label string
	Size      int64
	Open      func() (io.ReadCloser, error)

	// below is the path below the folder that all the files share.
	below string
	// found says that a folder or an archive held the file, so that the user did not name it.
	found bool
}

// A Set is some files that make one dataset.
type Set struct {
	Files []File
	// Skipped names the files that were taken to hold no paths. Hidden files are not among them.
	Skipped []string
}

// newSet sorts, sifts and names files. If rooted is false, the folders that all of them share are taken off below.
func newSet(files []File, rooted bool) Set {
	slices.SortStableFunc(files, func(a, b File) int { return compareNames(a.below, b.below) })
	set := sift(files)
	if !rooted {
		dropSharedFolders(set.Files)
	}
	giveIDs(set.Files)
	giveLabels(set.Files)
	return set
}

func dropSharedFolders(files []File) {
	if len(files) == 0 {
		return
	}
	shared, _ := path.Split(files[0].below)
	for _, file := range files {
		for !strings.HasPrefix(file.below, shared) {
			shared, _ = path.Split(strings.TrimSuffix(shared, "/"))
		}
	}
	for i := range files {
		files[i].below = files[i].below[len(shared):]
	}
}

// giveIDs uses the shortest form that tells all the files apart: the name alone,
// the name with its folders, or that with its extension.
func giveIDs(files []File) {
	for _, form := range []func(string) string{
		func(name string) string { return withoutExtension(path.Base(name)) },
		withoutExtension,
		func(name string) string { return name },
	} {
		seen := map[string]bool{}
		for i, file := range files {
			files[i].ID = form(file.below)
			seen[files[i].ID] = true
		}
		if len(seen) == len(files) {
			return
		}
	}
}

// giveLabels uses each file's folder. It looks past last folders that all the files have
// in common, so that 000/Trajectory and 001/Trajectory give 000 and 001.
func giveLabels(files []File) {
	folders := make([]string, len(files))
	for i, file := range files {
		folders[i] = path.Dir(file.below)
	}
	stays := func(folder string) bool {
		return path.Base(folder) != path.Base(folders[0]) || !strings.Contains(strings.Trim(folder, "/"), "/")
	}
	differ := slices.ContainsFunc(folders, func(folder string) bool { return folder != folders[0] })
	for differ && !slices.ContainsFunc(folders, stays) {
		for i, folder := range folders {
			folders[i] = path.Dir(folder)
		}
	}
	for i, folder := range folders {
		if folder != "." {
			files[i].Label = path.Base(folder)
		}
	}
}

// compareNames orders paths folder by folder, with numbers by their value and letters in any case.
func compareNames(a, b string) int {
	parts := func(name string) []string { return strings.Split(strings.ToLower(name), "/") }
	return cmp.Or(slices.CompareFunc(parts(a), parts(b), compareParts), strings.Compare(a, b))
}

func compareParts(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		order := 0
		if len(restA) < len(a) && len(restB) < len(b) {
			numberA := strings.TrimLeft(a[:len(a)-len(restA)], "0")
			numberB := strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(numberA), len(numberB)), strings.Compare(numberA, numberB))
		} else {
			order = cmp.Compare(a[0], b[0])
			restA, restB = a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}
