package fileset

import (
	"path"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/output"
)

const (
	// dataExtensions are those of the formats that are read. Others, such as .txt, may or may not hold data.
	dataExtensions = ".csv .tsv .xlsx .parquet .pq .npy .npz .ts .arff .tsf .ndjson .jsonl .gpx .zip"
	// otherExtensions are those of documents, pictures and programs.
	otherExtensions = ".md .rst .pdf .doc .docx .html .htm .tex .bib .names .yaml .yml .toml .ini .cfg .crc " +
		".png .jpg .jpeg .gif .bmp .tif .tiff .svg .mp4 .avi .py .ipynb .r .m .go .sh .bat"
	// documentNames are the names, without an extension, of what is written about data.
	documentNames = "readme license licence copying citation notice changelog"
)

// isLitter reports whether a file or folder is one that a system or an editor leaves behind.
func isLitter(name string) bool {
	return strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") ||
		field.OneOf(strings.ToLower(name), "__macosx __pycache__ _success thumbs.db desktop.ini")
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." && name != ".." || isLitter(name)
}

// withoutExtension takes off an extension, and .gz after it.
func withoutExtension(name string) string {
	if strings.EqualFold(path.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, path.Ext(name))
}

func (f File) extension() string { return output.Extension(f.Name) }

func (f File) isDocument() bool {
	name := field.Key(withoutExtension(path.Base(f.Name)))
	named := field.OneOf(name, documentNames) || strings.HasPrefix(name, "readme")
	// A pattern may match what a folder's listing would leave out.
	return named || field.OneOf(f.extension(), otherExtensions) || isLitter(path.Base(f.Name))
}

// sift skips documents, and the files in a folder whose extension is neither a data format's nor the commonest.
// If that leaves nothing it keeps the documents, so that reading the first says what it is.
func sift(files []File) Set {
	counts := map[string]int{}
	for _, file := range files {
		if !file.isDocument() {
			counts[file.extension()]++
		}
	}
	if len(counts) == 0 {
		return Set{Files: files}
	}
	needed := 0 // how common a doubtful extension must be
	for extension, count := range counts {
		if field.OneOf(extension, dataExtensions) {
			count++
		}
		needed = max(needed, count)
	}
	// The UCR and UEA archives pack each .ts file with copies in other formats, and with a description.
	hasCopies := counts[".ts"] > 0 && counts[".arff"]+counts[".txt"] > 0
	var set Set
	for _, file := range files {
		extension := file.extension()
		likely := field.OneOf(extension, dataExtensions) || counts[extension] >= needed
		if hasCopies {
			likely = extension == ".ts"
		}
		if file.isDocument() || file.found && !likely {
			set.Skipped = append(set.Skipped, file.Name)
		} else {
			set.Files = append(set.Files, file)
		}
	}
	return set
}
