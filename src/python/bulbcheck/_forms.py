"""Tells a function's form from its name or its arguments."""

from __future__ import annotations

import functools
import inspect
import json
import sys
from typing import Any, Callable

from ._errors import InputError
from ._program import PROGRAM

# The first of these that a function requires decides its form.
TELLING = {"N": "mix", "E": "pressure", "F": "energy_density", "f": "eddington_factor"}
# Either factor may be a function of these alone.
GEOMETRY = {"radius_km", "cos_theta_max", "bulb_flux_factor", "bulb_eddington_factor"}


@functools.lru_cache(None)
def forms() -> dict[str, list[dict[str, Any]]]:
    """Each form's inputs, with their types and shapes. The build writes them from the descriptions of the calls."""
    return json.loads((PROGRAM / "dist/closures/foreign/support/forms.json").read_bytes())


def signature_of(function: Callable[..., Any]) -> inspect.Signature:
    """From Python 3.14, annotations are evaluated when they are read, and may hold names that do not exist."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def required_arguments(function: Callable[..., Any]) -> list[str]:
    try:
        given = signature_of(function).parameters.values()
    except (TypeError, ValueError):
        return ["f"]
    named = [each for each in given if each.default is each.empty and each.kind != each.VAR_KEYWORD]
    return ["f" if each.kind == each.VAR_POSITIONAL else each.name for each in named]


def form_of(function: Callable[..., Any], form: str | None, place: str) -> str:
    """`form` is the author's own word on it."""
    choices = ", ".join(forms())
    if form is not None and form not in forms():
        raise InputError(f"{place} has the form {form!r}. The forms are {choices}.")
    named = form or getattr(function, "__name__", None)
    if named in forms():
        return str(named)
    names = required_arguments(function)
    # A lone F may be meant for f, and would then give a wrong answer and no error.
    if len(names) == 1 and names[0] not in {*GEOMETRY, "N", "E", "F"}:
        return "eddington_factor"
    told = [each for name, each in TELLING.items() if name in names]
    if told and len(names) > 1:
        return told[0]
    raise InputError(
        f"{place} takes ({', '.join(names)}), which does not tell its form. Give it as `form`: one of {choices}."
    )
