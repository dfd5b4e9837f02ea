"""For modules that cannot be copied: finds the variables that a function uses, and a hash of each.

The solver imports such modules from their files. A variable whose hash then differs was changed in memory or on disk.
"""

from __future__ import annotations

import contextlib
import threading
from types import FunctionType, ModuleType
from typing import Any, Iterable, Tuple

from ._modules import by_value, variables_of
from ._pickling import Fingerprinter

# A module's name, and a name in it.
Variable = Tuple[str, str]
LOCKS = (type(threading.Lock()), type(threading.RLock()))
# Python adds these to a class when it is first pickled or inspected.
CLASS_CACHES = ("__slotnames__", "__annotations_cache__", "__annotations__")


class Surveyor(Fingerprinter):
    """Hashes one value. It notes the variables of the author's modules that the value uses, and goes no further."""

    def __init__(self, modules: dict[str, ModuleType]) -> None:
        super().__init__(set(), modules)
        self.used: set[Variable] = set()
        # The modules that the solver must import to have this value.
        self.needed: set[str] = set()

    def use_whole(self, name: str) -> None:
        self.needed.add(name)
        self.used.update((name, each) for each in variables_of(self.modules[name]))

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, LOCKS):
            return str, ("a lock",)
        if isinstance(value, ModuleType) and self.modules.get(value.__name__) is value:
            self.use_whole(value.__name__)
            return str, (value.__name__,)
        # Only what can be found by its name is left to an import.
        if callable(value) and "<" not in str(getattr(value, "__qualname__", "<")):
            if getattr(value, "__module__", None) in self.modules:
                self.needed.add(value.__module__)
                self.used.add((value.__module__, value.__qualname__.partition(".")[0]))
        reduced = super().reducer_override(value)
        if reduced is NotImplemented or len(reduced) < 3:
            return reduced
        if isinstance(value, FunctionType):
            for module in self.names_of(value.__globals__)[:1]:
                self.used.update((module, name) for name in reduced[2][1].pop("__globals__"))
        elif isinstance(value, type):
            for name in CLASS_CACHES:
                reduced[2][0].pop(name, None)
        return reduced

    def hash_of(self, value: Any) -> str | None:
        """None for a value that cannot be copied."""
        digest = None
        with contextlib.suppress(Exception):
            digest = self.of(value)
        for name in self.imported:
            self.use_whole(name)
        return digest


def hashes_of(variables: Iterable[Variable], modules: dict[str, ModuleType]) -> dict[Variable, str | None]:
    with by_value(modules):
        return {
            (module, name): Surveyor(modules).hash_of(vars(modules[module])[name])
            for module, name in variables
            if module in modules and name in vars(modules[module])
        }


def survey(roots: list[Any], modules: dict[str, ModuleType]) -> tuple[set[str], dict[Variable, str | None]]:
    """The modules that some values need, and the hashes of the variables that they use in those."""
    needed: set[str] = set()
    hashes: dict[Variable, str | None] = {}
    waiting: set[Variable] = set()

    def visit(value: Any) -> str | None:
        surveyor = Surveyor(modules)
        digest = surveyor.hash_of(value)
        needed.update(surveyor.needed)
        waiting.update(surveyor.used)
        return digest

    with by_value(modules):
        for root in roots:
            visit(root)
        while waiting:
            module, name = waiting.pop()
            if (module, name) not in hashes and name in vars(modules[module]):
                hashes[module, name] = visit(vars(modules[module])[name])
    return needed, {variable: digest for variable, digest in hashes.items() if variable[0] in needed}
