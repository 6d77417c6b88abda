"""The stress along one element's free edge, at mid-length and on one face, from the best source there is."""

from dataclasses import replace

import numpy as np

from hotspot.core.records import stack, take
from hotspot.mesh.beams import beams_along
from hotspot.mesh.sites import mid_edge, rays_along
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot
from hotspot.readers.results import Quantity
from hotspot.readout.columns import renumbered
from hotspot.readout.faces import mix_faces
from hotspot.readout.frames import Frames, picks_of, shell_terms
from hotspot.readout.patches import fit, gather
from hotspot.readout.terms import Holds, Terms, ValueKind


def edge_stress(surface: Surface, half: Integers, holds: Holds) -> tuple[Terms, Flags]:
    """Terms numbered by half-edge, weighted at the first point; and where only shell stress was to be had."""
    rays = rays_along(surface, half, np.ones(len(half), bool))
    frames = Frames(mid_edge(surface, half), rays.direction, rays.normal)
    dummies = beams_along(surface, half).dummies
    offset = offset_of(surface, half)
    measured = (dummies[:, 0] >= 0) & (offset == 0)  # else the dummy lies on the nodes, off the mid-plane
    measured[measured] = holds(Quantity.BEAM, dummies[measured].ravel()).reshape(-1, 2).all(axis=1)
    bends, strained, rotated = np.zeros((3, len(half)), bool)
    rows = np.flatnonzero(measured)
    beams, bends[rows] = _from_beams(surface, take(frames, rows), half[rows], dummies[rows])
    parts = [_numbered(beams, rows)]

    # Whatever a dummy does not give comes from the nodes, and what they do not give from the shells.
    rows = np.flatnonzero(~bends & (surface.model.shells.youngs_modulus[half >> 3] > 0) & np.isfinite(offset))
    nodes = np.stack([surface.origin(half[rows]), surface.tip(half[rows])], axis=1)
    held = holds(Quantity.DISPLACEMENT, nodes.ravel())
    held = held[0::2] & held[1::2]
    held[:, 0] &= held[:, 1] | (offset[rows] == 0)  # only the rotations carry the strain over an offset
    strained[rows], rotated[rows] = held[:, 0] & ~measured[rows], held[:, 0] & held[:, 1]
    bends |= rotated
    rows = np.flatnonzero(strained | rotated)
    moved = _from_nodes(surface, take(frames, rows), half[rows], strained[rows], rotated[rows])
    parts.append(_numbered(moved, rows))
    from_shells = ~measured & ~strained
    rows = np.flatnonzero(from_shells | ~bends)
    shells = _numbered(_from_shells(surface, take(frames, rows), half[rows], holds), rows)
    whole = from_shells[shells.spot]
    return stack([*parts, take(shells, whole), mix_faces(take(shells, ~whole), 0.0, 1.0)]), from_shells


def offset_of(surface: Surface, half: Integers) -> Floats:
    """From the nodes to the mid-plane, out of each half-edge's face, in the model's unit. NaN if unknown."""
    offsets = surface.model.shell_offsets
    return np.zeros(len(half)) if offsets is None else offsets[half >> 3] * np.where(half & 4, 1.0, -1.0)


def _numbered(terms: Terms, rows: Integers) -> Terms:
    return replace(terms, spot=rows[terms.spot].astype(np.int32))


def _terms(
    source: ValueKind, row: Integers, slot: Integers, turn: Floats, weight: Floats, x: Floats
) -> Terms:
    """From arrays that broadcast to (edges, values), with a last axis of 3 on `turn`."""
    spot, column = np.nonzero(weight)
    row, slot = (np.broadcast_to(a, weight.shape)[spot, column] for a in (row, slot))
    return Terms(
        spot=spot.astype(np.int32),
        side=np.zeros(len(spot), np.int8),
        source=np.full(len(spot), source, np.int8),
        row=row.astype(np.int32),
        slot=slot.astype(np.int8),
        turn=np.broadcast_to(turn, (*weight.shape, 3))[spot, column],
        weights=weight[spot, column, None] * np.eye(3)[0],
        offset=(x[spot, column, None] * np.eye(2)[0]).astype(np.float32),
    )


def _from_beams(surface: Surface, frames: Frames, half: Integers, beams: Integers) -> tuple[Terms, Flags]:
    """A straight line through the recovery points' stresses, read on the plate's face.

    Where the points do not span the thickness, as in a rod, the result is the axial stress alone.
    """
    face = (surface.thickness(half) / 2 / surface.millimetres)[:, None, None]
    height = dot(surface.model.beams.recovery[beams], frames.normal[:, None, None]) / face
    middle = height.mean(axis=2, keepdims=True)
    spread = ((height - middle) ** 2).sum(axis=2, keepdims=True)
    bends = (spread > 0.01).all(axis=1, keepdims=True)
    slope = np.divide(height - middle, spread, out=np.zeros(height.shape), where=bends)
    weight = 0.25 + slope * (1 - middle)
    weight[np.abs(weight) < 1e-6] = 0
    # An 8-node element may have a beam on each half of its edge.
    single = beams[:, 0] == beams[:, 1]
    weight *= np.where(single[:, None], [1.0, 0.0], 0.5)[..., None]
    x = np.where(single, 0, surface.length(half) / 4)[:, None] * np.repeat([-1, 1], 4)
    slot = np.tile(np.arange(4), 2)
    terms = _terms(ValueKind.BEAM, np.repeat(beams, 4, axis=1), slot, np.eye(3)[0], weight.reshape(-1, 8), x)
    return terms, bends[:, 0, 0]


def _from_nodes(
    surface: Surface, frames: Frames, half: Integers, translations: Flags, rotations: Flags
) -> Terms:
    """σ = E / L × (Δu along the edge + (t/2 + offset) × Δθ about the in-plane normal to the edge)."""
    length = surface.length(half)
    stiffness = surface.model.shells.youngs_modulus[half >> 3] / length * surface.millimetres
    lever = surface.thickness(half) / 2 / surface.millimetres + offset_of(surface, half)
    lever = np.where(rotations, lever, 0)
    sign = np.array([-1, 1, -1, 1])
    weight = stiffness[:, None] * np.repeat(np.stack([translations, lever], axis=1), 2, axis=1) * sign
    axes = np.repeat(np.stack([frames.direction, cross(frames.normal, frames.direction)], axis=1), 2, axis=1)
    nodes = np.tile(np.stack([surface.origin(half), surface.tip(half)], axis=1), 2)
    return _terms(
        ValueKind.DISPLACEMENT, nodes, np.array([0, 0, 1, 1]), axes, weight, length[:, None] * sign / 2
    )


def _from_shells(surface: Surface, frames: Frames, half: Integers, holds: Holds) -> Terms:
    """An 8-node element's two corners on the edge; else centre stresses, extrapolated to it."""
    element = half >> 3
    cornered = (surface.model.shells.midsides[element] >= 0).any(axis=1) & (
        surface.shapes.count[element] == 4
    )
    cornered[cornered] = holds(Quantity.CORNER, element[cornered])
    weights = np.zeros((len(half), 2, 3))
    weights[cornered, :, 0] = 0.5
    corners = np.stack([surface.corner(half), surface.corner(half ^ 4)], axis=1)
    picks = [picks_of(np.stack([half, half], axis=1), weights, corners)]

    column = np.stack([half, surface.beyond(surface.opposite(half))], axis=1)
    (x1, x2), (y1, y2) = frames.centres(surface, column).T
    regular = ~cornered & (column[:, 1] >= 0) & (surface.shapes.count[column >> 3] == 4).all(axis=1)
    share = np.divide(-y1, y2 - y1, out=np.zeros(len(half)), where=regular & (y2 > 1.5 * y1))
    regular &= (share != 0) & (np.abs(x1 + share * (x2 - x1)) < 0.02 * surface.length(half))
    weights = np.zeros((len(half), 2, 3))
    weights[regular, :, 0] = np.stack([1 - share, share], axis=1)[regular]
    picks.append(picks_of(column, weights))

    rest = np.flatnonzero(~cornered & ~regular)
    patches = gather(surface, take(frames, rest), half[rest], np.zeros(len(rest)), ahead=False)
    size = surface.shapes.size[element[rest]]
    picks.append(
        renumbered(fit(patches, np.zeros((len(rest), 1, 2)), size, np.zeros(len(rest), int))[0], rest)
    )
    return shell_terms(surface, frames, stack(picks))
