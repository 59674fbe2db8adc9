"""What sets one experiment apart from its starter as printed, and the solves that put a physical fault into it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from conduction import Array, Body, History, solve_linear

OVERRUN = 0.04  # the share of a log's span by which a continuous truth outlasts it, for readings that are early


@dataclass
class Variant:
    freed: str = ""  # the commented unknown that is switched on
    continuous: bool = False  # the truth is solved between the rows too, and is smooth between rows and between nodes
    misplacement: float = 0  # of one sensor, in m
    heater_mass: float = 0  # as a share of the heat capacity that it warms
    loss: float = 0  # the share of the heat that goes astray, at the warmest
    variation: float = 0  # of the wanted property over the temperatures read, as a share of its value at their mean

    def grid(self, times: Array, steps: int = 4000) -> Array:
        """The times to solve at. They include the rows."""
        if not self.continuous:
            return times
        parts = -(-steps // (times.size - 1))
        between = np.interp(np.arange((times.size - 1) * parts + 1) / parts, np.arange(times.size), times)
        return np.concatenate((between, times[-1] + np.ptp(times) * np.linspace(0, OVERRUN, round(OVERRUN * steps))[1:]))

    def misplaced(self, place: float) -> float:
        """A sensor that would leave the body is moved the other way."""
        return place + (self.misplacement if place + self.misplacement > 0 else -self.misplacement)

    def add_heater_mass(self, body: Body, place: float, warmed: float) -> None:
        body.capacity += self.heater_mass * warmed * np.outer(body.at(place), body.at(place))

    def add_loss(self, body: Body, place: float, times: Array, heater: tuple[Array, History]) -> None:
        """A conductance from that place to the starting temperature, sized on the rise without it."""
        if self.loss:
            warmest = np.max(solve_linear(body, times, [heater])[0] @ body.at(place))
            power = heater[0].sum() * heater[1].values.max()
            body.stiffness += self.loss * power / warmest * np.outer(body.at(place), body.at(place))

    def solve(
        self,
        body: Body,
        times: Array,
        grid: Array,
        thermometers: Sequence[float],
        loads: Sequence[tuple[Array, History]] = (),
        faces: Sequence[tuple[int, History]] = (),
        initial: Array | None = None,
    ) -> tuple[Array, Array]:
        """As solve_linear. The last layer's k is its own at the mean that the thermometers read at `times`, and linear in T.

        With k (1 + b (T - mean)), the flux gains the term -k grad(b (T - mean)^2 / 2), which is iterated as a load.
        """
        nodes, fluxes = solve_linear(body, grid, loads, faces, initial)
        if not self.variation:
            return nodes, fluxes
        weights, rows = np.array([body.at(place) for place in thermometers]).T, np.searchsorted(grid, times)
        conductance = body.conductance(body.owners[-1])
        for _ in range(50):
            read, before = nodes[rows] @ weights, nodes
            excess = self.variation / np.ptp(read) * (nodes - read.mean()) ** 2 / 2
            nodes, fluxes = solve_linear(body, grid, loads, faces, initial, -excess @ conductance)
            if np.abs(nodes - before).max() < 1e-5 * np.ptp(read):
                return nodes, fluxes
        raise RuntimeError("the iteration for k(T) did not converge")
