package output

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// otherFormats are the extensions under which a reader would expect something other than CSV.
var otherFormats = strings.Fields(`
	.xlsx .xls .xlsm .xlsb .ods .numbers
	.npz .mat .h5 .hdf5 .hdf .hdf4 .h4 .he5 .nc .nc4 .netcdf .cdf .zarr .fits .jld .jld2
	.arrow .arrows .feather .ipc .orc .avro .parq .db .sqlite .sqlite3 .duckdb .dbf .sql
	.pkl .pickle .joblib .pt .pth .safetensors .tfrecord .onnx .pb .msgpack .cbor .bson
	.rds .rda .rdata .fst .dta .sav .sas7bdat .xpt .mtx
	.json .ndjson .jsonl .geojson .xml .yaml .yml .toml
	.ts .tsf .arff .gpx .kml .kmz .tcx .shp .gpkg .inkml .trc .c3d .edf .wav
	.html .htm .ipynb .doc .docx .odt .rtf .pdf .eps .svg .png .jpg .jpeg .gif .tif .tiff .bmp .webp`)

// otherPackings are the extensions of compressions and archives. Of these only one .gz is written.
var otherPackings = strings.Fields(`
	.gz .gzip .bz .bz2 .bzip2 .xz .lzma .lz .lz4 .lzo .zst .zstd .br .sz .snappy .z
	.zip .7z .rar .tar .tgz .tbz .tbz2 .txz .tzst`)

// Extension returns a file's extension in lower case, looking past .gz.
func Extension(file string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(file), ".gz"))
}

// checkExtension refuses a name that promises what is not written.
func checkExtension(file string) error {
	const choices = "choose .csv, .tsv, .npy or .parquet"
	extension := Extension(file)
	switch {
	case slices.Contains(otherFormats, extension):
		return fmt.Errorf("cannot write %s as %s: %s", file, extension, choices)
	case slices.Contains(otherPackings, extension):
		return fmt.Errorf("cannot write %s as %s: %s, with .gz after it to compress", file, extension, choices)
	}
	return nil
}
