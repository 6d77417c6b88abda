"""Plates that touch without being joined. Each such place may hide a weld."""

import numpy as np
from scipy.spatial import KDTree

from hotspot.mesh.shapes import corner_points
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit
from hotspot.readers.model import Model

_SAME_PLACE = 0.1  # mm


def coincident_nodes(model: Model, millimetres: float) -> Integers:
    """(k, 2) rows of distinct corner nodes at the same place."""
    used = np.zeros(len(model.node_ids) + 1, bool)
    used[model.shells.corners] = True
    nodes = np.flatnonzero(used[:-1])
    nodes = nodes[_crowded(model.coordinates[nodes], _SAME_PLACE / millimetres)]
    tree = KDTree(model.coordinates[nodes], balanced_tree=False, compact_nodes=False)
    pairs = nodes[tree.query_pairs(_SAME_PLACE / millimetres, output_type="ndarray")]
    return pairs[np.lexsort(pairs.T[::-1])]


def _crowded(points: Floats, reach: float) -> Flags:
    """At least those within `reach` of another, found faster than by a tree.

    Of four grids, each shifted by a quarter of a cell, each axis parts two such points in one at most.
    """
    quarters = np.floor(points.T.clip(-1e14 * reach, 1e14 * reach) / (1.25 * reach)).astype(
        np.int64, order="C"
    )
    crowded = np.zeros(len(points), bool)
    for shift in range(4):
        x, y, z = (quarters + shift) >> 2
        # Each cell as one short number, which sorts fast. A chance match costs only time.
        cells = (x * 73856093 + y * 19349663 + z * 83492791).astype(np.int32)
        ordered = np.sort(cells)
        if len(shared := ordered[1:][ordered[1:] == ordered[:-1]]):
            crowded |= np.isin(cells, shared)
    return crowded


def touching_edges(surface: Surface) -> Integers:
    """Free half-edges that lie on another element, or within half its thickness of it."""
    return np.unique(edges_on_plates(surface, 0.55, 0.0)[0])


def edges_on_plates(surface: Surface, of_host: float, of_own: float) -> tuple[Integers, Integers, Floats]:
    """Each free half-edge that runs over another element, that element, and the gap to its mid-plane in mm.

    The gap is at most these shares of the two thicknesses together.
    """
    half = np.flatnonzero(surface.step == Step.FREE)
    half = half[half & 4 > 0]
    if not len(half):
        return half, half, np.zeros(0)
    shapes, thickness = surface.shapes, np.nan_to_num(surface.shapes.thickness)
    middle = surface.model.coordinates[surface.origin(half)] + surface.vector(half) / 2
    edges, own = KDTree(middle), of_own * thickness[half >> 3]
    reach = np.hypot(0.75 * shapes.size, of_host * thickness + own.max()) / surface.millimetres
    # One search for each size of element: a single radius would pair every edge with a whole fine zone.
    grade = np.where(shapes.count > 0, np.ceil(2 * np.log2(np.maximum(reach, 1e-30))), np.nan)
    found = []
    for level in np.unique(grade[shapes.count > 0]):
        rows = np.flatnonzero(grade == level)
        hosts = KDTree(shapes.centre[rows], balanced_tree=False, compact_nodes=False)
        near = edges.sparse_distance_matrix(hosts, reach[rows].max(), output_type="ndarray")
        edge, host = near["i"], rows[near["j"]]
        other = host != half[edge] >> 3
        edge, host = edge[other], host[other]
        gap = _gap_over(surface, half[edge], host)
        close = gap <= np.maximum(of_host * thickness[host] + own[edge], _SAME_PLACE)
        found.append((half[edge[close]], host[close], gap[close]))
    halves, elements, gaps = (np.concatenate(each) for each in zip(*found, strict=True))
    return halves, elements, gaps


def _gap_over(surface: Surface, half: Integers, host: Integers) -> Floats:
    """mm from the host's mid-plane; infinite unless the edge runs over the host, and parallel to it."""
    shapes, along = surface.shapes, surface.vector(half)
    middle = surface.model.coordinates[surface.origin(half)] + along / 2
    normal = shapes.normal[host]
    gap = np.abs(dot(middle - shapes.centre[host], normal)) * surface.millimetres
    parallel = np.abs(dot(unit(along), normal)) < 0.05  # the tip of a tapered bracket is close, but climbs
    points = corner_points(surface.model, shapes.corners[host])
    inward = unit(cross(normal[:, None], np.roll(points, -1, axis=1) - points))
    inside = dot(middle[:, None] - points, inward).min(axis=1) * surface.millimetres >= -_SAME_PLACE
    return np.where(parallel & inside, gap, np.inf)
