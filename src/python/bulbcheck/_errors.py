"""The exceptions, and the warning."""

from __future__ import annotations

import warnings
from typing import Any


class BulbcheckError(Exception):
    """The base of the others. It is raised itself when the disk or the cluster fails."""


class InputError(BulbcheckError, ValueError):
    """Bad input, or a closure that cannot be loaded. Nothing was solved or overwritten."""


class SolveError(BulbcheckError):
    """A solve failed, as when a closure raises an exception. `result` is what the call would have returned."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class NotBlessed(BulbcheckError):
    """The results are not fit to be a baseline. The message lists the objections."""


class Detached(BulbcheckError):
    """The solves are submitted to Slurm. The same call later collects them."""


class BulbcheckWarning(UserWarning):
    """Something that may bear on a result, such as a closure that does not repeat its answers."""


def warn(message: str) -> None:
    """It is shown for every run that it concerns, where `warnings.warn` would show it for the first alone."""
    warnings.warn_explicit(message, BulbcheckWarning, "bulbcheck", 0)
