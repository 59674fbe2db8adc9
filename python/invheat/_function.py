"""A Python function as the model."""

from collections.abc import Callable, Mapping, Sequence
from ctypes import c_char_p
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._library import Derivatives, Doubles, Model, library
from ._results import Array
from ._tables import columns_of, has_names

Function = Callable[..., Optional[ArrayLike]]
Jacobian = Callable[..., Mapping[str, ArrayLike]]


@dataclass(frozen=True)
class Unknown:
    """A keyword of the function: a number or, for a `count` above 1, a vector. The prior is written as in a case file."""

    guess: float
    prior: str
    count: int = 1
    linear: bool = False  # the readings are affine in all such unknowns together; if none is marked, they are probed


class Caller:
    """Makes a handle whose model is the function. It must outlive the handle's runs."""

    def __init__(self, function: Function, jacobian: Optional[Jacobian], unknowns: Mapping[str, Unknown],
                 data: Any, times: Optional[ArrayLike]) -> None:
        self.function, self.jacobian, self.unknowns = function, jacobian, dict(unknowns)
        self.failure: Optional[BaseException] = None
        columns = columns_of(data)
        self.observed = np.column_stack([values for _, values in columns]).astype(float)
        stamps = None if times is None else np.ascontiguousarray(times, dtype=float)
        if stamps is not None and stamps.shape != self.observed.shape[:1]:
            raise InputError(f"there are {len(self.observed)} rows of readings, but the times are shaped {stamps.shape}")
        self.callbacks = Model(self._answer), Derivatives(self._answer)
        lib, (rows, sensors) = library(), self.observed.shape
        self.handle: int = lib.invheat_new(self.callbacks[0], None, rows, sensors,
                                           np.ascontiguousarray(self.observed).ctypes.data_as(Doubles))
        if stamps is not None:
            lib.invheat_times(self.handle, stamps.ctypes.data_as(Doubles))
        if has_names(data):
            lib.invheat_sensors(self.handle, _strings([name for name, _ in columns]))
        if jacobian:
            lib.invheat_jacobian(self.handle, self.callbacks[1])
        for name, unknown in self.unknowns.items():
            lib.invheat_unknown(self.handle, name.encode(), unknown.count, unknown.guess, unknown.prior.encode())
            if unknown.linear:
                lib.invheat_linear_in(self.handle, name.encode())

    def _keywords(self, values: Any) -> dict[str, Any]:
        keywords, first = {}, 0
        for name, unknown in self.unknowns.items():
            keywords[name] = values[first] if unknown.count == 1 else np.array(values[first:first + unknown.count])
            first += unknown.count
        return keywords

    def _flat(self, given: ArrayLike, what: str, count: int = 1) -> Array:
        """A vector's derivatives have its values along their first axis. One sensor needs no axis."""
        array = np.asarray(given, dtype=float)
        wanted = (count,) * (count > 1) + self.observed.shape
        if array.shape != wanted and array.shape + (1,) != wanted:
            raise InputError(f"{what} must be shaped {wanted}, not {array.shape}")
        return array.ravel()

    def _fill(self, values: Any, readings: Any, derivatives: Any) -> bool:
        result = self.function(**self._keywords(values))
        if result is None:
            return False
        filled = [(readings, self._flat(result, "the model's readings"))]
        if derivatives and self.jacobian:
            slopes = self.jacobian(**self._keywords(values))
            filled.append((derivatives, np.concatenate([self._flat(slopes[name], f"the derivatives by {name}", unknown.count)
                                                        for name, unknown in self.unknowns.items()])))
        for target, array in filled:
            np.ctypeslib.as_array(target, array.shape)[:] = array
        return all(np.isfinite(array).all() for _, array in filled)

    def _answer(self, _context: int, values: Any, readings: Any, derivatives: Any = None) -> int:
        """An exception cannot pass through C, so it stops the fit and is raised afterwards."""
        try:
            return 0 if self._fill(values, readings, derivatives) else 1
        except BaseException as failure:
            self.failure = self.failure or failure
            library().invheat_stop(self.handle)
            return 1


def _strings(names: Sequence[str]) -> Any:
    return (c_char_p * len(names))(*(name.encode() for name in names))
