"""Tubular joints in a shell mesh: closed weld lines at which one cylinder ends on another."""

from dataclasses import dataclass

import numpy as np

from hotspot.core.kinds import Joint
from hotspot.core.records import distinct
from hotspot.mesh.lines import Lines, components, pair_key
from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Floats, Integers, cross, dot, unit

_FEWEST_EDGES = 8
_ROUND = 0.02  # the furthest that a node may lie off its cylinder, over the radius
_LEAST_BETA = 0.1  # a thinner pipe on a curved plate is an attachment
_LEAST_ANGLE = 10.0  # degrees between the axes


@dataclass(frozen=True)
class Tube:
    """One cylinder at a joint. Lengths are in the model's unit."""

    origin: Floats  # (3,) on the axis
    axis: Floats  # (3,) unit
    radius: float  # of the mid-surface
    toes: Integers  # (m,) its outer face's half-edge on each edge of the weld; edge k starts at node k

    def radial(self, points: Floats) -> Floats:
        """(..., 3) from the axis to each point."""
        relative = points - self.origin
        return relative - (relative @ self.axis)[..., None] * self.axis


@dataclass(frozen=True)
class TubularJoint:
    lines: Integers  # that make up the weld: one, or two that meet at the saddles of equal tubes
    nodes: Integers  # (m,) in order round the weld
    chord: Tube
    brace: Tube


def find_tubular_joints(surface: Surface, lines: Lines) -> list[TubularJoint]:
    loops = [
        edges for edges in _loops(lines) if not _flat(surface.model.coordinates[lines.ends[edges].ravel()])
    ]
    if not loops:
        return []
    half = np.flatnonzero(surface.step >= Step.BACKED)
    half = half[surface.step[half] != Step.FREE]
    origin, tip = surface.origin(half), surface.tip(half)
    keys = pair_key(np.minimum(origin, tip), np.maximum(origin, tip))
    order = np.argsort(keys, kind="stable")
    found = (_joint(surface, lines, edges, half[order], keys[order]) for edges in loops)
    return [joint for joint in found if joint is not None]


def _flat(points: Floats) -> bool:
    """A loop in one plane lies on a flat plate, or is a ring."""
    extents = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(extents[2] < 0.005 * extents[1])


def _loops(lines: Lines) -> list[Integers]:
    """The edges of each weld that closes on itself. Without its plug, the chord meets the brace in a fold."""
    edges = np.flatnonzero(np.isin(lines.joint, (Joint.TEE, Joint.FOLD)))
    edges = edges[np.bincount(lines.line[edges])[lines.line[edges]] >= _FEWEST_EDGES // 2]
    line = lines.line[edges]
    at, count = np.unique(pair_key(np.repeat(line, 2), lines.ends[edges].ravel()), return_counts=True)
    of_line, end = at[count == 1] >> 32, at[count == 1] & 0xFFFFFFFF
    groups = [[each] for each in np.setdiff1d(line, of_line).tolist()]
    simple = np.bincount(of_line)[of_line] == 2
    open_lines, ends = of_line[simple][::2], pair_key(*end[simple].reshape(-1, 2).T)
    order = np.argsort(ends, kind="stable")
    groups += [open_lines[order[k : k + 2]].tolist() for k in np.flatnonzero(np.diff(ends[order]) == 0)]
    order = np.argsort(line, kind="stable")
    edges, line = edges[order], line[order]
    loops = [
        np.concatenate([edges[slice(*np.searchsorted(line, [k, k + 1]))] for k in each]) for each in groups
    ]
    return [loop for loop in loops if len(loop) >= _FEWEST_EDGES]


def _in_order(ends: Integers) -> Integers | None:
    """The nodes round a loop of edges. None unless the edges make one simple loop."""
    neighbours: dict[int, list[int]] = {}
    for one, other in ends.tolist():
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    if any(len(each) != 2 for each in neighbours.values()):
        return None
    path = ends[0].tolist()
    while len(path) < len(ends):
        path.append(next(node for node in neighbours[path[-1]] if node != path[-2]))
    return np.array(path) if len(set(path)) == len(ends) else None


def _joint(
    surface: Surface, lines: Lines, edges: Integers, halves: Integers, keys: Integers
) -> TubularJoint | None:
    """`halves` are all the half-edges at welds, in the order of their edges' `keys`."""
    nodes = _in_order(lines.ends[edges])
    if nodes is None:
        return None
    after = np.roll(nodes, -1)
    wanted = pair_key(np.minimum(nodes, after), np.maximum(nodes, after))
    first, last = np.searchsorted(keys, wanted), np.searchsorted(keys, wanted, "right")
    half = np.concatenate([halves[start:stop] for start, stop in zip(first, last, strict=True)])
    edge, side = np.repeat(np.arange(len(nodes)), last - first), _sides(surface, nodes, half)
    tubes = [_tube(surface, half[side == each], edge[side == each], len(nodes)) for each in np.unique(side)]
    points = surface.model.coordinates[nodes]
    braces = [tube for tube in tubes if tube and _encircles(tube, points)]
    if len(braces) != 1:
        return None
    brace, centres = braces[0], surface.shapes.centre

    def clearance(tube: Tube) -> float:
        return float(np.linalg.norm(brace.radial(centres[tube.toes >> 3]), axis=1).mean())

    chord = max((tube for tube in tubes if tube and tube is not brace), key=clearance, default=None)
    if chord is None or not _LEAST_BETA <= brace.radius / chord.radius <= 1.1:
        return None
    if abs(chord.axis @ brace.axis) > np.cos(np.radians(_LEAST_ANGLE)):
        return None
    return TubularJoint(np.unique(lines.line[edges]), nodes, chord, brace)


def _sides(surface: Surface, nodes: Integers, half: Integers) -> Integers:
    """A label for each half-edge on the weld: the brace, the chord round it, or the chord's plug under it."""
    elements = frontier = distinct(half >> 3)
    one, other = [], []
    while len(frontier):
        steps = (8 * frontier[:, None] + np.arange(8)).ravel()
        steps = steps[~np.isin(steps, half)]
        goes_on = np.isin(surface.step[steps], (Step.SMOOTH, Step.BACKED)) | (
            surface.joint[steps] == Joint.BUTT
        )
        steps = steps[goes_on & np.isin(surface.origin(steps), nodes)]
        one.append(steps >> 3)
        other.append(surface.mate[steps] >> 3)
        frontier = np.setdiff1d(other[-1], elements)
        elements = distinct(elements, frontier)
    first, second = (np.searchsorted(elements, np.concatenate(each)) for each in (one, other))
    return components(first, second, len(elements))[np.searchsorted(elements, half >> 3)]


def _tube(surface: Surface, half: Integers, edge: Integers, count: int) -> Tube | None:
    """The cylinder through the elements on one side of the weld. None if they lie on none."""
    if len(half) != 2 * count or len(distinct(edge)) != count:
        return None
    elements = distinct(half >> 3)
    corners = distinct(surface.shapes.corners[elements])
    fitted = fit_cylinder(surface.model.coordinates[corners[corners >= 0]], surface.shapes.normal[elements])
    if fitted is None:
        return None
    tube = Tube(*fitted, half)
    outer = dot(surface.outward(half), tube.radial(surface.shapes.centre[half >> 3])) > 0
    return Tube(*fitted, half[outer]) if np.array_equal(edge[outer], np.arange(count)) else None


def fit_cylinder(points: Floats, normals: Floats) -> tuple[Floats, Floats, float] | None:
    """A point on the axis, the axis and the radius. `normals` of the surface give the first guess."""
    spread, vectors = np.linalg.eigh(normals.T @ normals)
    if spread[1] < 1e-4 * spread[2] or spread[0] > 0.2 * spread[1]:  # flat, or curved both ways
        return None
    middle, axis = points.mean(axis=0), vectors[:, 0]
    across = vectors[:, 1:].T
    flat = (points - middle) @ across.T
    centre = np.linalg.lstsq(
        np.column_stack([2 * flat, np.ones(len(flat))]), (flat**2).sum(axis=1), rcond=None
    )[0][:2]
    origin = middle + centre @ across
    for _ in range(8):  # Gauss-Newton on the distances from the axis
        along = (points - origin) @ axis
        radial = points - origin - along[:, None] * axis
        distance = np.linalg.norm(radial, axis=1)
        outward = unit(radial) @ across.T
        terms = np.column_stack([outward, along[:, None] * outward, np.ones(len(points))])
        step = np.linalg.lstsq(terms, distance, rcond=None)[0]
        origin, axis, radius = origin + step[:2] @ across, unit(axis + step[2:4] @ across), float(step[4])
    return (origin, axis, radius) if np.abs(distance - radius).max() <= _ROUND * radius else None


def _encircles(tube: Tube, points: Floats) -> bool:
    radial = tube.radial(points)
    after = np.roll(radial, -1, axis=0)
    return bool(abs(np.arctan2(cross(radial, after) @ tube.axis, dot(radial, after)).sum()) > np.pi)


def chord_length(surface: Surface, chord: Tube) -> float:
    """How far the shells that lie on the chord's cylinder reach along it, in the model's unit."""
    shapes = surface.shapes
    # A slab along the axis leaves few of a large model's shells to measure.
    across = cross(chord.axis, unit(chord.radial(shapes.centre[chord.toes[0] >> 3])))
    near = np.flatnonzero(np.abs(shapes.centre @ across - chord.origin @ across) < 1.11 * chord.radius)
    radial = chord.radial(shapes.centre[near])
    on_it = np.abs(np.linalg.norm(radial, axis=1) / chord.radius - 1) < 0.1
    corners = shapes.corners[near[on_it & (np.abs(dot(unit(radial), shapes.normal[near])) > 0.95)]]
    return float(np.ptp(surface.model.coordinates[corners[corners >= 0]] @ chord.axis))
