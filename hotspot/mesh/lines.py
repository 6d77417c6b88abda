"""Edges chained into weld lines and runs of free edge, and distances along them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hotspot.core.kinds import Joint
from hotspot.core.records import best_of_each, matching
from hotspot.mesh.spots import Welds
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Flags, Floats, Integers, dot, unit

if TYPE_CHECKING:  # SciPy is imported where it is used, so that it can load while the model is read
    from scipy.sparse import csr_array

_SHARPEST_TURN = np.cos(np.radians(50))  # a line goes on round a hopper knuckle, but not round a corner


@dataclass(frozen=True)
class Lines:
    """Every edge that is a weld or is free, once."""

    ends: Integers  # (w, 2) node rows, the lower first; sorted
    joint: Integers  # Joint.NONE for a free edge
    line: Integers
    length: Floats  # mm

    def of(self, surface: Surface, half: Integers) -> Integers:
        """The line that each half-edge lies on."""
        origin, tip = surface.origin(half), surface.tip(half)
        keys = pair_key(np.minimum(origin, tip), np.maximum(origin, tip))
        return self.line[np.searchsorted(pair_key(*self.ends.T), keys)]

    def welds(self) -> Welds:
        welded = self.joint != Joint.NONE
        return Welds(self.ends[welded], self.joint[welded], self.line[welded])


def pair_key(first: Integers, second: Integers) -> Integers:
    return first.astype(np.int64) << 32 | second


def find_lines(surface: Surface) -> Lines:
    half = np.flatnonzero(surface.step >= Step.TOE)
    half = half[surface.origin(half) < surface.tip(half)]
    half = half[np.unique(pair_key(surface.origin(half), surface.tip(half)), return_index=True)[1]]
    ends = np.stack([surface.origin(half), surface.tip(half)], axis=1)
    joint = surface.joint[half]
    return Lines(ends, joint, _chain(ends, unit(surface.vector(half)), joint), surface.length(half))


def _chain(ends: Integers, direction: Floats, joint: Integers) -> Integers:
    """At each node, join the edges that are each other's straightest continuation."""
    node = ends.ravel().astype(np.int64) * 2 + np.repeat(joint == Joint.NONE, 2)  # welds apart from edges
    away = np.stack([direction, -direction], axis=1).reshape(-1, 3)
    order = np.argsort(node, kind="stable")
    one, other = matching(node, node[order])
    other = order[other]
    straightness = -dot(away.take(one, axis=0), away.take(other, axis=0))
    best = best_of_each(one, straightness)
    partner = np.where(straightness[best] > _SHARPEST_TURN, other[best], -1)
    mutual = np.flatnonzero((partner >= 0) & (partner[partner] == np.arange(len(node))))
    return components(mutual // 2, partner[mutual] // 2, len(ends))


def components(first: Integers, second: Integers, count: int) -> Integers:
    """Label `count` things so that linked ones share a label."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def graph_of(ends: Integers, length: Floats, count: int) -> "csr_array":
    from scipy.sparse import coo_array

    return coo_array((length, tuple(ends.T.astype(np.int32))), shape=(count, count)).tocsr()


def nearest(ends: Integers, length: Floats, sources: Integers, count: int) -> tuple[Floats, Integers]:
    """For each of `count` vertices, the distance along edges to the nearest source, and that source or -1."""
    from scipy.sparse.csgraph import dijkstra

    if not len(sources):
        return np.full(count, np.inf), np.full(count, -1)
    graph = graph_of(ends, length, count)
    distance, _, source = dijkstra(graph, False, sources, return_predecessors=True, min_only=True)
    return distance, np.maximum(source, -1)


def distance_to_web(lines: Lines, nodes: int, also: Integers) -> Floats:
    """Per node, mm along the weld to the nearest of `also`, or to a web: where a third weld comes in."""
    structural: Flags = ~np.isin(lines.joint, (Joint.NONE, Joint.BUTT))
    ends = lines.ends[structural]
    junctions = np.flatnonzero(np.bincount(ends.ravel(), minlength=nodes) > 2)
    return nearest(ends, lines.length[structural], np.union1d(junctions, also), nodes)[0]
