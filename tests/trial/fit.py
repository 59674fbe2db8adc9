"""One fit by the command, on one thread, and what it wrote."""

import csv
import os
import resource
import shlex
import shutil
import signal
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

CPU_LIMIT = 10


@dataclass
class Interval:
    mean: float
    sd: float
    low: float
    high: float
    high_error: float  # the Monte Carlo error of the upper limit


@dataclass
class Fit:
    seconds: float
    finished: bool
    status: int = 0
    converged: bool = False
    intervals: dict[str, Interval] = field(default_factory=dict)


def read_results(fit: Fit, folder: Path) -> None:
    with (folder / "summary.csv").open(encoding="utf-8") as file:
        summary = {row["variable"]: row for row in csv.DictReader(file)}
    chains = [[line for line in path.read_text(encoding="utf-8").splitlines() if line[0] != "#"] for path in folder.glob("draws-*.csv")]
    draws = dict(zip(chains[0][0].split(","), np.loadtxt([line for chain in chains for line in chain[1:]], delimiter=",").T))
    fit.converged = True
    for name, row in summary.items():
        if name == "lp__" or name not in draws:
            continue
        ess = float(row["ess_tail"])
        fit.converged &= float(row["rhat"]) < 1.01 and min(ess, float(row["ess_bulk"])) >= 400
        # The share of the posterior below a sample's quantile is binomial (Vehtari et al. 2021).
        shares = 0.975 + np.array([-2, 2]) * np.sqrt(0.975 * 0.025 / np.fmax(ess, 1))
        error = float(np.ptp(np.quantile(draws[name], np.clip(shares, 0, 1)))) / 4
        mean, sd, low, high = (float(row[column]) for column in ("mean", "sd", "q2.5", "q97.5"))
        fit.intervals[name] = Interval(mean, sd, low, high, error)


def execute(command: list[str], out: Path, seed: int, limit: int) -> tuple[int, float]:
    """The exit status and the CPU time, which is infinite past the limit. OUT.log has the command, and all that it printed."""
    command = [*command, f"--seed={seed}", "--threads=1", "--no-plots", f"--out={out}"]
    shutil.rmtree(out, ignore_errors=True)
    with out.with_suffix(".log").open("w", encoding="utf-8") as log:
        print(shlex.join(command), file=log, flush=True)
        process = subprocess.Popen(command, stdout=log, stderr=log)
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, np.inf if process.returncode == -signal.SIGKILL else usage.ru_utime + usage.ru_stime


def run_fit(command: list[str], seed: int, folder: Path) -> Fit:
    out = folder / f"seed-{seed}"
    status, seconds = execute(command, out, seed, CPU_LIMIT)
    if np.isinf(seconds):
        return Fit(seconds, finished=False)
    if status not in (0, 3):
        raise RuntimeError(out.with_suffix(".log").read_text(encoding="utf-8"))
    fit = Fit(seconds, True, status)
    read_results(fit, out)
    # A thousand fits' draws would fill a disc.
    shutil.rmtree(out)
    return fit
