"""The solver's options, from the same table as the command's flags."""

import difflib
import functools
import numbers
import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bough import _core


class Option(NamedTuple):
    default: str
    allowed: str
    help: str


@functools.cache
def _table() -> Mapping[str, Option]:
    return {name: Option(*rest) for name, *rest in _core.option_table()}


def options() -> dict[str, Option]:
    """Every option that `solve` takes as a keyword, by name."""
    return dict(_table())


def is_option(name: str) -> bool:
    return name in _table()


def option_text(name: str, value: object) -> str:
    """As the native module parses it."""
    if not is_option(name):
        nearest = difflib.get_close_matches(name, _table(), n=1, cutoff=0.0)[0]
        raise TypeError(f"unknown option {name!r}; the nearest is {nearest!r}")
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, list | tuple | set):
        return ",".join(map(str, value))
    raise TypeError(f"{name} cannot be a {type(value).__name__}; expected {_table()[name].allowed}")
