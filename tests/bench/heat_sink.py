"""The heat sink's solver and whole fits, against NumPy."""

import tempfile
from collections.abc import Iterator

import heat_sink_numpy
import numpy as np
from measure import INVHEAT, Row, at_least, duration, median_time, readings, timer, whole_process

CASES = "papers/heat-sink/cases"
INSTANTS = "data.at=30 to 300 step 30"  # those of the NumPy peer
PAPER_SOLVES = 40_000


def numpy_solve() -> float:
    return median_time(heat_sink_numpy.solve, 31)


def rows() -> Iterator[Row]:
    ours = readings(f"{CASES}/1a.ini", "--set", "model.dt=0.2", "--set", INSTANTS)
    np.testing.assert_allclose(heat_sink_numpy.solve(), ours, atol=1e-8)
    peer = numpy_solve()
    (solve,) = timer("solve", f"{CASES}/1a.ini", "model.dt=0.2", INSTANTS)
    yield at_least("Heat sink, one solve", duration(solve), f"NumPy {duration(peer)}", peer / solve, 40)
    for case, target in (("1a", 1000), ("3a", 500)):
        with tempfile.TemporaryDirectory() as out:
            seconds, megabytes = whole_process(
                9, INVHEAT, "fit", f"{CASES}/{case}.ini", "--threads", "2", "--out", out
            )
        row = at_least(
            f"Heat sink {case.upper()}, whole fit with plots",
            f"{duration(seconds)}, {megabytes:.0f} MB",
            f"40,000 NumPy solves, {duration(PAPER_SOLVES * peer)}",
            PAPER_SOLVES * peer / seconds,
            target,
        )
        row.met &= megabytes < 200
        yield row
