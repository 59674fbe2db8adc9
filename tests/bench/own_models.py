"""The solves and the time that a user's own model costs, beside SciPy's least_squares and emcee on the same function."""

import csv
import io
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import emcee
import numpy as np
from measure import BUILD, INVHEAT, Row, at_least, at_most, duration, output
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import erfc

Array = NDArray[np.float64]
Model = Callable[[Array], Array]  # of the logarithms of the unknowns

CALCULIX = Path("data/examples/calculix").resolve()
SIGMA = 0.1


@dataclass
class Cost:
    solves: float
    seconds: float

    def __str__(self) -> str:
        return f"{self.solves:,.0f} solves, {duration(self.seconds)}"


def by_least_squares(model: Model, data: Array, start: Array) -> tuple[Cost, Array, Array]:
    """Also the estimate and its covariance. The steps of its differences are wide enough for seven printed digits."""
    calls, began = [0], time.perf_counter()

    def residuals(x: Array) -> Array:
        calls[0] += 1
        return (model(x) - data).ravel() / SIGMA

    found = least_squares(residuals, start, diff_step=1e-4, xtol=1e-5, ftol=1e-6)
    return Cost(calls[0], time.perf_counter() - began), found.x, np.linalg.inv(found.jac.T @ found.jac)


def by_emcee(model: Model, data: Array, centre: Array, covariance: Array, effective: float) -> Cost:
    """For that many effective draws. It starts in the posterior, and is charged no warm-up."""
    walkers, steps = 16, 3000
    np.random.seed(1)
    sampler = emcee.EnsembleSampler(walkers, len(centre), lambda x: -0.5 * np.sum(((model(x) - data) / SIGMA) ** 2))
    began = time.perf_counter()
    sampler.run_mcmc(np.random.multivariate_normal(centre, covariance, walkers), steps)
    solves = effective * sampler.get_autocorr_time().max()
    return Cost(solves, (time.perf_counter() - began) * solves / (walkers * steps))


def compared(what: str, ours: Cost, squares: Cost, ensemble: Cost) -> Iterator[Row]:
    yield at_most(what, str(ours), f"least_squares {squares}", ours.solves / squares.solves, 5)
    yield at_least("The same", str(ours), f"emcee {ensemble}", ensemble.solves / ours.solves, 100)


def check_agreement(means: Array, centre: Array, covariance: Array) -> None:
    if np.any(np.abs(np.log(means) - centre) > 0.3 * np.sqrt(np.diag(covariance))):
        raise RuntimeError(f"we find {means}, and least_squares {np.exp(centre)}")


def python_function(folder: Path) -> Iterator[Row]:
    """A half-space whose face meets a fluid at 100 C, with sensors at three depths (Carslaw and Jaeger, 2.7)."""
    shutil.copytree("python/invheat", folder / "invheat")
    shutil.copy(BUILD / "libinvheat.so.0", folder / "invheat")
    sys.path.insert(0, str(folder))
    import invheat

    times, depths, calls = np.linspace(2, 400, 200)[:, None], np.array([0.002, 0.005, 0.01]), [0]

    def half_space(alpha: float, biot: float) -> Array:
        calls[0] += 1
        reach = np.sqrt(alpha * times)
        with np.errstate(all="ignore"):
            rise = erfc(depths / reach / 2) - np.exp(biot * depths + (biot * reach) ** 2) * erfc(depths / reach / 2 + biot * reach)
        return np.asarray(20 + 80 * rise)

    data = half_space(5e-7, 60) + np.random.default_rng(1).normal(0, SIGMA, (200, 3))
    calls[0], began = 0, time.perf_counter()
    fit = invheat.fit(half_space, data, {"noise.sigma": SIGMA, "noise.model": "white"},
                      unknowns={"alpha": invheat.Unknown(1e-6, "loguniform 1e-8 1e-4"), "biot": invheat.Unknown(20, "loguniform 1 1e3")})
    ours = Cost(calls[0], time.perf_counter() - began)
    squares, centre, covariance = by_least_squares(lambda x: half_space(*np.exp(x)), data, np.log([1e-6, 20]))
    check_agreement(np.array([fit.estimates[name].mean for name in ("alpha", "biot")]), centre, covariance)
    effective = min(estimate.ess_bulk for estimate in fit.estimates.values())
    yield from compared("A Python function of 2 unknowns", ours, squares,
                        by_emcee(lambda x: half_space(*np.exp(x)), data, centre, covariance, effective))


def calculix(folder: Path) -> Iterator[Row]:
    case, solver = str(CALCULIX / "bracket.ini"), str(CALCULIX / "solve.sh")
    fixed = re.findall(r"^(?!name|k |h )(\w+ = \S+)", Path(case).read_text().split("[sensors]")[0], re.MULTILINE)

    def bracket(x: Array) -> Array:
        (folder / "inputs.txt").write_text("\n".join([*fixed, f"k = {np.exp(x[0]):.10g}", f"h = {np.exp(x[1]):.10g}", ""]))
        subprocess.run((solver, "inputs.txt", "outputs.csv"), cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return np.loadtxt(folder / "outputs.csv", delimiter=",", skiprows=1)[:, 1:]

    log = output(INVHEAT, "simulate", case, "--solver", solver, "--solves", str(folder / "truth"))
    (folder / "run.csv").write_text(log)
    data = np.loadtxt([line for line in io.StringIO(log) if line[0].isdigit()], delimiter=",")[:, 1:]
    began = time.perf_counter()
    printed = output(INVHEAT, "fit", case, "--solver", solver, "--solves", str(folder / "solves"), "--data", str(folder / "run.csv"),
                     "--threads", "1", "--no-plots", "--out", str(folder / "fit"),
                     *(f"--set={setting}" for setting in ("model.k=15", "model.h=5", "noise.model=white", "unknowns.sigma=")))
    ours = Cost(int(re.findall(r"solver ran (\d+)", printed)[0]), time.perf_counter() - began)
    with open(folder / "fit/summary.csv", encoding="utf-8") as file:
        summary = [row for row in csv.DictReader(file) if row["variable"] in ("k", "h")]
    squares, centre, covariance = by_least_squares(bracket, data, np.log([15.0, 5.0]))
    check_agreement(np.array([float(row["mean"]) for row in summary]), centre, covariance)
    # Running emcee on CalculiX would take days. Over this narrow posterior the readings are straight in the unknowns.
    base = bracket(centre)
    slopes = np.stack([(bracket(centre + step) - base) / 0.003 for step in 0.003 * np.eye(2)], axis=-1)
    effective = min(float(row["ess_bulk"]) for row in summary)
    count = by_emcee(lambda x: base + slopes @ (x - centre), data, centre, covariance, effective).solves
    yield from compared("The CalculiX bracket, 2 unknowns", ours, squares, Cost(count, count * squares.seconds / squares.solves))


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from python_function(Path(folder))
        yield from calculix(Path(folder))
