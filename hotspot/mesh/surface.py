"""The faces of the structure, joined up as a painter would meet them.

Every element has two faces, and every face has a *half-edge* along each of its edges, running
anticlockwise as seen from outside. Its number is 8 × element + 4 × face + edge, with face 1 the top. The
*mate* of a half-edge is the one met by stepping over that edge without passing through steel. Welds, toes
and plates all follow from this, so nothing depends on normals, numbering or property ids.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from hotspot.core.kinds import Joint
from hotspot.core.records import best_of_each, starts_of_runs
from hotspot.job.butt_welds import ButtWeld
from hotspot.mesh.butt_welds import on_weld
from hotspot.mesh.curvature import curved_shells, normal_at_edge
from hotspot.mesh.shapes import Shapes, measure
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit
from hotspot.readers.model import Model

ANGLE_SLACK = 0.1  # degrees: rounded coordinates must not decide whether a 30° knuckle is a weld
THICKNESS_SLACK = 1e-3  # relative


class Step(IntEnum):
    """What lies between a half-edge and its mate."""

    NONE = 0  # no such edge: a triangle's fourth
    SMOOTH = 1  # nothing: the same plate goes on
    BACKED = 2  # this face goes on, but a plate is welded to the far face
    TOE = 3
    FREE = 4


@dataclass(frozen=True)
class Surface:
    model: Model
    millimetres: float  # in one unit of the model's length
    shapes: Shapes
    mate: Integers  # (8 n,)
    step: Integers  # (8 n,) Step
    joint: Integers  # (8 n,) Joint
    opening: Floats  # (8 n,) degrees of open air between the two faces at a weld
    shallow_folds: Integers  # half-edges at folds that are distinct, but too shallow to count as welds
    declared_edges: tuple[int, ...] = ()  # how many lie on each of the job's butt welds

    def following(self, half: Integers) -> Integers:
        return self.around(half, 1)

    def preceding(self, half: Integers) -> Integers:
        return self.around(half, -1)

    def opposite(self, half: Integers) -> Integers:
        """Across a quadrilateral."""
        return half ^ 2

    def corner(self, half: Integers) -> Integers:
        """The element's corner, 0 to 3, at which the half-edge starts."""
        return np.where(half & 4, half & 3, ((half & 3) + 1) % self._count(half))

    def origin(self, half: Integers) -> Integers:
        return self.shapes.corners.take((half >> 3 << 2) + self.corner(half))

    def tip(self, half: Integers) -> Integers:
        return self.origin(half ^ 4)

    def vector(self, half: Integers) -> Floats:
        points = self.model.coordinates
        return points.take(self.tip(half), axis=0) - points.take(self.origin(half), axis=0)

    def length(self, half: Integers) -> Floats:
        """In mm."""
        vector = self.vector(half)
        return np.sqrt(dot(vector, vector)) * self.millimetres

    def outward(self, half: Integers) -> Floats:
        """The normal of the half-edge's face."""
        return self.shapes.normal.take(half >> 3, axis=0) * np.where(half & 4, 1.0, -1.0)[..., None]

    def thickness(self, half: Integers) -> Floats:
        return self.shapes.thickness[half >> 3]

    def beyond(self, half: Integers) -> Integers:
        """The mate, if it is in the same plate; else -1. Stress is never carried over a weld."""
        return np.where((half >= 0) & (self.step[half] == Step.SMOOTH), self.mate[half], -1)

    def _count(self, half: Integers) -> Integers:
        return np.maximum(self.shapes.count[half >> 3], 1)

    def around(self, half: Integers, steps: Integers | int) -> Integers:
        return (half & ~3) | ((half & 3) + np.where(half & 4, steps, -steps)) % self._count(half)


def build_surface(
    model: Model,
    millimetres: float,
    fold_angle: float,
    left_out: Integers | None = None,
    butt_welds: Sequence[ButtWeld] = (),
) -> Surface:
    """The shells in the rows `left_out` are measured, but are no part of the surface."""
    model = replace(model, coordinates=np.ascontiguousarray(model.coordinates))  # or each `take` copies them
    shapes = measure(model, millimetres)
    if left_out is not None:
        shapes.count[left_out] = 0
    size = 8 * len(shapes.count)
    mate, opening = np.arange(size, dtype=np.int32) ^ 4, np.full(size, 180, np.float32)
    step, joint = np.zeros((2, size), np.int8)
    half, edge = _grouped_edges(shapes, len(model.node_ids))
    sharing = np.bincount(edge).astype(np.int32)[edge]
    step[half[sharing == 1]] = step[half[sharing == 1] ^ 4] = Step.FREE

    first, second = half[sharing == 2].reshape(-1, 2).T
    curved = curved_shells(model, shapes)
    fold, butt = _fold_and_butt(model, shapes, curved, first, second)
    declared = [on_weld(weld, model, shapes, millimetres, first, second >> 3) for weld in butt_welds]
    butt = np.any([butt, *declared], axis=0) if declared else butt
    folded = fold >= fold_angle - ANGLE_SLACK
    smooth = ~folded & ~butt
    for one, other in ((first[smooth], second[smooth] ^ 4), (first[smooth] ^ 4, second[smooth])):
        mate[one], mate[other] = other, one
        step[one] = step[other] = Step.SMOOTH
    kinds = np.where(sharing > 3, Joint.CRUCIFORM, Joint.TEE).astype(np.int8)
    kinds[sharing == 2] = np.repeat(np.where(folded, Joint.FOLD, Joint.BUTT), 2)
    welded = sharing > 2
    welded[sharing == 2] = np.repeat(~smooth, 2)
    joint[half[welded]] = joint[half[welded] ^ 4] = kinds[welded]

    surface = Surface(model, millimetres, shapes, mate, step, joint, opening, first[:0])
    backed = _join_welds(surface, curved, half[welded], edge[welded], fold_angle)
    shallow = [first[smooth & (fold > fold_angle / 2)], backed[abs(opening[backed] - 180) > fold_angle / 2]]
    return Surface(
        model,
        millimetres,
        shapes,
        mate,
        step,
        joint,
        opening,
        np.concatenate(shallow),
        tuple(int(each.sum()) for each in declared),
    )


def _grouped_edges(shapes: Shapes, nodes: int) -> tuple[Integers, Integers]:
    """For each element edge, its half-edge from the lower node to the higher, and the mesh edge's number."""
    start = shapes.corners
    end = np.roll(start, -1, axis=1)
    end = np.where(end < 0, start[:, :1], end)
    present = np.arange(4) < shapes.count[:, None]
    start, end = start[present], end[present]
    index = np.flatnonzero(present).astype(np.int32)
    half = (index >> 2) * 8 + (index & 3) + (start < end) * np.int32(4)
    key = np.minimum(start, end).astype(np.int64) * nodes + np.maximum(start, end)
    order = np.argsort(key, kind="stable")
    return half[order], np.cumsum(starts_of_runs(key[order]), dtype=np.int32) - 1


def _top_normal(model: Model, shapes: Shapes, curved: Flags, half: Integers) -> Floats:
    """On the element's own surface, so that the facets of a smooth curved shell make no fold."""
    normal, bent = shapes.normal.take(half >> 3, axis=0), curved[half >> 3]
    normal[bent] = normal_at_edge(model, shapes, half[bent] >> 3, half[bent] & 3)
    return normal


def _fold_and_butt(
    model: Model, shapes: Shapes, curved: Flags, first: Integers, second: Integers
) -> tuple[Floats, Flags]:
    one, other = first >> 3, second >> 3
    cosine = sum((shapes.normal[one, k] * shapes.normal[other, k] for k in range(3)), np.zeros(len(one)))
    bent = np.flatnonzero(curved[one] | curved[other])
    cosine[bent] = dot(*(_top_normal(model, shapes, curved, half[bent]) for half in (first, second)))
    cosine[(first & 4) == (second & 4)] *= -1
    butt = np.abs(shapes.thickness[one] / shapes.thickness[other] - 1) > THICKNESS_SLACK
    return np.degrees(np.arccos(cosine.clip(-1, 1))), butt


def _join_welds(
    surface: Surface, curved: Flags, half: Integers, edge: Integers, fold_angle: float
) -> Integers:
    """Mate each face with the next one round the weld. Returns the half-edges that have no toe."""
    starts = starts_of_runs(edge)
    first = np.flatnonzero(starts)[np.cumsum(starts) - 1]
    axis = unit(surface.vector(half))
    normal = _top_normal(surface.model, surface.shapes, curved, half) * np.where(half & 4, 1.0, -1.0)[:, None]
    normal = unit(normal - axis * dot(normal, axis)[:, None])
    of_first = normal.take(first, axis=0)
    bearing = np.degrees(np.arctan2(dot(cross(of_first, normal), axis), dot(of_first, normal)))
    order = np.lexsort((bearing, edge))
    half, bearing = half[order], bearing[order]
    after = np.where(np.roll(starts, -1), first, np.arange(len(half)) + 1)
    opening = bearing[after] - bearing + np.where(after == first, 360, 0)
    mate = half[after] ^ 4
    # Only the flattest opening can be the back of a through plate: a shallow stem has a toe on both faces.
    flattest = best_of_each(edge, -np.abs(opening - 180))
    flattest = flattest[np.abs(opening[flattest] - 180) < fold_angle - ANGLE_SLACK]
    flattest = flattest[np.isin(surface.joint[half[flattest]], (Joint.TEE, Joint.CRUCIFORM))]
    step = np.full(len(half), Step.TOE, np.int8)
    step[flattest] = Step.BACKED
    for one, other in ((half, mate), (mate, half)):
        surface.mate[one], surface.step[one], surface.opening[one] = other, step, opening
    return half[flattest]
