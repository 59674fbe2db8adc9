"""The peer of the heat-sink solver: the same explicit scheme in vectorised NumPy."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

NODES, DT, STEPS_PER_READING, READINGS = 41, 0.2, 150, 10
LENGTH, HALF_WIDTH, THICKNESS, RADIUS = 0.04, 0.02, 0.001, 225e-6
K, RHO_CP, CAPACITY_RATE = 0.158, 1.565e6, 4.187e6 * 8.333333e-9
FLUX, AMBIENT, INITIAL = 500.0, 20.0, 50.0


def solve(h_i: float = 750.0, h_e: float = 15.0) -> Array:
    """The readings of case 1A from 30 to 300 s: a row for each time, the sensors along y and then along x."""
    dx, dy = LENGTH / (NODES - 1), HALF_WIDTH / (NODES - 1)
    along, across = K * DT / (RHO_CP * dx**2), K * DT / (RHO_CP * dy**2)
    centre = 1 - 2 * along - 2 * across - h_e * DT / (RHO_CP * THICKNESS)
    source = FLUX * DT / (RHO_CP * THICKNESS)
    wall = 2 * dy * np.pi * RADIUS / THICKNESS * h_i / K

    # The fluid's recurrence as one matrix, so that no Python loop runs along x.
    r_up = 2 * np.pi * RADIUS * h_i * dx / CAPACITY_RATE
    lag = np.subtract.outer(np.arange(NODES), np.arange(NODES))
    fluid = np.tril(r_up / (1 + r_up) ** (np.abs(lag) + 1.0))
    fluid[:, 0] = 0
    wall_loss = wall * (np.eye(NODES) - fluid)

    t = np.full((NODES + 2, NODES + 2), INITIAL - AMBIENT)
    plate = t[1:-1, 1:-1]
    readings = np.empty((READINGS, 2 * NODES))
    for reading in readings:
        for _ in range(STEPS_PER_READING):
            t[0, 1:-1] = plate[1] - wall_loss @ plate[0]
            t[-1, 1:-1] = plate[-2] - 2 * dy * h_e / K * plate[-1]
            t[1:-1, 0] = plate[:, 1] - 2 * dx * h_e / K * plate[:, 0]
            t[1:-1, -1] = plate[:, -2] - 2 * dx * h_e / K * plate[:, -1]
            plate[:] = (
                centre * plate
                + along * (t[1:-1, :-2] + t[1:-1, 2:])
                + across * (t[:-2, 1:-1] + t[2:, 1:-1])
                + source
            )
        reading[:] = AMBIENT + np.concatenate((plate[:, NODES // 2], plate[1]))
    return readings
