package learn

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/internal/limit"
)

// A file is a line with the prefix and the version, and then a storedModel as gzipped JSON.
const (
	filePrefix  = "sigbook model "
	fileVersion = 1
)

// Save writes the model to a file, whole or not at all. Later releases will read it.
func (m Model) Save(file string) error {
	if err := m.check(nil); err != nil {
		return err
	}
	for _, name := range slices.Concat(m.Classes, m.Channels()) {
		if !utf8.ValidString(name) {
			return fmt.Errorf("the model cannot be saved, as the name %q is not UTF-8", name)
		}
	}
	return atomicfile.Write(file, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s%d\n", filePrefix, fileVersion)
		zipped := gzip.NewWriter(w)
		return cmp.Or(err, json.NewEncoder(zipped).Encode(store(m)), zipped.Close())
	})
}

// Load reads a model that [Model.Save] wrote.
func Load(file string) (Model, error) {
	opened, err := os.Open(file)
	if err != nil {
		return Model{}, fmt.Errorf("%s: %w", file, atomicfile.Cause(err))
	}
	defer opened.Close()
	model, err := decode(bufio.NewReader(opened))
	if err != nil {
		return Model{}, fmt.Errorf("%s: %w", file, err)
	}
	return model, nil
}

func decode(reader *bufio.Reader) (Model, error) {
	if err := readVersion(reader); err != nil {
		return Model{}, err
	}
	content, err := unzip(reader)
	var stored storedModel
	var model Model
	if err == nil {
		err = json.Unmarshal(content, &stored)
	}
	if err == nil {
		model, err = stored.model()
	}
	if err != nil && !errors.Is(err, limit.ErrExceeded) {
		return Model{}, fmt.Errorf("the model is damaged: %w", err)
	}
	return model, err
}

func readVersion(reader *bufio.Reader) error {
	line, err := reader.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return atomicfile.Cause(err)
	}
	number, isModel := strings.CutPrefix(strings.TrimSpace(string(line)), filePrefix)
	version, err := strconv.Atoi(number)
	if !isModel || err != nil || version < 1 {
		return errors.New("it is not a model that sigbook saved")
	}
	if version > fileVersion {
		return fmt.Errorf("the model has format version %d, and this sigbook reads up to %d: upgrade sigbook",
			version, fileVersion)
	}
	return nil
}

// unzip reads to the end, which checks the checksum.
func unzip(reader io.Reader) ([]byte, error) {
	zipped, err := gzip.NewReader(reader)
	if err != nil {
		return nil, err
	}
	// The text and the values in it take about a float64 for each byte.
	const bytesPerValue = 8
	content, err := io.ReadAll(io.LimitReader(zipped, limit.Bytes()/bytesPerValue+1))
	return content, cmp.Or(err, limit.Check(float64(len(content)), "reading the model"))
}
