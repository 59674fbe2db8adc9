"""The trial of faults as Markdown tables. A share of fits is of all in its row, those without an answer included."""

from collections.abc import Callable, Iterable
from statistics import mean, median

import numpy as np
from faults import Fault, SmoothFunction
from score import Outcome

CPU_LIMIT = 20
Group = tuple[str, list[Outcome]]
Column = tuple[str, Callable[[list[Outcome]], str]]


def share(test: Callable[[Outcome], bool]) -> Callable[[list[Outcome]], str]:
    return lambda fits: f"{100 * sum(map(test, fits)) / len(fits):.1f}"


def typical(measure: Callable[[Outcome], float]) -> Callable[[list[Outcome]], str]:
    return lambda fits: f"{median([abs(measure(fit)) for fit in fits if fit.answered] or [np.nan]):.2f}"


def seconds(statistic: Callable[[Iterable[float]], float]) -> Callable[[list[Outcome]], str]:
    return lambda fits: f"{statistic(fit.seconds for fit in fits):.2f}".replace("inf", f"over {CPU_LIMIT}")


def nodes_held(fits: list[Outcome]) -> str:
    """The mean of the answered fits' shares, so that a function with many nodes counts no more than others."""
    return f"{100 * mean([fit.held / fit.values for fit in fits if fit.answered] or [np.nan]):.1f}"


COUNT: Column = ("fits", lambda fits: str(len(fits)))
SHARED: list[Column] = [
    ("exit 3 (%)", share(lambda fit: fit.status == 3)),
    ("alarm (%)", share(lambda fit: fit.alarm)),
    ("no answer", lambda fits: str(sum(not fit.answered for fit in fits))),
    ("median error (%)", typical(lambda fit: fit.error_percent)),
    ("median sd (%)", typical(lambda fit: fit.sd_percent)),
    ("median CPU (s)", seconds(median)),
    ("worst CPU (s)", seconds(max)),
]
OF_SCALARS: list[Column] = [
    COUNT,
    ("over 3 sd wrong, exit 0 (%)", share(lambda fit: fit.status == 0 and abs(fit.z) > 3)),
    ("holds the truth, exit 0 (%)", share(lambda fit: fit.status == 0 and fit.held == 1)),
    *SHARED,
]
OF_FUNCTIONS: list[Column] = [
    COUNT,
    ("nodes", lambda fits: str(sum(fit.values for fit in fits))),
    ("nodes that hold the truth (%)", nodes_held),
    *SHARED,
]


def grouped(fits: list[Outcome], label: Callable[[Outcome], str]) -> list[Group]:
    return [(name, [fit for fit in fits if label(fit) == name]) for name in dict.fromkeys(map(label, fits))]


def by_starter(fits: list[Outcome]) -> list[Group]:
    return sorted(grouped(fits, lambda fit: f"`{fit.starter}`"), key=lambda group: group[1][0].starter)


def table(heading: str, columns: list[Column], groups: list[Group]) -> str:
    """Empty groups are left out, and so is a table of none."""
    rows = [[name, *(cell(fits) for _, cell in columns)] for name, fits in groups if fits]
    lines = [[heading, *(title for title, _ in columns)], ["---", *["--:"] * len(columns)], *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) if rows else ""


def tables(fits: list[Outcome], held_out: bool) -> str:
    functions = [fit for fit in fits if fit.fault == SmoothFunction.name]
    faultless = [fit for fit in fits if fit.fault == Fault.name]
    faulty = [fit for fit in fits if fit.fault not in (Fault.name, SmoothFunction.name)]
    fault = "held-out fault" if held_out else "fault"
    with_fault, without = (f"**with a {fault}**", faulty), ("**faultless**", faultless)
    parts = (
        table(fault, OF_SCALARS, [*grouped(faulty, lambda fit: fit.fault), with_fault, without]),
        table("starter", OF_SCALARS, [*by_starter(faulty), with_fault, *by_starter(faultless), without]),
        table("smooth function", OF_FUNCTIONS, [*by_starter(functions), ("**functions**", functions)]),
    )
    return "\n".join(filter(None, parts))
