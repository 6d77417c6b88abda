"""Array type names, and the look-up of solver ids."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Numbers = NDArray[Any]  # real or complex


def rows_of(wanted: Integers, ids: Integers) -> Integers:
    """Row in `ids` of each wanted id, in the shape of `wanted`; -1 where it is absent."""
    if not len(ids):
        return np.full(np.shape(wanted), -1, np.int64)
    order = np.argsort(ids, kind="stable")
    rows = order[np.minimum(np.searchsorted(ids[order], wanted), len(ids) - 1)]
    return np.where(ids[rows] == wanted, rows, -1)


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis scaled to length 1. A zero vector stays zero."""
    length = np.sqrt(dot(vectors, vectors))[..., None]
    return vectors / np.where(length > 0, length, 1.0)


def dot(first: Floats, second: Floats) -> Floats:
    """Scalar products along the last axis."""
    a, b = np.asarray(first), np.asarray(second)
    if a.shape[-1] != 3 or b.shape[-1] != 3:
        return np.einsum("...i,...i->...", a, b)
    with np.errstate(all="ignore"):  # as quiet as einsum, and twice as fast
        return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1] + a[..., 2] * b[..., 2]


def reduce_short(operation: np.ufunc, array: Numbers, axis: int = 1) -> Numbers:
    """`operation.reduce` over an axis of a few items, where NumPy's own is slow."""
    first, *rest = np.moveaxis(array, axis, 0)
    result = first.copy()
    for part in rest:
        operation(result, part, out=result)
    return result
