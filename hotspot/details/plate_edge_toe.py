"""Where the free edge of a plate meets a weld, or kinks inward as at a gusset in line (type b)."""

from dataclasses import replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Joint, Kind, Method
from hotspot.core.records import stack
from hotspot.details.contract import MeshLimit, MeshSearch, ShellReading, Traits
from hotspot.mesh.sites import Sites, rays_along, sites_on
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readout.edges import read_edges
from hotspot.readout.methods import ReadOutPoints, method_points

_REFERENCE = 10.0  # mm: the points lie at 5 and 15 mm whatever the plate (BV Sec 5 [3.2.3])
_LIMIT = MeshLimit(
    largest=lambda t: np.full(len(t), 15.0),
    ideal=lambda t: np.full(len(t), _REFERENCE),
    code="too-coarse-toe",
    text="not assessed: elements are {value:.0f} mm along the plate edge; the limit is 15 mm",
    remedy="Refine to 10 mm.",
    clause="BV NI 611 Sec 5 [3.2.3]",
)


def find(mesh: MeshSearch) -> Sites:
    return stack([_at_welds(mesh), _at_kinks(mesh)])


def _at_kinks(mesh: MeshSearch) -> Sites:
    """Along both edges, since the mesh does not say which plate is the attachment."""
    kinks = mesh.kinks
    half, forward = np.concatenate([kinks.start, kinks.end]), np.repeat([True, False], len(kinks.node))
    rays = rays_along(mesh.surface, half, forward)
    sites = sites_on(mesh.surface, mesh.lines, Kind.PLATE_EDGE_TOE, np.tile(kinks.node, 2), rays, half)
    return replace(sites, angle=np.tile(kinks.angle, 2))


def at_kink(spots: HotSpots) -> Flags:
    """The toes that only the shape of a free edge gives away."""
    return (spots.kind == Kind.PLATE_EDGE_TOE) & (spots.joint == Joint.NONE) & ~np.isnan(spots.angle)


def kink_findings(surface: Surface, sites: Sites) -> list[Finding]:
    return findings_where(
        at_kink(sites),
        "toe-at-kink",
        "the free edge turns inward by {value:.3g}°, which is taken for the toe of a plate welded in line",
        "If the plate is cut in one piece, set weld = false here, and model the corner's radius.",
        "BV NI 611 Sec 5 [3.2.3]",
        value=sites.angle - 180,
    )


def _at_welds(mesh: MeshSearch) -> Sites:
    surface, lines, fans = mesh.surface, mesh.lines, mesh.fans
    first, last = surface.step[fans.start] == Step.FREE, surface.step[fans.end] == Step.FREE
    fan = np.flatnonzero(first != last)
    forward, start, end = first[fan], fans.start[fan], fans.end[fan]
    rays = rays_along(surface, np.where(forward, start, end), forward)
    return sites_on(surface, lines, Kind.PLATE_EDGE_TOE, fans.node[fan], rays, np.where(forward, end, start))


def points(spots: HotSpots, asked: Integers, weld_leg: Floats) -> ReadOutPoints:
    """The other methods are for the face of a plate, so they become `extrapolate` here."""
    method = np.where(asked == Method.SINGLE_POINT, Method.SINGLE_POINT, Method.EXTRAPOLATE)
    return method_points(method, np.full(len(spots), _REFERENCE))


TRAITS = Traits(
    prefix="PT",
    welded=True,
    on_edge=True,
    sectors=(1, 2),
    joint_category=lambda joint, backed: "plate-edge",
    along_line=False,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=ShellReading(
        find=find,
        precedence=3,
        can_be_declared=lambda surface, sites, selected: selected & (sites.kind == Kind.PLATE_EDGE_TOE),
        mesh=_LIMIT,
        points=points,
        read=read_edges,
        faces_are_one_detail=True,
        findings=kink_findings,
        close_up=3.5,  # it is read within millimetres
    ),
)
