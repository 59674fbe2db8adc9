"""What a fit gives back, copied out of the library."""

import math
from collections.abc import Callable
from ctypes import byref, c_size_t
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._library import library, text

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Estimate:
    """A row of summary.csv. `low` and `high` are the ends of the 95 % interval."""

    mean: float
    sd: float
    low: float
    median: float
    high: float
    mcse_mean: float
    ess_bulk: float
    ess_tail: float
    rhat: float


@dataclass(frozen=True)
class BudgetTerm:
    """A row of budget.csv."""

    sensitivity: float
    contribution: float
    percent: float


@dataclass(frozen=True)
class History:
    """A quantity of histories.csv, with its 95 % band."""

    time: Array
    mean: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Fit:
    """The unknowns and derived quantities, by their names in summary.csv and derived.csv."""

    estimates: dict[str, Estimate]
    draws: dict[str, Array] = field(repr=False)  # each shaped (chain, draw)
    budget: dict[str, dict[str, BudgetTerm]] = field(repr=False)  # by estimate, then by input
    histories: dict[str, History] = field(repr=False)
    warnings: list[str]
    notes: list[str] = field(repr=False)
    log_evidence: float  # NaN unless the sampler is a tempered one
    distrust: Optional[str]  # why the command would exit with 3


def _names(lister: Callable[[int, int], Optional[bytes]], handle: int) -> list[bytes]:
    listed = (lister(handle, index) for index in count())
    return [name or b"" for name in takewhile(lambda name: name is not None, listed)]


def _array(getter: Callable[..., Any], *arguments: object) -> Array:
    size = c_size_t()
    values = getter(*arguments, byref(size))
    return np.array(np.ctypeslib.as_array(values, (size.value,)))


def _budget(handle: int, variable: bytes) -> dict[str, BudgetTerm]:
    lib = library()
    columns = (b"sensitivity", b"contribution", b"percent")
    terms = {text(name): BudgetTerm(*(lib.invheat_budget(handle, variable, name, column) for column in columns))
             for name in _names(lib.invheat_input, handle)}
    return {name: term for name, term in terms.items() if not math.isnan(term.percent)}


def collect(handle: int, distrust: Optional[str]) -> Fit:
    lib = library()
    variables = _names(lib.invheat_variable, handle) + _names(lib.invheat_derived, handle)
    columns = (b"mean", b"sd", b"q2.5", b"q50", b"q97.5", b"mcse_mean", b"ess_bulk", b"ess_tail", b"rhat")
    chains = lib.invheat_chains(handle)
    budgets = {text(name): _budget(handle, name) for name in variables}
    return Fit(
        {text(name): Estimate(*(lib.invheat_summary(handle, name, column) for column in columns)) for name in variables},
        {text(name): _array(lib.invheat_draws, handle, name).reshape(chains, -1) for name in variables},
        {name: terms for name, terms in budgets.items() if terms},
        {text(name): History(*(_array(lib.invheat_history, handle, name, column)
                               for column in (b"time", b"mean", b"q2.5", b"q97.5")))
         for name in _names(lib.invheat_history_name, handle)},
        [text(warning) for warning in _names(lib.invheat_warning, handle)],
        [text(note) for note in _names(lib.invheat_note, handle)],
        lib.invheat_log_evidence(handle, None),
        distrust)
