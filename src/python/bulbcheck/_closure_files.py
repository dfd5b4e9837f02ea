"""Gives a function the closure file that the program needs.

The files are in the cache, where Slurm's nodes see them. A folder is named by its contents, so an unchanged function
has the same path and source in every run, and a changed one never has.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import pickle
import platform
import re
import secrets
import shutil
import sys
import time
from pathlib import Path
from typing import Any

from ._errors import BulbcheckError
from ._forms import form_of, forms
from ._listing import listing_of
from ._models import as_function
from ._pickling import load
from ._plain import plain
from ._program import interpreter, use_import_path
from ._trial import copy_of

# src/workflows/list-sources.ts keeps these three in a run folder.
FILE, COPY, LISTING = "bulbcheck_function.py", "function.pickle", "function_source.py"
PYTHON = "{} {}.{}".format(platform.python_implementation(), *sys.version_info)
SOURCE = """import json

from bulbcheck._closure_files import restore

# Of the function: {fingerprint}
CLOSURE = json.loads({declared!r})
{form} = restore(__file__, {python!r})
"""
KEPT_S = 30 * 86400


def store_folder() -> Path:
    """In the folder of src/cache-folder.ts."""
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(os.environ.get("BULBCHECK_CACHE") or Path(home, "bulbcheck")).absolute() / "functions"


def write_atomically(path: Path, content: bytes) -> None:
    temporary = path.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def prune(store: Path) -> None:
    for folder in store.iterdir():
        with contextlib.suppress(OSError):
            if time.time() - (folder / COPY).stat().st_mtime > KEPT_S:
                shutil.rmtree(folder)


def declared_by(model: Any, name: str | None) -> dict[str, Any]:
    """A function that is named after its form has the CLOSURE beside it, as in a file."""
    inner = getattr(model, "func", model)
    own = str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")
    beside = getattr(model, "__globals__", {}).get("CLOSURE") if own in forms() else None
    return {"name": own, **(beside if isinstance(beside, dict) else {}), **({} if name is None else {"name": name})}


def closure_file(model: Any, name: str | None, form: str | None, place: str) -> Path:
    function = as_function(model)
    form = form_of(function, form, place)
    declared = json.dumps(plain(declared_by(model, name), "CLOSURE"))
    copy = copy_of(function, form, place)
    source = SOURCE.format(fingerprint=copy.fingerprint, declared=declared, form=form, python=PYTHON).encode()
    folder = store_folder() / hashlib.sha256(source + interpreter().encode()).hexdigest()[:32]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # It is written every time, so that a traceback has the present lines.
        write_atomically(folder / COPY, copy.stored())
        write_atomically(folder / LISTING, listing_of(model, copy.sources).encode(errors="replace"))
        write_atomically(folder / FILE, source)
        prune(folder.parent)
    except OSError as error:
        raise BulbcheckError(f"Cannot write {folder}: {error.strerror}. Set BULBCHECK_CACHE to another.") from None
    return folder / FILE


def without_files(message: str) -> str:
    """The program's message, which speaks of a function by its file."""
    message = re.sub(rf"names [^\n]*?/{FILE}, which", "is a function that", message)
    if FILE in message or "is a function that" in message:
        message = re.sub(r"Name it ((?:pressure|mix)(?:_3d)?),", r'Name it \1, or give form="\1",', message)
    message = message.replace("A closure argument is a function that", "The function")
    return re.sub(rf"([^\s\"]*/functions/\w+/|(?<=for )){FILE}(?!\")", "the function", message)


def restore(file: str, python: str = PYTHON) -> Any:
    """The function of a closure file, in the solver's process. Its bytecode could crash any other Python."""
    if python != PYTHON:
        raise BulbcheckError(f"The function was saved by {python}, and this is {PYTHON}. Install bulbcheck in {python}")
    use_import_path()
    return load(*pickle.loads(Path(file).with_name(COPY).read_bytes()))
