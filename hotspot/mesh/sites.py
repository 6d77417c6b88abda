"""Hot spots together with their footing in the mesh, which the read-out starts from."""

from dataclasses import dataclass, fields

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.mesh.fans import Rays
from hotspot.mesh.lines import Lines
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers, dot, unit


@dataclass(frozen=True)
class Sites(HotSpots):
    left: Integers  # as in Rays
    right: Integers
    opening: Floats  # degrees of open air at its weld toe
    odd_angle: Flags  # a web-stiffened cruciform joint in all but its angle
    one_sided: Flags  # such a joint, but that its plates end or turn at the web

    @property
    def half(self) -> Integers:
        """A half-edge of the face at the hot spot."""
        return np.where(self.left >= 0, self.left, self.right)

    def spots(self) -> HotSpots:
        return HotSpots(**{f.name: getattr(self, f.name) for f in fields(HotSpots)})


def sites_on(
    surface: Surface, lines: Lines, kind: Kind, node: Integers, rays: Rays, toe: Integers | None
) -> Sites:
    """Hot spots on lines A-A. `toe` is a half-edge of the weld, or free edge, that each belongs to."""
    count = len(node)
    sides = [
        np.where(one >= 0, one, other) for one, other in ((rays.left, rays.right), (rays.right, rays.left))
    ]
    attached = np.full(count, np.nan)
    if toe is not None:
        attached = np.where(surface.step[toe] == Step.TOE, surface.thickness(surface.mate[toe]), np.nan)
    return Sites(
        kind=np.full(count, kind, np.int8),
        joint=np.zeros(count, np.int8) if toe is None else surface.joint[toe],
        node=node.astype(np.int32),
        toward=rays.toward.astype(np.int32),
        element=(sides[0] >> 3).astype(np.int32),
        line=np.full(count, -1, np.int32) if toe is None else lines.of(surface, toe).astype(np.int32),
        position=surface.model.coordinates.take(node, axis=0),
        direction=rays.direction,
        normal=rays.normal,
        thickness=np.minimum(*map(surface.thickness, sides)),
        attached_thickness=attached,
        backing_thickness=np.zeros(count),
        angle=np.full(count, np.nan),
        simple=np.zeros(count, bool),
        left=rays.left.astype(np.int32),
        right=rays.right.astype(np.int32),
        opening=np.full(count, 90, np.float32) if toe is None else surface.opening[toe],
        odd_angle=np.zeros(count, bool),
        one_sided=np.zeros(count, bool),
    )


def rays_along(surface: Surface, half: Integers, forward: Flags) -> Rays:
    """Lines along free edges: from the start of each half-edge if `forward`, else back from its tip."""
    direction = unit(surface.vector(half)) * np.where(forward, 1.0, -1.0)[:, None]
    normal = surface.outward(half)
    return Rays(
        np.where(forward, half, -1),
        np.where(forward, -1, half),
        np.where(forward, surface.tip(half), surface.origin(half)),
        direction,
        unit(normal - direction * dot(normal, direction)[:, None]),
    )


def size_at(surface: Surface, sites: Sites, on_edge: Flags) -> Floats:
    """mm: the longest edge of the elements beside A-A at the node; on a plate edge, the length along it."""
    left, right = (np.where(s >= 0, surface.shapes.size[s >> 3], 0) for s in (sites.left, sites.right))
    size = np.maximum(left, right)
    size[on_edge] = surface.length(sites.half[on_edge])
    return size


def too_coarse(size: Floats, limit: Floats) -> Flags:
    return size > limit * 1.01  # coordinates are rounded


def mid_edge(surface: Surface, half: Integers) -> Floats:
    return surface.model.coordinates[surface.origin(half)] + surface.vector(half) / 2
