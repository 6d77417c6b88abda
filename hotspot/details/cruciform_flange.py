"""The flange of a web-stiffened cruciform joint, such as a welded hopper knuckle (IRS 4.6.2)."""

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind, Method
from hotspot.details.contract import MeshSearch, ShellReading, Traits
from hotspot.details.plate_face import FACE_LIMIT, declared_joints, toe_shift, transverse
from hotspot.mesh.cruciform import flange_sites
from hotspot.mesh.sites import Sites
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readout.faces import mix_faces, read_faces
from hotspot.readout.methods import SINGLE_POINT_FACTOR, ReadOutPoints, one_point
from hotspot.readout.notes import Departures
from hotspot.readout.terms import Holds, Terms

BENDING_SHARE = 0.6  # IRS 4.6.2(c); BV Sec 5 [4.2.2]
GRADIENT_AND_SUPPORT = 0.96 * 0.95  # f_W·f_S: BV Sec 5 [4.2.2], IRS 2.3.2


def find(mesh: MeshSearch) -> Sites:
    return flange_sites(mesh.surface, mesh.lines, mesh.fans, mesh.flanges)


def can_be_declared(surface: Surface, sites: Sites, selected: Flags) -> Flags:
    return declared_joints(surface, sites, selected, surface.step[sites.half] == Step.BACKED)


def points(spots: HotSpots, asked: Integers, weld_leg: Floats) -> ReadOutPoints:
    beta = plate_angle_factor(spots.angle, np.minimum(weld_leg, spots.thickness) / spots.thickness)
    return one_point(Method.SHIFTED, toe_shift(spots, weld_leg), SINGLE_POINT_FACTOR * beta)


def plate_angle_factor(angle: Floats, leg_over_thickness: Floats) -> Floats:
    """β, linear between 90°, 120° and 135° (BV Sec 5 [4.2.2]; IRS 4.6.2(c) misprints the sign of 0.031)."""
    constant, slope, curve = (
        np.interp(angle, (90, 120, 135), row)
        for row in ((0.96, 0.97, 0.96), (0.031, -0.14, -0.13), (0.24, 0.32, 0.20))
    )
    return constant + slope * leg_over_thickness + curve * leg_over_thickness**2


def read(surface: Surface, sites: Sites, points: ReadOutPoints, holds: Holds) -> tuple[Terms, Departures]:
    terms, departures = read_faces(surface, sites, points, holds)
    return mix_faces(terms, 1.0, BENDING_SHARE), departures


def notes(spots: HotSpots, spot: int, distances: Floats, coefficients: Floats) -> list[str]:
    return [
        f"The plates meet at α = {spots.angle[spot]:.4g}° and x_wt = "
        f"{distances[0] - spots.thickness[spot] / 2:.4g} mm, "
        f"so β = {coefficients[0] / SINGLE_POINT_FACTOR:.5f}. "
        "Membrane + 0.6 bending is 0.8 of this face's stress and 0.2 of the other's."
    ]


def angle_findings(surface: Surface, sites: Sites) -> list[Finding]:
    outside = (sites.kind == Kind.CRUCIFORM_FLANGE) & ((sites.angle < 89) | (sites.angle > 136))
    values = {"value": sites.angle, "limit": np.clip(sites.angle, 90, 135)}
    text = "a web-stiffened cruciform joint of {value:.0f}°, outside 90° to 135°"
    return [
        *findings_where(
            sites.odd_angle,
            "cruciform-angle",
            text + ", is read as a weld line",
            'To use the shifted read-out with β for {limit:.0f}°, set kind = "cruciform-flange".',
            "IRS 4.6.2(c); BV NI 611 Sec 5 [4.2.2]",
            **values,
        ),
        *findings_where(
            outside,
            "declared-angle",
            text + ", takes β for {limit:.0f}° because the job declares it",
            "Agree this with class.",
            "IRS 4.6.2(c); BV NI 611 Sec 5 [4.2.2]",
            **values,
        ),
    ]


TRAITS = Traits(
    prefix="CF",
    welded=True,
    on_edge=False,
    sectors=(1, 2),
    joint_category=transverse,
    along_line=False,
    shifted=True,
    averages_sides=True,
    support_factor=GRADIENT_AND_SUPPORT,
    may_be_simple=False,
    shell=ShellReading(
        find=find,
        precedence=0,
        can_be_declared=can_be_declared,
        mesh=FACE_LIMIT,
        points=points,
        read=read,
        faces_are_one_detail=False,
        formula="1.12 β (membrane + 0.6 bending) at x_shift = t/2 + x_wt, x_wt = min(weld leg, t) "
        "(IRS 4.6.2; BV NI 611 Sec 5 [4.2])",
        notes=notes,
        findings=angle_findings,
    ),
)
