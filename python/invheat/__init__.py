"""Bayesian inverse heat transfer: the library of the invheat command, for case files and Python functions."""

from ._errors import Error, InputError, UntrustedError
from ._fit import fit
from ._function import Unknown
from ._library import library, text
from ._results import BudgetTerm, Estimate, Fit, History

__all__ = ["BudgetTerm", "Error", "Estimate", "Fit", "History", "InputError", "Unknown", "UntrustedError", "fit"]
__version__ = text(library().invheat_version())
