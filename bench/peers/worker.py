"""Run one signature library for the comparison, a JSON request to each line."""

import importlib
import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


@dataclass
class Job:
    """What to compute, and the library's setting to compute it with."""

    paths: Array
    depth: int
    weights: Array
    width: int
    stride: int
    method: str
    order: int
    batch: int
    serial_torch: bool


@dataclass
class Call:
    """A computation to time, given a thread count, and how to read its result."""

    run: Callable[[int], Any]
    values: Callable[[Any], Array] = np.asarray


def pysiglib_signatures(library: Any, job: Job) -> Call:
    """Methods are "horner" and "direct"."""
    horner = job.method == "horner"
    return Call(lambda n: library.sig(job.paths, job.depth, horner=horner, n_jobs=n))


def pysiglib_logs(library: Any, job: Job) -> Call:
    """A method is the number that the library knows it by."""
    method = int(job.method)
    library.prepare_log_sig(job.paths.shape[2], job.depth, method, device="cpu")
    return Call(
        lambda n: library.log_sig(job.paths, job.depth, method=method, n_jobs=n)
    )


def pysiglib_kernels(library: Any, job: Job) -> Call:
    """Methods are "polynomial" and "finite_difference"."""
    torch = importlib.import_module("torch")
    order = "order" if job.method == "polynomial" else "dyadic_order"
    options = {"method": job.method, order: job.order, "max_batch": job.batch or -1}

    def run(threads: int) -> Any:
        # PyTorch has threads of its own, which n_jobs does not limit.
        torch.set_num_threads(1 if job.serial_torch else threads)
        # Given one array twice, the library solves only half of the pairs.
        return library.sig_kernel_gram(job.paths, job.paths, n_jobs=threads, **options)

    return Call(run)


def pysiglib_gradients(library: Any, job: Job) -> Call:
    """Its backward pass needs the signatures."""

    def run(threads: int) -> Any:
        signatures = library.sig(job.paths, job.depth, n_jobs=threads)
        return library.sig_backprop(
            job.paths, signatures, job.weights, job.depth, n_jobs=threads
        )

    return Call(run)


def pysiglib_lead_lag(library: Any, job: Job) -> Call:
    """Methods are "horner" and "direct", which store no path, and "transform_path"."""
    horner = job.method == "horner"

    def built_in(threads: int) -> Any:
        return library.sig(
            job.paths, job.depth, lead_lag=True, horner=horner, n_jobs=threads
        )

    def transformed(threads: int) -> Any:
        paths = library.transform_path(job.paths, lead_lag=True, n_jobs=threads)
        return library.sig(paths, job.depth, n_jobs=threads)

    return Call(transformed if job.method == "transform_path" else built_in)


def windows_of(paths: Array, width: int, stride: int) -> Array:
    """Return a view of shape (paths, windows, points, channels)."""
    windows = sliding_window_view(paths, width + 1, axis=1)
    return windows[:, ::stride].swapaxes(2, 3)


def pysiglib_windows(library: Any, job: Job) -> Call:
    """Methods are "batch of windows", "products of blocks" and "SigWindowStream"."""
    dim = job.paths.shape[2]
    if job.method == "SigWindowStream":
        # It warns of the views that it makes itself.
        warnings.filterwarnings("ignore", "Detected a non-contiguous")

    def batch(width: int, stride: int, threads: int) -> Any:
        windows = windows_of(job.paths, width, stride).copy()
        return library.sig(windows, job.depth, n_jobs=threads)

    def joined(left: Array, right: Array, gap: int, threads: int) -> Any:
        # Each signature on the left meets the one that starts gap blocks later.
        right = right[:, gap:].copy()
        left = left[:, : right.shape[1]].copy()
        return library.sig_combine(left, right, dim, job.depth, n_jobs=threads)

    def products(threads: int) -> Any:
        # Windows share blocks. Runs of blocks grow as powers do in square-and-multiply.
        block = math.gcd(job.width, job.stride)
        blocks = batch(block, block, threads)
        runs = blocks
        length = 1
        for bit in f"{job.width // block:b}"[1:]:
            runs = joined(runs, runs, length, threads)
            length *= 2
            if bit == "1":
                runs = joined(runs, blocks, length, threads)
                length += 1
        return runs[:, :: job.stride // block]

    def stream(threads: int) -> Any:
        windows = library.SigWindowStream(
            dim, job.depth, job.width + 1, stride=job.stride, n_jobs=threads
        )
        windows.push_batch(job.paths)
        return windows.sig().swapaxes(0, 1)

    return {
        "batch of windows": Call(lambda n: batch(job.width, job.stride, n)),
        "products of blocks": Call(products),
        "SigWindowStream": Call(stream),
    }[job.method]


def shared_out(compute: Callable[..., Any], *batches: Array) -> Call:
    """Share batches between threads, for a library that has none of its own."""
    pool = ThreadPoolExecutor()

    def run(threads: int) -> list[Any]:
        if min(threads, len(batches[0])) == 1:
            return [compute(*batches)]
        parts = [np.array_split(batch, threads) for batch in batches]
        return list(pool.map(compute, *parts))

    return Call(run, np.concatenate)


def iisignature_signatures(library: Any, job: Job) -> Call:
    """There is one method."""
    return shared_out(lambda paths: library.sig(paths, job.depth), job.paths)


def iisignature_logs(library: Any, job: Job) -> Call:
    """A method is the letter that the library knows it by."""
    tables = library.prepare(job.paths.shape[2], job.depth, job.method)
    return shared_out(
        lambda paths: library.logsig(paths, tables, job.method), job.paths
    )


def iisignature_gradients(library: Any, job: Job) -> Call:
    """Its backward pass does its own forward pass."""
    return shared_out(
        lambda weights, paths: library.sigbackprop(weights, paths, job.depth),
        job.weights,
        job.paths,
    )


def iisignature_lead_lag(library: Any, job: Job) -> Call:
    """It has no transform, so NumPy does that, with the lagging channels first."""

    def compute(paths: Array) -> Any:
        twice = np.repeat(paths, 2, axis=1)
        both = np.concatenate([twice[:, :-1], twice[:, 1:]], axis=2)
        return library.sig(both, job.depth)

    return shared_out(compute, job.paths)


def iisignature_windows(library: Any, job: Job) -> Call:
    """Its products are in float32, so only a batch of windows is precise enough."""
    windows = windows_of(job.paths, job.width, job.stride)
    # A single path's windows are what can be shared between threads.
    batch = windows[0] if len(windows) == 1 else windows
    return shared_out(lambda part: library.sig(part, job.depth), batch)


def roughpy(library: Any, job: Job) -> Call:
    """Methods are "signature" and "log_signature"."""
    context = library.get_context(job.paths.shape[2], job.depth, library.DPReal)
    increments = np.diff(job.paths, axis=1)

    def run(_threads: int) -> list[Any]:
        # A stream remembers its results, so each run needs new ones.
        make = library.LieIncrementStream.from_increments
        return [
            getattr(make(z, ctx=context, resolution=0), job.method)()
            for z in increments
        ]

    def values(results: list[Any]) -> Array:
        if job.method == "log_signature":
            results = [context.lie_to_tensor(result) for result in results]
        return np.array([np.array(result)[1:] for result in results])

    return Call(run, values)


# How each library prepares each kind of work.
PREPARE: dict[str, dict[str, Callable[[Any, Job], Call]]] = {
    "pysiglib": {
        "signatures": pysiglib_signatures,
        "words": pysiglib_logs,
        "brackets": pysiglib_logs,
        "kernels": pysiglib_kernels,
        "gradients": pysiglib_gradients,
        "lead-lag": pysiglib_lead_lag,
        "windows": pysiglib_windows,
    },
    "iisignature": {
        "signatures": iisignature_signatures,
        "brackets": iisignature_logs,
        "gradients": iisignature_gradients,
        "lead-lag": iisignature_lead_lag,
        "windows": iisignature_windows,
    },
    "roughpy": {"signatures": roughpy, "brackets": roughpy},
}


def read_job(task: dict[str, Any], setting: dict[str, Any]) -> Job:
    """Load the arrays of a task."""
    shape = task["Shape"]
    # pySigLib would copy a view at every call.
    return Job(
        paths=np.fromfile(task["Paths"]).reshape(shape).copy(),
        depth=task["Depth"],
        weights=np.fromfile(task["Weights"]).reshape(shape[0], -1).copy(),
        width=task["Sliding"]["Width"],
        stride=task["Sliding"]["Stride"],
        method=setting["Method"],
        order=setting["Order"],
        batch=setting["Batch"],
        serial_torch=setting["SerialTorch"],
    )


def time_burst(call: Call, request: dict[str, Any]) -> float:
    """Repeat a call for as long as is asked, and return its mean seconds."""
    calls = 0
    seconds = 0.0
    start = time.perf_counter()
    while calls == 0 or seconds < request["Seconds"]:
        result = call.run(request["Threads"])
        calls += 1
        seconds = time.perf_counter() - start
    if request["Output"]:
        call.values(result).astype(np.float64).tofile(request["Output"])
    return seconds / calls


def main() -> None:
    """Answer each request with the seconds that one call took."""
    name = sys.argv[1]
    library = importlib.import_module(name)
    calls: dict[str, Call] = {}
    for line in sys.stdin:
        request = json.loads(line)
        task = request["Task"]
        key = json.dumps(request["Setting"])
        seconds = 0.0
        if task:
            prepare = PREPARE[name][task["Work"]]
            calls[key] = prepare(library, read_job(task, request["Setting"]))
        else:
            seconds = time_burst(calls[key], request)
        print(seconds, flush=True)


if __name__ == "__main__":
    main()
