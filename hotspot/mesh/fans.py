"""Fans: the unbroken stretch of one face around a weld node, from one toe or free edge to the next."""

from dataclasses import dataclass

import numpy as np

from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Floats, Integers, cross, dot, unit

ALIGNED = 10.0  # degrees within which an element edge counts as following line A-A
ACUTE = 90 - ALIGNED  # degrees: no line square to a weld fits into a narrower corner


@dataclass(frozen=True)
class Rays:
    """Lines A-A, each leaving a node into a face."""

    left: Integers  # the half-edge from the node along A-A, with side L on its left; -1 for no such side
    right: Integers  # its counterpart on side R, which runs towards the node
    # Where no edge follows A-A, left and right are the two edges of the corner that A-A runs through.
    toward: Integers  # the node at the far end of that edge, or -1
    direction: Floats
    normal: Floats


@dataclass(frozen=True)
class Fans:
    """Each fan is a run of element corners, anticlockwise as seen from outside."""

    node: Integers  # (f,)
    start: Integers  # the half-edge that leaves the node on the first bound
    end: Integers  # the half-edge that comes to the node on the last bound
    angle: Floats  # degrees from start to end
    # Per corner, sorted by fan and bearing:
    fan: Integers
    half: Integers  # the half-edge that leaves the node
    bearing: Floats  # of that half-edge, in degrees from the fan's start
    width: Floats  # the corner's own angle


def corner_angle(surface: Surface, half: Integers) -> Floats:
    """Degrees, inside the element, at the start of each half-edge."""
    first, second = surface.vector(half), -surface.vector(surface.preceding(half))
    sine = dot(cross(first, second), surface.outward(half))
    return np.degrees(np.arctan2(sine, dot(first, second))) % 360


def find_fans(surface: Surface, weld_nodes: Integers) -> Fans:
    start: Integers = np.flatnonzero(surface.step >= Step.TOE).astype(np.int32)
    start = start[np.isin(surface.origin(start), weld_nodes, kind="table")]
    end, angle = start.copy(), np.zeros(len(start))
    fan, half = np.arange(len(start), dtype=np.int32), start
    corners = []
    while True:  # once for each corner of the widest fan
        width = corner_angle(surface, half)
        corners.append((fan, half, angle[fan], width))
        angle[fan] += width
        end[fan] = back = surface.preceding(half)
        going = surface.step[back] < Step.TOE
        fan, half = fan[going], surface.mate[back[going]]
        if not len(fan):
            break
    columns = [np.concatenate(column) for column in zip(*corners, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    return Fans(surface.origin(start), start, end, angle, *(column[order] for column in columns))


def rays_at(surface: Surface, fans: Fans, fan: Integers, bearing: Floats) -> Rays:
    """The line at `bearing` degrees from the start of each fan."""
    scale = 1 / (fans.angle.max(initial=0) + 360)
    inside = np.clip(bearing, 0, fans.angle[fan])
    corner = np.searchsorted(fans.fan + fans.bearing * scale, fan + inside * scale, "right") - 1
    return rays_through(surface, fans.half[corner], bearing - fans.bearing[corner], fans.width[corner])


def rays_through(surface: Surface, half: Integers, bearing: Floats, width: Floats) -> Rays:
    """The line at `bearing` degrees anticlockwise from each half-edge, in a corner `width` degrees wide."""
    back = surface.preceding(half)
    on_first = (bearing <= ALIGNED) & (bearing <= width / 2)
    on_last = (width - bearing <= ALIGNED) & ~on_first

    def over(edge: Integers) -> Integers:
        return np.where(surface.step[edge] < Step.TOE, surface.mate[edge], -1)

    left = np.where(on_last, over(back), half)
    right = np.where(on_first, over(half), back)
    toward = np.select([on_first, on_last], [surface.tip(half), surface.origin(back)], -1)

    own = surface.outward(half)
    along = unit(surface.vector(half))
    along = unit(along - own * dot(along, own)[:, None])
    radians = np.radians(bearing)[:, None]
    direction = along * np.cos(radians) + cross(own, along) * np.sin(radians)
    normal = unit(
        surface.outward(left) * (left >= 0)[:, None] + surface.outward(right) * (right >= 0)[:, None]
    )
    return Rays(left, right, toward, unit(direction - normal * dot(direction, normal)[:, None]), normal)
