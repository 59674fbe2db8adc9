"""A random data logger: its rows, its noise and its resolution."""

from dataclasses import dataclass

import numpy as np
from conduction import Array


def quantised(readings: Array, resolution: float) -> Array:
    return np.asarray(resolution * np.round(readings / resolution)) if resolution else readings


@dataclass
class Logger:
    random: np.random.Generator

    def between(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def normal(self, mean: float, sd: float) -> float:
        return float(self.random.normal(mean, sd))

    def times(self, first: float, last: float) -> Array:
        """From 30 to 20,000 rows. One log in three has uneven steps."""
        steps = np.ones(round(self.between(30, 20000)) - 1)
        if self.random.random() < 1 / 3:
            steps = self.random.uniform(0.3, 1.7, steps.size)
        return np.asarray(first + (last - first) * np.append(0, np.cumsum(steps)) / steps.sum())

    def noise(self, signal: Array) -> tuple[float, float]:
        """An sd from 0.03 to 3 % of the signal's range, and in one log of three a resolution of about that size."""
        sd = float(np.ptp(signal)) * self.between(3e-4, 3e-2)
        return sd, sd * self.between(0.5, 2) * (self.random.random() < 1 / 3)

    def record(self, signal: Array, sd: float, resolution: float) -> Array:
        return quantised(signal + self.random.normal(0, sd, signal.shape), resolution)
