"""The read-out as one sparse matrix: each load case is then a single product."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array

from hotspot.core.records import distinct, distinct_and_positions, take
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers, dot, rows_of
from hotspot.readers.results import Quantity
from hotspot.readout.terms import ReadOut, Terms, ValueKind

_SLOTS = {ValueKind.CENTRE: 2, ValueKind.CORNER: 8, ValueKind.BEAM: 4, ValueKind.DISPLACEMENT: 2}


@dataclass(frozen=True)
class Matrix:
    """Rows are hot spot × side × (xx, yy, xy). Columns are the values that it uses, three at a time."""

    blocks: bsr_array
    used: Mapping[Quantity, Integers]  # among a quantity's loaded values, as `as_triples` counts them
    absent: Flags  # (n, 2) sides that a hot spot does not have

    def apply(self, values: Mapping[Quantity, Numbers]) -> Numbers:
        """(n, 2 sides, 3) in MPa. NaN on an absent side, and wherever a value that is needed is missing."""
        picked = {
            quantity: values[quantity].reshape(-1, 1 if quantity == Quantity.BEAM else 3).take(used, axis=0)
            for quantity, used in self.used.items()
        }
        with np.errstate(invalid="ignore"):
            stress = (self.blocks @ as_triples(picked).ravel()).reshape(-1, 2, 3)
        stress.reshape(-1, 3)[np.flatnonzero(self.absent)] = np.nan
        return stress


def rows_needed(terms: Terms) -> dict[Quantity, Integers]:
    """The columns tell the readers what to load."""
    return {source.quantity: distinct(terms.row[terms.source == source]) for source in ValueKind}


def build_matrix(
    readout: ReadOut, on_edge: Flags, loaded: Mapping[Quantity, Integers], megapascals: float
) -> Matrix:
    """`loaded` gives the rows that `Matrix.apply` will be handed, which may be more than are needed."""
    count = len(readout.method)
    weight = dot(readout.terms.weights, readout.coefficients.take(readout.terms.spot, axis=0))
    terms = take(readout.terms, weight != 0)
    blocks = rotations(terms, on_edge)
    blocks *= (weight[weight != 0] * megapascals)[:, None, None]
    per_side = np.bincount(2 * terms.spot + terms.side, minlength=2 * count)
    column, used, columns = np.empty(len(terms.row), np.int64), {}, 0
    for source in ValueKind:
        if (mine := terms.source == source).any():
            among_loaded = _positions(terms, mine, source, loaded)
            used[source.quantity], among_used = distinct_and_positions(among_loaded)
            column[mine] = columns + among_used
            columns += len(used[source.quantity])
    pointers = np.concatenate([[0], np.cumsum(per_side)])
    matrix = bsr_array((blocks, column, pointers), shape=(6 * count, 3 * columns), blocksize=(3, 3))
    return Matrix(matrix, used, per_side.reshape(count, 2) == 0)


def rotations(terms: Terms, on_edge: Flags) -> Floats:
    """(k, 3, 3): what turns each term's value into hot spot axes. An edge keeps only the stress along it."""
    cos, sin, facing = terms.turn.T
    blocks = np.empty((len(cos), 3, 3))
    blocks[:, 0, 0] = blocks[:, 1, 1] = cos * cos
    blocks[:, 0, 1] = blocks[:, 1, 0] = sin * sin
    blocks[:, 0, 2], blocks[:, 1, 2] = 2 * cos * sin, -2 * cos * sin
    blocks[:, 2, 0], blocks[:, 2, 1] = -facing * cos * sin, facing * cos * sin
    blocks[:, 2, 2] = facing * (cos * cos - sin * sin)
    resolved = terms.source >= ValueKind.BEAM
    blocks[resolved, 0] = terms.turn[resolved]
    blocks[on_edge[terms.spot], 1:] = 0
    return blocks


def columns_of(terms: Terms, loaded: Mapping[Quantity, Integers]) -> tuple[Integers, int]:
    """The row of `as_triples` that each term uses, and how many rows it has."""
    column, start = np.empty(len(terms.row), np.int64), 0
    for source in ValueKind:
        if (mine := terms.source == source).any():
            column[mine] = start + _positions(terms, mine, source, loaded)
        start += len(loaded.get(source.quantity, ())) * _SLOTS[source]
    return column, start


def _positions(terms: Terms, mine: Flags, source: ValueKind, loaded: Mapping[Quantity, Integers]) -> Integers:
    """Of these terms' triples, among those of their own quantity."""
    return rows_of(terms.row[mine], loaded[source.quantity]) * _SLOTS[source] + terms.slot[mine]


def as_triples(values: Mapping[Quantity, Numbers]) -> Numbers:
    """Tensors, translations and rotations as they are, and each beam stress as (σ, 0, 0)."""
    parts = [np.zeros((0, 3))]
    for source in ValueKind:
        if (array := values.get(source.quantity)) is not None:
            parts.append(
                array.reshape(-1, 1) * [1, 0, 0] if source == ValueKind.BEAM else array.reshape(-1, 3)
            )
    return np.concatenate(parts)
