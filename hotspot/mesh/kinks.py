"""Inward kinks of a free edge. A gusset in line with a plate as thick shows in the mesh as nothing else."""

import numpy as np

from hotspot.mesh.fans import Fans, find_fans
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, rows_of

# Turns of the edge at a node, in degrees:
_LEAST = 2.0
_LEAST_AT_A_NEW_PROPERTY = 0.5
_CORNER = 15.0  # an outward turn beyond this is a corner of the plate, and no scatter of its nodes
_ALWAYS = 61.0  # no curve is meshed with fewer than six elements in a circle
_SLIT = 175.0  # the edge comes back on itself, as at a hanging node
_CHANGE_OF_RADIUS = 1.5  # allowed for from node to node, as on an ellipse
_DIGITS = 2e-6  # of its largest coordinate: how far an 8-column field can move a node against the next two


def find_kinks(surface: Surface, weld_nodes: Integers) -> Fans:
    """The fans, one a face, at which a free edge turns inward by more than a meshed curve would.

    On an arc, the turn at a node is half the angle of each chord beside it. Its two neighbours have those
    halves too, so it never exceeds the sum of their turns.
    """
    nodes = surface.origin(np.flatnonzero(surface.step == Step.FREE))
    fans = find_fans(surface, nodes[~np.isin(nodes, weld_nodes, kind="table")])
    turn = fans.angle - 180 + _bow(surface, fans.start) + _bow(surface, fans.end)
    neighbours = np.stack([rows_of(fans.start, fans.end), rows_of(fans.end, fans.start)])
    beside = np.append(turn, np.nan)[neighbours]
    ends_there = ~(beside > -_CORNER)  # at a weld or a corner
    beside[ends_there] = 0
    beside = np.where(turn < _CORNER, np.abs(beside), np.maximum(beside, 0))
    shortest = np.minimum(surface.length(fans.start), surface.length(fans.end)) / surface.millimetres
    rounding = np.degrees(_DIGITS * np.abs(surface.model.coordinates[fans.node]).max(axis=1) / shortest)

    # An arc of two elements, such as a small scallop, has no neighbour to compare with.
    curved = (turn <= _CHANGE_OF_RADIUS * beside.sum(axis=0)) | ends_there.all(axis=0)
    kinked = (turn > _ALWAYS) | (~curved & (turn > _LEAST + rounding))
    # Where another part begins, only a curve that goes on to both sides speaks against a weld.
    run_out = (turn > _LEAST_AT_A_NEW_PROPERTY + rounding) & (4 * beside.min(axis=0) < turn)
    kinked |= run_out & _property_changes(surface, fans)
    return _only(fans, kinked & (turn < _SLIT))


def _bow(surface: Surface, half: Integers) -> Floats:
    """Degrees between an edge's chord and its ends, from its mid-side node. Negative if it is hollow."""
    middle = surface.model.shells.midsides[half >> 3, half & 3]
    points, chord = surface.model.coordinates, surface.vector(half)
    sag = points[middle] - points[surface.origin(half)] - chord / 2
    slope = 4 * dot(sag, cross(chord, surface.outward(half))) / dot(chord, chord)
    return np.where(middle >= 0, np.degrees(np.arctan(slope)), 0)


def _property_changes(surface: Surface, fans: Fans) -> Flags:
    properties = surface.model.shells.property_ids
    return properties[fans.start >> 3] != properties[fans.end >> 3]


def _only(fans: Fans, kept: Flags) -> Fans:
    corners = kept[fans.fan]
    return Fans(
        node=fans.node[kept],
        start=fans.start[kept],
        end=fans.end[kept],
        angle=fans.angle[kept],
        fan=(np.cumsum(kept) - 1)[fans.fan[corners]],
        half=fans.half[corners],
        bearing=fans.bearing[corners],
        width=fans.width[corners],
    )
