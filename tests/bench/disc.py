"""The disc model against the same transforms in NumPy, and its starters' whole posteriors against SciPy's point estimates.

The peers invert on Talbot's contour at a few times and join those by a spline. Each takes the coarsest settings that meet 1e-4.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
from fits import compare, take_turns
from least_squares import estimate
from measure import INVHEAT, Row, at_least, duration, median_time, output, readings, timer
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.special import j0, j1

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]

FLASH, HOT_DISK = (f"data/examples/experiments/{name}.ini" for name in ("flash", "hot-disk"))
ACCURACY = 1e-4


def invert(transform: Callable[[Complex], Complex], times: Array, knots: int, nodes: int) -> Array:
    """With the contour of Trefethen, Weideman and Schmelzer (2006). The times are positive and ascend."""
    angles = np.pi * (2 * np.arange(nodes) + 1) / (2 * nodes)
    z = 2 * nodes * (0.5017 * angles / np.tan(0.6407 * angles) - 0.6122 + 0.2645j * angles)
    slopes = 0.5017 / np.tan(0.6407 * angles) - 0.5017 * 0.6407 * angles / np.sin(0.6407 * angles) ** 2 + 0.2645j
    logs = np.linspace(np.log(times[0]), np.log(times[-1]), knots)
    values = 2 * np.imag(transform(z / np.exp(logs)[:, None]) @ (np.exp(z) * slopes)) / np.exp(logs)
    return np.asarray(CubicSpline(logs, values)(np.log(times)))


def flash(times: Array, effort: tuple[int, int, int], alpha: float = 2e-6, h: float = 300) -> Array:
    """The pulse is short, so it is taken as an impulse at its middle."""
    modes, knots, nodes = effort
    thickness, radius, k = 0.002, 0.00635, 6
    biot = h * radius / k
    x = (np.arange(modes) + 0.25) * np.pi
    x += np.arctan(biot / x)
    x[0] = 2.405 * np.sqrt(biot / (biot + 2.892))
    for _ in range(3):
        x -= (x * j1(x) - biot * j0(x)) / (x * j0(x) + biot * j1(x))
    weights = 4 * biot * j1(x * 0.003 / radius) / ((x**2 + biot**2) * j0(x) * x * 0.003 / radius)

    def transform(s: Complex) -> Complex:
        g = np.sqrt(s[..., None] / alpha + (x / radius) ** 2)
        decay = np.exp(-g * thickness)
        return np.asarray(2 * k * g * decay / ((k * g + h) ** 2 - ((k * g - h) * decay) ** 2) @ weights)

    rises, warm = np.zeros_like(times), times > 0.015 * thickness**2 / alpha
    rises[warm] = 3e6 * thickness * invert(transform, times[warm] - 0.0003, knots, nodes)
    return rises


def hot_disk(times: Array, effort: tuple[int, int, int], k: float = 14, alpha: float = 14 / 3.9e6, resistance: float = 3) -> Array:
    """The Hankel integral is by the midpoint rule in u, where the wavenumber is 2 (u - tanh u) / radius."""
    count, knots, nodes = effort
    radius, rings, step = 0.006403, 16, 0.35
    u = step * (np.arange(count) + 0.5)
    waves, widths = 2 * (u - np.tanh(u)) / radius, 2 * np.tanh(u) ** 2 * step / radius
    edges = radius / rings * (np.arange(2 * rings) + 1.5) / 2
    signed = edges * (-1) ** np.arange(1, 2 * rings + 1)
    weights = (2 * j1(np.outer(waves, edges)) @ signed / (waves * (signed @ edges))) ** 2 * waves * widths / (2 * np.pi * k)

    def transform(s: Complex) -> Complex:
        own = resistance + (1 / np.sqrt(s[..., None] / alpha + waves**2)) @ weights
        return np.asarray(0.4 / (s * (50 * np.pi * radius**2 * s + 1 / own)))

    return invert(transform, times, knots, nodes)


def cheapest(peer: Callable[[Array, tuple[int, int, int]], Array], times: Array, exact: Array, counts: list[int]) -> tuple[int, int, int]:
    for effort in sorted(product(counts, (6, 8, 11, 16, 22, 32, 45), (4, 5, 6, 7)), key=np.prod):
        if np.abs(peer(times, effort) - exact).max() <= ACCURACY * exact.max():
            return effort
    raise RuntimeError("the peer does not agree with us")


def fit_flash(log: Array, effort: tuple[int, int, int]) -> float:
    """Gain and baseline are projected out."""
    centred = log[:, 1] - log[:, 1].mean()

    def residuals(alpha: float, h: float) -> Array:
        rise = flash(log[:, 0], effort, alpha, h)
        rise -= rise.mean()
        return centred - rise * (rise @ centred / (rise @ rise))

    return float(estimate(residuals, 1e-6, 100)[0])


def fit_hot_disk(log: Array, effort: tuple[int, int, int]) -> float:
    """Over the starter's window, with its time correction."""
    times, rises = log[log[:, 0] >= 0.5].T

    def residuals(k: float, alpha: float, resistance: float, earliness: float) -> Array:
        return hot_disk(times + 0.1 * np.log(earliness), effort, k, alpha, resistance) - rises

    return float(estimate(residuals, 7, 2e-6, 1, 1)[0])


def rows() -> Iterator[Row]:
    races = (
        ("A flash, 641 rows", FLASH, flash, [2, 3, 4, 6, 8, 12, 16, 24], fit_flash, "alpha"),
        ("A Hot Disk of 16 rings, 200 rows", HOT_DISK, hot_disk, [int(200 * 1.3**n) for n in range(14)], fit_hot_disk, "k"),
    )
    with tempfile.TemporaryDirectory() as folder:
        for what, case, peer, counts, point_estimate, variable in races:
            log = np.loadtxt(output(INVHEAT, "simulate", case).splitlines(), delimiter=",", skiprows=1)
            effort = cheapest(peer, log[:, 0], readings(case)[:, 0], counts)
            turns = [(*timer("solve", case), median_time(partial(peer, log[:, 0], effort), 301)) for _ in range(15)]
            ours, theirs = np.median(turns, axis=0)
            yield at_least(f"{what}: one solve", duration(ours), f"NumPy to 1e-4, {duration(theirs)}", theirs / ours, 20)
            whole, estimated, seconds = take_turns(folder, case, "", partial(point_estimate, log, effort), 15)
            found = whole.summary[variable]
            if abs(estimated - float(found["mean"])) > 4 * float(found["sd"]):
                raise RuntimeError(f"SciPy disagrees with us on {case}")
            yield compare("Its whole posterior", whole, "SciPy", seconds, 5)
