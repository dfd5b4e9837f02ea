"""Makes a copy of a function that behaves as the function does here, or refuses the function.

Each copy is tried in a fresh process like the solver's. That shows what the copy lacks, and whether it answers alike.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any, Collection

from ._answers import Answer, answers_of, difference
from ._errors import InputError, warn
from ._module_state import Variable, hashes_of, survey
from ._modules import ImportGuard, authors_modules, by_value, is_library, with_parents
from ._pickling import Copy, copy_now, culprit, load
from ._program import interpreter, use_import_path, variables_for_functions

# The solver's process does not search the working folder before it has loaded this package.
PROGRAM = "import sys; sys.path[:] = filter(None, sys.path); from bulbcheck._trial import main; main()"
# As long as the program waits for a closure to load, and then time for its answers.
PATIENCE_S = 180


class Obstacle(Exception):
    """Why a copy could not be made or loaded."""


@dataclass
class Report:
    """What a fresh process found."""

    error: str | None = None
    # The author's modules that the copy tried to import, and does not hold.
    lacking: set[str] = field(default_factory=set)
    hashes: dict[Variable, str | None] = field(default_factory=dict)
    answers: list[Answer] = field(default_factory=list)


def without_main(modules: dict[str, ModuleType]) -> dict[str, ModuleType]:
    """The script or notebook itself cannot be imported again."""
    return {name: module for name, module in modules.items() if module is not sys.modules.get("__main__")}


def ignore_bytecode() -> None:
    """Reads the author's modules from their text, as the solver does. A .pyc can miss an edit made within a second."""
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> Any:
        path = loader.path
        return usual(loader, name) if is_library(path) else loader.source_to_code(loader.get_data(path), path)

    SourceFileLoader.get_code = get_code  # type: ignore[assignment, method-assign]


def main() -> None:
    """The fresh process. It finds its task in a file, and leaves its report in the same."""
    signal.alarm(PATIENCE_S)
    file = Path(sys.argv[1])
    stored, form, count, variables = pickle.loads(file.read_bytes())
    report = Report()
    try:
        import numpy  # noqa: F401

        use_import_path()
        ignore_bytecode()
        function = load(*pickle.loads(stored))
        report.answers = answers_of(function, form, count)
        report.hashes = hashes_of(variables, without_main(authors_modules()))
    except BaseException as error:
        report.error = f"{type(error).__name__}: {error}"
    report.lacking = set(ImportGuard.refused).union(*(answer.refused for answer in report.answers))
    file.write_bytes(pickle.dumps(report))
    # The function may have started threads that never end.
    os._exit(0)


def try_out(copy: Copy, form: str, count: int, variables: Collection[Variable]) -> Report:
    with tempfile.TemporaryDirectory(prefix="bulbcheck-trial-") as folder:
        file = Path(folder, "trial.pickle")
        file.write_bytes(pickle.dumps((copy.stored(), form, count, list(variables))))
        ended = subprocess.run(
            [interpreter(), "-B", "-c", PROGRAM, file],
            env={"OMP_NUM_THREADS": "1", **os.environ, **variables_for_functions()},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        report = pickle.loads(file.read_bytes())
    if isinstance(report, Report):
        return report
    last_words = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return Report(f"the process that loaded it ended with the status {ended.returncode}. {last_words}")


class Trial:
    def __init__(self, function: Any, form: str, place: str) -> None:
        self.function, self.form, self.place = function, form, place
        self.modules = authors_modules()
        self.answers = answers_of(function, form)
        # The modules that it was seen to import, as by `importlib`.
        self.imported: set[str] = set()

    def completes(self, report: Report) -> bool:
        """Whether a report names more modules to copy. If it does not, its error is final."""
        lacking = {name for each in report.lacking for name in with_parents(each) if name in self.modules}
        if lacking - self.imported:
            self.imported |= lacking
            return True
        if report.error:
            raise Obstacle(report.error)
        return False

    def from_memory(self) -> tuple[Copy, Report]:
        """Copies the author's modules with the function."""
        while True:
            try:
                with by_value(self.modules):
                    copy = copy_now(self.function, self.modules, self.imported)
            except Exception as error:
                raise Obstacle(error) from error
            report = try_out(copy, self.form, len(self.answers), [])
            if not self.completes(report):
                return copy, report

    def from_files(self) -> tuple[Copy, Report, list[Variable]]:
        """Imports the author's modules, and copies only what differs. Also returns the variables that it leaves."""
        modules = without_main(self.modules)
        changed: set[Variable] = set()
        while True:
            imported = sorted(self.imported & set(modules))
            needed, hashes = survey([self.function, *(modules[name] for name in imported)], modules)
            try:
                copy = copy_now(self.function, modules, imported, needed, changed)
            except Exception as error:
                raise Obstacle(error) from error
            report = try_out(copy, self.form, len(self.answers), hashes)
            if self.completes(report):
                continue
            unlike = {each for each, digest in hashes.items() if digest and report.hashes.get(each) != digest}
            if not unlike:
                return copy, report, sorted(each for each, digest in hashes.items() if not digest)
            if unlike <= changed:
                raise InputError(
                    f"{self.place} uses a module of yours that cannot be copied, and the module's file does not make "
                    f"{listed(sorted(unlike))} as it is in memory. Reload the module, or put the closure in a file."
                )
            changed |= unlike

    def compare(self, report: Report) -> bool:
        """Refuses a copy that answers otherwise. Says whether there was anything to compare."""
        if not all(answer.repeats for answer in self.answers):
            return False
        for k, here in enumerate(self.answers):
            there = report.answers[k].value if k < len(report.answers) else "hangs or crashes"
            how = here.is_numbers and difference(here.value, there)
            if how:
                raise InputError(
                    f"{self.place} does not answer in the solver's process as it does here. On a test input it {how}. "
                    "It depends on something that is not copied, such as a change to an installed package, or a result "
                    "that was cached or compiled earlier. Make the change inside the function, or restart Python."
                )
        return any(answer.is_numbers for answer in self.answers)


def listed(variables: list[Variable]) -> str:
    more = f" and {len(variables) - 3} more" if len(variables) > 3 else ""
    return ", ".join(f"`{module}.{name}`" for module, name in variables[:3]) + more


def copy_of(function: Any, form: str, place: str) -> Copy:
    trial = Trial(function, form, place)
    try:
        copy, report = trial.from_memory()
        remade = None
    except Obstacle as first:
        try:
            copy, report, variables = trial.from_files()
        except Obstacle as second:
            reason = str(second).rstrip(". ")
            raise InputError(
                f"{place} uses {culprit(function)} cannot be copied to the solver's process: {reason}. "
                "Make that inside the function, or put the closure in a file."
            ) from second
        remade = (
            f"{place} uses a module of yours that cannot be copied ({first}). The solver imports your modules from "
            "their files, and gives their variables the values that they have in memory"
            + (f", except {listed(variables)}." if variables else ".")
        )
    is_compared = trial.compare(report)
    if remade:
        warn(remade)
    if not is_compared:
        warn(
            f"{place} gave no repeatable answer to test inputs, so its copy in the solver's process could not be "
            "compared with it. The solver does not see changes that were made to installed packages in memory."
        )
    return copy
