"""Array type names, and the look-up of solver ids."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Numbers = NDArray[Any]  # real or complex


class IdLookup:
    """The rows of solver ids or other whole-number keys, prepared once for many look-ups.

    >>> IdLookup(np.array([30, 10, 20])).rows(np.array([10, 99, 30])).tolist()
    [1, -1, 0]
    """

    def __init__(self, keys: Integers, row_type: type[np.signedinteger[Any]] = np.int64) -> None:
        """`keys` is (n,), in row order. Rows come back as `row_type`: int32 halves a large mesh's memory."""
        self.keys = np.asarray(keys, np.int64)
        self._row_type = row_type
        self._row_of_key = None
        count, largest = len(self.keys), int(self.keys.max(initial=0))
        if self.keys.min(initial=0) >= 0 and largest < 8 * count + 1000:  # dense: a table beats a search
            self._row_of_key = np.full(largest + 2, -1, np.int32)
            # Written backwards, so that the first row of a repeated key stays.
            self._row_of_key[self.keys[::-1]] = np.arange(count - 1, -1, -1, dtype=np.int32)

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def _sorted(self) -> tuple[Integers, Integers]:
        """The keys in ascending order, and the row of each."""
        order = np.argsort(self.keys, kind="stable").astype(self._row_type, copy=False)
        return self.keys[order], order

    def rows(self, wanted: Integers) -> Integers:
        """The first row of each wanted key, in the shape of `wanted`; -1 where it is absent."""
        wanted = np.asarray(wanted)
        if wanted.dtype.kind != "i":
            wanted = wanted.astype(np.int64)
        if self._row_of_key is None:
            keys, order = self._sorted
            at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            return np.where(keys[at] == wanted, order[at], -1)
        rows = self._row_of_key.take(wanted, mode="clip")
        if self._row_of_key[0] >= 0:  # negative keys were clipped to 0, which is a key here
            rows = np.where(wanted < 0, -1, rows)
        return rows.astype(self._row_type, copy=False)

    def repeated(self) -> Integers:
        """Rows whose key an earlier row has, in the order of their keys."""
        keys, order = self._sorted
        return order[1:][keys[1:] == keys[:-1]]


def rows_of(wanted: Integers, ids: Integers) -> Integers:
    """One look-up: the first row in `ids` of each wanted id, in the shape of `wanted`; -1 if it is absent."""
    return IdLookup(ids).rows(wanted)


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis scaled to length 1. A zero vector stays zero."""
    vectors = np.asarray(vectors)
    length = np.sqrt(dot(vectors, vectors))
    divisor = np.where(length > 0, length, 1.0)
    scaled = np.empty_like(vectors, np.result_type(vectors, divisor))
    for k in range(vectors.shape[-1]):  # broadcast, the division would run in loops of three
        np.divide(vectors[..., k], divisor, out=scaled[..., k])
    return scaled


def dot(first: Floats, second: Floats) -> Floats:
    """Scalar products along the last axis."""
    a, b = np.asarray(first), np.asarray(second)
    if a.shape[-1] != 3 or b.shape[-1] != 3:
        return np.einsum("...i,...i->...", a, b)
    with np.errstate(all="ignore"):  # as quiet as einsum, and twice as fast
        return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1] + a[..., 2] * b[..., 2]


def cross(first: Floats, second: Floats) -> Floats:
    """Vector products along the last axis: `np.cross`, without its copies of both arguments."""
    first, second = np.asarray(first), np.asarray(second)
    product = np.empty(np.broadcast_shapes(first.shape, second.shape), np.result_type(first, second))
    for k, (one, two) in enumerate(((1, 2), (2, 0), (0, 1))):
        product[..., k] = first[..., one] * second[..., two] - first[..., two] * second[..., one]
    return product


def reduce_short(operation: np.ufunc, array: Numbers, axis: int = 1) -> Numbers:
    """`operation.reduce` over an axis of a few items, where NumPy's own is slow."""
    first, *rest = np.moveaxis(array, axis, 0)
    result = first.copy()
    for part in rest:
        operation(result, part, out=result)
    return result
