"""Where a weld stops inside a plate (type a): a bracket's toe, or the end of a gusset."""

from dataclasses import replace

import numpy as np

from hotspot.core.kinds import Joint, Kind
from hotspot.details.contract import ATTACHMENTS, MeshSearch, ShellReading, Traits
from hotspot.details.plate_face import FACE_LIMIT, at_method_points, on_a_face
from hotspot.mesh.fans import rays_at
from hotspot.mesh.sites import Sites, sites_on
from hotspot.mesh.surface import Step
from hotspot.readers.arrays import Flags
from hotspot.readout.faces import read_faces


def find(mesh: MeshSearch) -> Sites:
    """A face that goes all the way round the node, from one toe of an attachment to its other toe."""
    surface, lines, fans = mesh.surface, mesh.lines, mesh.fans
    round_trip = (surface.tip(fans.start) == surface.origin(fans.end)) & (fans.angle > 270)
    fan = np.flatnonzero(round_trip & np.isin(surface.joint[fans.start], ATTACHMENTS))
    rays = rays_at(surface, fans, fan, fans.angle[fan] / 2)
    sites = sites_on(surface, lines, Kind.WELD_END, fans.node[fan], rays, fans.start[fan])
    # Support counts only where it runs on under line A-A, as a stiffener's web does under its flange.
    backed: Flags = (sites.toward >= 0) & (surface.step[sites.half] == Step.BACKED)
    behind = surface.thickness(surface.mate[sites.half ^ 4])
    return replace(sites, backing_thickness=np.where(backed, np.nan_to_num(behind), 0.0))


def joint_category(joint: Joint, backed: bool) -> str:
    return "supported-attachment" if backed else "attachment"


TRAITS = Traits(
    prefix="WE",
    welded=True,
    on_edge=False,
    sectors=(1, 2),
    joint_category=joint_category,
    along_line=False,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=ShellReading(
        find=find,
        precedence=2,
        can_be_declared=on_a_face,
        mesh=FACE_LIMIT,
        points=at_method_points,
        read=read_faces,
        faces_are_one_detail=False,
    ),
)
