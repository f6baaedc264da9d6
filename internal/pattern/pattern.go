// Package pattern expands patterns of file names as a shell does.
package pattern

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const wildcards = "*?["

// Expand returns the files and folders that a pattern matches. A part ** stands for any number of folders,
// and no wildcard matches a leading dot. A name that exists, or has no wildcard, stands for itself.
func Expand(name string) ([]string, error) {
	first := strings.IndexAny(name, wildcards)
	if first < 0 || exists(name) {
		return []string{name}, nil
	}
	folder, _ := filepath.Split(name[:first])
	matches := []string{filepath.Clean(folder)}
	for part := range strings.SplitSeq(filepath.ToSlash(name[len(folder):]), "/") {
		var next []string
		for _, match := range matches {
			found, err := matchPart(match, part)
			if err != nil {
				return nil, err
			}
			next = append(next, found...)
		}
		matches = next
	}
	if matches == nil {
		return nil, noMatch{}
	}
	return matches, nil
}

// noMatch is the error of a pattern that matches nothing.
type noMatch struct{}

func (noMatch) Error() string { return "no file has that name or matches it as a pattern" }
func (noMatch) Unwrap() error { return fs.ErrNotExist }

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

// matchPart returns what one part of a pattern matches in a folder. A file in place of the folder holds nothing.
func matchPart(folder, part string) ([]string, error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, nil
	}
	literal := filepath.Join(folder, part)
	if exists(literal) {
		return []string{literal}, nil
	}
	if !strings.ContainsAny(part, wildcards) {
		return nil, nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("it leads to the folder %s, which cannot be listed", folder)
	}
	var matches []string
	if part == "**" {
		matches = append(matches, folder)
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(part, ".") {
			continue
		}
		found, err := matchEntry(folder, entry, part)
		if err != nil {
			return nil, err
		}
		matches = append(matches, found...)
	}
	return matches, nil
}

func matchEntry(folder string, entry fs.DirEntry, part string) ([]string, error) {
	name := filepath.Join(folder, entry.Name())
	if part == "**" {
		if !entry.IsDir() { // nor is a link, which could go round
			return nil, nil
		}
		return matchPart(name, part)
	}
	// A faulty pattern, such as a name with one bracket, matches nothing.
	fits, _ := filepath.Match(strings.ReplaceAll(part, "[!", "[^"), entry.Name())
	if !fits {
		return nil, nil
	}
	return []string{name}, nil
}
