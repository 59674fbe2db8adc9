"""Whole posteriors against SciPy's point estimates, and against simpler fits of our own."""

import csv
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import least_squares
import numpy as np
from measure import INVHEAT, Row, at_least, at_most, duration, output
from numpy.typing import NDArray

Array = NDArray[np.float64]

BLOCK, HISTORY = "data/examples/block.ini", "data/examples/flux-history/flux-history.ini"


@dataclass
class Fit:
    seconds: float
    megabytes: float
    trusted: bool
    errors: str
    summary: dict[str, dict[str, str]]


def sets(settings: str) -> list[str]:
    return [f"--set={setting}" for setting in settings.split(";") if setting]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fit(folder: str, case: str, settings: str = "", repeats: int = 5, first_seed: int = 1) -> Fit:
    """The median over seeds. Exit 0 means that every R-hat is under 1.01, and every ESS over 400."""
    runs = []
    for seed in range(first_seed, first_seed + repeats):
        command = ("time", "-f", "%M", INVHEAT, "fit", case, "--threads=1", "--no-plots", f"--out={folder}/fit")
        start = children_seconds()
        done = subprocess.run((*command, f"--seed={seed}", *sets(settings)), capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):
            raise RuntimeError(done.stderr)
        runs.append((children_seconds() - start, done))
    with Path(folder, "fit/summary.csv").open(encoding="utf-8") as file:
        summary = {next(iter(row.values())): row for row in csv.DictReader(file)}
    trusted = all(done.returncode == 0 for _, done in runs)
    return Fit(statistics.median(seconds for seconds, _ in runs), float(done.stderr.split()[-1]) / 1000, trusted, done.stderr, summary)


def take_turns(folder: str, case: str, settings: str, peer: Callable[[], float], turns: int) -> tuple[Fit, float, float]:
    """Our fit, and the peer's estimate and time. A shared machine changes speed within seconds, so the two alternate.

    The peer has the better of two runs in a turn, since ours has just emptied its caches. It gets three seconds in all.
    """
    fits: list[Fit] = []
    times: list[float] = []
    for seed in range(1, turns + 1):
        fits.append(fit(folder, case, settings, 1, seed))
        own: list[float] = []
        while len(own) < 2 and sum(own) + sum(times) < 3:
            start = time.process_time()
            estimate = peer()
            own.append(time.process_time() - start)
        times += [min(own)] if own else []
    ours = replace(fits[-1], seconds=statistics.median(each.seconds for each in fits), trusted=all(each.trusted for each in fits))
    return ours, estimate, statistics.median(times)


def compare(what: str, ours: Fit, peer: str, seconds: float, target: float) -> Row:
    row = at_most(what, duration(ours.seconds), f"{peer} {duration(seconds)}", ours.seconds / seconds, target)
    row.met &= ours.trusted
    return row


def write_drives(folder: str) -> None:
    random, rows = np.random.default_rng(1), np.arange(2881)
    power = 450 * (1 + 0.02 * np.sin(rows / 200) + 0.005 * random.normal(size=rows.size))
    np.savetxt(f"{folder}/borehole.csv", np.column_stack((60 * rows, power)), "%.8g", ",", header="time_s,power", comments="")
    days = np.arange(865) / 288
    inside = 19 + 2 * np.tanh(4 * np.sin(2 * np.pi * days))
    outside = 10 + 4 * np.sin(2 * np.pi * days) + np.cumsum(0.05 * random.normal(size=days.size))
    table = np.column_stack((86400 * days, inside, outside))
    np.savetxt(f"{folder}/wall.csv", table, "%.8g", ",", header="time_s,inside,outside", comments="")


@dataclass
class Race:
    what: str
    case: str
    truth: str
    peer: Callable[[Array], float]
    variable: str  # the one that the peer returns
    slow: str = ""  # a slow part as large as the white one, with a memory of ten rows


ROD = "model.k=390;model.alpha=1.15e-4"
BOILING = "model.outer_h=points 60 350, 300 600, 450 2600, 600 3400, 720 500, 850 350"
RACES = [
    Race("Rod as `block`, 6,001 × 6", "rod-block", f"{ROD};model.h=8", least_squares.rod, "alpha", "0.03 1.4"),
    Race("Rod as `layers`", "rod-layers", f"{ROD};model.side_h=8", least_squares.rod, "alpha", "0.03 1.4"),
    Race("Flash, 1,101 rows", "flash", "model.alpha=4e-5;model.h=3000", least_squares.flash, "alpha", "0.05 0.002"),
    Race("Borehole, 2,881 rows", "borehole", "model.k=1.2;model.k_2=2.6", least_squares.borehole, "k_2", "0.03 600"),
    Race("Wall, 865 × 2", "wall", "model.k=0.7;model.alpha=5.5e-7", least_squares.wall, "alpha", "0.5 3000"),
    Race("Boiling curve, 20 nodes", "quench", BOILING, least_squares.quench, "outer_h.10"),
    Race("k(T), 3 nodes", "board", "model.k=points 20 0.04, 350 0.07, 680 0.1", least_squares.board, "k.2"),
]


def run_race(folder: str, race: Race, noise: str, target: float) -> Row:
    case, path, drives = f"tests/bench/cases/{race.case}.ini", Path(folder, "log.csv"), Path(folder, f"{race.case}.csv")
    rows = f"data.file={drives};" if drives.exists() else ""
    path.write_text(output(INVHEAT, "simulate", case, *sets(f"{rows}{race.truth};{noise}")), encoding="utf-8")
    ours, estimate, seconds = take_turns(
        folder, case, f"data.file={path}", lambda: race.peer(np.loadtxt(path, delimiter=",", skiprows=1)), 15 if race.slow else 3
    )
    mean, sd = (float(ours.summary[race.variable][column]) for column in ("mean", "sd"))
    if abs(estimate - mean) > 3 * sd + 0.01 * mean:
        raise RuntimeError(f"{race.what}: SciPy finds {estimate}, and we {mean} +- {sd}")
    return compare("The same, correlated noise" if noise else race.what, ours, "SciPy", seconds, target)


def races(folder: str) -> Iterator[Row]:
    write_drives(folder)
    for race in RACES:
        yield run_race(folder, race, "", 5 if race.slow else 1)
        if race.slow:
            yield run_race(folder, race, "noise.slow_sigma={};noise.slow_time={}".format(*race.slow.split()), 10)


def growth(folder: str) -> Iterator[Row]:
    for count, target in ((20, 3), (200, 5)):
        sensors = f"sensors.T1=;sensors.T2=;sensors.T=0.02 0.0103 0 to 0.02 0.0103 0.05 count {count}"
        offsets = fit(folder, BLOCK, f"{sensors};unknowns.offset=normal 0 0.1")
        yield compare(f"Offsets on {count} sensors", offsets, "without", fit(folder, BLOCK, sensors).seconds, target)
    plain = fit(folder, HISTORY).seconds
    yield compare("Flux history, alpha unknown", fit(folder, HISTORY, "unknowns.alpha=normal model 5%"), "known", plain, 30)
    nodes = fit(folder, HISTORY, "unknowns.flux.nodes=400")
    gibbs = fit(folder, HISTORY, "unknowns.flux.nodes=400;sampler.method=gibbs", 1)
    yield compare("Flux history, 400 nodes", nodes, "`gibbs`", gibbs.seconds, 0.1)
    yield compare("Flux history, 2,000 nodes", fit(folder, HISTORY, "unknowns.flux.nodes=2000", 1), "400 nodes", nodes.seconds, 125)
    earlier = None
    for rows in (10**3, 10**4, 10**5, 249_999, 250_001, 10**6):
        longer = fit(folder, BLOCK, f"data.at=-5 to 60 count {rows}", 3)
        if earlier:
            what = f"Block, {rows:,} rows, {longer.megabytes:.0f} MB"
            row = compare(what, longer, f"{earlier[0]:,} rows", earlier[1], round(1.5 * rows / earlier[0], 1))
            row.met &= longer.megabytes < 1000
            yield row
        earlier = rows, longer.seconds


def nonlinear_growth(folder: str) -> Iterator[Row]:
    short, long = (fit(folder, "tests/bench/cases/long-flux.ini", f"data.at=0 to 162.5 count {rows}", 1) for rows in (6500, 65000))
    yield compare("Flux history with k(T), 60 nodes, 65,000 rows", long, "6,500 rows", short.seconds, 15)


def mirror(folder: str) -> Iterator[Row]:
    for rows in (131, 6501):
        case = f"data.at=-5 to 60 count {rows};model.heater=0.02 0.03 0 0.02067;sensors.T2=0.017 0.0103 0.015;unknowns.x.T2=uniform 0"
        seeds = [fit(folder, BLOCK, f"{case} 0.05", 1, seed) for seed in range(40)]
        found = statistics.mean(each.trusted and "2 modes" in each.errors for each in seeds)
        two, one = (fit(folder, BLOCK, f"{case} {place}") for place in (0.05, 0.025))
        yield compare(f"Mirror modes, {rows:,} rows", two, "one mode", one.seconds, 20)
        yield at_least("The same, both found with exit 0", f"{found * 40:.0f} seeds", "of 40", found, 0.95)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from races(folder)
        yield from growth(folder)
        yield from nonlinear_growth(folder)
        yield from mirror(folder)
