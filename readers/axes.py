"""The one stress convention: plane tensors (xx, yy, xy) in element axes that follow from geometry alone."""

import numpy as np

from hotspot.readers.arrays import Floats, Integers, Numbers, cross, dot, unit
from hotspot.readers.model import Model


def shell_axes(model: Model, rows: Integers | slice = slice(None)) -> Floats:
    """Element axes, (n, 3, 3) with x, y, z as rows.

    z is the right-hand normal. x bisects the diagonals of a quadrilateral, and runs along the first edge
    of a triangle.
    """
    corners = model.shells.corners[rows]
    triangle = corners[:, 3:] < 0
    corners = np.where(corners < 0, corners[:, :1], corners).T
    # With the elements last in memory, each step is one long loop.
    p1, p2, p3, p4 = map(np.asfortranarray, model.coordinates.take(corners, axis=0))
    first, second = p3 - p1, p2 - p4
    z = unit(cross(first, p4 - p2))
    x = unit(np.where(triangle, p2 - p1, unit(first) + unit(second)))
    return np.stack([x, cross(z, x), z], axis=1)


def turn(stress: Numbers, angle: Floats) -> Numbers:
    """Plane tensors (..., 3) in axes turned anticlockwise by `angle` (radians, broadcast against ...)."""
    xx, yy, xy = np.moveaxis(stress, -1, 0)
    cos, sin = np.cos(2 * angle), np.sin(2 * angle)
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    normal = half * cos + xy * sin
    return np.stack([mean + normal, mean - normal, xy * cos - half * sin], axis=-1)


def angle_of(direction: Floats, axes: Floats) -> Floats:
    """Angle from the x of `axes` (..., 3, 3) to a global direction (..., 3), anticlockwise about z."""
    return np.arctan2(dot(direction, axes[..., 1, :]), dot(direction, axes[..., 0, :]))


_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def to_global(stress: Numbers, axes: Floats) -> Numbers:
    """Plane tensors (..., 3) in `axes` (..., 3, 3) as global xx, yy, zz, xy, yz, xz."""
    x, y = axes[..., 0, :], axes[..., 1, :]
    xi, xj, yi, yj = x[..., _ROWS], x[..., _COLUMNS], y[..., _ROWS], y[..., _COLUMNS]
    return stress[..., :1] * xi * xj + stress[..., 1:2] * yi * yj + stress[..., 2:] * (xi * yj + yi * xj)


def from_global(stress: Numbers, axes: Floats) -> Numbers:
    """The part of global tensors (..., 6: xx, yy, zz, xy, yz, xz) in the plane of `axes` (..., 3, 3)."""
    tensor = stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    x, y = axes[..., 0, :], axes[..., 1, :]
    parts = [np.einsum("...i,...ij,...j->...", a, tensor, b) for a, b in ((x, x), (y, y), (x, y))]
    return np.stack(parts, axis=-1)
