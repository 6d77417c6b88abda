"""The web's corner at a web-stiffened cruciform joint (IRS 4.6.3)."""

import numpy as np

from hotspot.core.kinds import Kind, Method
from hotspot.details.contract import ShellReading, Traits
from hotspot.details.plate_face import FACE_LIMIT, transverse
from hotspot.mesh.spots import HotSpots
from hotspot.readers.arrays import Floats, Integers
from hotspot.readout.methods import ReadOutPoints, one_point
from hotspot.readout.webs import read_webs


def points(spots: HotSpots, asked: Integers, weld_leg: Floats) -> ReadOutPoints:
    """On the corner's bisector, t/2 + weld leg from both welds (IRS 4.6.3(b))."""
    return one_point(Method.SHIFTED, (spots.thickness / 2 + weld_leg) / np.sin(np.radians(spots.angle) / 2))


def notes(spots: HotSpots, spot: int, distances: Floats, coefficients: Floats) -> list[str]:
    return [f"The web's corner is {spots.angle[spot]:.4g}°, and the point lies on its bisector."]


TRAITS = Traits(
    prefix="CW",
    welded=True,
    on_edge=False,
    sectors=(1, 1),  # every direction crosses one of the two welds
    joint_category=transverse,
    along_line=False,
    shifted=True,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=ShellReading(
        find=lambda mesh: mesh.webs,
        precedence=1,
        can_be_declared=lambda surface, sites, selected: selected & (sites.kind == Kind.CRUCIFORM_WEB),
        mesh=FACE_LIMIT,
        points=points,
        read=read_webs,
        faces_are_one_detail=True,
        formula="the surface stress at t/2 + weld leg from both weld lines "
        "(IRS 4.6.3; BV NI 611 Sec 5 [4.3])",
        notes=notes,
    ),
)
