"""One-dimensional conduction by high-order finite elements, which share no code with invheat's solvers.

With the weight r^m for a plane (m = 0), a cylinder (1) or a sphere (2), the weak form is M T' + K T = f(t).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.interpolate import interp1d
from scipy.linalg import eigh

Array = NDArray[np.float64]
Function = Callable[[Array], Array]

DEGREE = 5
NODES = -np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)
GAUSS, WEIGHTS = legendre.leggauss(DEGREE + 3)
LAGRANGE = np.linalg.inv(legendre.legvander(NODES, DEGREE))


@dataclass
class Layer:
    thickness: float
    k: float
    rho_cp: float
    contact: float = 0  # the resistance to the layer before


def graded(thickness: float, finest: float) -> Array:
    """Edges whose spacing grows from both faces, where the steepest gradients are."""
    count = int(np.ceil(np.log(1 + 0.3 * thickness / finest) / np.log(1.6)))
    half = np.expm1(np.arange(count + 1) * np.log(1.6))
    half *= thickness / 2 / half[-1]
    return np.concatenate((half, thickness - half[-2::-1]))


class Body:
    """`quickest` is the shortest time that the mesh must resolve."""

    def __init__(self, layers: Sequence[Layer], quickest: float, m: int = 0, inner: float = 0) -> None:
        self.m = m
        self.elements: list[tuple[float, float, int]] = []  # its ends, and its first node
        owners, contacts = [], []
        node, start = 0, inner
        for index, layer in enumerate(layers):
            if layer.contact:
                contacts.append((node, start**m / layer.contact))
                node += 1
            finest = min(np.sqrt(layer.k / layer.rho_cp * quickest), start if m and start else np.inf)
            for low, high in pairwise(start + graded(layer.thickness, finest)):
                self.elements.append((low, high, node))
                owners.append(index)
                node += DEGREE
            start += layer.thickness
        self.size, self.inner, self.outer = node + 1, inner, start
        # A row for each quadrature point.
        self.values = np.zeros((len(owners) * GAUSS.size, self.size))
        self.slopes = np.zeros_like(self.values)
        self.volumes = np.zeros(len(self.values))
        self.places = np.zeros(self.size)
        for e, (low, high, first) in enumerate(self.elements):
            rows, own, half = slice(e * GAUSS.size, (e + 1) * GAUSS.size), slice(first, first + DEGREE + 1), (high - low) / 2
            self.values[rows, own] = legendre.legval(GAUSS, LAGRANGE).T
            self.slopes[rows, own] = legendre.legval(GAUSS, legendre.legder(LAGRANGE)).T / half
            self.volumes[rows] = WEIGHTS * half * (low + half * (1 + GAUSS)) ** m
            self.places[own] = low + half * (1 + NODES)
        self.owners = np.repeat(owners, GAUSS.size)
        self.capacity = self.mass(np.array([layer.rho_cp for layer in layers])[self.owners])
        self.conductivities = np.array([layer.k for layer in layers])[self.owners]
        self.stiffness = (self.slopes.T * (self.volumes * self.conductivities)) @ self.slopes
        for node, conductance in contacts:
            self.stiffness[node : node + 2, node : node + 2] += conductance * np.array([[1, -1], [-1, 1]])

    def mass(self, density: Array | float) -> Array:
        return np.asarray((self.values.T * (self.volumes * density)) @ self.values)

    def conductance(self, layer: int) -> Array:
        """The part of the stiffness that is conduction in that layer."""
        return np.asarray((self.slopes.T * (self.volumes * self.conductivities * (self.owners == layer))) @ self.slopes)

    def source(self, layer: int) -> Array:
        """The load of 1 W/m3 in that layer."""
        return np.asarray(self.values.T @ (self.volumes * (self.owners == layer)))

    def at(self, place: float) -> Array:
        """The weights of the nodes in the temperature there; on a plane's face, also the load of 1 W/m2."""
        low, high, first = next((e for e in self.elements if place <= e[1]), self.elements[-1])
        row = np.zeros(self.size)
        row[first : first + DEGREE + 1] = legendre.legval(2 * (place - low) / (high - low) - 1, LAGRANGE)
        return row


@dataclass
class History:
    """Values at knots in time, joined by straight lines or held until the next."""

    knots: Array
    values: Array
    held: bool = False

    def ends(self, grid: Array) -> tuple[Array, Array]:
        """At the start and at the end of each interval of a grid that has all the knots."""
        if self.held:
            level = self.values[np.searchsorted(self.knots, grid[:-1], "right") - 1]
            return level, level
        joined = np.interp(grid, self.knots, self.values)
        return joined[:-1], joined[1:]


def pulse(height: float, duration: float) -> History:
    return History(np.array([0, duration]), np.array([height, 0]), held=True)


def solve_linear(
    body: Body,
    times: Array,
    loads: Sequence[tuple[Array, History]] = (),
    faces: Sequence[tuple[int, History]] = (),
    initial: Array | None = None,
    nodal_loads: Array | None = None,
) -> tuple[Array, Array]:
    """The nodes' temperatures at each time, and the heat flux into each held face's node. Exact in time.

    `nodal_loads` has a row for each time, and they are joined by straight lines.
    """
    histories = [history for _, history in (*loads, *faces)]
    grid = np.unique(np.clip(np.concatenate((times, [0], *(h.knots for h in histories))), 0, times[-1]))
    steps, held = np.diff(grid), [node for node, _ in faces]
    free = np.setdiff1d(np.arange(body.size), held)
    rates, modes = eigh(body.stiffness[np.ix_(free, free)], body.capacity[np.ix_(free, free)])
    first, last = np.zeros((2, steps.size, rates.size))
    for load, history in loads:
        for forcing, values in zip((first, last), history.ends(grid)):
            forcing += np.outer(values, load[free] @ modes)
    further = np.zeros((1, body.size)) if nodal_loads is None else interp1d(times, nodal_loads, axis=0)(grid)
    if nodal_loads is not None:
        modal = further[:, free] @ modes
        first += modal[:-1]
        last += modal[1:]
    start = np.zeros(body.size) if initial is None else initial
    nodes, changes = np.tile(start, (grid.size, 1)), np.zeros((grid.size, body.size))
    for node, history in faces:
        before, nodes[1:, node] = history.ends(grid)
        changes[1:, node] = (nodes[1:, node] - before) / steps
        for forcing, values in ((first, before), (last, nodes[1:, node])):
            forcing -= np.outer(values, body.stiffness[node, free] @ modes)
            forcing -= np.outer(changes[1:, node], body.capacity[node, free] @ modes)
    # Each amplitude obeys a' = f - rate a, and f is a straight line over a step.
    z = np.outer(steps, rates)
    safe = np.maximum(z, 1e-4)
    level = np.where(z < 1e-4, 1 - z / 2 + z**2 / 6, -np.expm1(-safe) / safe)
    ramp = np.where(z < 1e-4, 0.5 - z / 6 + z**2 / 24, (1 - level) / safe)
    decays, gains = np.exp(-z), steps[:, None] * (level * first + ramp * (last - first))
    amplitudes = np.empty((grid.size, rates.size))
    amplitudes[0] = modes.T @ body.capacity[np.ix_(free, free)] @ start[free]
    for i in range(steps.size):
        amplitudes[i + 1] = decays[i] * amplitudes[i] + gains[i]
    nodes[:, free] = amplitudes @ modes.T
    changes[1:, free] = (last - rates * amplitudes[1:]) @ modes.T
    rows = np.searchsorted(grid, times)
    return nodes[rows], (changes @ body.capacity[:, held] + nodes @ body.stiffness[:, held] - further[:, held])[rows]


def solve_nonlinear(
    body: Body,
    times: Array,
    start: float,
    properties: tuple[Function, Function],
    gains: tuple[Function, Function],
    places: Sequence[float],
    lag: float = 0,
) -> Array:
    """Sensors of that lag in a body of one layer. Its k and rho_cp, and each face's gain in W/m2, depend on T."""
    k, rho_cp = properties
    sensors = np.array([body.at(place) for place in places])

    def rates(_: float, state: Array) -> Array:
        nodes = state[: body.size]
        local = body.values @ nodes
        load = -body.slopes.T @ (body.volumes * k(local) * (body.slopes @ nodes))
        load[:1] += body.inner**body.m * gains[0](nodes[:1])
        load[-1:] += body.outer**body.m * gains[1](nodes[-1:])
        behind = (sensors @ nodes - state[body.size :]) / lag if lag else []
        return np.concatenate((np.linalg.solve(body.mass(rho_cp(local)), load), behind))

    state = np.full(body.size + (len(places) if lag else 0), start)
    found = solve_ivp(rates, (0, times[-1]), state, "BDF", dense_output=True, rtol=1e-8, atol=1e-6)
    if not found.success:
        raise RuntimeError(found.message)
    states = found.sol(np.maximum(times, 0))
    return np.asarray((states[body.size :] if lag else sensors @ states).T)
