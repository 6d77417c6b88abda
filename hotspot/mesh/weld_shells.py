"""Shells that model a fillet weld: their sections from leg to leg, and the plates that they join.

The shells may share nodes with the plates, or be glued to the plates' faces (BV NI 611 Sec 7 [2.2.2]).
Lengths are in the model's unit.
"""

from dataclasses import dataclass

import numpy as np

from hotspot.core.records import best_of_each, take
from hotspot.mesh.shapes import corner_points
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit

MOST_ACROSS = 6  # shells from leg to leg
_IN_LINE = np.cos(np.radians(20))  # two normals that are closer than this belong to one plane
_NEAREST = 32  # plate elements that are tried at each leg


@dataclass(frozen=True)
class Sections:
    """n rows of shells, each from leg 1 to leg 2."""

    element: Integers  # (n, MOST_ACROSS) shell rows; the first again where there are fewer
    count: Integers  # (n,) of the shells
    ends: Floats  # (n, 2, 3) the middle of the edge at each leg
    plates: Integers  # (n, 2) the shell row of the plate at each leg; -1 where none is found
    root: Floats  # (n, 3) where the two legs meet; NaN without both plates

    @property
    def found(self) -> Flags:
        return self.plates.min(axis=1) >= 0

    @property
    def length(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @property
    def angle(self) -> Floats:
        """Degrees between the legs."""
        legs = unit(self.ends - self.root[:, None])
        return np.degrees(np.arccos(dot(legs[:, 0], legs[:, 1]).clip(-1, 1)))


def _rows_across(surface: Surface, rows: Integers) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """Each row of quadrilaterals in line, in both of the mesh's directions, with its two end edges."""
    corners, normal = surface.shapes.corners, surface.shapes.normal
    edges = {
        row: [(min(a, b), max(a, b)) for a, b in zip(nodes, [*nodes[1:], nodes[0]], strict=True)]
        for row, nodes in zip(rows.tolist(), corners[rows].tolist(), strict=True)
        if nodes[3] >= 0
    }
    sharing: dict[tuple[int, int], list[int]] = {}
    for row, own in edges.items():
        for edge in own:
            sharing.setdefault(edge, []).append(row)

    def beyond(row: int, edge: tuple[int, int]) -> tuple[list[int], tuple[int, int]]:
        passed: list[int] = []
        while len(passed) < MOST_ACROSS:
            others = [k for k in sharing[edge] if k != row and abs(normal[k] @ normal[row]) > _IN_LINE]
            if not others:
                break
            row = others[0]
            passed.append(row)
            edge = edges[row][edges[row].index(edge) ^ 2]
        return passed, edge

    found = {}
    for row, own in edges.items():
        for first in (0, 1):
            (before, start), (after, end) = beyond(row, own[first]), beyond(row, own[first + 2])
            chain = [*before[::-1], row, *after]
            if len(chain) <= MOST_ACROSS:
                found[frozenset((start, end))] = (chain, [start, end])
    return list(found.values())


class Plates:
    """The shells that are no weld's, ready for the search for those near a point."""

    def __init__(self, surface: Surface) -> None:
        from scipy.spatial import KDTree

        self.rows = np.flatnonzero(surface.shapes.count > 0)
        self.tree = KDTree(surface.shapes.centre[self.rows])

    def nearest(self, points: Floats) -> Integers:
        """(points, up to _NEAREST) shell rows."""
        return self.rows[self.tree.query(points, np.arange(1, min(_NEAREST, len(self.rows)) + 1))[1]]


def _plates_at(
    surface: Surface, plates: Plates, points: Floats, along: Floats, normal: Floats, gap: Floats
) -> Integers:
    """The plate that has each point on its face or its mid-surface, to within `gap`; -1 for none.

    It must run along the weld, and not in the plane of the weld's shell, whose normal is given.
    """
    if not len(plates.rows) or not len(points):
        return np.full(len(points), -1)
    shapes, near = surface.shapes, plates.nearest(points)
    corners = corner_points(surface.model, shapes.corners[near.ravel()]).reshape(*near.shape, 4, 3)
    own, relative = shapes.normal[near], points[:, None, None] - corners
    height = np.abs(dot(points[:, None] - shapes.centre[near], own))
    half = np.nan_to_num(shapes.thickness[near]) / surface.millimetres / 2
    outward = np.nan_to_num(unit(cross(np.roll(corners, -1, axis=2) - corners, own[:, :, None])))
    miss = np.hypot(np.minimum(height, np.abs(height - half)), dot(relative, outward).max(axis=2).clip(0))
    miss[(np.abs(dot(own, along[:, None])) > 0.3) | (np.abs(dot(own, normal[:, None])) > 0.99)] = np.inf
    return np.where(miss.min(axis=1) <= gap, near[np.arange(len(near)), miss.argmin(axis=1)], -1)


def find_sections(surface: Surface, rows: Integers, candidates: Plates | None = None) -> Sections:
    """Every one of these shells is in a section, which is not `found` if it joins no two plates.

    `surface` leaves all weld shells out. Several calls on one surface may share its `candidates`.
    """
    candidates = candidates or Plates(surface)
    shapes, chains = surface.shapes, _rows_across(surface, rows)
    element = np.array([each + each[:1] * (MOST_ACROSS - len(each)) for each, _ in chains], int)
    element, count = element.reshape(-1, MOST_ACROSS), np.array([len(each) for each, _ in chains], int)
    nodes = surface.model.coordinates[np.array([ends for _, ends in chains], int).reshape(-1, 2, 2)]
    ends, along = nodes.mean(axis=2), unit(nodes[:, :, 1] - nodes[:, :, 0])
    length, normal = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), shapes.normal[element[:, 0]]
    plates = np.stack(
        [_plates_at(surface, candidates, ends[:, k], along[:, k], normal, length / 4) for k in (0, 1)], 1
    )
    planes = np.concatenate([shapes.normal[plates], along[:, :1]], axis=1)
    valid = (plates >= 0).all(axis=1) & (np.abs(np.linalg.det(planes)) > 0.25)
    through = np.concatenate([ends, ends.mean(axis=1, keepdims=True)], axis=1)
    root = np.full((len(count), 3), np.nan)
    root[valid] = np.linalg.solve(planes[valid], dot(planes, through)[valid, :, None])[..., 0]
    sections = take(Sections(element, count, ends, plates, root), valid)
    # A shell that joins plates both ways, as at a weld's end, is read across its shorter way.
    owner = np.repeat(np.arange(valid.sum()), MOST_ACROSS)
    sections = take(
        sections, np.unique(owner[best_of_each(sections.element.ravel(), -sections.length[owner])])
    )
    lost = np.setdiff1d(rows, sections.element)
    nowhere = np.full((len(lost), 3), np.nan)
    return Sections(
        np.concatenate([sections.element, np.repeat(lost[:, None], MOST_ACROSS, axis=1)]),
        np.concatenate([sections.count, np.ones(len(lost), int)]),
        np.concatenate([sections.ends, np.repeat(shapes.centre[lost, None], 2, axis=1)]),
        np.concatenate([sections.plates, np.full((len(lost), 2), -1)]),
        np.concatenate([sections.root, nowhere]),
    )
