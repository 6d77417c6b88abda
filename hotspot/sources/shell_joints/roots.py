"""The root of a fillet weld, from the loads in the weld's shells: BV NI 611 Sec 7 [2.2.2] to [2.2.4]."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind, Method, Status
from hotspot.core.records import stack
from hotspot.job.fatigue import SpotKeys
from hotspot.mesh.lines import components
from hotspot.mesh.shapes import corner_points
from hotspot.mesh.spots import bare_spots
from hotspot.mesh.surface import Surface
from hotspot.mesh.weld_shells import MOST_ACROSS, Plates, Sections, find_sections
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers, dot, unit
from hotspot.readers.results import Quantity
from hotspot.rules.bv.joints import ROOTS
from hotspot.sources.joints.fillets import Fillets, misaligned
from hotspot.sources.selection import Entry
from hotspot.sources.shell_joints.reading import Declared, Load, Read, direction_weights

SHEAR_FROM = (
    "the solver's shell forces",
    "the slope of m_b over the shells",
    "the slope of m_b over its corners",
)
_UNLIKE = 0.25  # by which the shell's length or thickness may differ from the weld's


def weld_roots(surface: Surface, declared: Sequence[tuple[Entry, Integers]], megapascals: float) -> Declared:
    model, shapes = surface.model, surface.shapes
    entry_of = np.full(len(model.shells), -1)
    for entry, rows in declared:  # a later entry wins
        entry_of[rows] = entry.index
    candidates, kept = Plates(surface), (rows[entry_of[rows] == entry.index] for entry, rows in declared)
    sections = stack([find_sections(surface, rows, candidates) for rows in kept if len(rows)])
    first, count = sections.element[:, 0], len(sections.count)
    middle = sections.ends.mean(axis=1)
    outward = (
        shapes.normal[first] * np.where(dot(sections.root - middle, shapes.normal[first]) < 0, -1, 1)[:, None]
    )
    across = np.nan_to_num(unit(sections.ends[:, 1] - sections.ends[:, 0]))
    spots = replace(
        bare_spots(np.full(count, Kind.FILLET_ROOT), shapes.thickness[first]),
        node=shapes.corners[first, 0].astype(np.int32),
        element=first.astype(np.int32),
        position=middle,
        direction=np.where(
            sections.found[:, None], across, unit(corner_points(model, shapes.corners[first])[:, 0] - middle)
        ),
        normal=outward,
    )

    def read(load: Load, profiles: Sequence[SpotKeys], profile: Integers) -> Read:
        leg = np.array([each.weld_leg or np.nan for each in profiles])[profile]
        if np.isnan(leg).any():
            entry = next(
                each for each, _ in declared if each.index == entry_of[first[np.isnan(leg).argmax()]]
            )
            raise entry.error("a fillet-root needs weld_leg", "Give the leg in mm, from the root to the toe.")
        welds = Fillets(leg, leg, np.where(sections.found, sections.angle, 90.0).round(6))
        forces, source = _shell_loads(surface, sections, spots.direction, spots.normal, load, megapascals)
        unread = ~sections.found | (source < 0) | np.isnan(spots.thickness)
        forces[:, unread] = np.nan
        plates = shapes.thickness[sections.plates]
        # The model does not say which plate ends on the other, so the worse of the two counts.
        k_m = np.fmax(*(misaligned(profiles, profile, plates[:, k], plates[:, 1 - k]) for k in (0, 1)))
        length = sections.length * surface.millimetres
        trail = {"element": sections.element, "count": sections.count, "shear_from": source, "span": length}
        return Read(
            replace(welds.points(welds.at_leg(*forces)), k_m=np.nan_to_num(k_m, nan=1.0)),
            np.where(unread, Status.NO_STRESS, Status.ASSESSED),
            _audit(sections, welds, source, length, spots.thickness, ~unread),
            welds.working() | trail,
            {"shell_loads": np.moveaxis(forces, 0, -1)},
            np.array([bool(each.misalignment) for each in profiles])[profile],
        )

    return Declared(
        family=ROOTS,
        method=Method.WELD_SHELL,
        spots=spots,
        size=shapes.size[first],
        entry=entry_of[first],
        part=np.full(count, ""),
        detail=_welds(surface, first, entry_of[first]),
        read=read,
    )


def _welds(surface: Surface, element: Integers, entry: Integers) -> Integers:
    """A label for each run of weld: the sections of one entry that hang together."""
    corners = surface.shapes.corners[element]
    corners = np.where(corners < 0, corners[:, :1], corners)
    nodes = np.unique(entry[:, None] * len(surface.model.node_ids) + corners, return_inverse=True)[1].ravel()
    count = len(element)
    return components(np.repeat(np.arange(count), 4), count + nodes, count + nodes.max() + 1)[:count]


def _slope(distance: Floats, used: Flags) -> Floats:
    """Weights (n, k) that give the slope of the straight line through the values; NaN for a lone value."""
    offset = used * (
        distance - (used * distance).sum(axis=1, keepdims=True) / used.sum(axis=1, keepdims=True)
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        return offset / np.where(used.sum(axis=1) > 1, (offset**2).sum(axis=1), np.nan)[:, None]


def _shell_loads(
    surface: Surface, sections: Sections, across: Floats, root_side: Floats, load: Load, megapascals: float
) -> tuple[Numbers, Integers]:
    """f_m, f_s and m_b (3, n, cases) in N and mm at each section's middle; and where f_s is from, or -1."""
    model, shapes, element, scale = surface.model, surface.shapes, sections.element, surface.millimetres
    used = np.arange(MOST_ACROSS) < sections.count[:, None]
    middle, mean = sections.ends.mean(axis=1)[:, None], used / sections.count[:, None]
    normal, vector = direction_weights(model, element, across[:, None])
    wall, root_on_top = shapes.thickness[element], np.sign(dot(shapes.normal[element], root_side[:, None]))

    stress = np.einsum("knefj,nej->fnke", load(Quantity.CENTRE, element) * megapascals, normal)
    membrane = (stress[0] + stress[1]) / 2 * wall[:, None]
    bending = (stress[1] - stress[0]) / 2 * (root_on_top * wall**2 / 6)[:, None]
    distance = dot(shapes.centre[element] - middle, across[:, None]) * scale
    slope = _slope(distance, used)
    at_middle = mean - np.nan_to_num(slope) * (mean * distance).sum(axis=1, keepdims=True)

    # By statics f_s is the fall of m_b from leg 1 to leg 2. A solver's shear is the top face's rise.
    shear = np.einsum("knej,nej->nke", load(Quantity.SHEAR, element), vector) * (megapascals * scale)
    first = element[:, 0]
    curved = (model.shells.midsides[first] >= 0).any(axis=1) & (sections.count == 1)
    of_corners = np.full(bending.shape[:2], np.nan, bending.dtype)
    if curved.any():  # the corner stresses of a 4-node shell do not hold the slope of its bending
        rows = first[curved]
        corner = np.einsum("kncfj,nj->fnkc", load(Quantity.CORNER, rows) * megapascals, normal[curved, 0])
        places = (
            dot(corner_points(model, shapes.corners[rows]) - middle[curved], across[curved, None]) * scale
        )
        rise = np.einsum(
            "nkc,nc->nk", (corner[1] - corner[0]) / 2, _slope(places, np.ones(places.shape, bool))
        )
        of_corners[curved] = -rise * (root_on_top * wall**2 / 6)[curved, :1]
    ways = np.stack(
        [
            -np.einsum("nke,ne->nk", shear, mean * root_on_top),
            -np.einsum("nke,ne->nk", bending, slope),
            of_corners,
        ]
    )
    known = np.isfinite(ways).all(axis=2)
    source = known.argmax(axis=0)
    forces = [
        np.einsum("nke,ne->nk", membrane, mean),
        ways[source, np.arange(len(source))],
        np.einsum("nke,ne->nk", bending, at_middle),
    ]
    return np.stack(forces), np.where(known.any(axis=0), source, -1)


def _audit(
    sections: Sections, welds: Fillets, source: Integers, length: Floats, wall: Floats, read: Flags
) -> list[Finding]:
    return [
        *findings_where(
            ~sections.found,
            "no-weld-section",
            "not assessed: this shell is not part of a row of quadrilaterals that spans the corner between "
            "two "
            "plates",
            "Select the weld's own shells only. For a lap weld, give its loads in a joints table.",
            "BV Sec 7 [2.2.2]",
        ),
        *findings_where(
            sections.found & (source < 0),
            "no-shell-shear",
            "not assessed: the results lack the stress of this weld shell, or its transverse shear force",
            "Ask the solver for shell forces (Nastran FORCE, Abaqus SF). Or use an 8-node shell with corner "
            "stresses, or two shells from leg to leg.",
            "BV Sec 7 [2.2.4]",
        ),
        *findings_where(
            read & (np.abs(length / welds.shell_length - 1) > _UNLIKE),
            "weld-shell-length",
            "the weld shell is {value:.3g} mm from leg to leg, where weld_leg gives {limit:.3g} mm; the "
            "loads at "
            "its middle are put on the middle of the weld",
            "Check weld_leg. The shell should join the middles of the two legs.",
            "BV Sec 7 [2.2.2]",
            value=length,
            limit=welds.shell_length,
        ),
        *findings_where(
            read & (np.abs(wall / welds.throat - 1) > _UNLIKE),
            "weld-shell-thickness",
            "the weld shell is {value:.3g} mm thick, where weld_leg gives a throat of {limit:.3g} mm",
            "Check weld_leg, and give the shell the throat's thickness.",
            "BV Sec 7 [2.2.2]",
            value=wall,
            limit=welds.throat,
        ),
    ]
