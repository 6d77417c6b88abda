"""The engineer's last word: hot spots added by hand, and kinds changed."""

from dataclasses import replace

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.core.records import best_of_each, take
from hotspot.details import traits
from hotspot.details.plate_face import FLANGES
from hotspot.mesh.cruciform import web_sites
from hotspot.mesh.fans import ALIGNED, Fans, corner_angle, rays_through
from hotspot.mesh.lines import Lines
from hotspot.mesh.sites import Sites, mid_edge, rays_along, sites_on
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit


def added_sites(
    surface: Surface, lines: Lines, nodes: Integers, direction: Floats, face: Floats, kind: Kind
) -> Sites:
    """A hot spot at each node from which a plate with that face extends in that direction."""
    element, edge = np.nonzero(np.isin(surface.shapes.corners, nodes) & (surface.shapes.count > 0)[:, None])
    top = 8 * element + 4 + edge
    half = np.concatenate([top, surface.preceding(top) ^ 4])
    normal, along, direction = surface.outward(half), unit(surface.vector(half)), unit(direction)
    bearing = np.degrees(np.arctan2(dot(cross(normal, along), direction), dot(along, direction)))
    width = corner_angle(surface, half)
    outside = np.maximum(np.maximum(-bearing, bearing - width), 0)
    fits = (dot(normal, unit(face)) > 0.7) & (np.abs(dot(normal, direction)) < 0.25) & (outside <= ALIGNED)
    rows = np.flatnonzero(fits)
    rows = rows[best_of_each(surface.origin(half[rows]), -outside[rows])]
    node, rays = surface.origin(half[rows]), rays_through(surface, half[rows], bearing[rows], width[rows])
    sites = sites_on(surface, lines, kind, node, rays, None)
    if not traits(kind).on_edge:
        return replace(sites, angle=np.full(len(node), 90.0 if traits(kind).shifted else np.nan))
    sites = take(sites, (sites.toward >= 0) & (surface.step[sites.half] == Step.FREE))
    sites = sites_on(
        surface, lines, kind, sites.node, rays_along(surface, sites.half, sites.left >= 0), sites.half
    )
    return replace(sites, position=mid_edge(surface, sites.half)) if kind == Kind.FREE_EDGE else sites


def change_kind(surface: Surface, sites: Sites, changed: Flags, kind: Kind) -> Sites:
    sites = take(sites, np.arange(len(sites)))  # a copy to write in
    rows = np.flatnonzero(changed & (sites.kind != kind))
    if kind == Kind.FREE_EDGE:
        sites.position[rows] = mid_edge(surface, sites.half[rows])
    if kind in FLANGES:
        sites.angle[rows] = np.where(np.isnan(sites.angle[rows]), sites.opening[rows], sites.angle[rows])
    if kind == Kind.BENT_KNUCKLE:  # read on the face that carries the web (IRS 4.5.5.1)
        clear = rows[(sites.kind[rows] == Kind.CRUCIFORM_FLANGE) | sites.odd_angle[rows]]
        left, right = sites.left[clear], sites.right[clear]
        sites.left[clear], sites.right[clear] = (
            np.where(right >= 0, right ^ 4, -1),
            np.where(left >= 0, left ^ 4, -1),
        )
        sites.normal[clear] *= -1
        lone = rows[(sites.right[rows] < 0) & (surface.step[sites.left[rows] ^ 4] == Step.BACKED)]
        sites.right[lone] = surface.mate[sites.left[lone] ^ 4] ^ 4
    sites.kind[rows], sites.simple[rows], sites.odd_angle[changed] = kind, False, False
    sites.one_sided[changed] = False
    return sites


def missing_webs(surface: Surface, lines: Lines, fans: Fans, sites: Sites, changed: Flags) -> Sites:
    """The web corners of declared cruciform joints and bent knuckles that were not found as such."""
    webs = sites.node[sites.kind == Kind.CRUCIFORM_WEB]
    joints = take(sites, changed & np.isin(sites.kind, FLANGES) & ~np.isin(sites.node, webs))
    return web_sites(surface, lines, fans, joints.node, cross(joints.normal, joints.direction))
