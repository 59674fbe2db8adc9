"""Readings that are in memory. For a case they become a file, so that the one reader of logs takes them."""

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Columns = list[tuple[str, NDArray[Any]]]


def has_names(table: Any) -> bool:
    return hasattr(table, "items") or bool(getattr(getattr(table, "dtype", None), "names", None))


def _filled(values: Any) -> NDArray[Any]:
    """With NaN for what a masked array hides."""
    return np.asarray(values.astype(float).filled(np.nan) if np.ma.isMaskedArray(values) else values)  # type: ignore


def columns_of(table: Any) -> Columns:
    """Of a data frame, a mapping, or an array with or without named fields. A plain array's have no names."""
    if hasattr(table, "to_frame"):
        table = table.to_frame()
    if hasattr(table, "items"):
        columns = [(str(name), _filled(values)) for name, values in table.items()]
    elif has_names(table):
        columns = [(name, _filled(table[name])) for name in table.dtype.names]
    else:
        array = _filled(table)
        if array.ndim not in (1, 2):
            raise InputError(f"readings must be a table, not an array of {array.ndim} dimensions")
        columns = [("", values) for values in np.atleast_2d(array.T)]
    if not columns or any(values.ndim != 1 or len(values) != len(columns[0][1]) for _, values in columns):
        raise InputError("the columns of the readings must be vectors of one length")
    return columns


def _index_of(table: Any) -> Columns:
    """A data frame's index, unless it only numbers the rows."""
    index = getattr(table, "index", None)
    if index is None or callable(index) or (index.name is None and index.dtype.kind in "iu"):
        return []
    return [(str(index.name or "time"), np.asarray(index))]


def _cells(name: str, values: NDArray[Any]) -> tuple[str, list[str]]:
    if values.dtype.kind == "m":
        name, values = name and name + " (s)", values / np.timedelta64(1, "s")
    if values.dtype.kind in "fiub":
        # An exponent leaves no doubt that the point is a decimal one.
        return name, [f"{value:.16e}" for value in values.astype(float).tolist()]
    return name, ["" if str(value) in ("NaT", "<NA>", "None") else str(value) for value in values]


def as_file(table: Any, path: Path) -> bytes:
    """The table's own path, or else the given one, to which it is then written."""
    if isinstance(table, (str, bytes, os.PathLike)):
        return os.fsencode(table)
    names, cells = zip(*(_cells(*column) for column in _index_of(table) + columns_of(table)))
    with open(path, "w", encoding="utf-8", newline="") as file:
        if any(names):
            csv.writer(file, quoting=csv.QUOTE_ALL).writerow(names)
        csv.writer(file).writerows(zip(*cells))
    return os.fsencode(path)


def runs_of(data: Any) -> list[Any]:
    """A list of files or tables is several runs; a list of numbers, or of rows, is one."""
    if data is None:
        return []
    several = isinstance(data, (list, tuple)) and all(
        isinstance(item, (str, bytes, os.PathLike)) or has_names(item) or np.ndim(item) == 2 for item in data)
    return list(data) if several else [data]
