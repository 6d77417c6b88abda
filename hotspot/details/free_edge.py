"""The free edge of a plate, clear of welds: parent metal."""

from dataclasses import replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind, Method
from hotspot.details.contract import MeshLimit, MeshSearch, ShellReading, Traits
from hotspot.mesh.beams import beams_along
from hotspot.mesh.fans import corner_angle
from hotspot.mesh.sites import Sites, mid_edge, rays_along, sites_on
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import ANGLE_SLACK, Step, Surface
from hotspot.readers.arrays import Flags
from hotspot.readout.edges import read_edges
from hotspot.readout.methods import one_point

_SHARPEST = 30.0  # degrees, of an inner corner. Shell stress is singular there
_LIMIT = MeshLimit(
    largest=lambda t: 5 * t,
    ideal=lambda t: np.full(len(t), np.nan),
    code="too-coarse-edge",
    text="not assessed: elements are {value:.0f} mm along the free edge, {ratio:.3g} t; the limit is 5 t",
    remedy="Refine to between {t:.3g} and {limit:.3g} mm.",
    clause="IRS 4.4.6.4",
)


def find(mesh: MeshSearch) -> Sites:
    surface, lines, fans = mesh.surface, mesh.lines, mesh.fans
    half = np.flatnonzero(surface.step == Step.FREE)
    welded = np.zeros(len(surface.model.node_ids), bool)
    welded[fans.node] = True
    half = half[~welded[surface.origin(half)] & ~welded[surface.tip(half)]]
    half = half[~beams_along(surface, half).stiffened]  # an edge under a face plate is not free
    # Both faces start from the same node, so that they are seen as one place.
    ids = surface.model.node_ids
    forward = ids[surface.origin(half)] < ids[surface.tip(half)]
    forward |= (ids[surface.origin(half)] == ids[surface.tip(half)]) & (half & 4 > 0)
    node = np.where(forward, surface.origin(half), surface.tip(half))
    sites = sites_on(surface, lines, Kind.FREE_EDGE, node, rays_along(surface, half, forward), half)
    return replace(sites, position=mid_edge(surface, half))


def can_be_declared(surface: Surface, sites: Sites, selected: Flags) -> Flags:
    return selected & np.isin(sites.kind, (Kind.PLATE_EDGE_TOE, Kind.FREE_EDGE))


def notch_findings(surface: Surface, spots: HotSpots) -> list[Finding]:
    """Sharp inner corners that are not read as weld toes."""
    edge, nodes = spots.kind == Kind.FREE_EDGE, len(surface.model.node_ids)
    on_edge = np.zeros(nodes + 1, bool)
    on_edge[spots.node[edge]] = on_edge[spots.toward[edge]] = True
    element, corner = np.nonzero(on_edge[surface.shapes.corners])
    half = 8 * element + 4 + corner
    inside = np.bincount(surface.origin(half), corner_angle(surface, half), nodes)
    inside[spots.node[spots.kind == Kind.PLATE_EDGE_TOE]] = 0
    turn = np.maximum(inside[spots.node], inside[spots.toward]) - 180
    return findings_where(
        edge & (turn > _SHARPEST + ANGLE_SLACK),
        "sharp-notch",
        "the free edge has an inner corner of {value:.0f}°, sharper than {limit:.0f}°, so its stress "
        "depends on the mesh",
        'Model the radius with 15 elements in 90°; if it is a weld toe, add it with kind = "plate-edge-toe".',
        "IRS 4.4.6.4",
        value=turn,
        limit=_SHARPEST,
    )


TRAITS = Traits(
    prefix="FE",
    welded=False,
    on_edge=True,
    sectors=(1, 1),
    joint_category=None,
    along_line=True,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=ShellReading(
        find=find,
        precedence=5,
        can_be_declared=can_be_declared,
        mesh=_LIMIT,
        points=lambda spots, asked, weld_leg: one_point(Method.EDGE, np.zeros(len(spots))),
        read=read_edges,
        faces_are_one_detail=False,
        findings=notch_findings,
    ),
)
