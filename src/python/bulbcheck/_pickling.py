"""Copies a function, with all that it uses, as it is in memory now.

cloudpickle does most of that. But it gives a module and the module's functions separate copies of their globals, and
leaves `import` to read the module's file. Here they share one copy, and `import` finds it.
"""

from __future__ import annotations

import ctypes
import functools
import hashlib
import importlib
import inspect
import io
import linecache
import marshal
import pickle
import re
import sys
from dataclasses import dataclass
from importlib.machinery import EXTENSION_SUFFIXES
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any, Collection

import cloudpickle

from ._modules import PLACE, ImportGuard, empty_module, fill, importable, imports_in, variables_of

MEMOISED = type(functools.lru_cache(print))
# All of a code object but its place in a file.
CODE = "code consts names varnames freevars cellvars argcount posonlyargcount kwonlyargcount flags exceptiontable"


@dataclass
class Copy:
    pickled: bytes
    # The same for an unchanged function, in any process.
    fingerprint: str
    # The lines of the notebook cells and files that define it, for tracebacks.
    sources: dict[str, list[str]]
    # The author's modules that were in memory, and those of them that the solver imports from their files.
    in_memory: list[str]
    from_files: list[str]

    def stored(self) -> bytes:
        """A pickle of the arguments of `load`."""
        return pickle.dumps((self.pickled, self.sources, self.in_memory, self.from_files))


@dataclass
class Bundle:
    """A function, and what it needs but does not refer to."""

    # The modules that it imports as it runs.
    modules: list[ModuleType]
    # By module and name, the variables that differ from what the module's file makes of them.
    changed: dict[tuple[str, str], Any]
    function: Any


@dataclass
class Home:
    """Unpickles as the module that is to hold some globals. A module and its functions have the same one."""

    variables: dict[str, Any]
    from_file: bool

    def __reduce__(self) -> Any:
        if self.from_file:
            return importlib.import_module, (self.variables["__name__"],)
        place = {key: self.variables[key] for key in PLACE if key in self.variables}
        if place.get("__path__") is not None:
            place["__path__"] = list(place["__path__"])
        return empty_module, (place,)


@dataclass
class Globals:
    """Unpickles as the dictionary of that module."""

    home: Home

    def __reduce__(self) -> Any:
        return vars, (self.home,)


def with_text_annotations(function: FunctionType) -> FunctionType:
    """From Python 3.14, reading annotations evaluates them, which fails for a name that only a type checker imports."""
    library = importlib.import_module("annotationlib")
    twin = FunctionType(function.__code__, function.__globals__, None, function.__defaults__, function.__closure__)
    for name in ("__name__", "__qualname__", "__module__", "__doc__", "__kwdefaults__", "__dict__"):
        setattr(twin, name, getattr(function, name))
    twin.__annotations__ = library.get_annotations(function, format=library.Format.STRING)
    return twin


class Copier(cloudpickle.Pickler):
    """`modules` are the author's. Those named in `from_files` are not copied, but imported by the solver."""

    def __init__(self, stream: Any, modules: dict[str, ModuleType], from_files: Collection[str] = ()) -> None:
        super().__init__(stream)
        self.modules, self.from_files = modules, from_files
        # The author's modules that the copied functions import as they run.
        self.imported: set[str] = set()

    def names_of(self, variables: dict[str, Any]) -> list[str]:
        """The names that import the author's module with these globals. One that was since replaced has none."""
        return sorted(name for name, module in self.modules.items() if vars(module) is variables)

    def globals_for(self, variables: dict[str, Any]) -> Globals:
        if id(variables) not in self.globals_ref:
            from_file = any(name in self.from_files for name in self.names_of(variables))
            self.globals_ref[id(variables)] = Globals(Home(variables, from_file))
        return self.globals_ref[id(variables)]

    def is_compiled(self, name: Any) -> bool:
        """Whether a module is compiled code in a package of the author's, all of which cloudpickle would copy."""
        if not isinstance(name, str) or name.partition(".")[0] not in self.modules:
            return False
        return str(getattr(sys.modules.get(name), "__file__", "")).endswith(tuple(EXTENSION_SUFFIXES))

    def reduce_module(self, module: ModuleType) -> Any:
        names = self.names_of(vars(module))
        if self.is_compiled(module.__name__) or any(name in self.from_files for name in names):
            return importlib.import_module, (module.__name__,)
        if type(module) is not ModuleType or (not names and sys.modules.get(module.__name__) is module):
            return NotImplemented
        # `__mp_main__` is there only once multiprocessing has been imported.
        names = [name for name in names if name != "__mp_main__"]
        return importable, (self.globals_for(vars(module)).home, names), variables_of(module), None, None, fill

    def reduce_function(self, function: FunctionType) -> Any:
        if isinstance(function.__globals__.get("__name__"), str):
            self.globals_for(function.__globals__)
        try:
            reduced = super().reducer_override(function)
        except Exception:
            if sys.version_info < (3, 14):
                raise
            reduced = super().reducer_override(with_text_annotations(function))
        if reduced is not NotImplemented:
            imports = imports_in(function.__code__, function.__globals__.get("__package__"))
            self.imported.update(name for name in imports if name in self.modules)
        return reduced

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        # cloudpickle would drop its file's name, which a traceback needs.
        if kind is CodeType:
            return marshal.loads, (marshal.dumps(value),)
        if kind is FunctionType:
            return self.reduce_function(value)
        if issubclass(kind, ModuleType):
            return self.reduce_module(value)
        if issubclass(kind, type) and self.is_compiled(value.__module__):
            return NotImplemented
        # cloudpickle would only name it, and the solver's process has no such name.
        if kind is MEMOISED and value.__module__ in {"__main__", *self.modules} - {*self.from_files}:
            return functools.lru_cache, (value.__wrapped__,)
        # Before Python 3.12 it holds a lock.
        if kind is functools.cached_property and "lock" in vars(value):
            return kind, (value.func,), {"attrname": value.attrname}
        # It holds all the globals of its module, for the day that it is evaluated.
        if (kind.__module__, kind.__name__) == ("annotationlib", "ForwardRef"):
            return str, (value.__forward_arg__,)
        if issubclass(kind, ctypes.CDLL):
            raise pickle.PicklingError("cannot pickle a library that ctypes has loaded")
        return super().reducer_override(value)


class Fingerprinter(Copier):
    """Hashes a pickle without what differs from one process to the next: paths, addresses and the order of sets."""

    def __init__(self, files: set[str], modules: dict[str, ModuleType], from_files: Collection[str] = ()) -> None:
        self.hash = hashlib.sha256()
        self.files = files
        self.texts: dict[str, str] = {}
        super().__init__(SimpleNamespace(write=self.hash.update), modules, from_files)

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
            parts = [getattr(value, f"co_{part}", None) for part in CODE.split()]
            return ["code", Fingerprinter(self.files, {}).of(parts)]
        if kind in (set, frozenset) and all(isinstance(each, (str, bytes, int, float)) for each in value):
            return [kind.__name__, *sorted(map(repr, value))]
        if kind is Globals:
            return ["the name and path of a function's module"]
        if kind is Home:
            return ["module", value.variables["__name__"]]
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
            # From Python 3.13 a class holds its place in its file.
            state[0].pop("__firstlineno__", None)
        elif isinstance(value, FunctionType):
            # It depends on what else has been imported.
            state[1].pop("_cloudpickle_submodules", None)
        return (make, args, state, *rest)


def copy_now(
    function: Any,
    modules: dict[str, ModuleType],
    imported: Collection[str],
    from_files: Collection[str] = (),
    changed: Collection[tuple[str, str]] = (),
) -> Copy:
    """`imported` names modules that the function is known to import, beyond those in its import statements."""
    values = {(module, name): vars(modules[module])[name] for module, name in sorted(changed)}
    names = set(imported)
    while True:
        bundle = Bundle([modules[name] for name in sorted(names)], values, function) if names or values else function
        stream = io.BytesIO()
        copier = Copier(stream, modules, from_files)
        copier.dump(bundle)
        if copier.imported <= names:
            break
        names |= copier.imported
    files: set[str] = set()
    fingerprint = Fingerprinter(files, modules, from_files).of(bundle)
    sources = {file: linecache.getlines(file) for file in files}
    return Copy(stream.getvalue(), fingerprint, sources, sorted(modules), sorted(from_files))


def culprit(function: Any) -> str:
    """Names a variable or an attribute that cannot be pickled, as the subject of a clause."""
    if isinstance(function, FunctionType):
        used = inspect.getclosurevars(function)
        parts = {**used.globals, **used.nonlocals}
    else:
        parts = getattr(function, "__dict__", {})
    for name, value in parts.items():
        try:
            Copier(io.BytesIO(), {}).dump(value)
        except Exception:
            return f"`{name}`, which"
    return "something that"


def load(
    data: bytes, sources: dict[str, list[str]], in_memory: Collection[str] = (), from_files: Collection[str] = ()
) -> Any:
    """The function of a copy, in the solver's process."""
    for name in from_files:
        importlib.import_module(name)
    sys.meta_path.insert(0, ImportGuard(in_memory))
    for file, lines in sources.items():
        # With no date, the entry is not checked against the disk.
        linecache.cache[file] = (sum(map(len, lines)), None, lines, file)
    loaded = pickle.loads(data)
    if not isinstance(loaded, Bundle):
        return loaded
    for (module, name), value in loaded.changed.items():
        setattr(sys.modules[module], name, value)
    return loaded.function
