"""The mesh at each hot spot, against what the standards ask of it."""

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind, Method
from hotspot.core.records import distinct, distinct_and_positions, take
from hotspot.mesh.beams import stiffeners
from hotspot.mesh.rings import elements_around, to_elements, to_nodes
from hotspot.mesh.shapes import distortion
from hotspot.mesh.sites import Sites
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers

_SHAPE_CLAUSE = "IRS 4.4.4; BV NI 611 Sec 5 [2.3.6]"
_FINE_RINGS = 10
_NEAR_ENOUGH = 0.05  # a mesh within 5% of t is a t × t mesh
SIZE_AT_A_TOE = 1.26  # times the ideal size or its inverse, beyond which the number is in doubt


def size_findings(size: Floats, ideal: Floats, method: Integers, t_by_t: str) -> list[Finding]:
    """Sizes are in mm; `ideal` is NaN where any will do. `t_by_t` is the rule's clause on t × t meshes."""
    iiw, ratio = np.isin(method, (Method.IIW_LINEAR, Method.IIW_QUADRATIC)), size / ideal
    fine = ~iiw & (ratio < 0.495)
    return [
        *findings_where(
            fine,
            "too-fine",
            "elements are {value:.3g} mm; the read-out is meant for {limit:.3g} mm or more",
            "Remesh at {ideal:.3g} mm or, on a plate's face, use an iiw method.",
            "BV NI 611 Sec 5 [3.4.1], [3.2.3]",
            value=size,
            limit=ideal / 2,
            ideal=ideal,
        ),
        *findings_where(
            iiw & (ratio > 0.404),
            "coarse-for-iiw",
            "elements are {value:.3g} mm; the iiw methods need 0.4 t, {limit:.3g} mm",
            'Refine the mesh, or use method = "extrapolate".',
            "IIW-1823-07, through IRS 4.8.3",
            value=size,
            limit=0.4 * ideal,
        ),
        *findings_where(
            ~iiw & ~fine & (np.abs(ratio - 1) > _NEAR_ENOUGH) & bool(t_by_t),
            "not-t-by-t",
            "elements are {value:.3g} mm where the rule asks for {limit:.3g} mm",
            "Remesh at {limit:.3g} mm, or agree the interpolated read-out with class.",
            t_by_t,
            value=size,
            limit=ideal,
        ),
    ]


def shape_findings(surface: Surface, count: int, spot: Integers, element: Integers) -> list[Finding]:
    """Of the elements that each hot spot uses, given as (spot, element) pairs."""
    used, again = distinct_and_positions(element)
    aspects, angles = distortion(surface.model, surface.shapes, used)
    aspect, blunt, sharp = np.zeros((3, count))
    np.maximum.at(aspect, spot, aspects[again])
    np.maximum.at(blunt, spot, angles[again] - 90)
    np.maximum.at(sharp, spot, 90 - angles[again])
    three = surface.shapes.count[element] == 3
    pairs = distinct(spot[three].astype(np.int64) << 32 | element[three])
    triangles = np.bincount(pairs >> 32, minlength=count)
    return [
        *findings_where(
            aspect > 3.01,
            "aspect-ratio",
            "an element has an aspect ratio of {value:.3g}; the limit is {limit:.0f}",
            "Make the elements square.",
            "IRS 4.4.4",
            value=aspect,
            limit=3,
        ),
        *findings_where(
            np.maximum(blunt, sharp) > 30.1,
            "corner-angle",
            "an element has a corner of {value:.0f}°; the limit is {limit:.0f}°",
            "Keep corners between 60° and 120°.",
            _SHAPE_CLAUSE,
            value=np.where(blunt > sharp, 90 + blunt, 90 - sharp),
            limit=np.where(blunt > sharp, 120, 60),
        ),
        *findings_where(
            triangles > 0,
            "triangles",
            "triangles among the elements read: {value:.0f}; there should be {limit:.0f}",
            "Use quadrilaterals here.",
            "IRS 4.4.4; BV NI 611 Sec 5 [2.3.5]",
            value=triangles,
            limit=0,
        ),
    ]


def zone_findings(surface: Surface, sites: Sites, size: Floats, ideal: Floats) -> list[Finding]:
    """What lies within ten rings of elements: a transition to a coarser mesh, or a stiffener as a beam."""
    shapes, nodes = surface.shapes, len(surface.model.node_ids)
    # The fine zone ends at elements half as large again as the hot spot's own, or as the ideal ones.
    limit = 1.5 * np.maximum(np.maximum(size, shapes.size[sites.element]), np.fmax(ideal, sites.thickness))
    stiffened = np.zeros(nodes + 1, bool)
    stiffened[surface.model.beams.ends[stiffeners(surface)]] = True
    if stiffened.any():  # then the model is mostly coarse, and little of it is near these hot spots
        shapes = take(shapes, elements_around(shapes, sites.node, nodes, _FINE_RINGS))
    largest = to_nodes(shapes, shapes.size.astype(np.float32), nodes)
    rings = np.zeros(len(sites))
    for ring in range(_FINE_RINGS):
        rings += largest[sites.node] <= limit
        if ring < _FINE_RINGS - 1 and largest.max() > limit.min(initial=np.inf):
            largest = to_nodes(shapes, to_elements(shapes, largest), nodes)
        if stiffened.any():
            stiffened = to_nodes(shapes, to_elements(shapes, stiffened), nodes)
    return [
        *findings_where(
            (rings < _FINE_RINGS) & ~np.isnan(ideal),
            "small-fine-zone",
            "the fine mesh extends {value:.0f} elements from here; {limit:.0f} are needed in every direction",
            "Enlarge the fine zone.",
            "IRS 4.4.2; BV NI 611 Sec 5 [2.3.4]",
            value=rings,
            limit=_FINE_RINGS,
        ),
        *findings_where(
            stiffened[sites.node],
            "beam-stiffener",
            "a stiffener within {limit:.0f} elements is modelled as a beam; its own weld is not assessed",
            "Model it with shells in the fine zone.",
            "IRS 4.4.4",
            limit=_FINE_RINGS,
        ),
    ]


def doubts(
    departures: list[Finding], sites: Sites, size_ratio: Floats, fitted: Flags, corner: Flags
) -> list[Finding]:
    """Where the mesh departs from the rule so far, or at such a place, that the number is in doubt.

    Along a weld, shell stress converges, and an ordinary free mesh changes it little. At the end of a weld it
    has no limit, so the rule's read-out holds only on the rule's mesh. Nor has it a limit at a `corner`,
    such as a corrugation's, where two welded plates end or turn over a web.
    """

    def where(code: str, low: float = np.inf, high: float = np.inf) -> Flags:
        flags = np.zeros(len(sites), bool)
        for finding in departures:
            if finding.code == code:
                flags[finding.spots] = (finding.values["value"] < low) | (finding.values["value"] > high)
        return flags

    singular = np.isin(sites.kind, (Kind.WELD_END, Kind.PLATE_EDGE_TOE))
    iiw = (size_ratio < 0.495) & ~where("too-fine")
    off_size = (np.abs(np.log(size_ratio)) > np.log(SIZE_AT_A_TOE)) & ~iiw
    misshapen = where("corner-angle") | where("aspect-ratio") | where("triangles")
    unlike = singular & (off_size | misshapen | fitted)
    gross = where("corner-angle", 30, 150) | where("aspect-ratio", 0, 6) | where("small-fine-zone", 2)
    return [
        *findings_where(
            unlike,
            "mesh-dependent",
            "shell stress at the end of a weld depends on the mesh, and this is not the rule's mesh",
            "Use square elements of t, or of 10 mm along a plate edge, in line with A-A.",
            "BV NI 611 Sec 5 [3.2.3], [3.3.2]",
        ),
        *findings_where(
            corner & off_size,
            "mesh-dependent",
            "shell stress at a corner such as a corrugation's depends on the size of the elements, and these "
            "are not t × t",
            "Use square elements of t.",
        ),
        *findings_where(
            gross & ~unlike,
            "poor-mesh",
            "the mesh is far from the rule's: a corner outside 30° to 150°, an aspect ratio over 6, or a "
            "coarser mesh within 2 elements",
            "Remesh here.",
            _SHAPE_CLAUSE,
        ),
    ]


def thickness_step_findings(surface: Surface, sites: Sites) -> list[Finding]:
    left, right = surface.thickness(sites.left), surface.thickness(sites.right)
    return findings_where(
        (sites.left >= 0) & (sites.right >= 0) & (np.abs(left / right - 1) > 1e-3),
        "two-thicknesses",
        "the plate is {value:.3g} mm on one side of A-A, but t is taken from the other, {limit:.3g} mm",
        "Check the thickness correction of the thicker side.",
        value=np.maximum(left, right),
        limit=np.minimum(left, right),
    )
