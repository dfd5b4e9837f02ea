"""The commands that solve.

All take `threads`, `cache` and `progress`. `slurm` is a dictionary of the command line's Slurm options, and may be
empty. A suite is a built-in's name, a file or a dictionary. `keep_sources=False` leaves the closures' sources, the data
files and the suite out of the run folder.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Callable, Mapping, Protocol, Sequence, Union

from ._call import Call, flags_for
from ._closure_files import without_files
from ._driver import Answer, drive
from ._errors import BulbcheckError, InputError, NotBlessed, SolveError
from ._progress import ProgressView
from ._repetition import Repetition
from ._run import Run, failures_of
from ._tuning import Tuning


class Model(Protocol):
    def predict(self, features: Any, /) -> Any: ...


File = Union[str, "os.PathLike[str]"]
Suite = Union[File, Mapping[str, Any]]
Closure = Union[File, Callable[..., Any], Model]


def on_closure(command: str, closure: Any, name: str | None, form: str | None, suite: Any, **given: Any) -> Answer:
    """Runs a command on a closure. Each public function passes all its own arguments, and each becomes a flag."""
    call = Call(command)
    subject = call.closure(closure, "The closure", name, form)
    return call.make(subject, suite=None if suite is None else call.suite(suite), **given)


def on_suite(command: str, suite: Any, closures: Any = None, **given: Any) -> Answer:
    """The same for a command on a suite."""
    call = Call(command)
    if closures is not None:
        listed = closures if isinstance(closures, (list, tuple)) else [closures]
        given["closures"] = [call.closure(each, f"closures[{i}]") for i, each in enumerate(listed)]
    return call.make(call.suite(suite), **given)


def folder_of(run: Run, error: type[BulbcheckError], remedy: str) -> Path:
    if Run(run.folder).summary["id"] != run.summary["id"]:
        raise error(f"A later run has replaced this one in {run.folder}. {remedy}")
    return run.folder


def written(answer: Answer) -> Run:
    run = Run(answer.result["folder"])
    if run.summary["id"] != answer.run_id:
        raise BulbcheckError(f"Another run has replaced this one in {run.folder}. Give each its own `out`.")
    return run


def finished(answer: Answer) -> Run:
    run = written(answer)
    if run.exit_code == 3:
        raise SolveError(f"{failures_of(run)}\n\nThe other results are in {run.folder}.", run)
    return run


def verify(
    closure: Closure,
    suite: Suite | None = None,
    cases: Sequence[str] | None = None,
    name: str | None = None,
    *,
    form: str | None = None,
    params: Mapping[str, float] | None = None,
    strict: bool = False,
    out: File | None = None,
    data: Sequence[File] | None = None,
    keep_sources: bool = True,
    sources: Sequence[File] | None = None,
    include: Sequence[File] | None = None,
    flags: Sequence[str] | None = None,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
    slurm: Mapping[str, Any] | None = None,
) -> Run:
    """Checks a closure's properties, and compares it with the reference and two built-in closures.

    The closure is a function, a model, a file or a built-in's name. `name` and `form` are for the first two. Without
    a suite, it is tried in each testbed to which it applies. A defect shows in `run.passed`, and an exception in the
    closure is raised as a SolveError. `data` lists the files that the closure reads, for the run folder to keep.
    """
    return finished(on_closure("verify", **locals()))


def run(
    suite: Suite,
    cases: Sequence[str] | None = None,
    closures: Sequence[Closure] | None = None,
    *,
    out: File | None = None,
    data: Sequence[File] | None = None,
    keep_sources: bool = True,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
    slurm: Mapping[str, Any] | None = None,
) -> Run:
    """Solves a suite, and compares its closures with the reference. `closures` takes the place of the suite's own."""
    return finished(on_suite("run", **locals()))


def tune(
    closure: Closure,
    suite: Suite | None = None,
    cases: Sequence[str] | None = None,
    name: str | None = None,
    *,
    form: str | None = None,
    ranges: Mapping[str, tuple[float, float]] | None = None,
    params: Mapping[str, float] | None = None,
    hold_out: Sequence[str] | None = None,
    max_trials: int | None = None,
    sources: Sequence[File] | None = None,
    include: Sequence[File] | None = None,
    flags: Sequence[str] | None = None,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
) -> Tuning:
    """Fits a closure's parameters to some cases, and tests the fit on the others.

    A function's parameters are its arguments with a number as their default. `ranges` says where to search each, and
    `params` holds one at a value. `hold_out` is by default every third case, and an empty list fits all.
    """
    answer = on_closure("tune", **locals(), fit_all=hold_out is not None and len(hold_out) == 0)
    tuning = Tuning(answer.result, without_files(answer.text))
    if answer.result["failures"]:
        raise SolveError(without_files("\n".join(answer.result["failures"])), tuning)
    return tuning


def bless(
    suite: Suite,
    reason: str,
    *,
    baseline: File | None = None,
    from_run: Run | File | None = None,
    force: bool = False,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
) -> Path:
    """Stores a suite's results as the baseline for `check`, and returns its file. `reason` says why they are right."""
    if isinstance(from_run, Run):
        from_run = folder_of(from_run, NotBlessed, "Leave out `from_run`.")
    result = on_suite("bless", **locals()).result
    if result["file"] is None:
        raise NotBlessed("\n".join([*result["objections"], "Mend the above, or pass force=True."]))
    return Path(result["file"])


def check(
    suite: Suite,
    cases: Sequence[str] | None = None,
    *,
    baseline: File | None = None,
    history: File | None = None,
    out: File | None = None,
    keep_sources: bool = True,
    threads: int | None = None,
    cache: bool = True,
    progress: bool | None = None,
    slurm: Mapping[str, Any] | None = None,
) -> Run:
    """Runs a suite, and compares it with its baseline. `run.passed` says whether nothing regressed."""
    return finished(on_suite("check", **locals()))


def repeat(
    folder: Run | File,
    *,
    out: File | None = None,
    threads: int | None = None,
    cache: bool = False,
    progress: bool | None = None,
) -> Repetition:
    """Solves a run again from the sources that its folder keeps, and says whether the numbers came out the same.

    This runs the code and loads the pickles in that folder, so use it only on a folder that you trust.
    """
    if isinstance(folder, Run):
        folder = folder_of(folder, InputError, "Give each its own `out`.")
    flags = [*flags_for("out", out), *flags_for("threads", threads), *flags_for("cache", cache)]
    answer = drive(["repeat", *flags, "--", os.fspath(folder)], ProgressView(progress))
    return Repetition(answer.result, answer.text, written(answer))
