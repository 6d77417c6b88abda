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
    return np.einsum("...i,...i->...", first, second)
