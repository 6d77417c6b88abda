"""Where stiffeners that are modelled as beams run through web frames, floors and bulkheads."""

from dataclasses import dataclass

import numpy as np

from hotspot.core.records import best_of_each, matching
from hotspot.mesh.beams import is_dummy
from hotspot.mesh.lines import pair_key
from hotspot.mesh.shapes import corner_points
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit
from hotspot.readers.model import Model

IN_LINE = np.cos(np.radians(30.0))  # of two beams of a chain, and of a chain with its support's normal


@dataclass(frozen=True)
class PlatedBeams:
    """k beams, each on an edge between two shells of one plate."""

    row: Integers  # (k,) of the model's beams
    panels: Integers  # (k, 2) shell rows
    normal: Floats  # (k, 3) of the plate, square to the beam; either way
    length: Floats  # (k,) in the model's unit


@dataclass(frozen=True)
class Spans:
    """n ends, each with the span that runs from its support to the next."""

    node: Integers  # (n,) node row of its support
    toward: Integers  # node row at which its first beam ends
    far_node: Integers  # of the next support
    across: Integers  # the end on the other side of its support; -1 where that side reaches no support
    length: Floats
    count: Integers  # of beams in the span
    beams: Integers  # (sum of count,) rows of PlatedBeams: each span's in turn, from its own end on

    def __len__(self) -> int:
        return len(self.node)

    @property
    def start(self) -> Integers:
        """(n,) where each span begins in `beams`."""
        return np.cumsum(self.count) - self.count

    def beams_of(self, ends: Integers) -> Integers:
        """The beams of these ends' spans, set end to end."""
        count = self.count[ends]
        first = np.repeat(self.start[ends] - (np.cumsum(count) - count), count)
        return self.beams[first + np.arange(count.sum())]


def shell_normals(model: Model, rows: Integers) -> Floats:
    one, two, three, four = corner_points(model, model.shells.corners.take(rows, axis=0)).swapaxes(0, 1)
    return unit(cross(three - one, four - two))


def _edge_keys(first: Integers, second: Integers) -> Integers:
    return pair_key(np.minimum(first, second), np.maximum(first, second))


def _flagged(model: Model, nodes: Integers) -> Flags:
    flags = np.zeros(len(model.node_ids) + 1, bool)  # the last takes the -1 of absent nodes
    flags[nodes] = True
    return flags


def plated_beams(model: Model, millimetres: float, fold_angle: float) -> PlatedBeams:
    """Dummies are left out, and so are beams on a free edge, a fold or a weld."""
    shells, ends = model.shells, model.beams.ends
    on_beam, following = _flagged(model, ends), np.roll(shells.corners, -1, axis=1)
    following = np.where(following < 0, shells.corners[:, :1], following)
    shell, side = np.nonzero(on_beam[shells.corners] & on_beam[following])
    first, second, middle = (nodes[shell, side] for nodes in (shells.corners, following, shells.midsides))
    halved = middle >= 0
    halves = (_edge_keys(corner[halved], middle[halved]) for corner in (first, second))
    keys = np.concatenate([_edge_keys(first, second), *halves])
    shell, order = np.concatenate([shell, shell[halved], shell[halved]]), np.argsort(keys)
    beam, edge = matching(_edge_keys(ends[:, 0], ends[:, 1]), keys[order])
    twice = np.bincount(beam, minlength=len(ends))[beam] == 2
    row, panels = beam[twice][::2], shell[order[edge[twice]]].reshape(-1, 2)

    one, two = shell_normals(model, panels[:, 0]), shell_normals(model, panels[:, 1])
    cosine, chord = dot(one, two), np.diff(model.coordinates[ends[row]], axis=1)[:, 0]
    thickness = np.nan_to_num(shells.thickness[panels]).min(axis=1) * millimetres
    real = ~is_dummy(model.beams.area[row] * millimetres**2, thickness)
    kept = real & (np.abs(cosine) > np.cos(np.radians(fold_angle)))
    mean, along = one + np.sign(cosine)[:, None] * two, unit(chord)
    normal = unit(mean - dot(mean, along)[:, None] * along)
    return PlatedBeams(row[kept], panels[kept], normal[kept], np.linalg.norm(chord[kept], axis=1))


def _partners(node: Integers, outward: Floats) -> Integers:
    """For each end of each beam, the end of the beam that carries it on through that node; -1 for none."""
    order = np.argsort(node, kind="stable")
    own, other = matching(node, node[order])
    straightness = -dot(outward.take(own, axis=0), outward.take(order[other], axis=0))
    own, other, straightness = (each[straightness >= IN_LINE] for each in (own, order[other], straightness))
    partner, best = np.full(len(node), -1), best_of_each(own, straightness)
    partner[own[best]] = other[best]
    return np.where(partner[partner] == np.arange(len(node)), partner, -1)


def _supported(model: Model, node: Integers, outward: Floats) -> Flags:
    """For each end of each beam, whether a shell at its node stands across it."""
    nodes = np.hstack([model.shells.corners, model.shells.midsides])
    touching = _flagged(model, node)[nodes]
    shells = np.flatnonzero(touching.any(axis=1))
    shell, corner = np.nonzero(touching[shells])
    order = np.argsort(node, kind="stable")
    at, end = matching(nodes[shells[shell], corner], node[order])
    normal = shell_normals(model, shells).take(shell[at], axis=0)
    across = np.abs(dot(normal, outward.take(order[end], axis=0))) >= IN_LINE
    return np.bincount(order[end[across]], minlength=len(node)) > 0


def find_spans(model: Model, beams: PlatedBeams) -> Spans:
    """Each support that a chain of beams runs through has an end in each span that reaches another."""
    # Beam b has the ends 2b and 2b + 1.
    node = model.beams.ends[beams.row].ravel()
    opposite = np.arange(len(node)).reshape(-1, 2)[:, ::-1].ravel()
    outward = unit(model.coordinates[node[opposite]] - model.coordinates[node])
    partner, supported = _partners(node, outward), _supported(model, node, outward)
    supported |= (partner >= 0) & supported[partner]

    first = np.flatnonzero(supported & (partner >= 0))
    far_node, walking = np.full(len(first), -1), np.arange(len(first))
    at: Integers = first
    steps = [(walking[:0], at[:0])]
    while len(walking):  # all spans at once, a beam at a time
        steps.append((walking, at // 2))
        tip = opposite[at]
        far_node[walking[supported[tip]]] = node[tip[supported[tip]]]
        onward = ~supported[tip] & (partner[tip] >= 0)
        walking, at = walking[onward], partner[tip[onward]]
    span, beam = map(np.concatenate, zip(*steps, strict=True))
    whole = far_node >= 0
    order = np.argsort(span, kind="stable")
    order = order[whole[span[order]]]
    end_at = np.full(len(node), -1)
    end_at[first[whole]] = np.arange(whole.sum())
    return Spans(
        node=node[first[whole]],
        toward=node[opposite[first[whole]]],
        far_node=far_node[whole],
        across=end_at[partner[first[whole]]],
        length=np.bincount(span, beams.length[beam], len(first))[whole].astype(float),
        count=np.bincount(span, minlength=len(first))[whole],
        beams=beam[order],
    )
