"""The library's statuses, as exceptions."""

from ._results import Fit


class Error(Exception):
    """The work failed; the command would exit with 1."""


class InputError(Error, ValueError):
    """The case, the data or a setting is at fault; the command would exit with 2."""


class UntrustedError(Error):
    """The draws did not converge, or the model does not describe the data. `fit` has the results all the same."""

    def __init__(self, message: str, fit: Fit) -> None:
        super().__init__(message, fit)
        self.fit = fit

    def __str__(self) -> str:
        return str(self.args[0])
