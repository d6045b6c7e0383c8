"""Benchmarks, each run by hand: `uv run python -m tests.benchmarks.NAME`."""

import os
import time

# Before NumPy loads. A spinning BLAS thread would double the processor time of some contenders.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def race(contenders, rounds):
    """Run the named functions in turn `rounds` times; return each one's best time and result.

    The times are processor times. Taking turns exposes every contender to the same changes
    in the load of the machine.
    """
    seconds = dict.fromkeys(contenders, float("inf"))
    results = {}
    for _ in range(rounds):
        for name, function in contenders.items():
            start = time.process_time()
            results[name] = function()
            seconds[name] = min(seconds[name], time.process_time() - start)
    return seconds, results
