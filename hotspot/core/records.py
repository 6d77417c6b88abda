"""Rows of dataclasses whose fields are arrays of one length."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from hotspot.readers.arrays import Flags, Floats, Integers, rows_of

Record = TypeVar("Record", bound=Any)


def take(record: Record, rows: Integers | Flags | slice) -> Record:
    columns = {f.name: getattr(record, f.name) for f in fields(record)}
    if isinstance(rows, slice):
        return replace(record, **{name: column[rows] for name, column in columns.items()})
    # ndarray.take moves rows several times faster than indexing does.
    index = np.flatnonzero(rows) if np.asarray(rows).dtype == bool else np.asarray(rows, np.intp)
    return replace(record, **{name: column.take(index, axis=0) for name, column in columns.items()})


def stack(records: Sequence[Record]) -> Record:
    names = [f.name for f in fields(records[0])]
    return replace(records[0], **{n: np.concatenate([getattr(r, n) for r in records]) for n in names})


def best_of_each(group: Integers, score: Floats | Integers) -> Integers:
    """For each distinct group, in ascending order, the row with the highest score; the first of equals."""
    order = np.argsort(group, kind="stable")  # sorting the scores too would take several times as long
    starts, ordered = starts_of_runs(group[order]), score[order]
    run = np.cumsum(starts) - 1
    best = np.fmax.reduceat(ordered, np.flatnonzero(starts))[run]
    rows = np.flatnonzero((ordered == best) | np.isnan(best))  # NaN counts only where all is NaN
    return order[rows[starts_of_runs(run[rows])]]


def distinct(*arrays: Integers) -> Integers:
    """The values of them all, ascending and once each. `np.unique` hashes, and is many times slower."""
    values = np.concatenate([array.ravel() for array in arrays])
    if len(values) and values.min() >= 0 and values.max() < 8 * len(values):  # dense, as rows are: no sort
        present = np.zeros(int(values.max()) + 1, bool)
        present[values] = True
        return np.flatnonzero(present).astype(values.dtype, copy=False)
    values.sort()
    return values[starts_of_runs(values)]


def distinct_and_positions(values: Integers) -> tuple[Integers, Integers]:
    """As `np.unique` with its inverse, but without a sort where the values are rows."""
    found = distinct(values)
    return found, rows_of(values, found)


def starts_of_runs(values: Integers) -> Flags:
    """True where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def matching(keys: Integers, sorted_keys: Integers) -> tuple[Integers, Integers]:
    """Every (row of keys, row of sorted_keys) at which the two are equal."""
    first = np.searchsorted(sorted_keys, keys)
    count = np.searchsorted(sorted_keys, keys, "right") - first
    rows = np.repeat(np.arange(len(keys)), count)
    return rows, np.arange(len(rows)) + np.repeat(first - (np.cumsum(count) - count), count)
