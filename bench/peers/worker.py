"""Run one signature library for the comparison, a JSON request to each line."""

import importlib
import json
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


@dataclass
class Job:
    """What to compute, and the library's setting to compute it with."""

    paths: Array
    depth: int
    weights: Array
    method: str
    order: int
    batch: int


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
        torch.set_num_threads(threads)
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
    },
    "iisignature": {
        "signatures": iisignature_signatures,
        "brackets": iisignature_logs,
        "gradients": iisignature_gradients,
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
        method=setting["Method"],
        order=setting["Order"],
        batch=setting["Batch"],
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
