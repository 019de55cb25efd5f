"""Turns arguments into the arrays that the native module takes. Every refusal names the argument."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Triplets = tuple[Indices, Indices, Floats]  # rows, columns and values

KINDS = ("continuous", "integer", "semi_continuous", "semi_integer")


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def no_entries() -> Triplets:
    return np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)


def floats(name: str, value: Any) -> Floats:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufO":
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must be a dense array of real numbers")


def number(name: str, value: Any, infinity: float | None = None) -> float:
    """A finite number, or the one infinity given."""
    if isinstance(value, str) or not hasattr(value, "__float__") or getattr(value, "ndim", 0) > 0:
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    result = float(value)
    if not math.isfinite(result) and result != infinity:
        raise ValueError(f"{name} cannot be {result}")
    return result


def shaped(name: str, value: Any, shape: tuple[int, ...]) -> Floats:
    """`value`, repeated to that shape where it has fewer dimensions, as a flat array."""
    array = floats(name, value)
    if array.shape != shape:
        if array.size == 1:
            return np.full(math.prod(shape), array.item())
        try:
            array = np.broadcast_to(array, shape)
        except ValueError:
            raise ValueError(f"{name} has the shape {array.shape}, where {shape} is needed") from None
    return array.ravel()


def vector(name: str, value: Any, shape: tuple[int, ...], infinity: float | None = None) -> Floats:
    """The same, of finite numbers or the one infinity given."""
    array = shaped(name, value, shape)
    is_valid = (
        np.isfinite(array) if infinity is None else array < math.inf if infinity < 0 else array > -math.inf
    )
    if not is_valid.all():
        first = int(np.argmin(is_valid))
        raise ValueError(f"{name}[{first}] cannot be {array[first]}")
    return array


def kinds(name: str, value: Any, count: int) -> NDArray[np.uint8]:
    array = shaped(name, value, (count,))
    codes = array.clip(0, len(KINDS) - 1).round()
    if (codes != array).any():
        raise ValueError(f"{name} must hold 0, 1, 2 or 3, not {array[codes != array][0]}")
    return codes.astype(np.uint8)


def matrix(name: str, value: Any, columns: int) -> tuple[int, Triplets]:
    """The number of rows and the entries of a dense or sparse matrix. A vector is one row."""
    table: Any = value if is_sparse(value) else floats(name, value)
    if table.ndim == 1:
        table = table.reshape(1, -1)
    if table.ndim != 2 or table.shape[1] != columns:
        raise ValueError(f"{name} has the shape {table.shape}, where {columns} columns are needed")
    if is_sparse(table):
        entries = table.tocoo(copy=False)
        i, j, values = entries.row, entries.col, floats(name, entries.data)
    else:
        i, j = table.nonzero()
        values = table[i, j]
    if not np.isfinite(values).all():
        k = int(np.argmin(np.isfinite(values)))
        raise ValueError(f"{name}[{i[k]}, {j[k]}] cannot be {values[k]}")
    as_indices = np.ascontiguousarray(i, np.int32), np.ascontiguousarray(j, np.int32)
    return table.shape[0], (*as_indices, np.ascontiguousarray(values))


def hessian_entries(name: str, value: Any, columns: int) -> Triplets:
    """The entries that stand for x'Hx / 2, where one off the diagonal counts for both sides."""
    if value is None:
        return no_entries()
    rows, (i, j, values) = matrix(name, value, columns)
    if rows != columns:
        raise ValueError(f"{name} has the shape {rows, columns}, where {columns, columns} is needed")
    return i, j, np.where(i == j, values, values / 2)
