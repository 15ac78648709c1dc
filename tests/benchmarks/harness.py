"""Timing beside a baseline in the same run. Each benchmark prints ratios, and asserts no time."""

import subprocess
import sys
import time

# Run from a small process, because a child's peak memory starts from its parent's.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, "
    "capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(work, repeats=3):
    """The best of a few tries."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*arguments, repeats=3):
    """The seconds and peak megabytes of Python with these arguments (Linux)."""
    command = [sys.executable, "-c", _PEAK, sys.executable, *map(str, arguments)]
    peaks = []
    took = seconds(lambda: peaks.append(int(subprocess.check_output(command))), repeats)
    return took, max(peaks) / 1024


def command(*arguments, repeats=3):
    return process("-m", "sysqaly", *arguments, repeats=repeats)


def show(what, figure, target):
    print(f"{what:<64} {figure:>30}   target {target}", flush=True)
