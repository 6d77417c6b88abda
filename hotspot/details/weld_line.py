"""A point along a weld (type a): each weld node, each plate, and each face with a toe."""

from dataclasses import replace

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.core.records import take
from hotspot.details.contract import ATTACHMENTS, MeshSearch, ShellReading, Traits
from hotspot.details.plate_face import FACE_LIMIT, at_method_points, on_a_face, transverse
from hotspot.mesh.fans import ACUTE, rays_at
from hotspot.mesh.lines import distance_to_web
from hotspot.mesh.sites import Sites, sites_on
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Floats, Integers, rows_of
from hotspot.readout.faces import read_faces

_STRAIGHT = 30.5  # degrees that a weld may turn at a node and still have one line A-A there
_GOES_ON = 170.0  # degrees of plate round the end of a weld


def find(mesh: MeshSearch) -> Sites:
    surface, lines, fans = mesh.surface, mesh.lines, mesh.fans
    first, last = surface.step[fans.start] == Step.TOE, surface.step[fans.end] == Step.TOE
    # No line square to the weld fits into an acute corner. Between two welds the bisector stands in for
    # it; between a weld and a free edge the plate-edge toe does.
    acute = fans.angle < ACUTE
    bisected = first & last & (acute | (np.abs(fans.angle - 180) <= _STRAIGHT))
    middle = np.flatnonzero(bisected)
    early, late = (np.flatnonzero(bound & ~bisected & ~acute) for bound in (first, last))
    # Where two joints meet in line, the attachment outranks the butt, and the thicker attachment the thinner.
    start, end = fans.start[middle], fans.end[middle]
    governing = np.where(_severity(surface, end) > _severity(surface, start), end, start)
    fan = np.concatenate([middle, early, late])
    bearing = np.concatenate([fans.angle[middle] / 2, np.full(len(early), 90.0), fans.angle[late] - 90])
    toe = np.concatenate([governing, fans.start[early], fans.end[late]])

    flange_bearing = np.append(mesh.flanges.bearing, np.nan)[rows_of(fan, mesh.flanges.fan)]
    kept = ~(np.abs(bearing - flange_bearing) <= 45.5)
    fan, bearing, toe = fan[kept], bearing[kept], toe[kept]
    sites = sites_on(
        surface, lines, Kind.WELD_LINE, fans.node[fan], rays_at(surface, fans, fan, bearing), toe
    )
    reach = distance_to_web(lines, len(surface.model.node_ids), _weld_ends(mesh))
    unbacked = reach[sites.node] > 10.001 * sites.thickness
    sites = replace(sites, simple=unbacked & np.isin(sites.joint, ATTACHMENTS))  # IRS 4.7.1
    # In a web's acute corner, the web's own hot spot already lies on the bisector.
    return take(sites, ~np.isin(sites.half, mesh.webs.half[mesh.webs.angle < ACUTE]))


def _weld_ends(mesh: MeshSearch) -> Integers:
    """Nodes where an attachment stops and a plate goes on. There the shells show the concentration.

    A joint that runs out with all its plates, as across a test strip, stays simple to its end.
    """
    surface, fans = mesh.surface, mesh.fans
    first, last = surface.step[fans.start] == Step.TOE, surface.step[fans.end] == Step.TOE
    return np.intersect1d(fans.node[first != last], fans.node[(first | last) & (fans.angle > _GOES_ON)])


def _severity(surface: Surface, toe: Integers) -> Floats:
    rank = np.array([0, 2, 3, 1, 0])[surface.joint[toe]]
    return rank * 1e4 + np.nan_to_num(surface.thickness(surface.mate[toe]))


TRAITS = Traits(
    prefix="WL",
    welded=True,
    on_edge=False,
    sectors=(1, 2),
    joint_category=transverse,
    along_line=True,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=True,
    shell=ShellReading(
        find=find,
        precedence=4,
        can_be_declared=on_a_face,
        mesh=FACE_LIMIT,
        points=at_method_points,
        read=read_faces,
        faces_are_one_detail=False,
    ),
)
