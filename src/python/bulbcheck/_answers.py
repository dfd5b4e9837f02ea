"""Asks a function for its values on test inputs, in a fork of this process.

A fork has all of this process's memory. But a function that changes a global, hangs or crashes there does no harm here.
"""

from __future__ import annotations

import contextlib
import contextvars
import copy
import itertools
import os
import pickle
import signal
import sys
import tempfile
import threading
import time
import warnings
from dataclasses import dataclass
from typing import IO, Any, Callable

from ._modules import ImportGuard

# Single precision rounds differently with another count of threads, by about 1e-7 of an answer's size.
SAME = 1e-5
# No call is begun after the first time, and the fork is ended at the second.
ENOUGH_S, PATIENCE_S = 1, 10


@dataclass
class Answer:
    # A flat complex array, or the text of the exception that was raised.
    value: Any
    # The author's modules that the function tried to import from their files.
    refused: list[str]
    # Whether a second call gave the same.
    repeats: bool

    @property
    def is_numbers(self) -> bool:
        return not isinstance(self.value, str)


def difference(here: Any, there: Any, share: float = SAME) -> str | None:
    """Says how the second of two answers' values differs from the first, if it does."""
    import numpy as np

    if isinstance(there, str) or here.shape != there.shape:
        return there if isinstance(there, str) else f"gives {there.size} numbers in place of {here.size}"
    size = np.abs(here[np.isfinite(here)]).max(initial=0)
    unlike = np.flatnonzero(~np.isclose(there, here, rtol=0, atol=share * size, equal_nan=True))
    if not unlike.size:
        return None
    worst = unlike[np.argmax(np.abs(there - here)[unlike])]
    theirs, ours = (value if value.imag else value.real for value in (there[worst], here[worst]))
    return f"gives {theirs:.6g} in place of {ours:.6g}"


def write_answers(function: Callable[..., Any], form: str, count: int | None, file: IO[bytes]) -> None:
    import numpy as np

    from ._test_inputs import calls_of

    def ask(call: tuple[list[Any], dict[str, Any]]) -> Any:
        # The function may change its arguments.
        args, keywords = copy.deepcopy(call)
        try:
            value = function(*args, **keywords)
            parts = value if isinstance(value, tuple) else [value]
            return np.concatenate([np.asarray(part, complex).ravel() for part in parts])
        except BaseException as error:
            return f"raises {type(error).__name__}: {error}".rstrip(".: ")

    began = time.monotonic()
    for k, call in enumerate(itertools.islice(calls_of(function, form), count)):
        first, second = ask(call), ask(call)
        repeats = isinstance(first, str) or not difference(first, second, SAME / 100)
        pickle.dump(Answer(first, ImportGuard.refused, repeats), file)
        file.flush()
        if k == 0:
            # The first call may have compiled the function.
            began = time.monotonic()
        elif count is None and time.monotonic() - began > ENOUGH_S:
            break


def answers_of(function: Callable[..., Any], form: str, count: int | None = None) -> list[Answer]:
    """The first `count` answers, or as many as come quickly. There are fewer if the function hangs or crashes."""
    # It is imported before the fork, in which another thread's lock on an import would never be released.
    from . import _test_inputs  # noqa: F401

    with tempfile.TemporaryFile() as file:
        with warnings.catch_warnings():
            # Python warns that a fork of a process with threads may hang. The alarm ends one that does.
            warnings.simplefilter("ignore")
            child = os.fork()
        if not child:
            try:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                # A fresh process has yet to import and compile what the author's already has.
                signal.alarm(PATIENCE_S if count is None else 6 * PATIENCE_S)
                sys.stdout = sys.stderr = open(os.devnull, "w")
                for descriptor in (1, 2):
                    os.dup2(sys.stdout.fileno(), descriptor)
                # GNU OpenMP waits for ever on the threads that it had before a fork, but a new thread gets new ones.
                work = (write_answers, function, form, count, file)
                thread = threading.Thread(target=contextvars.copy_context().run, args=work)
                thread.start()
                thread.join()
            finally:
                os._exit(0)
        try:
            with contextlib.suppress(ChildProcessError):
                os.waitpid(child, 0)
        except BaseException:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
            raise
        file.seek(0)
        answers = []
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                answers.append(pickle.load(file))
        return answers
