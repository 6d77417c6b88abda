"""Read-out on the face of a plate: type a hot spots, cruciform flanges and bent knuckles."""

from dataclasses import replace

import numpy as np

from hotspot.core.kinds import Method
from hotspot.core.records import stack, take
from hotspot.mesh.sites import Sites
from hotspot.mesh.surface import Surface
from hotspot.readers.results import Quantity
from hotspot.readout.columns import Scheme, Sides, read_columns, renumbered
from hotspot.readout.frames import Picks, shell_terms
from hotspot.readout.methods import ReadOutPoints
from hotspot.readout.notes import Departures, no_departures
from hotspot.readout.patches import fit, gather, nearest_faces, room_ahead
from hotspot.readout.terms import Holds, Terms

_ROWS = (4, 16, 64)  # most meshes need four rows; very fine ones are walked again


def read_faces(
    surface: Surface, sites: Sites, points: ReadOutPoints, holds: Holds
) -> tuple[Terms, Departures]:
    method, distances, reach = points.method, points.distances, points.reach
    side, spot = np.nonzero(np.stack([sites.left, sites.right]) >= 0)
    half = np.where(side == 0, sites.left[spot], sites.right[spot])
    by_method = [method[spot] == Method.SHIFTED, method[spot] == Method.LAGRANGE]
    scheme = np.select(by_method, [Scheme.BESIDE, Scheme.CUBIC], Scheme.TO_THE_LINE)
    notes = no_departures(len(sites))
    quadratic = (surface.model.shells.midsides[half >> 3] >= 0).any(axis=1) & (scheme == Scheme.TO_THE_LINE)
    cornered = quadratic.copy()
    cornered[quadratic] = holds(Quantity.CORNER, half[quadratic] >> 3)
    notes.centres_only[spot[quadratic & ~cornered]] = True
    scheme[cornered] = Scheme.CORNERS
    sides = Sides(
        origin=sites.position[spot],
        direction=sites.direction[spot],
        normal=sites.normal[spot],
        half=half,
        sign=1 - 2 * side,
        thickness=sites.thickness[spot],
        distances=distances[spot],
        reach=reach[spot],
        scheme=scheme,
    )

    picks, irregular = [], np.ones(len(spot), bool)
    pending = np.flatnonzero(sites.toward[spot] >= 0)
    for rows in _ROWS:
        found, found_notes, regular, short = read_columns(surface, take(sides, pending), rows)
        picks.append(renumbered(found, pending))
        notes.absorb(spot[pending[regular]], take(found_notes, regular))
        irregular[pending[regular]] = False
        pending = pending[short]
        if not len(pending):
            break
    if len(pending := np.flatnonzero(irregular)):
        found, found_notes = _read_irregular(surface, take(sides, pending))
        picks.append(renumbered(found, pending))
        notes.absorb(spot[pending], found_notes)

    terms = shell_terms(surface, sides, stack(picks))
    terms = replace(terms, spot=spot[terms.spot].astype(np.int32), side=side[terms.spot].astype(np.int8))
    return terms, notes


def mix_faces(terms: Terms, membrane: float, bending: float) -> Terms:
    """From the stress on one face, the terms of membrane × `membrane` + bending × `bending`."""
    near = replace(terms, weights=terms.weights * (membrane + bending) / 2)
    far = replace(terms, weights=terms.weights * (membrane - bending) / 2, slot=terms.slot ^ 1)
    return stack([near, far])


def _read_irregular(surface: Surface, sides: Sides) -> tuple[Picks, Departures]:
    patches = gather(surface, sides, sides.half, np.nanmax(sides.distances, axis=1), ahead=True)
    # A cruciform flange is read beside the web, as the centres of a t × t mesh are.
    beside = np.where(sides.scheme == Scheme.BESIDE, sides.sign * sides.thickness / 2, 0)
    targets = np.stack(np.broadcast_arrays(sides.distances, beside[:, None]), axis=2)
    size = surface.shapes.size
    picks, rough = fit(patches, targets, size[sides.half >> 3], sides.sign)
    furthest = nearest_faces(patches, np.stack([sides.reach, beside], axis=1))
    return picks, replace(
        no_departures(len(rough)),
        size=np.maximum(size[sides.half >> 3], size[furthest >> 3]),
        room=room_ahead(surface, sides, patches),
        fitted=np.ones(len(rough), bool),
        narrow=rough,
    )
