package foreign

import (
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/field"
)

// A signature is some bytes at an offset, in which ? stands for any byte.
type signature struct {
	offset int
	bytes  string
	format format
}

func (s signature) fits(head string) bool {
	if len(head) < s.offset+len(s.bytes) {
		return false
	}
	for i := range len(s.bytes) {
		if s.bytes[i] != '?' && s.bytes[i] != head[s.offset+i] {
			return false
		}
	}
	return true
}

func image(kind string) format {
	return format{kind + " image", "it holds pixels, not text, so export the points that it shows as CSV"}
}

func sound(kind string) format {
	return format{kind + " audio", "convert it to WAV with ffmpeg -i FILE out.wav, and then " + wav().advice}
}

func wav() format {
	return format{"WAV audio", python("import numpy, scipy.io.wavfile as w; numpy.save('out.npy', w.read('FILE')[1])")}
}

func matlab() format {
	return format{"a MATLAB .mat file", python("import numpy, scipy.io; numpy.savez('out.npz', " +
		"**{k: v for k, v in scipy.io.loadmat('FILE', squeeze_me=True).items() if k[0] != '_'})")}
}

func netCDF() format {
	return format{"NetCDF", python("import xarray; xarray.open_dataset('FILE').to_dataframe().to_csv('out.csv')")}
}

func pickle() format {
	return format{"a Python pickle", "loading it can run any code, so only if you trust it, " +
		pandas("pd.DataFrame(pd.read_pickle('FILE'))")}
}

func rData(name, code string) format { return format{name, run(`Rscript -e "` + code + `"`)} }

// signatures is a function so that a program that refuses nothing builds nothing.
func signatures() []signature {
	array := func(transpose string) string {
		return "for the array NAME, " +
			python("import h5py, numpy; numpy.save('out.npy', h5py.File('FILE')['NAME'][()]"+transpose+")")
	}
	feather := format{"an Arrow or Feather file",
		python("import pandas as pd; pd.read_feather('FILE').to_parquet('out.parquet')")}
	stream := format{"an Arrow stream", python("import pyarrow as pa, pyarrow.parquet as pq; " +
		"pq.write_table(pa.ipc.open_stream('FILE').read_all(), 'out.parquet')")}
	stata := format{"a Stata file", pandas("pd.read_stata('FILE')")}
	fit := format{"a Garmin FIT file", gpsbabel("garmin_fit")}
	tar := format{"a tar archive", unpack("tar -xf FILE") + ", and give the folder"}
	video := format{"a video or other media file", "track its points with another program, and save them as CSV"}
	return []signature{
		{0, "MATLAB 7.3 MAT-file", format{"a MATLAB .mat file of version 7.3 (HDF5)", array(".T")}},
		{0, "MATLAB 5.0 MAT-file", matlab()},
		{0, "\x89HDF\r\n\x1a\n", format{"HDF5", array("") + ", or if pandas wrote it use pandas.read_hdf"}},
		{0, "CDF\x01", netCDF()},
		{0, "CDF\x02", netCDF()},
		{0, "CDF\x05", netCDF()},
		{0, "ARROW1\x00\x00", feather},
		{0, "FEA1\x00\x00", feather},
		{0, "\xff\xff\xff\xff??\x00\x00", stream},
		{0, "\x80\x02", pickle()},
		{0, "\x80\x03", pickle()},
		{0, "\x80\x04", pickle()},
		{0, "\x80\x05", pickle()},
		{0, "SQLite format 3\x00", format{"an SQLite database", "for the table NAME, " + python(
			"import sqlite3, pandas as pd; "+
				"pd.read_sql('select * from NAME', sqlite3.connect('FILE')).to_csv('out.csv', index=False)")}},
		{0, "RDX?\nX\n", rData("an R workspace", "write.csv(get(load('FILE')[1]), 'out.csv')")},
		{0, "X\n\x00\x00\x00?\x00", rData("an R .rds file", "write.csv(readRDS('FILE'), 'out.csv')")},
		{0, "<stata_dta>", stata},
		{0, "q?\x01\x00", stata},
		{0, "r?\x01\x00", stata},
		{0, "s?\x01\x00", stata},
		{0, "$FL?@(#)", format{"an SPSS file", pandas("pd.read_spss('FILE')")}},
		{0, "\x00\x00\x27\x0a\x00", format{"a shapefile", python(geopandas)}},
		{0, "\x0c???????.FIT", fit},
		{0, "\x0e???????.FIT", fit},
		{0, "\x02\x50", c3d()},
		{0, "RIFF????WAVE", wav()},
		{0, "fLaC", sound("FLAC")},
		{0, "OggS\x00", sound("Ogg")},
		{0, "ID3?\x00", sound("MP3")},
		{0, "RIFF????AVI ", video},
		{0, "\x00\x00\x00?ftyp", video},
		{0, "\x89PNG\r\n", image("a PNG")},
		{0, "\xff\xd8\xff", image("a JPEG")},
		{0, "GIF87a", image("a GIF")},
		{0, "GIF89a", image("a GIF")},
		{0, "II*\x00", image("a TIFF")},
		{0, "MM\x00*", image("a TIFF")},
		{0, "RIFF????WEBP", image("a WebP")},
		{0, "BM????\x00\x00\x00\x00??\x00\x00", image("a BMP")},
		{0, "BZh?1AY&SY", format{"compressed with bzip2", unpack("bzip2 -dk FILE")}},
		{0, "\xfd7zXZ\x00", format{"compressed with xz", unpack("xz -dk FILE")}},
		{0, "\x28\xb5\x2f\xfd", format{"compressed with zstd", unpack("zstd -d FILE")}},
		{0, "\x04\x22\x4d\x18", format{"compressed with lz4", unpack("lz4 -d FILE")}},
		{0, "\x1f\x9d", format{"a .Z file of compress", unpack("gzip -dk FILE")}},
		{0, "7z\xbc\xaf\x27\x1c", format{"a 7z archive", unpack("7z x FILE") + ", and give the folder"}},
		{0, "Rar!\x1a\x07", format{"a RAR archive", unpack("unrar x FILE") + ", and give the folder"}},
		{257, "ustar\x00", tar},
		{257, "ustar  \x00", tar},
	}
}

func c3d() format {
	return format{"C3D motion capture", "for a path for each marker, " + python(
		"import ezc3d, numpy; numpy.save('out.npy', ezc3d.c3d('FILE')['data']['points'][:3].transpose(1, 2, 0))")}
}

// Binary recognises a file by its first bytes. The extension tells formats that share them.
func Binary(head, extension string) error {
	if strings.HasPrefix(head, "%PDF-1.") || strings.HasPrefix(head, "%PDF-2.") {
		return format{"a PDF document", copyTable}
	}
	// A table's header may start with any letters, but has no control characters.
	if !strings.ContainsFunc(head, func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }) {
		return nil
	}
	if strings.HasPrefix(head, "\x89HDF") && field.OneOf(extension, ".nc .nc4") {
		return netCDF()
	}
	for _, s := range signatures() {
		if s.fits(head) {
			return s.format
		}
	}
	return nil
}

// ByExtension recognises the binary formats that have no signature. It is for a file that is known not to be text.
func ByExtension(extension string) error {
	switch extension {
	case ".mat":
		return matlab()
	case ".pkl", ".pickle":
		return pickle()
	case ".c3d":
		return c3d()
	case ".sas7bdat":
		return format{"a SAS file", pandas("pd.read_sas('FILE')")}
	case ".orc":
		return format{"an ORC file", pandas("pd.read_orc('FILE')")}
	}
	return nil
}

// Zipped recognises a document that is a zip archive, by the names of its members.
func Zipped(members []string, extension string) error {
	for _, name := range members {
		switch {
		case name == "doc.kml", extension == ".kmz":
			return format{"KMZ (zipped KML)",
				run("unzip -p FILE '*.kml' | gpsbabel -i kml -f - -o gpx -F out.gpx")}
		case name == "content.xml" && slices.Contains(members, "mimetype"):
			return format{"an OpenDocument file, such as .ods", saveAsCSV}
		case name == "xl/workbook.bin":
			return format{"a binary .xlsb workbook", saveAsCSV}
		case name == "Index/Document.iwa":
			return format{"an Apple Numbers or Pages document", "export it as CSV"}
		case name == "word/document.xml", name == "ppt/presentation.xml":
			return format{"a Word or PowerPoint document", copyTable}
		case strings.HasSuffix(name, "/data.pkl") && field.OneOf(extension, ".pt .pth"):
			return format{"a PyTorch file", "for one tensor, " +
				python("import numpy, torch; numpy.save('out.npy', torch.load('FILE', weights_only=True).numpy())")}
		}
	}
	return nil
}
