"""Hot spot axes: where things lie in them, and how element stress turns into them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hotspot.core.records import distinct_and_positions, take
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Floats, Integers, cross, dot, reduce_short
from hotspot.readers.axes import shell_axes
from hotspot.readout.terms import Terms, ValueKind


@dataclass(frozen=True)
class Frames:
    origin: Floats  # (s, 3)
    direction: Floats
    normal: Floats

    def locate(self, surface: Surface, points: Floats) -> Floats:
        """Points (s, r, 3) as x, y in mm. On a curved plate the distance is kept, not its projection."""
        reach = (points.T - self.origin.T[:, None]).copy().T  # so that NumPy loops over frames, not over xyz
        x, y = (dot(reach, axis[:, None]) for axis in self._axes)
        projected = x * x + y * y
        stretch = np.divide(dot(reach, reach), projected, out=np.ones_like(projected), where=projected > 0)
        scale = np.sqrt(stretch) * surface.millimetres
        return np.stack([x * scale, y * scale], axis=2)

    @cached_property
    def _axes(self) -> tuple[Floats, Floats]:
        return np.asfortranarray(self.direction), np.asfortranarray(cross(self.normal, self.direction))

    def centres(self, surface: Surface, half: Integers) -> Floats:
        return self.locate(surface, surface.shapes.centre.take(half >> 3, axis=0))

    def nodes(self, surface: Surface, node: Integers) -> Floats:
        return self.locate(surface, surface.model.coordinates.take(node, axis=0))


@dataclass(frozen=True)
class Picks:
    """Shell stresses chosen for a set of frames."""

    frame: Integers  # (k,)
    half: Integers  # any half-edge of the element's face
    corner: Integers  # 0 to 3, or -1 for the centre
    weights: Floats  # (k, 3) at each read-out point


def picks_of(half: Integers, weights: Floats, corner: Integers | None = None) -> Picks:
    """From half-edges (s, r) and their weights (s, r, 3), leaving out those without weight."""
    at = np.flatnonzero(reduce_short(np.logical_or, weights != 0, axis=2))
    corners = np.full(len(at), -1) if corner is None else corner.take(at)
    return Picks(at // half.shape[1], half.take(at), corners, weights.reshape(-1, 3).take(at, axis=0))


def shell_terms(surface: Surface, frames: Frames, picks: Picks) -> Terms:
    """Terms with the frame's number as their spot, on side L."""
    element, top = picks.half >> 3, (picks.half >> 2) & 1
    distinct, again = distinct_and_positions(element)
    axes = shell_axes(surface.model, distinct).take(again, axis=0)
    own = take(Frames(frames.origin, frames.direction, frames.normal), picks.frame)
    # Carry A-A over a curved plate by the rotation that takes one normal to the other.
    outward = surface.outward(picks.half)
    tilt = dot(own.direction, outward) / np.maximum(1 + dot(own.normal, outward), 1e-12)
    carried = own.direction - tilt[:, None] * (own.normal + outward)
    angle = np.arctan2(dot(carried, axes[:, 1]), dot(carried, axes[:, 0]))
    at_corner = picks.corner >= 0
    points = surface.shapes.centre.take(element, axis=0)
    points[at_corner] = surface.model.coordinates[
        surface.shapes.corners[element[at_corner], picks.corner[at_corner]]
    ]
    return Terms(
        spot=picks.frame.astype(np.int32),
        side=np.zeros(len(element), np.int8),
        source=np.where(at_corner, ValueKind.CORNER, ValueKind.CENTRE).astype(np.int8),
        row=element.astype(np.int32),
        slot=(2 * np.maximum(picks.corner, 0) + top).astype(np.int8),
        turn=np.stack([np.cos(angle), np.sin(angle), 2.0 * top - 1], axis=1),
        weights=picks.weights,
        offset=own.locate(surface, points[:, None])[:, 0].astype(np.float32),
    )
