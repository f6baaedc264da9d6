package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

const faultFolder = "../../datasets/testdata/faults/"

// A faultFile says what "sig FILE --depth 1" must give: each path's last point less its first.
type faultFile struct {
	// columns is the header after path, and rows has the rows with spaces between. Both are empty for a refusal.
	columns, rows string
	// says is a phrase of the notes, or of the refusal.
	says  string
	flags string
}

var faultFiles = map[string]faultFile{
	"arff_class_last.arff":       {columns: "label,S(1)", rows: "0,1,10 1,2,-5"},
	"pandas_series_no_index.csv": {columns: "S(1)", rows: "0,4", says: "--no-header"},
	"pandas_int_columns.csv":     {columns: "S(1),S(2)", rows: "0,4,1", says: "--no-header"},
	"id_case_typo_one_point_path.csv": {columns: "label,S(x),S(y)",
		rows: "ALPHA,up,0,0 Alpha,up,-1199.25,-24 Beta,down,-8,5.75", says: `path "ALPHA" has one point`},
	"one_row_series.csv": {columns: "S(1),S(2),S(3),S(4)", rows: "0,0,0,0,0",
		says: "one point, so its signature is zero; if the row is a series, read it with --layout channels"},
	"npy_aeon_short.npy": {columns: "S(1),S(2),S(3),S(4),S(5),S(6),S(7),S(8),S(9),S(10),S(11),S(12)",
		rows: "0,3600,3720,3840,3960,4080,4200,4320,4440,4560,4680,4800,4920 " +
			"1,12240,12360,12480,12600,12720,12840,12960,13080,13200,13320,13440,13560",
		says: "--layout channels (Options.Layout) reads 12 points in 6 channels"},
	"npz_ids_big.npz": {columns: "S(1),S(2),S(3),S(4)",
		rows: "9007199254740993,64,80,96,112 9007199254740992,256,272,288,304"},
	"id_starts_with_hash.csv": {columns: "S(x),S(y)", rows: "#_1,1,2 b,1,-1"},

	"sequence_beats_trajectory_id.csv": {columns: "S(x),S(y)", rows: "1,2,1 2,1,5", says: `id "trajectory_id"`},
	"subject_and_trial.csv": {columns: "S(x),S(y)", rows: "1/1,2,1 1/2,4,1 2/1,2,1 2/2,4,1",
		says: `id "subject", "trial"`},
	"storms_sid.csv":    {columns: "S(LAT),S(LON),S(WIND)", rows: "2020001N10100,1,0.5,5 2020009N15120,2,-1.5,10"},
	"uid_column.csv":    {columns: "S(lat),S(lng)", rows: "1,1,0.5 2,-0.5,-1"},
	"user_activity.csv": {columns: "label,S(x)", rows: "1,walk,7 2,walk,8", says: "4 paths, with --id user,activity"},
	"movebank.csv": {columns: "S(location-long),S(location-lat)", rows: "901,1,0.5 902,1,0.5",
		says: `id "individual-local-identifier"`},
	"text_id_after_1000_rows.csv":   {columns: "S(temp)", rows: "A,1000 B,-2000"},
	"xl_multiindex_merged_ids.xlsx": {columns: "S(x),S(y)", rows: "a,3,6 b,5,-7"},
	"csv_multiindex_unnamed.csv":    {columns: "S(x),S(y)", rows: "0,1,1 1,1,2"},
	"pq_multiindex_unnamed.parquet": {columns: "S(x),S(y)", rows: "0,1,1 1,1,2"},

	"ucr_label_first.tsv": {columns: "label,S(1)",
		rows: "0,1,0.75 1,2,1.5 2,1,2.25 3,2,3 4,1,3.75 5,2,4.5 6,1,5.25 7,2,6", says: "8 paths of 14 points"},
	"ucr_integers_even.csv": {columns: "label,S(1)", rows: "0,1,-0.25 1,2,-0.25 2,1,-0.25 3,2,-0.25"},
	"mocap_markers.trc": {columns: "S(A X),S(A Y),S(A Z),S(B X),S(B Y),S(B Z),S(C X),S(C Y),S(C Z)",
		rows: "0,3,6,9,12,15,18,21,24,27", says: `time "Time"`},
	"header_padded_with_tabs.txt": {columns: "S(Angle),S(Noisy),S(Accel)", rows: "0,2,5,30"},
	"yfinance_two_tickers.csv": {columns: "S(Close AAA),S(Close BBB),S(Volume AAA),S(Volume BBB)",
		rows: "0,3,6,3,3"},
	"pq_list_and_count.parquet": {columns: "S(x),S(y)", rows: "0,3,7 1,2,4"},

	"stooq_intraday.txt":          {columns: "S(<CLOSE>)", rows: "ZZZ.US,4", says: `time "<DATE>", "<TIME>"`},
	"local_time_dst_fallback.csv": {columns: "S(x)", rows: "0,3", says: "summer time"},
	"xl_datefmt_yyyymmdd.xlsx":    {columns: "S(x)", rows: "0,4", says: `time "when"`},
	"xl_datefmt_ddmm.xlsx":        {columns: "S(x)", rows: "0,4", says: `time "when"`},
	"xl_datefmt_year.xlsx":        {columns: "S(x)", rows: "0,4", says: `time "when"`},
	"xl_datefmt_cjk.xlsx":         {columns: "S(x)", rows: "0,4", says: `time "when"`},
	"sensor_logger.csv":           {columns: "S(z),S(y),S(x)", rows: "0,1.5,0.75,-0.375"},
	"frame_and_time.csv":          {columns: "S(x),S(y)", rows: "8,4,3"},
	"year_month_day_columns.csv":  {columns: "S(x)", rows: "0,7"},
	"pq_duration_column.parquet":  {columns: "S(x),S(y)", rows: "0,8,2", says: `time "elapsed"`},
	"pq_period_index.parquet":     {columns: "S(x),S(y)", rows: "0,8,2", says: `time "month"`},

	"geolife.plt":                   {columns: "S(latitude),S(longitude)", rows: "0,2.25,4.5"},
	"yfinance_digit_ticker.csv":     {columns: "S(Close),S(High),S(Low),S(Open),S(Volume)", rows: "0,3,6,3,3,3"},
	"wisdm_semicolon_ends.txt":      {columns: "S(1),S(2),S(3)", rows: "1,1.5,4.5,-0.75 2,1.5,4.5,-0.75"},
	"r_write_table.tsv":             {columns: "S(x),S(y)", rows: "0,3,9"},
	"matlab_percent_comment.txt":    {columns: "S(x),S(y)", rows: "0,3,3"},
	"xl_elapsed_to_24h.xlsx":        {columns: "S(x)", rows: "0,4"},
	"xl_elapsed_over_24h_late.xlsx": {columns: "S(x)", rows: "0,299"},
	"pq_only_list_columns.parquet":  {columns: "S(x),S(y)", rows: "0,3,7 1,2,4"},
	"pq_list_columns.parquet":       {columns: "label,S(x),S(y)", rows: "0,a,3,7 1,b,2,4"},
	"gpx_waypoints_only.gpx":        {says: "only waypoints"},
	"gpx_prefix.gpx":                {columns: "S(longitude),S(latitude)", rows: "0,2,1"},
	"gpx_bad_time.gpx":              {columns: "S(longitude),S(latitude)", rows: "0,2,1", says: "left out the times"},
	"ts_no_classlabel_tag.ts":       {columns: "label,S(1)", rows: "0,1,3 1,2,4"},
	"ts_timedelta.ts":               {columns: "label,S(1)", rows: "0,a,3"},
	"arff_relational.arff":          {columns: "label,S(1),S(2)", rows: "0,up,2,6 1,down,-2,-3"},
	"tsf_monash.tsf":                {columns: "S(1)", rows: "T1,3 T2,-2"},
	"inkml.inkml":                   {says: "it is InkML"},
	"svg_no_declaration.svg":        {says: "it is SVG"},
	"json_points.json":              {says: "it is JSON"},
	"zipped_csv.zip":                {columns: "S(x),S(y)", rows: "0,2,3"},
	"npz_x_y_t.npz":                 {columns: "S(x),S(y)", rows: "0,3,6"},
	"npz_X_y_matrix.npz":            {columns: "label,S(1)", rows: "0,0,9 1,1,33 2,0,57"},
	"qd_empty_drawing.ndjson":       {columns: "label,S(x),S(y)", rows: "1,a,1,2", says: "skipped 1 drawing"},
	"five_points.csv":               {columns: "S(x),S(y)", rows: "0,-4.75,4.25"},
}

func (f faultFile) check(t *testing.T, name string) {
	t.Helper()
	got := runCLI(t, "", append([]string{"sig", faultFolder + name, "--depth", "1"}, strings.Fields(f.flags)...)...)
	if !strings.Contains(got.stderr, f.says) || (got.status == 0) != (f.rows != "") {
		t.Fatalf("want %q said, but got %+v", f.says, got)
	}
	if f.rows == "" {
		return
	}
	records := testkit.Must(csv.NewReader(strings.NewReader(got.stdout)).ReadAll())
	var rows []string
	for _, record := range records[1:] {
		for j, text := range record {
			record[j] = strings.ReplaceAll(strings.TrimSuffix(text, ".0"), " ", "_")
		}
		rows = append(rows, strings.Join(record, ","))
	}
	if strings.Join(records[0][1:], ",") != f.columns || strings.Join(rows, " ") != f.rows {
		t.Errorf("got\n%s%s", got.stdout, got.stderr)
	}
	got.says(t, "note: read "+strconv.Itoa(len(rows))+" path")
}

func TestFaultFilesGiveTheirRightResults(t *testing.T) {
	elsewhere := []string{"README.md", "signatures_pandas_numbers_and_label.csv"}
	for _, entry := range testkit.Must(os.ReadDir(faultFolder)) {
		want, listed := faultFiles[entry.Name()]
		if listed {
			t.Run(entry.Name(), func(t *testing.T) { want.check(t, entry.Name()) })
		} else if !slices.Contains(elsewhere, entry.Name()) {
			t.Errorf("%s has no right result", entry.Name())
		}
	}
	for name := range faultFiles {
		testkit.Must(os.Stat(filepath.Join(faultFolder, name)))
	}
}

func TestTheOptionsThatNotesNameGiveTheOtherReading(t *testing.T) {
	for name, want := range map[string]faultFile{
		"one_row_series.csv": {flags: "--layout channels", columns: "S(1)", rows: "0,7"},
		"npy_aeon_short.npy": {flags: "--layout channels", columns: "S(1),S(2),S(3),S(4),S(5),S(6)",
			rows: "0,121,385,649,913,1177,1441 1,1705,1969,2233,2497,2761,3025"},
		"user_activity.csv": {flags: "--id user,activity", columns: "S(x)",
			rows: "1/walk,1 1/jog,2 2/walk,1 2/jog,3"},
		"stooq_intraday.txt":            {flags: "--time date,time", columns: "S(<CLOSE>)", rows: "ZZZ.US,4"},
		"xl_multiindex_merged_ids.xlsx": {flags: "--id id --missing drop", columns: "S(x),S(y)", rows: "a,3,6 b,5,-7"},
		"npz_X_y_matrix.npz":            {flags: "--layout paths", columns: "label,S(1)", rows: "0,0,9 1,1,33 2,0,57"},
	} {
		t.Run(name, func(t *testing.T) { want.check(t, name) })
	}
}

func TestSignaturesUnderPandasColumnNumbers(t *testing.T) {
	got := succeed(t, "invert "+faultFolder+"signatures_pandas_numbers_and_label.csv --dim 2")
	var ends []float64
	for _, track := range printedPaths(t, got) {
		ends = append(ends, track.Path.Point(track.Path.Len()-1)...)
	}
	testkit.Near(t, "the ends", ends, []float64{1, 2, 3, 1}, 1e-12)
}

func TestNotesArePrintedBeforeAnError(t *testing.T) {
	got := runCLI(t, "id,x\na,1\na,2\nb,3\nb,oops\n", "sig", "-", "--depth", "1")
	got.says(t, "note:", `id "id"`)
	got.says(t, "sigbook:", `"oops" is not a number`)
}
