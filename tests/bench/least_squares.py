"""What a lab would write instead: SciPy's least_squares on a vectorised solver, with the linear
unknowns projected out. Each function takes a log's table, and returns the first unknown's estimate."""

from collections.abc import Callable

import numpy as np
from layers import BOILING, Body, heater
from numpy.typing import NDArray
from scipy.linalg import eigh_tridiagonal
from scipy.optimize import least_squares
from scipy.signal import lfilter

Array = NDArray[np.float64]

ROD_DEPTHS = np.linspace(0.03, 0.25, 6)


def estimate(residuals: Callable[..., Array], *start: float, step: float | None = None) -> Array:
    """In the unknowns' logarithms. A solver that adapts its steps needs longer differences, and a looser end."""
    found = least_squares(lambda logs: residuals(*np.exp(logs)).ravel(), np.log(start), diff_step=step, ftol=step or 1e-8)
    return np.exp(found.x)


def rod(log: Array) -> float:
    """Fifty cosines, each a recursive filter. The start, the offsets and 1 / k are projected out."""
    times, centred = log[:, 0], log[:, 1:] - log[:, 1:].mean(axis=0)
    heated = (times[:-1] + times[1] / 2) % 170 < 85
    flux, waves = 6e4 * np.concatenate(([0], heated)), np.arange(50) * np.pi / 0.3
    shapes = np.where(waves > 0, 2, 1) / 0.3 * np.cos(np.outer(ROD_DEPTHS, waves))

    def residuals(alpha: float, loss: float) -> Array:
        """`loss` is h / k."""
        squares = waves**2 + loss * 4 / 0.013
        modes = [lfilter([1 - decay], [1, -decay], flux) for decay in np.exp(-alpha * squares * times[1])]
        rise = ((shapes / squares) @ np.array(modes)).T
        rise -= rise.mean(axis=0)
        return centred - rise * (np.vdot(rise, centred) / np.vdot(rise, rise))

    return float(estimate(residuals, 8e-5, 5 / 300)[0])


def flash(log: Array) -> float:
    """A slab that loses heat on both faces, under a square pulse. Gain and baseline are projected out."""
    times, centred, orders = log[:, 0], log[:, 1] - log[:, 1].mean(), np.arange(30) * np.pi

    def residuals(alpha: float, biot: float) -> Array:
        roots = orders + min(1, np.sqrt(2 * biot))
        for _ in range(6):
            roots += (orders + 2 * np.arctan2(biot, roots) - roots) / (1 + 2 * biot / (roots**2 + biot**2))
        phases, rates = np.arctan2(biot, roots), alpha * (roots / 0.002) ** 2
        weights = np.cos(phases) * np.cos(roots - phases) / (0.5 + biot / (roots**2 + biot**2)) / rates
        since = np.maximum(0, times - [[0.0018], [0]])
        rise = np.subtract(*(np.exp(-since[:, :, None] * rates) @ weights))
        rise -= rise.mean()
        return centred - rise * (rise @ centred / (rise @ rise))

    return float(estimate(residuals, 3e-5, 0.01)[0])


def modes_of(links: Array, capacities: Array, ends: tuple[float, float]) -> tuple[Array, Array]:
    """Of finite volumes, whose first and last have these conductances to the outside."""
    own, roots = np.convolve(links, [1, 1]), np.sqrt(capacities)
    own[[0, -1]] += ends
    rates, shapes = eigh_tridiagonal(own / capacities, -links / (roots[1:] * roots[:-1]))
    return rates, shapes / roots[:, None]


def borehole(log: Array) -> float:
    """Fifty finite volumes, under the logged power. The start is projected out."""
    step, centred, power = log[1, 0], log[:, 1] - log[:, 1].mean(), log[:, 2]
    radii = np.concatenate((np.geomspace(0.02, 0.06, 13), np.geomspace(0.06, 3, 38)[1:]))
    grout = radii[1:] <= 0.06
    capacities = np.convolve(np.where(grout, 3.5e6, 2.4e6) * np.diff(radii**2) / 4, [1, 1])

    def residuals(k: float, k_grout: float) -> Array:
        rates, shapes = modes_of(np.where(grout, k_grout, k) / np.diff(np.log(radii)), capacities, (0, 1))
        decays = np.exp(-rates * step)
        gains = 0.02 * shapes[0] ** 2 * (1 - decays) / rates
        rise = sum(lfilter([0, gain], [1, -decay], power) for gain, decay in zip(gains, decays))
        return centred - (rise - np.mean(rise))

    return float(estimate(residuals, 2, 1)[0])


def wall(log: Array) -> float:
    """Fifty finite volumes between the logged temperatures, from a steady start; k is projected out."""
    step, fluxes, faces = log[1, 0], log[:, 1:3], log[:, 3:5]
    widths = np.diff(0.15 * (1 - np.cos(np.linspace(0, np.pi, 51))))
    ends = (2 / widths[0], 2 / widths[-1])
    rates, shapes = modes_of(2 / (widths[1:] + widths[:-1]), widths, ends)
    couplings = shapes[[0, -1]] * np.array(ends)[:, None]
    drives = (faces - faces[0]) @ couplings / rates

    def residuals(alpha: float) -> Array:
        z = alpha * rates * step
        levels = -np.expm1(-z) / z
        modes = [lfilter([1 - level, level - decay], [1, -decay], drive) for level, decay, drive in zip(levels, np.exp(-z), drives.T)]
        per_k = ((faces - faces[0]) * ends - (couplings @ np.array(modes)).T) * [1, -1] + (faces[0, 0] - faces[0, 1]) / 0.3
        return fluxes - per_k * (np.vdot(per_k, fluxes) / np.vdot(per_k, per_k))

    return float(estimate(residuals, 4e-7)[0])


def quench(log: Array) -> float:
    """Twenty nodes of h(T) with a fixed smoothness penalty, by BDF. Returns the tenth."""
    nodes = np.linspace(BOILING[0, 0], BOILING[0, -1], 20)

    def residuals(*values: float) -> Array:
        def bath(_: float, t: float) -> tuple[float, float]:
            h, above = np.interp((t, t + 1e-3), nodes, values)
            return h * (50 - t), (above - h) * 1e3 * (50 - t) - h

        body = Body(0.00625, 1, -1, (14.5, 0.016, 0), (3.7e6, 1800), (lambda *_: (0, 0), bath), 850.0, [0, 0.005])
        misses = (body.solve(log[:, 0], 24, 1e-5) - log[:, 1:]) / 0.5
        return np.concatenate((misses.ravel(), 4 * np.diff(np.log(values), 2)))

    return float(estimate(residuals, *[1000.0] * 20, step=1e-3)[9])


def board(log: Array) -> float:
    """A parabola of k(T) through three nodes, by BDF. Returns the middle one."""

    def residuals(*values: float) -> Array:
        k = tuple(np.polyfit([20, 350, 680], values, 2)[::-1])
        body = Body(0.025, 0, 1.5, k, (2.2e5, 120), (heater, lambda _, t: (8 * (20 - t), -8)), 20.0, [0.005, 0.01, 0.02])
        return body.solve(log[:, 0], 24, 1e-5) - log[:, 1:]

    return float(estimate(residuals, 0.1, 0.1, 0.1, step=1e-3)[1])
