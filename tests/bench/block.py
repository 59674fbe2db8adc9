"""The block against the thesis's Eq. 3.18 in NumPy, and against the length of its own log."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from measure import Row, at_least, at_most, duration, median_time, readings, timer
from numpy.typing import NDArray

Array = NDArray[np.float64]

CASE = "papers/thermal-properties/cases/steel.ini"
LENGTH, WIDTH, DEPTH, HEATED, K, ALPHA = 0.05, 0.0103, 0.05, 0.02067, 49.18, 1.19e-5
SENSORS = np.array([[0.02121, 0.02491], [0.01709, 0.04456]])


def factors(terms: int, size: float, places: Array, heated: float) -> tuple[Array, Array]:
    """One direction's decay rates, and its terms at each place; `heated` is 0 for the face itself."""
    waves = np.arange(terms) * np.pi / size
    source = heated * np.sinc(waves * heated / np.pi) if heated else np.cos(waves * size)
    weights = np.where(waves > 0, 2, 1) / size * source * np.cos(np.outer(places, waves))
    return ALPHA * waves**2, weights


def series(flux: Array, step: float, terms: tuple[int, int, int]) -> Array:
    """Eq. 3.18, with each mode's integral carried from one reading to the next."""
    rx, wx = factors(terms[0], LENGTH, SENSORS[:, 0], LENGTH)
    ry, wy = factors(terms[1], WIDTH, np.full(2, WIDTH), 0)
    rz, wz = factors(terms[2], DEPTH, SENSORS[:, 1], HEATED)
    rates = (rx[:, None, None] + ry[:, None] + rz).ravel()
    weights = np.einsum("si,sj,sl->sijl", wx, wy, wz).reshape(2, -1) * (ALPHA / K)
    decay = np.exp(-rates * step)
    gain = np.divide(1 - decay, rates, out=np.full_like(rates, step), where=rates > 0)
    modes, rises = np.zeros_like(rates), np.empty((len(flux), 2))
    for rise, level in zip(rises, flux):
        modes *= decay
        modes += level * gain
        rise[:] = weights @ modes
    return rises


def write_log(folder: str, times: Array, flux: Array) -> list[str]:
    path = Path(folder) / "log.csv"
    np.savetxt(path, np.column_stack((times, flux)), "%.12g", ",", header="t,q", comments="")
    return [f"data.file={path}", "model.flux=q", "model.flux_until=", "model.initial=0"]


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        times = np.arange(91) * 0.5
        flux = 15000 * np.sin(np.pi * (times + 0.25) / 45)
        settings = write_log(folder, times, flux)
        exact = readings(CASE, *(f"--set={setting}" for setting in settings))[1:]
        (ours,) = timer("solve", CASE, *settings)

        def close_enough(terms: tuple[int, int, int]) -> bool:
            return bool(np.abs(series(flux[:-1], 0.5, terms) - exact).max() <= 1e-3)

        cube = next((n, n, n) for n in range(2, 200) if close_enough((n, n, n)))
        peer = median_time(partial(series, flux[:-1], 0.5, cube), 7)
        yield at_least(
            "Block, the thesis's 90 readings",
            duration(ours),
            f"Eq. 3.18 in NumPy to 0.001 K, {cube[0]}³ terms, {duration(peer)}",
            peer / ours,
            100,
        )

        # The heater spans all of x, so a peer tuned to this one case can drop those terms.
        peer = median_time(partial(series, flux[:-1], 0.5, (1, *cube[1:])), 21)
        yield Row("The same", duration(ours), f"without the terms that vanish here, {duration(peer)}", peer / ours, "none", True)

        random = np.random.default_rng(1)
        seconds = []
        for count in (10**3, 10**5):
            uneven = np.cumsum(random.uniform(0.25, 0.75, count))
            seconds += timer("solve", CASE, *write_log(folder, uneven, random.normal(1e3, 1e2, count)))
        yield at_most(
            "Block, uneven log with a flux at every row",
            f"{duration(seconds[1])} for 1e5 readings",
            f"{duration(seconds[0])} for 1e3",
            seconds[1] / seconds[0],
            150,
        )
