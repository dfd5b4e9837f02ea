"""Tells the author's modules from installed ones, and rebuilds the author's in the solver's process."""

from __future__ import annotations

import contextlib
import dis
import functools
import glob
import importlib.util
import os
import re
import sys
from types import CodeType, ModuleType
from typing import Any, Collection, Iterator

import cloudpickle

from ._errors import BulbcheckError

# The solver's process has imported these before it loads a function.
PRELOADED = ("bulbcheck", "cloudpickle", "numpy")
# What says where a module is from. It is not part of a function's fingerprint.
PLACE = ("__name__", "__package__", "__file__", "__path__")
# What Python keeps in a module for its own use.
MACHINERY = ("__builtins__", "__cached__", "__loader__", "__spec__", "__warningregistry__", "__annotate__")


@functools.lru_cache(maxsize=None)
def holds_packages(folder: str) -> bool:
    """Whether `pip install --target` has filled a folder."""
    return bool(glob.glob(os.path.join(glob.escape(folder), "*.dist-info")))


def is_library(path: str) -> bool:
    standard = os.path.dirname(os.__file__) + os.sep
    return bool(re.search(r"/(site|dist)-packages(/|$)", path)) or (path + os.sep).startswith(standard)


def is_authors(module: ModuleType) -> bool:
    """Whether a module is Python source that the author may have changed."""
    # To ask a lazy module for an attribute would load it.
    variables = object.__getattribute__(module, "__dict__")
    name, file = variables["__name__"], variables.get("__file__")
    # Some packages make modules of classes of their own, and give them the names of files that do not exist.
    if type(module) is not ModuleType and not os.path.isfile(str(file)):
        return False
    if name.partition(".")[0] in PRELOADED:
        return False
    if isinstance(file, str):
        stem = os.path.dirname(file) if "__path__" in variables else file
        root = os.path.abspath(os.path.join(stem, *[os.pardir] * len(name.split("."))))
        return file.endswith(".py") and not is_library(file) and (root == os.getcwd() or not holds_packages(root))
    # A folder with no __init__.py has no file, and neither has a module that a program made.
    folders = list(variables.get("__path__") or [])
    return not any(map(is_library, folders)) if folders else variables.get("__spec__") is None and "." not in name


def authors_modules() -> dict[str, ModuleType]:
    """By the names that import them. Those that the author has registered with cloudpickle are among them."""
    registered = tuple(f"{name}." for name in cloudpickle.list_registry_pickle_by_value())
    found = {}
    for name, module in list(sys.modules.items()):
        # A program may put anything in sys.modules.
        with contextlib.suppress(Exception):
            if issubclass(type(module), ModuleType) and (f"{name}.".startswith(registered) or is_authors(module)):
                found[name] = module
    return found


@contextlib.contextmanager
def by_value(modules: dict[str, ModuleType]) -> Iterator[None]:
    """Has cloudpickle copy the functions and classes of these modules, where it would only name them."""
    already = cloudpickle.list_registry_pickle_by_value()
    added = [module for name, module in modules.items() if module.__name__ == name and name not in already]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def variables_of(module: ModuleType) -> dict[str, Any]:
    return {name: value for name, value in vars(module).items() if name not in PLACE + MACHINERY}


def with_parents(name: str) -> list[str]:
    return [name.rsplit(".", up)[0] for up in range(name.count(".") + 1)]


def imports_in(code: CodeType, package: str | None) -> Iterator[str]:
    """The names of the modules that some code's import statements may ask for."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for level, members, step in zip(steps, steps[1:], steps[2:]):
        if step.opname == "IMPORT_NAME":
            with contextlib.suppress(ImportError, ValueError):
                name = importlib.util.resolve_name("." * level.argval + step.argval, package)
                yield from with_parents(name)
                yield from (f"{name}.{member}" for member in members.argval or ())
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from imports_in(constant, package)


def empty_module(place: dict[str, Any]) -> ModuleType:
    module = ModuleType(place["__name__"])
    vars(module).update(place)
    return module


def importable(module: ModuleType, names: list[str]) -> ModuleType:
    """Makes a copied module the one that `import` gives for these names."""
    file, folders = vars(module).get("__file__"), vars(module).get("__path__")
    if file:
        module.__spec__ = importlib.util.spec_from_file_location(
            module.__name__, file, submodule_search_locations=folders
        )
    sys.modules.update(dict.fromkeys(names, module))
    return module


def fill(module: ModuleType, variables: dict[str, Any]) -> None:
    vars(module).update(variables)


class ImportGuard:
    """Refuses to read a module from its file when the author had it in memory, where it may have been different."""

    # The modules that have been refused in this process.
    refused: list[str] = []

    def __init__(self, names: Collection[str]) -> None:
        self.names = names

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> None:
        if name in self.names:
            self.refused.append(name)
            # An ImportError might be caught, and send the function down another path.
            raise BulbcheckError(
                f"Your module {name} was not copied with the function. Write `import {name}` in the function."
            )
