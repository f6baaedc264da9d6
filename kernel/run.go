package kernel

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/kernel/internal/shimconfig"
)

// Run sets up whatever is missing, executes a notebook in its own folder, and
// writes it with its outputs to out, which ends in .ipynb or .html. An empty
// notebook means the tour, and an empty out a page in the current folder, named
// after the notebook. An .ipynb holds no times, so the same results give the same file.
//
// The first cell that fails ends the run, and the error names it. Nothing is
// written then.
func (e Environment) Run(ctx context.Context, notebook, out string) error {
	return e.RunWithParameters(ctx, notebook, out, nil)
}

// RunWithParameters is [Environment.Run] with new values for some variables and
// constants of the cell tagged "parameters". As in papermill, a cell that sets
// them is added after it. Each value is text, and is read by its name's type.
func (e Environment) RunWithParameters(ctx context.Context, notebook, out string, parameters map[string]string) error {
	name := cmp.Or(notebook, tour)
	content, err := os.ReadFile(notebook)
	if notebook == "" {
		content, err = e.readTour()
	}
	if err != nil {
		return err
	}
	if err := checkNotebook(name, content, len(parameters) > 0); err != nil {
		return err
	}
	if out == "" {
		out = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)) + ".html"
	}
	format := strings.ToLower(filepath.Ext(out))
	if format != ".ipynb" && format != ".html" {
		return fmt.Errorf("cannot write %s: its name must end in .ipynb or .html", out)
	}
	if !exists(filepath.Dir(out)) {
		return fmt.Errorf("cannot write %s: there is no folder %s", out, filepath.Dir(out))
	}
	if err := atomicfile.Check(out); err != nil {
		return err
	}

	s, err := e.prepare(ctx, false)
	if err != nil {
		return err
	}
	defer s.release()
	scratch, err := os.MkdirTemp("", "sigbook-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if notebook == "" {
		if _, err := e.copyTutorials(scratch); err != nil {
			return err
		}
		notebook = filepath.Join(scratch, tour)
	}
	result, err := s.execute(ctx, notebook, filepath.Join(scratch, "result"+format), parameters)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := atomicfile.WriteBytes(out, result); err != nil {
		return err
	}
	e.say("Wrote %s", out)
	return nil
}

func (e Environment) readTour() ([]byte, error) {
	if e.Source == nil {
		return nil, errNoSource
	}
	return fs.ReadFile(e.Source, "notebooks/"+tour)
}

// checkNotebook refuses a wrong file before the minutes that set-up may take.
func checkNotebook(name string, content []byte, needsParameters bool) error {
	type notebookCell struct {
		Type     string `json:"cell_type"`
		Metadata struct{ Tags []string }
	}
	var notebook struct {
		Cells    []notebookCell
		Format   int `json:"nbformat"`
		Metadata struct{ Kernelspec struct{ Language string } }
	}
	if json.Unmarshal(content, &notebook) != nil || notebook.Format == 0 {
		return fmt.Errorf("%s is not a Jupyter notebook", name)
	}
	language := notebook.Metadata.Kernelspec.Language
	if language != "" && !strings.EqualFold(language, "go") {
		return fmt.Errorf("%s is a %s notebook, and sigbook runs Go", name, language)
	}
	isTagged := func(c notebookCell) bool { return c.Type == "code" && slices.Contains(c.Metadata.Tags, "parameters") }
	if needsParameters && !slices.ContainsFunc(notebook.Cells, isTagged) {
		const advice = "in JupyterLab, add the tag in the property inspector"
		return fmt.Errorf(`%s has no code cell tagged "parameters"; %s`, name, advice)
	}
	return nil
}

// execute runs a notebook through notebooks.py, which writes either the result or its failure to a file.
func (s *setup) execute(
	ctx context.Context, notebook, resultFile string, parameters map[string]string,
) ([]byte, error) {
	failureFile := resultFile + ".failure"
	script := s.script(ctx, "run", notebook, resultFile, failureFile)
	encoded, _ := json.Marshal(parameters) // strings always encode
	script.Stdin = bytes.NewReader(encoded)
	script.Env = append(script.Env, shimconfig.HeadlessVariable+"=1")
	script.Stdout, script.Stderr = s.log(), s.log()
	err := script.Run()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if failure, err := os.ReadFile(failureFile); err == nil {
		return nil, errors.New(string(failure))
	}
	if err != nil {
		return nil, fmt.Errorf("the run broke off (%w); \"sigbook doctor\" checks the installation", err)
	}
	return os.ReadFile(resultFile)
}
