"""A knuckle that is bent, not welded. Only a job can declare it (IRS 4.5.5)."""

from hotspot.core.kinds import Method
from hotspot.details.contract import ShellReading, Traits
from hotspot.details.plate_face import FACE_LIMIT, declared_joints, toe_shift, transverse
from hotspot.mesh.sites import Sites
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readout.faces import read_faces
from hotspot.readout.methods import ReadOutPoints, one_point


def can_be_declared(surface: Surface, sites: Sites, selected: Flags) -> Flags:
    # A knuckle bent to a radius has no fold. Its hot spots are where one web's weld runs into another's.
    near, far = surface.step[sites.half], surface.step[sites.half ^ 4]
    return declared_joints(
        surface, sites, selected, (sites.left >= 0) & (near == Step.TOE) & (far == Step.BACKED)
    )


def points(spots: HotSpots, asked: Integers, weld_leg: Floats) -> ReadOutPoints:
    return one_point(Method.SHIFTED, toe_shift(spots, weld_leg))


TRAITS = Traits(
    prefix="BK",
    welded=True,
    on_edge=False,
    sectors=(1, 2),
    joint_category=transverse,
    along_line=False,
    shifted=True,
    averages_sides=True,
    support_factor=1.0,
    may_be_simple=False,
    shell=ShellReading(
        find=None,
        precedence=0,
        can_be_declared=can_be_declared,
        mesh=FACE_LIMIT,
        points=points,
        read=read_faces,
        faces_are_one_detail=False,
        formula="membrane + bending at x_shift = t/2 + min(weld leg, t) (IRS 4.5.5; BV NI 611 Sec 5 [5.1])",
    ),
)
