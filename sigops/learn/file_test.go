package learn

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

func TestASavedModelIsLoadedWhole(t *testing.T) {
	tracks, labels := turns(1, 16)
	file := filepath.Join(t.TempDir(), "turns.model")
	for _, labels := range [][]string{labels, areaLabels(tracks)} {
		for _, windows := range []Windows{Dyadic(2), Sliding(0.6, 0.2)} {
			want := trained(tracks, labels, Options{Depth: 2, Windows: windows, Channels: Together})
			if err := want.Save(file); err != nil {
				t.Fatal(err)
			}
			got := testkit.Must(Load(file))
			if !reflect.DeepEqual(store(got), store(want)) || !reflect.DeepEqual(got.Trials, want.Trials) {
				t.Errorf("%v: the model changed", windows)
			}
			testkit.Near(t, "the predictions", predicted(got, tracks).RawMatrix().Data,
				predicted(want, tracks).RawMatrix().Data, 0)
		}
	}
}

// The files in testdata/version1 were saved with that format, and must never be made again.
// Each .json holds what its model predicted for this track.
var storedTrack = Track{trackOf(2, 1, 0, 0.2, 0.9, -1, 0.1, 0.3, -0.4, 0.5, 0.5).Path, []float64{0, 1, 4, 6, 11}}

func TestFilesOfVersion1PredictWhatTheyDid(t *testing.T) {
	for _, method := range []Method{Trees, Ridge, Logistic, Lasso} {
		name := filepath.Join("testdata", "version1", string(method))
		var want []float64
		if err := json.Unmarshal(testkit.Must(os.ReadFile(name+".json")), &want); err != nil {
			t.Fatal(err)
		}
		model := testkit.Must(Load(name + ".model"))
		testkit.Near(t, name, predicted(model, []Track{storedTrack}).RawRowView(0), want, 1e-9)
		if model.Trials[0].Method != method || !slices.Equal(model.Channels(), []string{"x", "y"}) {
			t.Errorf("%s has the trials %v and the channels %q", name, model.Trials, model.Channels())
		}
	}
}

func loadBytes(t *testing.T, content []byte) (Model, error) {
	file := filepath.Join(t.TempDir(), "bad.model")
	if err := os.WriteFile(file, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return Load(file)
}

func zipped(text []byte) []byte {
	content := bytes.NewBufferString("sigbook model 1\n")
	writer := gzip.NewWriter(content)
	testkit.Must(writer.Write(text))
	testkit.Must(0, writer.Close())
	return content.Bytes()
}

func TestLoadSaysWhatIsWrongWithAFile(t *testing.T) {
	good := testkit.Must(os.ReadFile("testdata/version1/ridge.model"))
	flipped := slices.Clone(good)
	flipped[len(good)/2] ^= 1
	for _, c := range []struct {
		phrase  string
		content []byte
	}{
		{"not a model", nil},
		{"not a model", []byte("x,y\n0,1\n")},
		{"upgrade sigbook", []byte("sigbook model 2\n")},
		{"damaged", good[:len(good)-1]},
		{"damaged", flipped},
		{"damaged", zipped([]byte("{}"))},
	} {
		testkit.Refused(t, testkit.Err(loadBytes(t, c.content)), "bad.model", c.phrase)
	}
	testkit.Refused(t, testkit.Err(Load("absent.model")), "absent.model")
	testkit.Refused(t, testkit.Err(Load(t.TempDir())), "directory")
}

func TestAModelWithAWrongNumberIsRefusedOrPredictsWithoutPanic(t *testing.T) {
	for _, method := range []Method{Trees, Logistic} {
		stored := store(testkit.Must(Load(fmt.Sprintf("testdata/version1/%s.model", method))))
		if method == Trees {
			stored.Voters[0].Fit.Forest.Trees = stored.Voters[0].Fit.Forest.Trees[:1]
		}
		text := testkit.Must(json.Marshal(stored))
		refused := 0
		for _, place := range regexp.MustCompile(`-?\d[\d.e-]*,?`).FindAllIndex(text, -1) {
			ending := bytes.TrimLeft(text[place[0]:place[1]], "0123456789.e-")
			for _, wrong := range []string{"", "-2" + string(ending), "0" + string(ending), "9999" + string(ending)} {
				var changed storedModel
				if json.Unmarshal(slices.Concat(text[:place[0]], []byte(wrong), text[place[1]:]), &changed) != nil {
					continue
				}
				model, err := changed.model()
				if err != nil {
					refused++
					continue
				}
				outputs, err := model.Predict(t.Context(), []Track{storedTrack}, oneBatch)
				if err == nil && algebra.FirstNonFinite(outputs.RawRowView(0)) >= 0 {
					t.Errorf("%q at byte %d predicts %v", wrong, place[0], outputs.RawRowView(0))
				}
			}
		}
		within(t, "the number of refusals", float64(refused), 30, 1e6)
	}
}

func TestAModelThatCannotBeSavedLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	tracks, _ := turns(2, 4)
	latin := trained(tracks, []string{"caf\xe9", "b", "caf\xe9", "b"}, plain(Ridge))
	testkit.Refused(t, latin.Save(filepath.Join(folder, "a.model")), "not UTF-8")
	testkit.Refused(t, Model{}.Save(filepath.Join(folder, "b.model")), "model is empty")
	if len(testkit.Must(os.ReadDir(folder))) > 0 {
		t.Error("a file was left")
	}
}
