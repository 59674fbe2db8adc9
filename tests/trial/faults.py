"""Everyday faults that a fit is not told of. The ranges of their sizes are assumptions, set before any fit was seen.

A size is drawn uniformly in its logarithm, unless it counts rows. "The signal" is the range of the sensors' changes.
"""

import numpy as np
from conduction import Array
from experiment import Experiment
from logger import Logger
from variant import Variant

SCALARS = (
    "angstrom", "battery", "borehole", "borehole-grout", "cooling", "flash", "heat-pulse", "hot-disk", "needle", "rod", "soil", "wall",
)  # fmt: skip
LONGEST_DELAY = 0.03  # of a log's span


def lagged(times: Array, values: Array, lag: float) -> Array:
    """Through a first-order lag that starts settled. Exact for straight lines between the values."""
    steps = np.diff(times) / lag
    gains, behind = np.diff(values) * -np.expm1(-steps) / steps, [0.0]
    for decay, gain in zip(np.exp(-steps), gains):
        behind.append(decay * behind[-1] + gain)
    return np.asarray(values - np.array(behind))


def signal_range(experiment: Experiment) -> float:
    signal = experiment.signal()
    return float(np.ptp(signal - signal[0]))


def progress(experiment: Experiment) -> Array:
    """The grid's times, from 0 at the first row to 1 at the last."""
    return np.asarray((experiment.grid - experiment.times[0]) / np.ptp(experiment.times))


def response_time(experiment: Experiment) -> float:
    """A radian of its quickest wave, or else the time in which its first sensor makes half of its greatest change."""
    if experiment.period:
        return experiment.period / (2 * np.pi)
    first = next(iter(experiment.sensors.values()))
    change = np.abs(first - np.interp(0, experiment.grid, first))
    return float(experiment.grid[np.argmax((change > change.max() / 2) & (experiment.grid > 0))])


class Fault:
    """No fault. Each kind overrides the stage at which it acts: the physics, the sensors or the logger."""

    name = "none"
    starters: tuple[str, ...] = SCALARS
    repeats = 2  # times the trial's number of runs

    def __init__(self, draw: Logger) -> None:
        self.draw, self.size = draw, 0.0

    def either_way(self, low: float, high: float) -> float:
        return self.draw.between(low, high) * float(self.draw.random.choice((-1, 1)))

    def physics(self, variant: Variant) -> None:
        """Before the solve."""

    def sensing(self, experiment: Experiment) -> None:
        """Before the noise."""

    def noise(self, white: Array) -> Array:
        """What becomes of the sensors' white noise."""
        return white

    def logging(self, columns: Array) -> Array:
        """After the noise, and before the rounding. The driving columns are among them."""
        return columns


class SmoothFunction(Fault):
    """No fault but that the wanted function is not straight between its nodes."""

    name, starters = "functions", ("quench", "radiant", "surface-flux")


class RealFault(Fault):
    repeats = 1


class Start(RealFault):
    """The readings are late or early by 1 to 4 rows; the size is in s. Where temperatures drive, there is no start to miss."""

    name, starters = "start", ("borehole", "borehole-grout", "cooling", "flash", "heat-pulse", "hot-disk", "needle", "rod")

    def sensing(self, experiment: Experiment) -> None:
        share = self.draw.random.choice((-4, -3, -2, -1, 1, 2, 3, 4)) / (experiment.times.size - 1)
        self.size = float(np.clip(share, -LONGEST_DELAY, LONGEST_DELAY) * np.ptp(experiment.times))
        for values in experiment.sensors.values():
            values[:] = np.interp(experiment.grid - self.size, experiment.grid, values)


class Lag(RealFault):
    """The fitted sensors lag by 1/30 to 1/3 of the response time; the size is in s.

    No thermometer lags by a borehole's hours, and a Hot Disk's lag is in its model.
    """

    name, starters = "lag", ("angstrom", "battery", "cooling", "flash", "heat-pulse", "needle", "rod", "soil", "wall")

    def sensing(self, experiment: Experiment) -> None:
        self.size = response_time(experiment) * self.draw.between(1 / 30, 1 / 3)
        for values in experiment.sensors.values():
            values[:] = lagged(experiment.grid, values, self.size)


class Averaging(RealFault):
    """Every column, with its noise, is the mean of its last 2 to 10 rows, or of as many as there are yet."""

    name = "averaging"

    def logging(self, columns: Array) -> Array:
        count = min(int(self.draw.random.integers(2, 11)), 1 + round(2 * LONGEST_DELAY * len(columns)))
        self.size = count
        return np.array([columns[max(0, row + 1 - count) : row + 1].mean(axis=0) for row in range(len(columns))])


class Drift(RealFault):
    """The fitted sensors drift together, steadily, by 0.5 to 3 % of the signal over the log."""

    name = "drift"

    def sensing(self, experiment: Experiment) -> None:
        self.size = self.either_way(0.005, 0.03)
        drift = self.size * signal_range(experiment) * progress(experiment)
        for values in experiment.sensors.values():
            values += drift


class Place(RealFault):
    """One sensor is 0.5 mm from its stated place. In the other starters, that would change nothing."""

    name, starters = "place", ("angstrom", "rod")

    def physics(self, variant: Variant) -> None:
        self.size = variant.misplacement = self.either_way(5e-4, 5e-4)


class HeaterMass(RealFault):
    """3 to 30 % of the heat capacity of the rod's warmed length, or of the borehole's fluid. The needle's is in its model."""

    name, starters = "heater-mass", ("borehole-grout", "rod")

    def physics(self, variant: Variant) -> None:
        self.size = variant.heater_mass = self.draw.between(0.03, 0.3)


class Loss(RealFault):
    """1 to 10 % of the heat leaves by the heater's leads or pipes, or sideways in a wall. The other starters fit their losses."""

    name, starters = "loss", ("borehole", "borehole-grout", "needle", "rod", "wall")

    def physics(self, variant: Variant) -> None:
        self.size = variant.loss = self.draw.between(0.01, 0.1)


class VaryingProperty(RealFault):
    """k, or a cooling body's h, changes by 5 to 20 % over the temperatures read. The truth is its value at their mean.

    The ground never has a borehole fluid's temperature, and a series or a transform is linear, so those are left out.
    """

    name, starters = "k-of-T", ("angstrom", "battery", "cooling", "needle", "rod", "wall")

    def physics(self, variant: Variant) -> None:
        self.size = variant.variation = self.either_way(0.05, 0.2)


class Wander(RealFault):
    """All thermometers, driving ones too, share an error whose sd is 0.3 to 2 % of their signal.

    It is a random walk, or in half of the logs a process that forgets in 3 to 30 % of the log.
    """

    name = "wander"

    def sensing(self, experiment: Experiment) -> None:
        self.size, memory = self.draw.between(0.003, 0.02), self.draw.between(0.03, 0.3)
        steps = np.diff(progress(experiment), prepend=0)
        path = np.cumsum(self.draw.random.normal(0, np.sqrt(steps)))
        if self.draw.random.random() < 0.5:
            path -= lagged(progress(experiment), path, memory)
        at_rows = np.interp(experiment.times, experiment.grid, path)
        sensors = [values for name, values in experiment.sensors.items() if name != "q_in"]
        drives = [values for name, values in experiment.drives.items() if name not in ("power", "I", "V")]
        signal = signal_range(experiment) if sensors else max(float(np.ptp(values)) for values in drives)
        for columns, error in ((sensors, path), (drives, at_rows)):
            for values in columns:
                values += self.size * signal * error / at_rows.std()


FAULTS: tuple[type[Fault], ...] = (Fault, Start, Lag, Averaging, Drift, Place, HeaterMass, Loss, VaryingProperty, Wander, SmoothFunction)
