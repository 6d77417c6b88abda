"""Rods and beams that lie along shell edges: dummies that measure stress, and stiffeners."""

from dataclasses import dataclass

import numpy as np

from hotspot.mesh.lines import pair_key
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers, rows_of


@dataclass(frozen=True)
class EdgeBeams:
    dummies: Integers  # (n, 2) beam rows on the two halves of each edge, the same for a whole edge; or -1
    stiffened: Flags  # a real beam lies on the edge


def beams_along(surface: Surface, half: Integers) -> EdgeBeams:
    model = surface.model
    if not len(model.beams):
        return EdgeBeams(np.full((len(half), 2), -1), np.zeros(len(half), bool))
    origin, tip = surface.origin(half), surface.tip(half)
    middle = model.shells.midsides[half >> 3, half & 3]
    start, end = model.beams.ends.T
    keys = pair_key(np.minimum(start, end), np.maximum(start, end))
    near = np.flatnonzero(np.isin(start, (origin, tip, middle)))
    area = np.nan_to_num(model.beams.area * surface.millimetres**2, nan=np.inf)

    def on_edge(order: Integers) -> Integers:
        """Of beams that share an edge, the one that comes first in `order`."""
        whole, first, second = (
            np.append(order, -1)[rows_of(pair_key(np.minimum(a, b), np.maximum(a, b)), keys[order])]
            for a, b in ((origin, tip), (origin, middle), (middle, tip))
        )
        return np.where(whole[:, None] >= 0, whole[:, None], np.stack([first, second], axis=1))

    def real(beams: Integers) -> Flags:
        return ~is_dummy(area[beams], surface.thickness(half)[:, None])

    smallest, largest = (on_edge(near[np.argsort(sign * area[near], kind="stable")]) for sign in (1, -1))
    measured = ((smallest >= 0) & ~real(smallest)).all(axis=1, keepdims=True)
    return EdgeBeams(np.where(measured, smallest, -1), ((largest >= 0) & real(largest)).sum(axis=1) > 0)


def is_dummy(area: Floats, thickness: Floats) -> Flags:
    """Under 1% of t × t, or at most the 1 mm² of ABS App 1/6.3. In mm."""
    return (area < 0.01 * thickness**2) | (area <= 1.0001)


def stiffeners(surface: Surface) -> Integers:
    """Rows of the real beams that have both ends on shells."""
    model, shapes = surface.model, surface.shapes
    if not len(model.beams):
        return np.zeros(0, np.int64)
    thickness = np.zeros(len(model.node_ids) + 1)  # the last takes the -1 of absent nodes
    known = np.nan_to_num(shapes.thickness)
    for column in (*shapes.corners.T, *model.shells.midsides.T):
        np.maximum.at(thickness, column, known)
    at_ends = np.minimum(*thickness[model.beams.ends.T])
    return np.flatnonzero((at_ends > 0) & ~is_dummy(model.beams.area * surface.millimetres**2, at_ends))
