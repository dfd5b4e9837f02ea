"""Turns Python values into what JSON holds."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ._errors import InputError


def plain(value: Any, place: str) -> Any:
    """Arrays become lists, NumPy's numbers Python's, and paths text. `place` names the value in an error."""
    if isinstance(value, Mapping):
        return {str(key): plain(each, f"{place}.{key}".lstrip(".")) for key, each in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(each, f"{place}[{i}]") for i, each in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
        if isinstance(value, list):
            return plain(value, place)
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise InputError(f"{place} is of the type {type(value).__name__}. Give a number, text, a list or a dictionary.")
