"""Setting a fit up, and running it so that Ctrl-C is heard."""

import os
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Optional, Union

from numpy.typing import ArrayLike

from ._errors import Error, InputError, UntrustedError
from ._function import Caller, Function, Jacobian, Unknown
from ._library import library, text
from ._results import Fit, collect
from ._tables import as_file, runs_of

FilePath = Union[str, "os.PathLike[str]"]
Settings = Union[Mapping[str, object], Iterable[str], str]

OK, BAD_INPUT, UNTRUSTED = 0, 2, 3
PATIENCE = 2.0  # seconds that an interrupted fit is waited for


def _lines(settings: Settings) -> list[str]:
    if isinstance(settings, Mapping):
        return [f"{key}={_value(value)}" for key, value in settings.items()]
    return [settings] if isinstance(settings, str) else list(settings)


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(map(str, value))
    return "" if value is None else str(value)


def _check(handle: int, status: int) -> None:
    if status not in (OK, UNTRUSTED):
        raise (InputError if status == BAD_INPUT else Error)(text(library().invheat_message(handle)))


class _Run(threading.Thread):
    """Python hears a signal only between its own steps, so the library works on another thread. That thread frees the
    handle, since it may outlast an interrupted call."""

    def __init__(self, handle: int, caller: Optional[Caller], out: Optional[FilePath]) -> None:
        super().__init__(daemon=True)
        self.handle, self.caller, self.out = handle, caller, out
        self.result: Union[Fit, BaseException] = Error("the fit was stopped")
        self.lock, self.done = threading.Lock(), threading.Event()

    def work(self) -> Fit:
        lib = library()
        status = lib.invheat_run(self.handle)
        distrust = text(lib.invheat_message(self.handle)) if status == UNTRUSTED else None
        _check(self.handle, status)
        if self.out is not None:
            _check(self.handle, lib.invheat_write(self.handle, os.fsencode(self.out)))
        return collect(self.handle, distrust)

    def run(self) -> None:
        try:
            self.result = self.work()
        except BaseException as failure:
            self.result = failure
        with self.lock:
            library().invheat_free(self.handle)
            self.done.set()

    def finish(self) -> Fit:
        try:
            self.start()
            while not self.done.wait(0.1):
                continue
        except BaseException:
            with self.lock:
                if not self.done.is_set():
                    library().invheat_stop(self.handle)
            self.done.wait(PATIENCE)
            raise
        result = (self.caller and self.caller.failure) or self.result
        if isinstance(result, BaseException):
            raise result
        return result


def fit(case: Union[FilePath, Function], data: Any = None, set: Settings = (), *,
        unknowns: Optional[Mapping[str, Unknown]] = None, times: Optional[ArrayLike] = None,
        jacobian: Optional[Jacobian] = None, solver: Optional[FilePath] = None, solves: Optional[FilePath] = None,
        solver_timeout: float = 0, seed: Optional[int] = None, threads: Optional[int] = None,
        out: Optional[FilePath] = None) -> Fit:
    """Fits a case file, or a function of the `unknowns` that returns an array shaped like `data`.

    For a case, `data` is a file, a data frame, a mapping of columns or an array; or a list of them, for repeated runs.
    `set` is a mapping such as {"noise.sigma": 0.1}, or a list of settings as --set takes them. The other keywords are
    the command's flags. For a function, `times` are the rows' own, in seconds, and `jacobian` returns the derivatives by
    each unknown's name. The function is called from one thread unless `threads` says otherwise.

    Raises InputError, UntrustedError or Error where the command would exit with 2, 3 or 1.
    """
    lib = library()
    settings = [line.encode() for line in _lines(set) + ([] if seed is None else [f"sampler.seed={seed}"])]
    if callable(case) and (data is None or not unknowns or solver):
        raise InputError("a function needs data and unknowns, and takes no solver")
    if not callable(case) and (unknowns or jacobian or times is not None):
        raise InputError("unknowns, times and jacobian are for a function; change a case with set")
    with TemporaryDirectory(prefix="invheat-") as folder:
        caller = None
        if callable(case):
            caller = Caller(case, jacobian, unknowns or {}, data, times)
            handle = caller.handle
        else:
            files = [as_file(table, Path(folder, f"data-{run + 1}.csv")) for run, table in enumerate(runs_of(data))]
            handle = lib.invheat_open(os.fsencode(case))
            for file in files:
                lib.invheat_data(handle, file)
        if solver is not None:
            lib.invheat_solver(handle, os.fsencode(solver), None if solves is None else os.fsencode(solves), solver_timeout)
        for setting in settings:
            lib.invheat_set(handle, setting)
        lib.invheat_threads(handle, threads or (1 if caller else 0))
        result = _Run(handle, caller, out).finish()
    if result.distrust is not None:
        raise UntrustedError(result.distrust, result)
    return result
