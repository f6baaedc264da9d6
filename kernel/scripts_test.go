package kernel

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPlainCells(t *testing.T)   { playAll(t, "plain.cells") }
func TestClassicCells(t *testing.T) { playAll(t, "classic.cells") }
func TestHints(t *testing.T)        { playAll(t, "hints.cells") }

func TestAWarningStaysWithItsViewOfASlider(t *testing.T) {
	shown := headless(t).runs(`corner := nb.Path([][]float64{{0, 0}, {1, 0}, {1, 1}})
nb.Slider("depth", []int{1, 1, 4}, func(depth int) { nb.Invert(nb.Signature(corner, depth)) })`).shown
	shallow, deep, _ := strings.Cut(shown, "depth = 4")
	if strings.Count(shallow, "Warning: Do not trust") != 2 || strings.Contains(deep, "Warning") {
		t.Errorf("got:\n%s", shown)
	}
}

func TestAnErrorIsItsMessageAndThenTheUsersLines(t *testing.T) {
	k := headless(t)
	k.runs("import \"math/rand/v2\"\nvar rng = rand.New(rand.NewPCG(1, 2))")
	k.runs("func pick(i int) int {\n\treturn []int{1}[i]\n}\n" +
		"type box struct{}\nfunc (b *box) open() int { return pick(2) }")
	for _, c := range []struct{ code, want string }{
		{"x := 1\nnb.Show(np.Mean(3))", `undefined: np
  cell [3], line 2:
    nb.Show(np.Mean(3))
            ^`},
		{"%%\n\té := \"é\" + 1", `invalid operation: "é" + 1 (mismatched types untyped string and untyped int)
  cell [4], line 2:
    é := "é" + 1
         ^`},
		{"\n\nnew(box).open()", `panic: runtime error: index out of range [2] with length 1
  cell [2], line 2, in pick:
    return []int{1}[i]
  cell [2], line 5, in box.open:
    func (b *box) open() int { return pick(2) }
  cell [5], line 3:
    new(box).open()`},
		{"%%\nnb.Signature(datasets.Sine(9), -1)", `Error: the depth must be at least 1, not -1.
  cell [6], line 2:
    nb.Signature(datasets.Sine(9), -1)`},
		{"go func() {\npanic(\"elsewhere\")\n}()\ntime.Sleep(time.Minute)", `panic: elsewhere
  cell [7], line 2:
    panic("elsewhere")
  cell [7], line 1:
    go func() {`},
		{"func loop() int { return loop() + 1 }\ndebug.SetMaxStack(1 << 20); loop()", `fatal error: stack overflow
  cell [8], line 1, in loop:
    func loop() int { return loop() + 1 }
  cell [8], line 2:
    debug.SetMaxStack(1 << 20); loop()`},
		{`math.Sqrt("text")`, `cannot use "text" (untyped string constant) as float64 value in argument to math.Sqrt
  cell [9], line 1:
    math.Sqrt("text")
              ^`},
	} {
		r := k.fails(c.code)
		if r.shown != c.want || !slices.Equal(r.kinds, []string{"error"}) {
			t.Errorf("got %v:\n%s\nwant:\n%s", r.kinds, r.shown, c.want)
		}
	}
	k.prints(`fmt.Fprintln(os.Stderr, "panic: only a word"); fmt.Fprintln(os.Stderr, "exit status 1")`,
		"panic: only a word\nexit status 1\n")
}

func TestEachOutputHasItsKindOfMessage(t *testing.T) {
	k := start(t, prepared(t, false), kernelName)
	k.prints("fmt.Println(1)", "1\n")
	// Its warnings are part of the result, and must not come again as a message of their own.
	// Short blocks end it long before a progress bar would add its messages.
	const doubtful = "nb.Symmetrize(datasets.Eight(13), 4, invert.SymmetrizeOptions{Block: 3, AllWords: true})"
	for code, want := range map[string][]string{
		"1 + 1":            {"execute_result"},
		"datasets.Sine(9)": {"execute_result"},
		`fmt.Print("a"); nb.Clear(); fmt.Print(1)`: {"stream", "clear_output", "stream"},
		// A result is whether to trust it, its figure, and the rest.
		doubtful:                    {"display_data", "display_data", "execute_result"},
		"nb.Show(" + doubtful + ")": {"display_data", "display_data", "display_data"},
	} {
		got := k.runs(code).kinds
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", code, got, want)
		}
	}
	r := k.runs("nb.Signature?")
	if len(r.kinds) > 0 || len(r.Payload) != 1 || r.Count != 7 {
		t.Fatalf("got %+v", r)
	}
	says(t, r.Payload[0].Data["text/plain"], "func nb.Signature(path sigops.Path, depth int) sigops.Tensor")
}

// statuses waits for the replies to some cells that were sent at once.
func (k *session) statuses(count int) (statuses []string) {
	for idle := 0; len(statuses) < count || idle < count; {
		m := k.next()
		if m.Type == "execute_reply" {
			statuses = append(statuses, m.Status)
		}
		if m.State == "idle" {
			idle++
		}
	}
	return statuses
}

func TestQueuedCellsAreAbortedAfterAnErrorOrAStop(t *testing.T) {
	k := headless(t)
	expect := func(want ...string) {
		t.Helper()
		got := k.statuses(len(want))
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for _, code := range []string{"x := 1", "x = missing", "x = 2", "x = 3"} {
		k.send("execute", code)
	}
	expect("ok", "error", "aborted", "aborted")

	for _, code := range []string{"x = 4; fmt.Println(\"looping\"); for {}", "x = 5", "x = 6"} {
		k.send("execute", code)
	}
	k.await("looping")
	k.send("interrupt", "")
	expect("error", "aborted", "aborted")
	k.prints("x", "1\n")

	k.send("execute_past_errors", "missing")
	k.send("execute", "x = 7")
	expect("error", "ok")
}

func TestAVarThatNeverEndsBlocksNoOtherCell(t *testing.T) {
	k := headless(t)
	k.send("execute", "var endless = func() int { fmt.Println(\"looping\"); for {} }()")
	k.await("looping")
	k.send("interrupt", "")
	says(t, k.finish().shown, "Interrupted.", "This was in var endless", "%rm NAME")
	k.prints("1 + 1", "2\n")
}

func TestCompletionKnowsTheNotebook(t *testing.T) {
	k := headless(t)
	k.runs("var sig = nb.Signature(datasets.Sine(9), 2)")
	k.runs("velocity := datasets.Sine(9); os.Mkdir(\"données\", 0o777)")
	for typed, want := range map[string]string{
		"velo":                               "velocity",
		"%%\nvelocity.Res":                   "Resample",
		"sig.":                               "Depth",
		"nb.sli":                             "Slider",
		"nb.Show(datasets.Spi":               "Spiral",
		"datas":                              "datasets",
		"strings.Fie":                        "Fields",
		"fresh := sig\nfresh.Lev":            "Level",
		"for _, value := range sig.Fl":       "Flat",
		"for step := range 3 {\n\tif st":     "step",
		"func f(p sigops.Path) { p.Di":       "Dim",
		"nb.Invert(sig, invert.Options{Meth": "Method",
		"nb.Load(\"don":                      "données/",
		"%wh":                                "%whos",
	} {
		got := k.ask("complete", typed).Matches
		if !slices.Contains(got, want) {
			t.Errorf("after %q: got %q, want %s among them", typed, got, want)
		}
	}
	const afterEmoji = `label := "😀😀"; velo`
	r := k.ask("complete", afterEmoji)
	if !slices.Equal(r.Matches, []string{"velocity"}) || r.CursorStart != 15 {
		t.Errorf("got %q from %d", r.Matches, r.CursorStart)
	}
	for typed, want := range map[string]string{
		"nb.Keep":            "computes a value once",
		"%%\nnb.Slider(":     "steps through values",
		"nb.Signature(p, 3)": "returns the signature",
		"datasets.Spiral":    "func datasets.Spiral(",
		"velocity":           "9×2",
		"invert.Options":     "// Segments asks",
		"sigops":             "Package sigops",
	} {
		says(t, k.ask("inspect", typed).Data["text/plain"], want)
	}
}

func TestExploreIsCompletedAndExplainedAtEitherPath(t *testing.T) {
	k := headless(t)
	for _, imported := range []string{"", `import "` + modulePath + `/sigops/explore"`} {
		k.runs(imported + "\nvar report explore.Report;")
		for typed, want := range map[string]string{
			"explore.NewF":                 "NewFeatures",
			"explore.ClassifyOptions{Neig": "Neighbours",
			"report.Fig":                   "Figure",
		} {
			got := k.ask("complete", typed).Matches
			if !slices.Contains(got, want) {
				t.Errorf("after %q, %q: got %q, want %s among them", imported, typed, got, want)
			}
		}
		says(t, k.ask("inspect", "explore.Decay").Data["text/plain"], "func explore.Decay(")
	}
}

func TestValuesThatCannotBeWrittenOrReadAreNeverWrong(t *testing.T) {
	k := headless(t)
	k.runs("xs := []float64{1}; other := 1")
	// A limit on the size of files fails a write as a full disk does.
	k.fails(`syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: 1000})
other = 2
xs = make([]float64, 1e5)`, "cannot store xs", "file too large", "No variable has changed")
	k.prints("len(xs), other", "1 1\n")

	values := filepath.Join(k.runs(`os.Getenv("SIGBOOK_KERNEL_DIR")`).result, "values")
	files, _ := filepath.Glob(filepath.Join(values, "*"))
	if len(files) != 2 {
		t.Errorf("the failure left %q", files)
	}
	for _, file := range files {
		content := []byte(read(file))
		content[len(content)-1] ^= 1
		succeeds(t, os.WriteFile(file, content, 0o600))
	}
	k.fails("xs[0]", "cannot read xs back", "damaged")
	k.prints("xs := []float64{3}\nxs[0]", "3\n")
}
