"""Size and shape of shell elements."""

from dataclasses import dataclass

import numpy as np

from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, reduce_short, unit
from hotspot.readers.model import Model

_BLOCK = 50_000  # elements at a time, to keep the temporaries small


@dataclass(frozen=True)
class Shapes:
    corners: Integers  # (n, 4) as Shells.corners, with a quadrilateral that repeats a node as a triangle
    count: Integers  # corners: 3 or 4, and 0 for an element with no area
    centre: Floats  # (n, 3)
    normal: Floats  # (n, 3) out of the top face
    size: Floats  # mm, the longest edge
    thickness: Floats  # mm; NaN where it is missing or not positive
    collapsed: Flags  # it repeats a node, or has no area


def measure(model: Model, millimetres: float) -> Shapes:
    corners, repeats = _without_repeats(np.ascontiguousarray(model.shells.corners))
    count = reduce_short(np.add, (corners >= 0).view(np.int8))
    centre, normal = np.empty((2, len(corners), 3))
    size, area = np.empty((2, len(corners)))
    for start in range(0, len(corners), _BLOCK):
        block = slice(start, start + _BLOCK)
        points = corner_points(model, corners[block])
        present = np.maximum(count[block], 1)[:, None]
        centre[block] = (np.einsum("nkj->nj", points) - (4 - present) * points[:, 0]) / present
        doubled = cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1])
        area[block] = np.sqrt(dot(doubled, doubled)) / 2
        normal[block] = unit(doubled)
        edges = np.roll(points, -1, axis=1) - points
        size[block] = np.sqrt(reduce_short(np.maximum, dot(edges, edges)))
    flat = (count < 3) | ~(area > 1e-9 * size**2)
    count[flat] = 0
    thickness = np.where(model.shells.thickness > 0, model.shells.thickness * millimetres, np.nan)
    return Shapes(corners, count, centre, normal, size * millimetres, thickness, repeats | flat)


def corner_points(model: Model, corners: Integers) -> Floats:
    """(n, 4, 3), with a triangle's first corner again in the last place."""
    return model.coordinates.take(np.where(corners < 0, corners[:, :1], corners), axis=0)


def distortion(model: Model, shapes: Shapes, rows: Integers) -> tuple[Floats, Floats]:
    """Aspect ratio, and the corner angle in degrees that is furthest from square (90 for a triangle)."""
    points = corner_points(model, shapes.corners[rows])
    edges = np.roll(points, -1, axis=1) - points
    lengths = np.sqrt(dot(edges, edges))
    aspect = reduce_short(np.maximum, lengths) / reduce_short(
        np.minimum, np.where(lengths > 0, lengths, np.inf)
    )
    headings = unit(edges)
    cosines = -dot(headings, np.roll(headings, 1, axis=1))
    worst = np.take_along_axis(cosines, np.abs(cosines).argmax(axis=1)[:, None], axis=1)[:, 0]
    return aspect, np.where(shapes.count[rows] == 4, np.degrees(np.arccos(worst.clip(-1, 1))), 90.0)


def _without_repeats(corners: Integers) -> tuple[Integers, Flags]:
    repeated = np.zeros(corners.shape, bool)
    for later in range(1, 4):
        for earlier in range(later):
            repeated[:, later] |= corners[:, later] == corners[:, earlier]
    rows = reduce_short(np.logical_or, repeated)
    if rows.any():
        corners = corners.copy()
        kept = np.where(repeated[rows], -1, corners[rows])
        corners[rows] = np.take_along_axis(kept, np.argsort(kept < 0, axis=1, kind="stable"), axis=1)
    return corners, rows
