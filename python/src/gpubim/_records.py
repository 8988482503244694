"""Turns the tool's JSON into objects. It goes by the shape of each value, so a new field needs nothing here."""

import re
import textwrap
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_LINE_LENGTH = 100


class Record:
    """A JSON object of the tool, with each field as an attribute in snake case. vars(record) gives them as a dict.

    A list of numbers is a NumPy array, in which NaN stands for a number that is not known.
    """

    # The fields that repr shows, or else all.
    _headline: ClassVar[tuple[str, ...]] = ()

    def __init__(self, fields: Mapping[str, Any]) -> None:
        record_type: type = type(self)
        declared = _declared_types(record_type)
        for key, value in fields.items():
            name = _snake_case(key)
            vars(self)[name] = _convert(value, declared.get(name))

    def __repr__(self) -> str:
        fields = vars(self)
        names = [name for name in self._headline if name in fields] or list(fields)
        items = [f"{name}=" + repr(fields[name]).replace("\n", "\n" + " " * len(f"{name}=")) for name in names]
        if len(names) < len(fields):
            items.append("...")
        line = ", ".join(items)
        inside = line if len(line) < _LINE_LENGTH and "\n" not in line else "\n" + textwrap.indent(",\n".join(items), "    ")
        return f"{type(self).__name__}({inside})"


class Records(list[Any]):
    """A list of records. A field of theirs, as in probes.potential, gives one array for them all."""

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        return np.array([getattr(record, name) for record in self])


@cache
def _snake_case(key: str) -> str:
    return re.sub("(?<=[a-z0-9])([A-Z])", r"_\1", key).lower()


@cache
def _declared_types(record_type: type) -> dict[str, Any]:
    return get_type_hints(record_type)


def _convert(value: Any, declared: Any = None) -> Any:
    """A declared type decides only where the shape cannot, as for an empty list or a whole number."""
    if isinstance(value, dict):
        return _record_type(declared)(value)
    if not isinstance(value, list):
        return float(value) if type(value) is int and float in _choices(declared) else value
    if declared is Records or (value and all(isinstance(item, dict) for item in value)):
        return Records(map(_convert, value))
    if value and get_origin(declared) is not list and _shape(value) is not None:
        return np.array(value, dtype=np.float64)
    return [_convert(item) for item in value]


def _choices(declared: Any) -> tuple[Any, ...]:
    """The members of a union, or else the one type."""
    return get_args(declared) or (declared,)


def _record_type(declared: Any) -> type[Record]:
    return next((choice for choice in _choices(declared) if isinstance(choice, type) and issubclass(choice, Record)), Record)


def _shape(value: Any) -> tuple[int, ...] | None:
    """The shape of the array that a value makes; None if it is ragged, or holds anything but numbers and nulls."""
    if not isinstance(value, list):
        return () if value is None or type(value) in (int, float) else None
    shapes = {_shape(item) for item in value} or {()}
    inner = shapes.pop()
    return None if shapes or inner is None else (len(value), *inner)
