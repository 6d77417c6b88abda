"""Rows of the table grouped into places, such as one knuckle or one longitudinal's connection."""

from itertools import pairwise

import numpy as np

from hotspot.core.kinds import Status
from hotspot.core.records import starts_of_runs
from hotspot.core.units import parse_units
from hotspot.readers.arrays import Integers
from hotspot.results import Results
from hotspot.results.verdict import ranking, statuses

_THICKNESSES = 40.0  # the radius of a place, in those of its worst row's plate,
_LARGEST = 500.0  # up to these mm, so that the next stiffener is another place
_CROWDED = 16  # neighbours of a row, on average. Above that, they are sought
_BATCH = 512  # for this many rows at a time, and not for the rows that were taken meanwhile


def place_numbers(results: Results) -> Integers:
    """(n,) 1 for the worst place, 2 for the next; 0 for a point that has no row, and no owner.

    The worst row that is left takes the milder rows around it. A row that the job names stays with rows of
    that name, and a row without a result stays with its like.
    """
    rows = ranking(results)
    top = _tops(results, rows)
    place = np.zeros(len(results.spots), np.int32)
    place[rows] = np.unique(top, return_inverse=True)[1] + 1
    owned = np.flatnonzero(~results.listed & (results.owner >= 0))
    place[owned] = place[results.owner[owned]]
    return place


def _tops(results: Results, rows: Integers) -> Integers:
    """For each of the ranked rows, the position among them of its place's worst."""
    top = np.arange(len(rows))
    points = results.spots.position[rows] * parse_units(results.job.model.units).millimetres
    located = np.flatnonzero(np.isfinite(points).all(axis=1))
    if len(located) < 2:
        return top
    from scipy.spatial import KDTree

    tree = KDTree(points[located], balanced_tree=False)
    radius = np.fmin(_THICKNESSES * results.spots.thickness[rows], _LARGEST) * 1.001
    name, assessed = results.name[rows], statuses(results)[rows] == Status.ASSESSED
    size = _BATCH if tree.count_neighbors(tree, radius.max()) > _CROWDED * len(located) else len(located)
    for start in range(0, len(located), size):
        batch = located[start : start + size]
        if not len(batch := batch[top[batch] == batch]):
            continue
        found = KDTree(points[batch]).sparse_distance_matrix(tree, radius[batch].max(), output_type="ndarray")
        row, near = batch[found["i"]], located[found["j"]]
        within = (near > row) & (top[near] == near) & (found["v"] <= radius[row])
        alike = (assessed[near] == assessed[row]) & ((name[near] == 0) | (name[near] == name[row]))
        row, near = row[within & alike], near[within & alike]
        heads = ~np.isin(row, _taken(row[near <= batch[-1]], near[near <= batch[-1]]))
        np.minimum.at(top, near[heads], row[heads])
    return top


def _taken(row: Integers, near: Integers) -> list[int]:
    """Each row would take a later one that is near. A row that was taken itself takes none."""
    taken, order = set[int](), np.argsort(row)
    for one, other in zip(row[order].tolist(), near[order].tolist(), strict=True):
        if one not in taken:
            taken.add(other)
    return list(taken)


def places(results: Results) -> list[Integers]:
    """The rows of the table as a list of places, worst first, each with its worst row on top."""
    rows = ranking(results)
    rows = rows[np.argsort(results.place[rows], kind="stable")]
    starts = np.flatnonzero(starts_of_runs(results.place[rows])).tolist()
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]
