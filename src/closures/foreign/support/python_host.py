"""Runs a Python closure for bulbcheck. python-process.ts is the other end of the pipes."""

import contextlib
import faulthandler
import functools
import hashlib
import importlib.machinery
import importlib.util
import inspect
import json
import mmap
import numbers
import os
import struct
import sys
import traceback
from typing import TYPE_CHECKING, Any, Callable, Dict, List, Optional, Tuple

# With PYTHONSAFEPATH, Python does not look beside this script. `place_of` takes the folder out again.
sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
from bulbcheck_used_files import UsedFiles, is_library

if TYPE_CHECKING:
    # It is imported when a closure is loaded, so that its absence can be reported.
    import numpy as np

REQUESTS, REPLIES, SHARED = 3, 4, 5
HEADER = struct.Struct("=ii")
# The reply to a call, by the count of results that it gave.
ANSWERED = [HEADER.pack(count, 0) for count in range(5)]
HERE = os.path.dirname(os.path.abspath(__file__))
DECLARED = ("name", "description", "moments", "parameters", "everywhere", "four_species")
# What NumPy says when an array meets `if` or the math module.
NOT_FOR_ARRAYS = ("truth value of an array", "can be converted to Python scalars")
BOUNDS = ("default", "min", "max", "description")
# A factor's first calls with unlike inputs are held against single numbers, to the precision of a network.
CHECKED_CALLS, SAME = 4, 1e-5
COUNTS = ("no arrays", "one array", "two arrays", "three arrays", "four arrays")
# An argument or a result, as python-call.ts describes it.
Slot = Dict[str, Any]
SOURCES = hashlib.sha256()
# The hash of each file that went into SOURCES, by its path.
CHECKSUMS: Dict[str, str] = {}
CORES = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else set()


class SourceLoader(importlib.machinery.SourceFileLoader):
    """Runs an author's module from its text, and hashes that. A .pyc can miss an edit made within a second."""

    def get_code(self, name: str) -> Any:
        source = self.get_data(self.path)
        SOURCES.update(b"%d:" % len(source) + source)
        CHECKSUMS[self.path] = hashlib.sha256(source).hexdigest()
        return self.source_to_code(source, self.path)


def finder_for(folder: str) -> importlib.machinery.FileFinder:
    machinery = importlib.machinery
    if is_library(folder) or not os.path.isdir(folder):
        raise ImportError
    return machinery.FileFinder(
        folder,
        (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
        (SourceLoader, machinery.SOURCE_SUFFIXES),
        (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
    )


class Refusal(Exception):
    """Something wrong with a closure that needs no traceback. Its text follows the closure's name."""


def receive(size: int) -> bytes:
    message = b""
    while len(message) < size:
        message += os.read(REQUESTS, size - len(message)) or sys.exit()
    return message


def as_message(value: Any) -> bytes:
    body = json.dumps(value).encode()
    return HEADER.pack(0, len(body)) + body


def trouble(error):
    if isinstance(error, Refusal):
        return {"error": str(error)}
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith((HERE, "<frozen "))]
    text = "".join(report.format()).rstrip()
    summary = ("%s: %s" % (type(error).__name__, str(error).split("\n")[0])).rstrip(".: ")
    own = [frame for frame in report.stack if not is_library(frame.filename)]
    place = " in %s, line %d" % (os.path.basename(own[-1].filename), own[-1].lineno) if own else ""
    return {"error": "raised " + summary + place, "traceback": text}


class Factor:
    """Calls a factor with whole arrays if it treats each number alone, and otherwise number by number."""

    def __init__(self, call: Callable[..., Any]) -> None:
        self.call = call
        # How one number is passed, once arrays are known not to do: as a float, or as an array of one.
        self.single: Any = None
        self.unchecked = CHECKED_CALLS

    def alone(self, args: List[Any], keywords: Dict[str, Any], i: int, single: Callable[[Any], Any]) -> float:
        def item(value: Any) -> Any:
            return single(value[i : i + 1]) if isinstance(value, np.ndarray) else value

        return as_factors(self.call(*map(item, args), **{name: item(each) for name, each in keywords.items()}), 1)[0]

    def takes_floats(self, args: List[Any], keywords: Dict[str, Any]) -> bool:
        try:
            self.alone(args, keywords, 0, np.ndarray.item)
        except Exception:
            return False
        return True

    def together(self, args: List[Any], keywords: Dict[str, Any], n: int) -> Any:
        """Calls the function once for all n. Returns None if it turns out to be written for single numbers."""
        arrays = [value for value in [*args, *keywords.values()] if isinstance(value, np.ndarray)]
        check = self.unchecked and any(array[0] != array[-1] for array in arrays)

        def copy(value: Any) -> Any:
            return value.copy() if isinstance(value, np.ndarray) else value

        try:
            # The function may change its arguments.
            value = self.call(*map(copy, args), **{name: copy(each) for name, each in keywords.items()})
        except (TypeError, ValueError) as error:
            if not any(sign in str(error) for sign in NOT_FOR_ARRAYS) and not self.takes_floats(args, keywords):
                raise
            self.single = np.ndarray.item
            return None
        if arrays and n > 1 and value is not None and np.size(value) == 1:
            self.single = np.copy
            return None
        factors = as_factors(value, n)
        if check:
            self.unchecked -= 1
            ends = [self.alone(args, keywords, i, np.copy) for i in (0, n - 1)]
            if not np.allclose(ends, factors[[0, -1]], SAME, 0, equal_nan=True):
                self.single = np.copy
                return None
        return factors

    def __call__(self, args: List[Any], keywords: Dict[str, Any], n: int) -> Any:
        factors = None if self.single else self.together(args, keywords, n)
        return [self.alone(args, keywords, i, self.single) for i in range(n)] if factors is None else factors


def signature_of(function: Callable[..., Any]) -> inspect.Signature:
    """From Python 3.14, annotations are evaluated when they are read, and may hold names that do not exist."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def arguments_of(function):
    try:
        given = list(signature_of(function).parameters.values())
    except (TypeError, ValueError):
        given = None
    if given is None or (given and given[0].kind == given[0].VAR_POSITIONAL):
        # A ufunc or a network does not name its argument.
        given = [inspect.Parameter("f", inspect.Parameter.POSITIONAL_ONLY)]
    return [
        {
            "name": each.name,
            "required": each.default is each.empty,
            "keywordOnly": each.kind == each.KEYWORD_ONLY,
            "number": float(each.default) if is_number(each.default) else None,
        }
        for each in given
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def is_number(value):
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and abs(value) < float("inf")


def mapping(value, place, keys=None):
    if not isinstance(value, dict):
        raise Refusal("must give %s as a dict" % place)
    for key in value:
        if keys and key not in keys:
            raise Refusal('gives %s the key "%s". Its keys are %s' % (place, key, ", ".join(keys)))
    return dict(value)


def declared_by(module):
    declared = mapping(getattr(module, "CLOSURE", {}), "CLOSURE", DECLARED)
    declared["parameters"] = mapping(declared.get("parameters", {}), 'CLOSURE["parameters"]')
    for name, given in declared["parameters"].items():
        bounds = declared["parameters"][name] = mapping(given, 'the parameter "%s"' % name, BOUNDS)
        for key in set(bounds) - {"description"}:
            if key != "default" and bounds[key] in (float("inf"), -float("inf")):
                del bounds[key]
            elif is_number(bounds[key]):
                bounds[key] = float(bounds[key])
            else:
                raise Refusal('must give the %s of the parameter "%s" as a number' % (key, name))
    for key in ("name", "description"):
        if not isinstance(declared.get(key, ""), str):
            raise Refusal('must give CLOSURE["%s"] as a string' % key)
    for key in ("everywhere", "four_species"):
        if not isinstance(declared.get(key, False), bool):
            raise Refusal('must give CLOSURE["%s"] as True or False' % key)
    declared["fourSpecies"] = declared.pop("four_species", False)
    return declared


def place_of(file, import_path):
    """A file's name as a module, and the folders to import from. In a package it keeps its relative imports."""
    home, stem = os.path.split(os.path.splitext(file)[0])
    folder, names = home, [stem.replace(".", "_")]
    while os.path.isfile(os.path.join(folder, "__init__.py")) and os.path.basename(folder).isidentifier():
        folder, package = os.path.split(folder)
        names.insert(0, package)
    others = [entry for entry in sys.path if os.path.realpath(entry) != os.path.realpath(HERE)]
    return ".".join(names), [home, folder] + import_path + others


def import_closure(file, name):
    name = name + "_closure" if name in sys.modules else name
    spec = importlib.util.spec_from_file_location(name, file, loader=SourceLoader(name, file))
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Host:
    def __init__(self):
        self.module = None
        self.calls = {}
        self.memory = b""
        self.factor = None

    def load(self, file, forms, import_path, watched):
        global np
        if sys.version_info < (3, 8):
            raise Refusal("needs Python 3.8 or later, and %s is older" % sys.executable)
        name, search_path = place_of(file, import_path)
        try:
            import numpy as np
        except ImportError as error:
            remedy = "Install it there with pip, or name another interpreter in PYTHON"
            raise Refusal("needs NumPy, which %s cannot import (%s). %s" % (sys.executable, error, remedy)) from None
        sys.path[:] = search_path
        sys.path_hooks.insert(0, finder_for)
        sys.path_importer_cache.clear()
        self.watcher = UsedFiles() if watched else None
        module = self.module = import_closure(file, name)
        self.checksums = dict(CHECKSUMS)
        found = [form for form in forms if callable(getattr(module, form, None))]
        chosen = [form for form in found if form in getattr(module, "__all__", ())] or found
        return {
            "identity": hashlib.sha256(repr((sys.executable, sys.prefix, sys.version)).encode()).hexdigest(),
            "sourceHash": SOURCES.hexdigest(),
            "declared": declared_by(module),
            "functions": {form: arguments_of(getattr(module, form)) for form in chosen},
        }

    def used_files(self) -> Dict[str, Any]:
        return self.watcher.describe(self.module, self.checksums)

    def plan(
        self, function: str, args: List[Slot], results: List[Slot], size: int, elementwise: bool, may_decline: bool
    ) -> int:
        """Prepares calls of one size, as python-call.ts lays them out, and returns their tag."""
        if size > len(self.memory):
            self.memory = mmap.mmap(SHARED, size)
        call = getattr(self.module, function)
        readers = [reader(arg, self.memory) if "entry" in arg else constant(arg, call) for arg in args]
        write = writer(results, self.memory)
        factor = self.factor = self.factor or Factor(call)
        modes = results[0]["shape"][0]

        def each_number(*given: Any, **keywords: Any) -> Any:
            return factor(list(given), keywords, modes)

        evaluate = caller(each_number if elementwise else call, args, readers)

        def answer() -> bytes:
            value = evaluate()
            return ANSWERED[0 if value is None and may_decline else write(value)]

        tag = len(self.calls) + 1
        self.calls[HEADER.pack(tag, 0)] = answer
        return tag

    def keep_to(self, core: Optional[int]) -> None:
        """Shares one core with the solver, or with None runs anywhere again."""
        with contextlib.suppress(OSError):
            os.sched_setaffinity(0, CORES if core is None else {core})

    def serve(self) -> None:
        # A header is written in one piece, and so is read in one. It is empty once the solver has closed the pipe.
        for header in iter(functools.partial(os.read, REQUESTS, HEADER.size), b""):
            answer = self.calls.get(header)
            request = b"" if answer else receive(HEADER.unpack(header)[1])
            try:
                if answer:
                    reply = answer()
                else:
                    method, args = json.loads(request)
                    reply = as_message(getattr(self, method)(**args))
            except BaseException as error:
                reply = as_message(trouble(error))
            while reply:
                reply = reply[os.write(REPLIES, reply) :]


def caller(function: Callable[..., Any], args: List[Slot], readers: List[Callable[[], Any]]) -> Callable[[], Any]:
    """Writes out a call, as in `function(read0(), gamma=read1())`. A loop over the readers would take twice as long."""
    names = {"read%d" % i: read for i, read in enumerate(readers)}
    listed = ", ".join(("" if arg["positional"] else arg["name"] + "=") + read + "()" for arg, read in zip(args, names))
    return eval(compile("lambda: function(%s)" % listed, __file__, "eval"), {**names, "function": function})


def constant(parameter: Slot, function: Callable[..., Any]) -> Callable[[], float]:
    """A parameter whose default is an int stays one for as long as its value is whole."""
    is_whole = type(signature_of(function).parameters[parameter["name"]].default) is int and parameter["value"] % 1 == 0
    value = int(parameter["value"]) if is_whole else float(parameter["value"])
    return lambda: value


def view_of(slot: Slot, memory: Any) -> Any:
    return np.ndarray(slot["shape"], slot["dtype"], memory, slot["offset"])


def reader(slot: Slot, memory: Any) -> Callable[[], Any]:
    """Each call gets a copy of its inputs, so that a closure may keep them or change them."""
    view = view_of(slot, memory)
    if slot["entry"] == "weight":
        return lambda: functools.partial(traceless_sum, view.copy())
    return view.copy if view.ndim else view.item


def traceless_sum(weights: Any, moment: Any) -> Any:
    ee, ex, xe, xx = weights.dot(np.reshape(moment, (len(weights), 4))).tolist()
    return np.array([[(ee - xx) / 2, ex], [xe, (xx - ee) / 2]])


def writer(results: List[Slot], memory: Any) -> Callable[[Any], int]:
    """Checks what a function has returned, copies it to where the solver reads it, and counts the results."""
    views = [view_of(slot, memory) for slot in results]
    required = [slot["name"] for slot in results if not slot.get("optional")]
    wanted = "must return %s, the %s" % (COUNTS[len(required)], " and the ".join(required))
    wanted += "".join(", and may add the " + slot["name"] for slot in results[len(required) :])

    def write(value: Any) -> int:
        values = value if len(views) > 1 else [value]
        if not isinstance(values, (tuple, list)) or not len(required) <= len(values) <= len(views):
            raise Refusal(wanted)
        for slot, view, each in zip(results, views, values):
            # An optional result may be one number for all.
            shapes = [view.shape, ()] if slot.get("optional") else [view.shape]
            try:
                view[...] = as_array(each, view.dtype == complex, shapes)
            except Refusal as error:
                raise Refusal("%s, as the %s" % (error, slot["name"]) if len(views) > 1 else error) from None
        return len(values)

    only, shape, dtype = views[0], views[0].shape, views[0].dtype

    def write_one(value: Any) -> int:
        if type(value) is np.ndarray and value.dtype is dtype and value.shape == shape:
            only[...] = value
            return 1
        return write(value)

    return write if len(views) > 1 else write_one


def as_array(value: Any, is_complex: bool, shapes: List[Tuple[int, ...]]) -> Any:
    """Refuses a value that is of another type, or of none of these shapes. The first is the usual one."""
    array = np.asarray(value)
    if array.dtype.kind not in ("cfiu" if is_complex else "fiu"):
        what = "an array of %s" % array.dtype if array.ndim else repr(value)[:40]
        raise Refusal("returned %s where %s belong" % (what, "complex matrices" if is_complex else "real numbers"))
    if array.shape not in shapes:
        raise Refusal("returned an array of shape %s where one of shape %s belongs" % (array.shape, shapes[0]))
    return array


def as_factors(value: Any, n: int) -> Any:
    if isinstance(value, float):
        return np.full(n, value)
    array = as_array(value, False, [(n,), (), (n, 1)])
    return array if array.ndim == 1 else np.broadcast_to(array.ravel(), n)


if __name__ == "__main__":
    faulthandler.enable()
    for descriptor in (REQUESTS, REPLIES, SHARED):
        os.set_inheritable(descriptor, False)
    Host().serve()
