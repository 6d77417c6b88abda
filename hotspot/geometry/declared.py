"""The engineer's last word: hot spots added by hand, and kinds changed."""

from dataclasses import replace

import numpy as np

from hotspot.geometry.cruciform import web_places
from hotspot.geometry.fans import ALIGNED, Fans, corner_angle, rays_through
from hotspot.geometry.finder import mid_edge
from hotspot.geometry.lines import Lines
from hotspot.geometry.places import Places, places_on, rays_along
from hotspot.geometry.surface import Step, Surface
from hotspot.kinds import EDGE_KINDS, Kind
from hotspot.records import best_of_each, take
from readers.arrays import Flags, Floats, Integers, dot, unit

_FLANGES = (Kind.CRUCIFORM_FLANGE, Kind.BENT_KNUCKLE)


def added_places(
    surface: Surface, lines: Lines, nodes: Integers, direction: Floats, face: Floats, kind: Kind
) -> Places:
    """A hot spot at each node from which a plate with that face extends in that direction."""
    element, edge = np.nonzero(np.isin(surface.shapes.corners, nodes) & (surface.shapes.count > 0)[:, None])
    top = 8 * element + 4 + edge
    half = np.concatenate([top, surface.preceding(top) ^ 4])
    normal, along, direction = surface.outward(half), unit(surface.vector(half)), unit(direction)
    bearing = np.degrees(np.arctan2(dot(np.cross(normal, along), direction), dot(along, direction)))
    width = corner_angle(surface, half)
    outside = np.maximum(np.maximum(-bearing, bearing - width), 0)
    fits = (dot(normal, unit(face)) > 0.7) & (np.abs(dot(normal, direction)) < 0.25) & (outside <= ALIGNED)
    rows = np.flatnonzero(fits)
    rows = rows[best_of_each(surface.origin(half[rows]), -outside[rows])]
    node, rays = surface.origin(half[rows]), rays_through(surface, half[rows], bearing[rows], width[rows])
    places = places_on(surface, lines, kind, node, rays, None)
    if kind not in EDGE_KINDS:
        return replace(places, angle=np.full(len(node), 90.0 if kind >= Kind.CRUCIFORM_FLANGE else np.nan))
    places = take(places, (places.toward >= 0) & (surface.step[places.half] == Step.FREE))
    places = places_on(
        surface, lines, kind, places.node, rays_along(surface, places.half, places.left >= 0), places.half
    )
    return replace(places, position=mid_edge(surface, places.half)) if kind == Kind.FREE_EDGE else places


def can_become(surface: Surface, places: Places, selected: Flags, kind: Kind) -> Flags:
    """Those of the selection that can be read as this kind."""
    if kind == Kind.FREE_EDGE:
        return selected & np.isin(places.kind, EDGE_KINDS)
    if kind in (Kind.PLATE_EDGE_TOE, Kind.CRUCIFORM_WEB):
        return selected & (places.kind == kind)
    on_face = selected & np.isin(places.kind, (Kind.WELD_LINE, Kind.WELD_END, *_FLANGES))
    if kind not in _FLANGES:
        return on_face
    if (joints := on_face & (np.isin(places.kind, _FLANGES) | places.odd_angle)).any():
        return joints
    near, far = surface.step[places.half], surface.step[places.half ^ 4]
    if kind == Kind.CRUCIFORM_FLANGE:
        return on_face & (places.toward >= 0) & (near == Step.BACKED)
    # A knuckle bent to a radius has no fold. Its hot spots are where one web's weld runs into another's.
    return on_face & (places.toward >= 0) & (places.left >= 0) & (near == Step.TOE) & (far == Step.BACKED)


def change_kind(surface: Surface, places: Places, changed: Flags, kind: Kind) -> Places:
    places = take(places, np.arange(len(places)))  # a copy to write in
    rows = np.flatnonzero(changed & (places.kind != kind))
    if kind == Kind.FREE_EDGE:
        places.position[rows] = mid_edge(surface, places.half[rows])
    if kind in _FLANGES:
        places.angle[rows] = np.where(np.isnan(places.angle[rows]), places.opening[rows], places.angle[rows])
    if kind == Kind.BENT_KNUCKLE:  # read on the face that carries the web (IRS 4.5.5.1)
        clear = rows[(places.kind[rows] == Kind.CRUCIFORM_FLANGE) | places.odd_angle[rows]]
        left, right = places.left[clear], places.right[clear]
        places.left[clear], places.right[clear] = (
            np.where(right >= 0, right ^ 4, -1),
            np.where(left >= 0, left ^ 4, -1),
        )
        places.normal[clear] *= -1
        lone = rows[(places.right[rows] < 0) & (surface.step[places.left[rows] ^ 4] == Step.BACKED)]
        places.right[lone] = surface.mate[places.left[lone] ^ 4] ^ 4
    places.kind[rows], places.simple[rows], places.odd_angle[changed] = kind, False, False
    return places


def missing_webs(surface: Surface, lines: Lines, fans: Fans, places: Places, changed: Flags) -> Places:
    """The web corners of declared cruciform joints and bent knuckles that were not found as such."""
    webs = places.node[places.kind == Kind.CRUCIFORM_WEB]
    joints = take(places, changed & np.isin(places.kind, _FLANGES) & ~np.isin(places.node, webs))
    return web_places(surface, lines, fans, joints.node, np.cross(joints.normal, joints.direction))
