"""run.py INVHEAT FOLDER RUNS [STARTER...]: fits seeded random experiments, and tabulates them in FOLDER/trial.md."""

import csv
import re
import statistics
import sys
import zlib
from dataclasses import asdict, dataclass, fields
from multiprocessing import Pool
from pathlib import Path

import closed_forms
import numpy as np
from experiments import STARTERS
from fit import CPU_LIMIT, Fit, run_fit
from logger import Logger
from starter import save_starter, stated_facts
from variant import Variant

SHOTS = 3


@dataclass
class Task:
    invheat: str
    folder: Path
    starter: str
    freed: str  # a commented line of its [unknowns], or nothing
    value: str
    run: int


@dataclass
class Outcome:
    starter: str
    freed: str
    run: int
    rows: int
    seconds: float
    finished: bool
    status: int
    converged: bool
    z: float  # the estimate less the truth, in sds
    covered: bool
    seed_gap: float  # the most that any upper limit moves with the seed, in Monte Carlo errors


def write_logs(task: Task, folder: Path) -> tuple[list[str], str, float, int]:
    """Returns the case's settings, the wanted variable with its truth, and the number of rows."""
    logger = Logger(np.random.default_rng([zlib.crc32(task.starter.encode()), task.run]))
    experiment = STARTERS[task.starter](logger, Variant(task.freed))
    signal = experiment.signal()
    noise = logger.noise(signal - signal[0])
    settings = stated_facts(task.folder / f"{task.starter}.ini", experiment.given, experiment.places)
    settings += [f"unknowns.{task.freed}={task.value}"] if task.freed else []
    several = task.freed.endswith(".runs")
    settings += ["unknowns.gain.runs=separate", "unknowns.offset.runs=separate"] if several else []
    flags = [f"--set={setting}" for setting in settings]
    header = ",".join(("time_s", *experiment.sensors, *experiment.drives))
    for shot in range(SHOTS if several else 1):
        table = np.column_stack((experiment.times, logger.record(signal, *noise), *experiment.drives.values()))
        np.savetxt(folder / f"log-{shot}.csv", table, "%.12g", ",", header=header, comments="")
        flags += ["--data", str(folder / f"log-{shot}.csv")]
    return flags, experiment.variable, experiment.truth, len(signal)


def seed_gap(first: Fit, second: Fit) -> float:
    pairs = [(own, second.intervals[name]) for name, own in first.intervals.items() if name in second.intervals]
    return max((abs(a.high - b.high) / np.hypot(a.high_error, b.high_error) for a, b in pairs if a.high != b.high), default=0)


def perform(task: Task) -> Outcome:
    folder = task.folder / "-".join(filter(None, (task.starter, task.freed, str(task.run))))
    folder.mkdir(exist_ok=True)
    flags, variable, truth, rows = write_logs(task, folder)
    command = [task.invheat, "fit", str(task.folder / f"{task.starter}.ini"), *flags]
    fit = run_fit(command, 1, folder)
    z, covered, gap = np.nan, False, np.nan
    if fit.finished:
        found = fit.intervals[variable]
        z, covered = (found.mean - truth) / found.sd, found.low <= truth <= found.high
    if fit.converged:
        second = run_fit(command, 2, folder)
        gap = seed_gap(fit, second) if second.converged else np.inf
    return Outcome(task.starter, task.freed, task.run, rows, fit.seconds, fit.finished, fit.status, fit.converged, z, covered, gap)


def tasks_of(invheat: str, folder: Path, starter: str, runs: int) -> list[list[Task]]:
    """The starter as printed, and then with each commented unknown in turn."""
    case = save_starter(invheat, starter, folder).read_text(encoding="utf-8")
    lines = re.findall(r"^; (\S+) = ([^;\n]*[^;\s])", case[case.index("\n[unknowns]") :], re.MULTILINE)
    return [[Task(invheat, folder, starter, key, value, run) for run in range(1, runs + 1)] for key, value in [("", ""), *lines]]


def table_row(outcomes: list[Outcome]) -> str:
    finished = [outcome for outcome in outcomes if outcome.finished]
    median = statistics.median(outcome.seconds for outcome in outcomes)
    cells = (
        f"with `{outcomes[0].freed}`" if outcomes[0].freed else f"`{outcomes[0].starter}`",
        f"{median:.2f}" if np.isfinite(median) else f"over {CPU_LIMIT}",
        len(outcomes) - len(finished),
        sum(not outcome.converged for outcome in finished),
        sum(outcome.seed_gap > 4 for outcome in finished),
        f"{sum(outcome.covered for outcome in finished)} of {len(finished)}",
    )
    return f"| {' | '.join(map(str, cells))} |"


def main(invheat: str, folder: Path, runs: int, starters: list[str]) -> None:
    if unknown := set(starters) - set(STARTERS):
        sys.exit(f"no trial of {', '.join(sorted(unknown))}; there are: {' '.join(STARTERS)}")
    closed_forms.check()
    folder.mkdir(parents=True, exist_ok=True)
    lines = [f"| starter | median (s) | over {CPU_LIMIT} s | unconverged | seed matters | holds the truth |", "|---|--:|--:|--:|--:|--:|"]
    print(*lines, sep="\n", flush=True)
    with Pool() as pool, (folder / "runs.csv").open("w", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [column.name for column in fields(Outcome)])
        writer.writeheader()
        groups = [pool.imap(perform, tasks) for starter in starters or STARTERS for tasks in tasks_of(invheat, folder, starter, runs)]
        for outcomes in (list(group) for group in groups):
            writer.writerows(map(asdict, outcomes))
            lines.append(table_row(outcomes))
            print(lines[-1], flush=True)
    (folder / "trial.md").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
