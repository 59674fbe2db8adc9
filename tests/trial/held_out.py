"""Further kinds of fault, which the error model was designed without. Do not tune on them.

As in faults.py, the ranges of their sizes are assumptions that were set before any fit was seen.
"""

import numpy as np
from conduction import Array
from experiment import Experiment
from faults import Fault, RealFault, progress, signal_range
from scipy.signal import butter, sosfilt


class BentCalibration(RealFault):
    """The fitted sensors are right at their first reading, and their error grows as the square: to 1 to 4 % of the signal."""

    name = "bent-calibration"

    def sensing(self, experiment: Experiment) -> None:
        self.size, signal = self.either_way(0.01, 0.04), signal_range(experiment)
        for values in experiment.sensors.values():
            values += self.size * (values - values[0]) ** 2 / signal


class Jump(RealFault):
    """One sensor is knocked, in the middle three fifths of the log, and from then on is off by 0.5 to 3 % of the signal."""

    name = "jump"

    def sensing(self, experiment: Experiment) -> None:
        self.size = self.either_way(0.005, 0.03)
        jump = self.size * signal_range(experiment) * (progress(experiment) > self.draw.random.uniform(0.2, 0.8))
        experiment.sensors[self.draw.random.choice(list(experiment.sensors))] += jump


class Cycle(RealFault):
    """A thermostat, the day or the mains adds 2 to 12 waves to the fitted sensors, with an amplitude of 0.3 to 2 % of the signal."""

    name = "cycle"

    def sensing(self, experiment: Experiment) -> None:
        self.size = self.draw.between(0.003, 0.02)
        phase = 2 * np.pi * (self.draw.between(2, 12) * progress(experiment) + self.draw.random.random())
        wave = self.size * signal_range(experiment) * np.sin(phase)
        for values in experiment.sensors.values():
            values += wave


class Pickup(RealFault):
    """The heater leaks into the readings, by 1 to 5 % of the signal, while it is on. A flash's glow fades in 1 to 5 % of the log."""

    name, starters = "pickup", ("flash", "needle", "rod")

    def sensing(self, experiment: Experiment) -> None:
        self.size, since = self.either_way(0.01, 0.05), np.maximum(experiment.grid, 0)
        if "power" in experiment.given:
            shape = 1.0 * (since <= experiment.given["duration"])
        else:
            self.size = abs(self.size)
            shape = np.exp(-since / (np.ptp(experiment.times) * self.draw.between(0.01, 0.05)))
        leak = self.size * signal_range(experiment) * shape * (since > 0)
        for values in experiment.sensors.values():
            values += leak


class Filter(RealFault):
    """The sensors' noise keeps its sd, but is that of a Butterworth filter of order 2 to 4, with a white 1 to 30 % of it left.

    The size is the cut-off's period, of 6 to 100 rows, and at most a twentieth of the log's. The signal is left as it was.
    """

    name = "filter"

    def noise(self, white: Array) -> Array:
        self.size = max(3, min(self.draw.between(6, 100), len(white) / 20))
        sections = butter(self.draw.random.integers(2, 5), 2 / self.size, output="sos")
        earlier, floor = self.draw.random.normal(0, white.std(), (2, *white.shape))
        smooth = sosfilt(sections, np.vstack((earlier, white)), axis=0)[len(white) :]
        return np.asarray(smooth * np.sqrt(self.size / 2) + self.draw.between(0.01, 0.3) * floor)


HELD_OUT: tuple[type[Fault], ...] = (BentCalibration, Jump, Cycle, Pickup, Filter)
