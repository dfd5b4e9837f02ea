"""Turns one call's Python arguments into a command line, with the files that it needs."""

from __future__ import annotations

import json
import os
import re
import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._closure_files import closure_file, without_files
from ._driver import Answer, drive
from ._errors import BulbcheckError, InputError
from ._models import is_function
from ._plain import plain
from ._program import variables_for_functions
from ._progress import ProgressView

# The arguments whose flags have other names. In the rest, an underscore is a dash.
FLAGS = {
    "cases": "case",
    "closures": "closure",
    "params": "param",
    "ranges": "range",
    "sources": "source",
    "flags": "flag",
    "from_run": "from",
    "sbatch_args": "sbatch-arg",
}
SLURM = ("partition", "account", "time", "mem", "cpus_per_task", "sbatch_args", "detach")


def flag_of(argument: str) -> str:
    return "--" + FLAGS.get(argument, argument.replace("_", "-"))


def flags_for(argument: str, given: Any) -> list[str]:
    flag, value = flag_of(argument), plain(given, argument)
    if value is None or isinstance(value, bool):
        return [flag] if value else []
    if isinstance(value, dict):
        return [
            f"{flag}={key}={':'.join(map(str, each)) if isinstance(each, list) else each}"
            for key, each in value.items()
        ]
    if value == [] and argument in ("cases", "closures"):
        raise InputError(f"{argument} is empty. Leave it out to use those of the suite.")
    return [f"{flag}={each}" for each in (value if isinstance(value, list) else [value])]


class Call:
    def __init__(self, command: str) -> None:
        self.command = command
        # The file of each function, by its id, name and form. The function is kept so that its id stays its own.
        self.functions: dict[tuple[int, str, str], tuple[Any, Path]] = {}
        # A dictionary suite, and where it is written. The program takes a suite's paths from the file's folder.
        self.suite_text: str | None = None
        self.suite_file = Path.cwd() / f".bulbcheck-suite-{secrets.token_hex(6)}.json"

    def closure(self, closure: Any, place: str, name: str | None = None, form: str | None = None) -> str:
        if is_function(closure):
            key = (id(closure), repr(name), repr(form))
            if key not in self.functions:
                self.functions[key] = (closure, closure_file(closure, name, form, place))
            return str(self.functions[key][1])
        if not isinstance(closure, (str, os.PathLike)):
            kind = type(closure).__name__
            raise InputError(f"{place} is of the type {kind}. Give a function, a file or a built-in closure's name.")
        if name is not None or form is not None:
            raise InputError(f"{place} is {closure}, which has its own name and form. Only a function takes them.")
        return os.fspath(closure)

    def entry(self, entry: Any, place: str) -> Any:
        """An entry of a suite's `closures`, with a file in place of any function."""
        if is_function(entry):
            return self.closure(entry, place)
        if not isinstance(entry, Mapping) or not is_function(entry.get("use")):
            return entry
        use = self.closure(entry["use"], place, form=entry.get("form"))
        return {**{key: value for key, value in entry.items() if key != "form"}, "use": use}

    def case(self, case: Any, place: str) -> Any:
        if not isinstance(case, Mapping) or not isinstance(case.get("closures"), (list, tuple)):
            return case
        entries = [self.entry(each, f"{place}.closures[{i}]") for i, each in enumerate(case["closures"])]
        return {**case, "closures": entries}

    def suite(self, suite: Any) -> str:
        if isinstance(suite, (str, os.PathLike)):
            return os.fspath(suite)
        if not isinstance(suite, Mapping):
            kind = type(suite).__name__
            raise InputError(f"The suite is of the type {kind}. Give a dictionary, a file or a built-in suite's name.")
        top = dict(suite)
        if "defaults" in top:
            top["defaults"] = self.case(top["defaults"], "defaults")
        if isinstance(top.get("cases"), (list, tuple)):
            top["cases"] = [self.case(case, f"cases[{i}]") for i, case in enumerate(top["cases"])]
        self.suite_text = json.dumps(plain(top, ""))
        return self.suite_file.name

    def reword(self, message: str, arguments: list[str]) -> str:
        """Leaves out the names of our own files, and says which argument each flag is."""
        message = re.sub(rf"{re.escape(self.suite_file.name)}:\d+ +|^error: ", "", message)
        message = without_files(message.replace(self.suite_file.name, "The suite"))
        named = re.findall(r"--[\w-]+", message)
        hints = [f"{flag_of(each)} is `{each}`" for each in arguments if flag_of(each) in named]
        return f"{message}\nIn Python, {' and '.join(hints)}." if hints else message

    def make(
        self, subject: str, *, cache: bool, progress: bool | None, slurm: Mapping[str, Any] | None = None, **given: Any
    ) -> Answer:
        """Runs the command on its one positional argument, with a flag for each of `given`."""
        if slurm is not None:
            if not isinstance(slurm, Mapping) or set(slurm) - set(SLURM):
                raise InputError(f"slurm is {slurm!r}. Give a dictionary with any of {', '.join(SLURM)}.")
            given.update(slurm, executor="slurm")
        given.update(no_sources=not given.pop("keep_sources", True), no_cache=not cache)
        flags = [flag for argument, value in given.items() for flag in flags_for(argument, value)]
        try:
            if self.suite_text is not None:
                self.write_suite(self.suite_text)
            return drive(
                [self.command, *flags, "--", subject],
                ProgressView(progress, on_cluster=slurm is not None),
                variables_for_functions() if self.functions else {},
                self.remove_suite,
            )
        except BulbcheckError as error:
            raise type(error)(self.reword(str(error), list(given))) from None
        finally:
            self.remove_suite()

    def remove_suite(self) -> None:
        if self.suite_file.exists():
            self.suite_file.unlink()

    def write_suite(self, text: str) -> None:
        try:
            self.suite_file.write_text(text, encoding="utf-8")
        except OSError as error:
            raise InputError(
                f"A dictionary suite is written into the working folder for a moment, and {Path.cwd()} does not allow "
                f"that: {error.strerror}. Work in another folder, or give a suite file."
            ) from None
