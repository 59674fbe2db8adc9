"""Timing, and the table that the benchmarks fill."""

import io
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

BUILD = Path(os.environ.get("BUILD", "build"))
INVHEAT = str(BUILD / "bin/invheat")
TIMER = str(BUILD / "bin/tests/bench/timer")


@dataclass
class Row:
    what: str
    ours: str
    peer: str
    ratio: float
    target: str
    met: bool

    def __str__(self) -> str:
        ratio = f"{self.ratio:,.0f}" if self.ratio >= 100 else f"{self.ratio:.3g}"
        verdict = "" if self.met else " (missed)"
        return f"| {self.what} | {self.ours} | {self.peer} | {ratio} | {self.target}{verdict} |"


def at_least(what: str, ours: str, peer: str, ratio: float, target: float) -> Row:
    return Row(what, ours, peer, ratio, f"{target:,g} or more", ratio >= target)


def at_most(what: str, ours: str, peer: str, ratio: float, target: float) -> Row:
    return Row(what, ours, peer, ratio, f"{target:,g} or less", ratio <= target)


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            value = seconds / size
            return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def median_time(work: Callable[[], object], repeats: int, clock: Callable[[], float] = time.perf_counter) -> float:
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return statistics.median(times)


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def timer(*arguments: str) -> list[float]:
    return [float(word) for word in output(TIMER, *arguments).split()]


def readings(case: str, *flags: str, call: str = "solve") -> NDArray[np.float64]:
    text = io.StringIO(output(INVHEAT, call, case, *flags))
    return np.loadtxt(text, delimiter=",", skiprows=1, ndmin=2)[:, 1:]


def whole_process(repeats: int, *command: str) -> tuple[float, float]:
    """The median seconds, and the peak megabytes of the command or any child of it."""
    peaks = []

    def run() -> None:
        done = subprocess.run(("time", "-f", "%M", *command), capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):
            raise RuntimeError(done.stderr)
        peaks.append(float(done.stderr.split()[-1]) / 1000)

    return median_time(run, repeats), max(peaks)
