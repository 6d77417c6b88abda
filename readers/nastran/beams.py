"""Joining what a deck says of its beams to the model's beams."""

from dataclasses import replace

import numpy as np

from hotspot.readers.arrays import Floats, IdLookup, Integers, cross, unit
from hotspot.readers.model import Beams
from hotspot.readers.nastran.bulk import pick
from hotspot.readers.nastran.deck.beams import BeamCards
from hotspot.readers.nastran.systems import System, directions


def described(
    beams: Beams,
    cards: BeamCards,
    vector: Floats,
    coordinates: Floats,
    output_systems: Integers,
    systems: dict[int, System],
) -> Beams:
    """`beams` with sections, axes, offsets and pins. `vector` (m, 3) is the orientation in basic axes."""
    keys = np.where(beams.property_ids > 0, beams.property_ids, -beams.ids)
    section = IdLookup(cards.keys, np.int32).rows(keys)
    card = IdLookup(cards.ids).rows(beams.ids)
    ends = coordinates[beams.ends]
    offsets = np.zeros((len(beams), 2, 3))
    moved = np.flatnonzero(np.append(cards.offsets.any(axis=(1, 2)), False)[card])
    for end in (0, 1):
        frames = directions(systems, output_systems[beams.ends[moved, end]], ends[moved, end])
        own = cards.in_element_axes[card[moved], end]
        frames[own] = _axes(ends[moved[own]], vector[moved[own]])
        offsets[moved, end] = np.einsum("ni,nij->nj", cards.offsets[card[moved], end], frames)
    axes = _axes(ends + offsets, vector)
    if cards.centroids.any():
        centroids = np.nan_to_num(pick(cards.centroids, section))
        offsets += np.einsum("ni,nij->nj", centroids, axes[:, 1:])[:, None]
    return replace(
        beams,
        sections=cards.sections,
        section_rows=section,
        y_axis=axes[:, 1].astype(np.float32),
        offsets=offsets.astype(np.float32),
        pins=np.concatenate([cards.pins, np.zeros((1, 2), np.uint8)])[card],
    )


def _axes(ends: Floats, vector: Floats) -> Floats:
    """(m, 3, 3): x, y and z as rows."""
    x = unit(ends[:, 1] - ends[:, 0])
    z = unit(cross(x, vector))
    return np.stack([x, cross(z, x), z], axis=1)
