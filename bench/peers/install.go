package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/sigbook/sigbook/sigops/lie"
)

// A peer is another library. Every setting of it is timed, and the best counts.
type peer struct {
	name, module string
	pip          []string // the pinned requirement, and then more for pip
	settings     map[work][]setting
	missing      error // why it could not be installed
}

// A setting is one way in which a peer computes something. The exported fields go to worker.py.
type setting struct {
	Method      string
	Order       int  // of a kernel's solver: a degree, or how often the grid is halved
	Batch       int  // a limit on the kernels that are solved at once, or zero
	SerialTorch bool // whether PyTorch stays on one thread, beside the peer's own threads

	highestOrder int       // that Order may be raised to
	checkIn      lie.Basis // of the values that it gives, if that is not the table's
	bch          bool      // whether it needs a Baker-Campbell-Hausdorff formula
	float32      bool      // whether it works in float32
}

func knownPeers() []*peer {
	return []*peer{{
		name:   "pySigLib",
		module: "pysiglib",
		pip:    []string{"pysiglib==4.1.0", "torch==2.16.0", "kauri==2.3.0"},
		settings: map[work][]setting{
			signatureWork: {{Method: "horner"}, {Method: "direct"}},
			wordWork:      {{Method: "1"}},
			bracketWork:   {{Method: "2"}, {Method: "3", bch: true}},
			kernelWork: {
				{Method: "polynomial", Order: 2, highestOrder: 20},
				{Method: "finite_difference", Order: 0, highestOrder: 8},
			},
			gradientWork: {{Method: "sig_backprop"}},
			leadLagWork:  {{Method: "horner"}, {Method: "direct"}, {Method: "transform_path"}},
			windowWork:   {{Method: "batch of windows"}, {Method: "products of blocks"}, {Method: "SigWindowStream"}},
		},
	}, {
		name:   "iisignature",
		module: "iisignature",
		pip:    []string{"iisignature==0.24", "--no-build-isolation", "--no-cache-dir"},
		settings: map[work][]setting{
			signatureWork: {{Method: "sig"}},
			bracketWork:   {{Method: "S"}, {Method: "C", bch: true}},
			gradientWork:  {{Method: "sigbackprop", float32: true}},
			leadLagWork:   {{Method: "sig"}},
			windowWork:    {{Method: "batch of windows"}},
		},
	}, {
		name:   "RoughPy",
		module: "roughpy",
		pip:    []string{"roughpy==0.3.0"},
		settings: map[work][]setting{
			signatureWork: {{Method: "signature"}},
			bracketWork:   {{Method: "log_signature", checkIn: lie.Expanded}},
		},
	}}
}

func (p *peer) version() string {
	_, version, _ := strings.Cut(p.pip[0], "==")
	return version
}

// nativeBuild has whatever pip builds from source built for this processor.
var nativeBuild = []string{"CFLAGS=-O3 -march=native", "CXXFLAGS=-O3 -march=native"}

// install puts the peers in a virtual environment, and returns its Python. A
// peer that will not install is marked, and the others go on.
func install(ctx context.Context, python, venv string, peers []*peer) string {
	private := filepath.Join(venv, "bin", "python")
	pip := func(requirements ...string) error {
		args := []string{"-m", "pip", "install", "--quiet", "--disable-pip-version-check"}
		return execute(ctx, nativeBuild, private, append(args, requirements...)...)
	}
	err := execute(ctx, nil, python, "-m", "venv", venv)
	if err == nil {
		err = pip("numpy==2.4.6", "setuptools==84.2.1", "wheel==0.48.0")
	}
	for _, p := range peers {
		p.missing = err
		if p.missing == nil {
			log.Printf("installing %s in %s", p.pip[0], venv)
			p.missing = pip(p.pip...)
		}
		if p.missing == nil {
			p.missing = execute(ctx, nil, private, "-c", "import "+p.module)
		}
	}
	return private
}

// execute runs a command, with more variables in its environment. Its error
// holds the last line that the command wrote.
func execute(ctx context.Context, variables []string, name string, args ...string) error {
	command := exec.CommandContext(ctx, name, args...)
	command.Env = append(os.Environ(), variables...)
	output, err := command.CombinedOutput()
	if err != nil {
		text := strings.TrimSpace(string(output))
		return fmt.Errorf("%w %s", err, text[strings.LastIndexByte(text, '\n')+1:])
	}
	return nil
}
