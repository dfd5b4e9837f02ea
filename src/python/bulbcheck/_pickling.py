"""Copies a function, with all that it uses, as it is in memory now."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import inspect
import io
import linecache
import marshal
import os
import pickle
import re
import sys
from dataclasses import dataclass
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any, Iterator

import cloudpickle

from ._errors import InputError, warn

MEMOISED = type(functools.lru_cache(print))
IMPORT_MACHINERY = ("__builtins__", "__cached__", "__loader__", "__spec__")
# All of a code object but its place in a file.
CODE = "code consts names varnames freevars cellvars argcount posonlyargcount kwonlyargcount flags exceptiontable"


@dataclass
class Copy:
    pickled: bytes
    # The same for an unchanged function, in any process.
    fingerprint: str
    # The lines of the notebook cells and files that define it, for tracebacks.
    sources: dict[str, list[str]]


def is_library(path: str) -> bool:
    standard = os.path.dirname(os.__file__) + os.sep
    return bool(re.search(r"/(site|dist)-packages(/|$)", path)) or (path + os.sep).startswith(standard)


def is_authors(module: Any) -> bool:
    file = vars(module).get("__file__") if type(module) is ModuleType else None
    return isinstance(file, str) and file.endswith(".py") and not is_library(file) and module.__package__ != __package__


@contextlib.contextmanager
def authors_modules_by_value() -> Iterator[None]:
    """An author's module may have been edited since it was imported, or its globals set. What is in memory counts."""
    already = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for name, module in list(sys.modules.items())
        if is_authors(module) and module.__name__ == name and name not in already
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


class Copier(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # cloudpickle would drop its file's name, which a traceback needs.
        if type(value) is CodeType:
            return marshal.loads, (marshal.dumps(value),)
        # cloudpickle cannot copy modules that import each other.
        if type(value) is ModuleType and value.__name__ in cloudpickle.list_registry_pickle_by_value():
            state = {name: each for name, each in vars(value).items() if name not in IMPORT_MACHINERY}
            return ModuleType, (value.__name__,), state
        # cloudpickle would only name it, and the solver's process has no such name.
        if type(value) is MEMOISED and (value.__module__ == "__main__" or is_authors(inspect.getmodule(value))):
            return functools.lru_cache, (value.__wrapped__,)
        return super().reducer_override(value)


class Fingerprinter(Copier):
    """Hashes a pickle without what differs from one process to the next: paths, addresses and the order of sets."""

    def __init__(self, files: set[str]) -> None:
        self.hash = hashlib.sha256()
        self.files = files
        self.texts: dict[str, str] = {}
        super().__init__(SimpleNamespace(write=self.hash.update))

    def of(self, value: Any) -> str:
        self.dump(value)
        return self.hash.hexdigest()

    def persistent_id(self, value: Any) -> Any:
        kind = type(value)
        if kind is str:
            # A pickle tells whether two equal strings are one object.
            return self.texts.setdefault(value, value)
        if kind is CodeType:
            self.files.add(value.co_filename)
            return ["code", Fingerprinter(self.files).of([getattr(value, f"co_{part}", None) for part in CODE.split()])]
        if kind in (set, frozenset) and all(isinstance(each, (str, bytes, int, float)) for each in value):
            return [kind.__name__, *sorted(map(repr, value))]
        if kind is dict and "__name__" in value and any(value is each for each in self.globals_ref.values()):
            return ["the name and path of a function's module"]
        if kind.__module__ == "torch.storage" and kind.__name__ == "TypedStorage":
            raw = sys.modules["torch"].ByteTensor().set_(value._untyped_storage.cpu())
            return ["storage", str(value.dtype), hashlib.sha256(raw.numpy()).hexdigest()]
        return None

    def reducer_override(self, value: Any) -> Any:
        reduced = super().reducer_override(value)
        if reduced is NotImplemented or len(reduced) < 3:
            return reduced
        make, args, state, *rest = reduced
        if isinstance(value, type):
            # cloudpickle gives each class a random id.
            args = tuple(each for each in args if not (type(each) is str and re.fullmatch("[0-9a-f]{32}", each)))
        elif isinstance(value, FunctionType):
            # It depends on what else has been imported.
            state[1].pop("_cloudpickle_submodules", None)
        return (make, args, state, *rest)


def pickled(value: Any) -> bytes:
    stream = io.BytesIO()
    Copier(stream).dump(value)
    return stream.getvalue()


def copy_now(function: Any) -> Copy:
    files: set[str] = set()
    data, fingerprint = pickled(function), Fingerprinter(files).of(function)
    return Copy(data, fingerprint, {file: linecache.getlines(file) for file in files})


def culprit(function: Any) -> str:
    """Names a variable or an attribute that cannot be pickled, as the subject of a clause."""
    if isinstance(function, FunctionType):
        used = inspect.getclosurevars(function)
        parts = {**used.globals, **used.nonlocals}
    else:
        parts = getattr(function, "__dict__", {})
    for name, value in parts.items():
        try:
            pickled(value)
        except Exception:
            return f"`{name}`, which"
    return "something that"


def copy_of(function: Any, place: str) -> Copy:
    try:
        with authors_modules_by_value():
            return copy_now(function)
    except Exception as error:
        obstacle = error
    try:
        copy = copy_now(function)
    except Exception as error:
        raise InputError(
            f"{place} uses {culprit(function)} cannot be copied to the solver's process: {error}. "
            "Make that inside the function, or put the closure in a file."
        ) from error
    warn(
        f"{place} uses a module of yours that cannot be copied ({obstacle}). The solver imports your modules from "
        "their files, and does not see what has been changed in memory."
    )
    return copy


def load(data: bytes, sources: dict[str, list[str]]) -> Any:
    for file, lines in sources.items():
        # With no date, the entry is not checked against the disk.
        linecache.cache[file] = (sum(map(len, lines)), None, lines, file)
    return pickle.loads(data)
