package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

//go:embed worker.py
var workerScript string

var errTooSlow = errors.New("too slow")

// A task is a job as a peer is told of it.
type task struct {
	Work           work
	Paths, Weights string // files of float64 values
	Shape          [3]int
	Depth          int
	Sliding        sliding
}

// A request with a Task prepares a setting. One without times it.
type request struct {
	Setting setting
	Task    *task
	Threads int
	Seconds float64 // to repeat the call for
	Output  string  // a file for the values, if they are wanted
}

// A worker runs one peer.
type worker interface {
	// ask returns the seconds that one call took. After an error the worker must be stopped.
	ask(r request, limit time.Duration) (seconds float64, err error)
	stop()
}

// A pythonWorker is a process that runs worker.py.
type pythonWorker struct {
	command  *exec.Cmd
	requests *json.Encoder
	answers  *json.Decoder
}

func startWorker(ctx context.Context, python, module string) (worker, error) {
	command := exec.CommandContext(ctx, python, "-c", workerScript, module)
	command.Stderr = os.Stderr
	in, inErr := command.StdinPipe()
	out, outErr := command.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	w := &pythonWorker{command: command, requests: json.NewEncoder(in), answers: json.NewDecoder(out)}
	return w, command.Start()
}

func (w *pythonWorker) ask(r request, limit time.Duration) (seconds float64, err error) {
	timer := time.AfterFunc(limit, func() { _ = w.command.Process.Kill() })
	if err = w.requests.Encode(r); err == nil {
		err = w.answers.Decode(&seconds)
	}
	if !timer.Stop() {
		return 0, errTooSlow
	}
	if err != nil {
		return 0, fmt.Errorf("the peer's process ended: %w", err)
	}
	return seconds, nil
}

func (w *pythonWorker) stop() {
	_ = w.command.Process.Kill()
	_ = w.command.Wait() // it reports the kill
}

func writeValues(file string, values []float64) error {
	data, err := binary.Append(nil, binary.NativeEndian, values)
	if err != nil {
		return err
	}
	return os.WriteFile(file, data, 0o600)
}

// takeValues reads a file and removes it, so that no later check can pass on old values.
func takeValues(file string) ([]float64, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(data)/binary.Size(0.0))
	err = binary.Read(bytes.NewReader(data), binary.NativeEndian, values)
	return values, errors.Join(err, os.Remove(file))
}
