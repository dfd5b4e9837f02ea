"""Tests moment closures for neutrino flavour transport against a certified multi-angle reference.

>>> run = bulbcheck.verify(lambda f: (1 + 2 * f**2) / 3, suite="quick", cases=["far"], name="kershaw")
>>> run.metrics
"""

# A closure's own process imports this package too, so pandas and pyarrow are imported only where they are used.
from ._commands import bless, check, repeat, run, tune, verify
from ._errors import BulbcheckError, BulbcheckWarning, Detached, InputError, NotBlessed, SolveError
from ._moments import Examples, Moments
from ._program import VERSION
from ._repetition import Repetition
from ._run import Run, read
from ._training import TrainingSet, read_training_set, training_set
from ._tuning import Tuning

__version__ = VERSION

__all__ = [
    "BulbcheckError",
    "BulbcheckWarning",
    "Detached",
    "Examples",
    "InputError",
    "Moments",
    "NotBlessed",
    "Repetition",
    "Run",
    "SolveError",
    "TrainingSet",
    "Tuning",
    "bless",
    "check",
    "read",
    "read_training_set",
    "repeat",
    "run",
    "training_set",
    "tune",
    "verify",
]
