"""Ids of hot spots that stay the same from run to run."""

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.core.records import distinct_and_positions, starts_of_runs
from hotspot.details import traits
from hotspot.mesh.spots import HotSpots
from hotspot.readers.arrays import Integers, Numbers
from hotspot.readers.model import Model

SUB_MODEL = b"-S"  # ends the id of a hot spot that was read from a sub-model


def hot_spot_ids(model: Model, spots: HotSpots, prefix: bytes | None = None) -> Numbers:
    """Such as WE-1042-1: the kind as found, the node, and a count among that node's hot spots of the kind."""
    group = spots.node.astype(np.int64) * (max(Kind) + 1) + (0 if prefix else spots.kind)
    # Ordered by geometry and the solver's ids, so the order of the cards in the deck has no say.
    bearings = [
        np.round(vectors @ [0.8191, 0.4733, 0.3241], 6) for vectors in (spots.normal, spots.direction)
    ]
    order = np.lexsort((model.shells.ids[spots.element], *bearings, group))
    starts = starts_of_runs(group[order])
    count = np.empty(len(order), np.int64)
    count[order] = np.arange(len(order)) - np.flatnonzero(starts)[np.cumsum(starts) - 1] + 1
    node = _digits(model.node_ids[spots.node])
    if model.parts and len(model.parts.names) > 1:
        node = _digits(model.parts.of_node[spots.node] + 1) + b"." + node
    prefixes = np.array([f"{traits(kind).prefix}-".encode() for kind in sorted(Kind)])
    return (prefix or prefixes[spots.kind]) + node + b"-" + _digits(count)


def _digits(numbers: Integers) -> Numbers:
    distinct, again = distinct_and_positions(numbers)
    return distinct.astype(f"S{len(str(distinct.max(initial=0))) + (distinct.min(initial=0) < 0)}")[again]
