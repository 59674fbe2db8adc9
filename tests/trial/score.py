"""How one fit of the trial of faults did, from its results and from what it printed."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from faulty_log import Facts

# Beside status 3, an alarm is a named fault, or a warning about the model or its residuals.
ALARM = re.compile(r"^Found: .*|warning: .*(?:residuals|discrepancy|disagree|the model (?:misses|lacks|does not)).*", re.MULTILINE)


@dataclass
class Outcome:
    starter: str
    fault: str
    run: int
    size: float
    rows: int
    noise: float
    seconds: float  # infinite if it was stopped
    status: int
    alarm: bool = False
    # For a function, z is that of its worst node, and the error and sd are rms over its nodes, in % of its greatest value.
    z: float = np.nan
    error_percent: float = np.nan
    sd_percent: float = np.nan
    values: int = 0  # 1, or a function's nodes within the range that was reached; 0 without an answer
    held: int = 0  # how many of their 95 % intervals hold the truth
    said: str = ""  # the lines that count as an alarm

    @property
    def answered(self) -> bool:
        return self.status in (0, 3)


def wanted_rows(results: Path, facts: Facts) -> list[tuple[dict[str, str], float]]:
    """Rows of unknowns.csv, each with its truth. A function's nodes are wherever the fit put them."""
    with (results / "unknowns.csv").open(encoding="utf-8") as file:
        rows = {row["variable"]: row for row in csv.DictReader(file)}
    if not facts.curve:
        return [(rows[facts.variable], facts.truth)]
    points, truths = facts.curve
    function, rounding = facts.variable.partition(".")[0], 1e-6 * (points[-1] - points[0])
    nodes = [(row, float(row["at"])) for name, row in rows.items() if re.fullmatch(rf"{function}\.\d+", name)]
    return [(row, float(np.interp(at, points, truths))) for row, at in nodes if points[0] - rounding <= at <= points[-1] + rounding]


def score(outcome: Outcome, results: Path, printed: str, facts: Facts) -> None:
    outcome.said = " / ".join(ALARM.findall(printed))
    outcome.alarm = outcome.status == 3 or bool(outcome.said)
    rows = wanted_rows(results, facts)
    truth = np.array([value for _, value in rows])
    mean, sd, low, high = (np.array([float(row[column]) for row, _ in rows]) for column in ("mean", "sd", "q2.5", "q97.5"))
    error, scale = mean - truth, max(facts.curve[1]) if facts.curve else facts.truth
    outcome.z = float(max(error / sd, key=abs))
    outcome.error_percent = float(100 * (np.sqrt(np.mean(error**2)) if facts.curve else error[0]) / scale)
    outcome.sd_percent = float(100 * np.sqrt(np.mean(sd**2)) / scale)
    outcome.values, outcome.held = len(rows), int(np.sum((low <= truth) & (truth <= high)))
