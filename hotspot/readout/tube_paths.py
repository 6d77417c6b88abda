"""The read-out of a tubular joint: along the surface, square to the weld (BV NI 611 Sec 6 [2.3]).

Each tube is unrolled about the node, so that a path is a straight line. Lengths here are in mm.
"""

from dataclasses import dataclass

import numpy as np

from hotspot.core.records import distinct, stack
from hotspot.mesh.shapes import corner_points
from hotspot.mesh.surface import Step, Surface
from hotspot.mesh.tubes import Tube, TubularJoint
from hotspot.readers.arrays import Flags, Floats, Integers, cross, unit

TERMS = 8  # of a path: two sides, two read-out points, and the centre before and after each
_AT_ONCE = 20_000  # nodes × faces that are unrolled together


@dataclass(frozen=True)
class Paths:
    """n paths. The hot spot stress is the weighted sum of the stress along the path in 8 elements."""

    node: Integers  # (n,)
    direction: Floats  # (n, 3) at the node
    normal: Floats  # (n, 3) out of the tube
    phi: Floats  # degrees round the brace, from a crown
    a: Floats
    b: Floats
    size: Floats  # of the elements at the weld, across it
    reach: Floats  # how far the tube's face goes on before another weld or an edge
    element: Integers  # (n, 8) shell rows, as (side, point a or b, centre before or after)
    top: Integers  # (n, 8) 1 where the outer face is the element's top
    along: Floats  # (n, 8, 3) the path's direction at the element
    distance: Floats  # (n, 8) of its centre from the weld
    weight: Floats  # (n, 8) towards the stress at its own point


def outer_sizes(surface: Surface, tube: Tube) -> tuple[float, float]:
    """The tube's outer radius and its wall."""
    wall = float(np.median(surface.thickness(tube.toes)))
    return tube.radius * surface.millimetres + wall / 2, wall


def _phi(surface: Surface, joint: TubularJoint) -> Floats:
    """From the crown on the side that the brace leans away from; of a T, from either."""
    brace, points = joint.brace, surface.model.coordinates[joint.nodes]
    away = brace.axis * np.sign(joint.chord.radial(points.mean(axis=0)) @ brace.axis)
    crown = unit(joint.chord.axis - (joint.chord.axis @ away) * away)
    lean = joint.chord.axis @ away
    crown *= -np.sign(lean) if abs(lean) > 0.01 else np.sign(crown[np.abs(crown).argmax()])
    radial = brace.radial(points)
    return np.degrees(np.arctan2(radial @ cross(away, crown), radial @ crown)).round(6) % 360


def read_paths(surface: Surface, joint: TubularJoint) -> tuple[Paths, Paths]:
    """On the chord and on the brace, at each node of the weld. The distances are those of Sec 6 Tab 1."""
    (chord, chord_wall), (brace, wall) = (outer_sizes(surface, each) for each in (joint.chord, joint.brace))
    phi = _phi(surface, joint)
    a = np.full(len(phi), max(0.2 * np.sqrt(brace * wall), 4.0))
    # Tab 1 prints 0.44 √(r t R T) at the crown, which is no length. Sec 9 Tab 21 has this form.
    crown, saddle = 0.4 * (brace * wall * chord * chord_wall) ** 0.25, np.pi * chord / 36
    on_chord = saddle + (crown - saddle) * np.abs(phi % 180 - 90) / 90
    on_brace = np.full(len(phi), 0.65 * np.sqrt(brace * wall))
    return (
        _paths(surface, joint.nodes, joint.chord, phi, a, on_chord),
        _paths(surface, joint.nodes, joint.brace, phi, a, on_brace),
    )


def _faces_near(surface: Surface, tube: Tube, weld: Floats, reach: float) -> Integers:
    """The outer faces, as 2 × element + face, that join the weld without another toe in between."""
    from scipy.spatial import KDTree

    tree, shapes = KDTree(weld), surface.shapes
    faces = frontier = distinct(tube.toes >> 2)
    while len(frontier):
        half = (4 * frontier[:, None] + np.arange(4)).ravel()
        half = half[np.isin(surface.step[half], (Step.SMOOTH, Step.BACKED)) & ~np.isin(half, tube.toes)]
        frontier = np.setdiff1d(surface.mate[half] >> 2, faces)
        distance = tree.query(shapes.centre[frontier >> 1])[0] * surface.millimetres
        frontier = frontier[distance < reach + 2 * shapes.size[frontier >> 1]]
        faces = distinct(faces, frontier)
    return faces


def _paths(surface: Surface, nodes: Integers, tube: Tube, phi: Floats, a: Floats, b: Floats) -> Paths:
    faces = _faces_near(surface, tube, surface.model.coordinates[nodes], float(b.max()))
    blocks = np.array_split(np.arange(len(nodes)), min(len(nodes) * len(faces) // _AT_ONCE + 1, len(nodes)))
    return stack([_paths_from(surface, nodes, tube, faces, own, phi[own], a[own], b[own]) for own in blocks])


def _paths_from(
    surface: Surface,
    nodes: Integers,
    tube: Tube,
    faces: Integers,
    own: Integers,
    phi: Floats,
    a: Floats,
    b: Floats,
) -> Paths:
    """Those that start at `nodes[own]`. Each has two sides, from the middles of the edges beside its node."""
    shapes, weld, count = surface.shapes, surface.model.coordinates[nodes], len(own)
    normal = unit(tube.radial(weld[own]))
    hoop, rows = cross(tube.axis, normal), np.arange(count)[:, None]

    def unrolled(points: Floats) -> Floats:
        """(count, k, 2) along the axis and round it, of points (k, 3) or (count, k, 3)."""
        radial = tube.radial(points)
        arc = np.arctan2(radial @ hoop[..., None], radial @ normal[..., None])[..., 0] * tube.radius
        axial = points @ tube.axis - weld[own, None] @ tube.axis
        return np.stack([axial, arc], axis=-1) * surface.millimetres

    corners = shapes.corners[faces >> 1]
    flat = unrolled(corner_points(surface.model, corners).reshape(-1, 3)).reshape(count, len(faces), 4, 2)
    shares = (corners >= 0) / shapes.count[faces >> 1, None]

    def centres(chosen: Integers) -> Floats:
        return np.einsum("nkc,nkcj->nkj", shares[chosen], flat[rows, chosen])

    starts = unrolled(weld[(own[:, None] + np.array([-1, 1])) % len(nodes)]) / 2
    first = np.searchsorted(faces, tube.toes >> 2)[own[:, None] + np.array([-1, 0])]
    heading = starts / np.linalg.norm(starts, axis=2, keepdims=True)
    tangent = heading[:, 1] - heading[:, 0]
    tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
    bearing = tangent[:, ::-1] * [-1, 1]
    bearing *= np.sign(((centres(first) - starts).sum(axis=1) * bearing).sum(axis=1))[:, None]
    half_round = np.pi * tube.radius * surface.millimetres
    sides, size, reach = [], np.zeros(count), np.full(count, np.inf)
    for side, start in enumerate(starts.swapaxes(0, 1)):
        column, on_it, begins, ends = _columns(flat, start, bearing, tangent, first[:, side], half_round)
        size, reach = np.maximum(size, begins), np.minimum(reach, ends)
        at = np.einsum("nkj,nj->nk", centres(column) - start[:, None], bearing)
        sides.append(_between(column, np.where(on_it, at, np.inf), a, b))
    used, distance, weight = (np.hstack(each) for each in zip(*sides, strict=True))
    hoop_at = cross(tube.axis, unit(tube.radial(shapes.centre[faces[used] >> 1])))
    return Paths(
        node=nodes[own],
        direction=bearing[:, :1] * tube.axis + bearing[:, 1:] * hoop,
        normal=normal,
        phi=phi,
        a=a,
        b=b,
        size=size,
        reach=reach,
        element=faces[used] >> 1,
        top=faces[used] & 1,
        along=bearing[:, None, :1] * tube.axis + bearing[:, None, 1:] * hoop_at,
        distance=distance,
        weight=weight / 2,  # the mean of the two sides
    )


def _columns(
    flat: Floats, start: Floats, bearing: Floats, tangent: Floats, first: Integers, half_round: float
) -> tuple[Integers, Flags, Floats, Floats]:
    """The faces on each line, from `first` until the surface ends. `flat` (n, faces, 4, 2) has their corners.

    Returns faces (n, k), flags on those that count, and where the line leaves the first and the last of them.
    """
    rows = np.arange(len(flat))[:, None]
    offsets = (flat.reshape(len(flat), -1, 2) @ tangent[..., None]).reshape(flat.shape[:3])
    offsets -= (start * tangent).sum(axis=1)[:, None, None]
    left = offsets > 0
    met = (left[..., 0] != left[..., 1]) | (left[..., 1] != left[..., 2]) | (left[..., 2] != left[..., 3])
    faces = np.column_stack([first, np.argsort(~met, axis=1, kind="stable")[:, : met.sum(axis=1).max()]])
    corners, y = flat[rows, faces], offsets[rows, faces]
    s = np.einsum("nkcj,nj->nkc", corners - start[:, None, None], bearing)
    next_s, next_y = np.roll(s, -1, axis=2), np.roll(y, -1, axis=2)
    whole = np.ptp(corners[..., 1], axis=2) < half_round  # not cut by unrolling
    cut = ((y > 0) != (next_y > 0)) & whole[..., None]
    crossing = s + (next_s - s) * y / np.where(cut, y - next_y, 1.0)
    enters, leaves = np.where(cut, crossing, np.inf).min(axis=2), np.where(cut, crossing, -np.inf).max(axis=2)
    enters[:, 0] = -np.inf  # so that the first stays first
    order = np.argsort(enters, axis=1, kind="stable")
    faces, enters, leaves = faces[rows, order], enters[rows, order], leaves[rows, order]
    on_it = (faces != first[:, None]) & (leaves > enters)
    on_it[:, 0], end, slack = True, leaves[:, 0], 1e-3 * np.maximum(leaves[:, 0], 0.0)
    for k in range(1, faces.shape[1]):
        on_it[:, k] &= np.abs(enters[:, k] - end) <= slack
        end = np.where(on_it[:, k], leaves[:, k], end)
    return faces, on_it, leaves[:, 0], end


def _between(column: Integers, at: Floats, a: Floats, b: Floats) -> tuple[Integers, Floats, Floats]:
    """(n, 4) each: the centres before and after a and b, their distances and their weights. NaN for too few.

    `at` (n, k) has the distance of each face of `column`, or inf for one that does not count.
    """
    rows, points = np.arange(len(at))[:, None], np.column_stack([a, b])
    order = np.argsort(at, axis=1, kind="stable")
    column, at = column[rows, order], at[rows, order]
    with np.errstate(invalid="ignore"):
        at[:, 1:] = np.where(np.diff(at, axis=1) > 1e-6 * a[:, None], at[:, 1:], np.inf)  # no centre twice
    order = np.argsort(at, axis=1, kind="stable")
    column, at = column[rows, order], at[rows, order]
    last = np.isfinite(at).sum(axis=1, keepdims=True) - 1
    after = np.minimum((at[:, None] < points[..., None]).sum(axis=2).clip(1), last.clip(0))
    before = (after - 1).clip(0)
    share = (points - at[rows, before]) / np.where(last > 0, at[rows, after] - at[rows, before], np.nan)
    chosen = np.stack([before, after], axis=2).reshape(-1, 4)
    return column[rows, chosen], at[rows, chosen], np.stack([1 - share, share], axis=2).reshape(-1, 4)


def hot_spot_weights(paths: Paths) -> Floats:
    """(n, 8) for (b σ_a − a σ_b) / (b − a)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        of_point = np.stack([paths.b, -paths.a], axis=1) / (paths.b - paths.a)[:, None]
    return paths.weight * np.tile(np.repeat(of_point, 2, axis=1), 2)
