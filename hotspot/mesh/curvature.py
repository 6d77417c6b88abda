"""The normal of a curved 8-node or 6-node shell at its edges, where it differs from that of its facet."""

import numpy as np

from hotspot.mesh.shapes import Shapes
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit
from hotspot.readers.model import Model

_FLAT = 1e-3  # of the chord: a mid-side node this near to it bends the surface by a quarter of a degree
# The shape functions' slope across the first edge, at its middle: of the corners, then the mid-side nodes.
_ACROSS = {
    3: ([-0.5, -0.5, -1.0], [-2.0, 2.0, 2.0]),
    4: ([-0.5, -0.5, -0.5, -0.5], [-0.5, 1.0, 0.5, 1.0]),
}


def curved_shells(model: Model, shapes: Shapes) -> Flags:
    """(n,) the shells with a mid-side node off their facet."""
    curved, points = np.zeros(len(shapes.count), bool), model.coordinates
    for edge in range(4):
        rows = np.flatnonzero((model.shells.midsides[:, edge] >= 0) & ~shapes.collapsed & (shapes.count > 0))
        start, end = (points[shapes.corners[rows, k % shapes.count[rows]]] for k in (edge, edge + 1))
        sag = dot(points[model.shells.midsides[rows, edge]] - (start + end) / 2, shapes.normal[rows])
        curved[rows] |= sag**2 > _FLAT**2 * dot(end - start, end - start)
    return curved


def normal_at_edge(model: Model, shapes: Shapes, element: Integers, edge: Integers) -> Floats:
    """(k, 3) out of the top face, at the middle of these edges."""
    normal = np.empty((len(element), 3))
    for count, (of_corners, of_midsides) in _ACROSS.items():
        rows = np.flatnonzero(shapes.count[element] == count)
        order = element[rows, None], (edge[rows, None] + np.arange(count)) % count
        corners, midsides = model.coordinates[shapes.corners[order]], model.shells.midsides[order]
        straight = (corners + np.roll(corners, -1, axis=1)) / 2
        middles = np.where(midsides[..., None] >= 0, model.coordinates[midsides], straight)
        across = np.array(of_corners) @ corners + np.array(of_midsides) @ middles
        normal[rows] = unit(cross(corners[:, 1] - corners[:, 0], across))
    return normal
