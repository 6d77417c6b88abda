"""The read-out of a tubular joint: along the surface, square to the weld (BV NI 611 Sec 6 [2.3]).

Each tube is unrolled about the node, so that a path is a straight line. Lengths here are in mm.
"""

from dataclasses import dataclass

import numpy as np

from hotspot.core.records import distinct
from hotspot.mesh.shapes import corner_points
from hotspot.mesh.surface import Step, Surface
from hotspot.mesh.tubes import Tube, TubularJoint
from hotspot.readers.arrays import Flags, Floats, Integers, cross, unit

TERMS = 8  # of a path: two sides, two read-out points, and the centre before and after each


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
    weld, count = surface.model.coordinates[nodes], len(nodes)
    faces = _faces_near(surface, tube, weld, float(b.max()))
    corners = corner_points(surface.model, surface.shapes.corners[faces >> 1])
    shares = (surface.shapes.corners[faces >> 1] >= 0) / surface.shapes.count[faces >> 1, None]
    hoop_at = cross(tube.axis, unit(tube.radial(surface.shapes.centre[faces >> 1])))
    normal = unit(tube.radial(weld))
    hoop = cross(tube.axis, normal)
    first = np.searchsorted(faces, tube.toes >> 2)
    bearing, size, reach = np.zeros((count, 2)), np.zeros(count), np.full(count, np.inf)
    picked, distance, weight = np.zeros((count, 2, 4), int), np.zeros((count, 2, 4)), np.zeros((count, 2, 4))
    for k in range(count):

        def unrolled(points: Floats, k: int = k) -> Floats:
            radial = tube.radial(points)
            arc = np.arctan2(radial @ hoop[k], radial @ normal[k]) * tube.radius
            return np.stack([(points - weld[k]) @ tube.axis, arc], axis=-1) * surface.millimetres

        flat, beside = unrolled(corners), unrolled(weld[[k - 1, (k + 1) % count]])
        centre = np.einsum("fc,fcj->fj", shares, flat)
        heading = beside / np.linalg.norm(beside, axis=1, keepdims=True)
        tangent = (heading[1] - heading[0]) / np.linalg.norm(heading[1] - heading[0])
        bearing[k] = np.array([-tangent[1], tangent[0]])
        bearing[k] *= np.sign((centre[first[[k - 1, k]]] - beside / 2).sum(axis=0) @ bearing[k])
        whole = (
            np.ptp(flat[..., 1], axis=1) < np.pi * tube.radius * surface.millimetres
        )  # not cut by unrolling
        for side, start in enumerate(beside / 2):  # the middle of the weld's edge on each side
            s, y = (flat - start) @ bearing[k], (flat - start) @ tangent
            column, ends = _column(s, y, whole, first[k - 1 + side])
            size[k], reach[k] = max(size[k], ends[0]), min(reach[k], ends[-1])
            at = (centre[column] - start) @ bearing[k]
            picked[k, side], distance[k, side], weight[k, side] = _between(column, at, (a[k], b[k]))
    used = picked.reshape(count, TERMS)
    return Paths(
        node=nodes,
        direction=bearing[:, :1] * tube.axis + bearing[:, 1:] * hoop,
        normal=normal,
        phi=phi,
        a=a,
        b=b,
        size=size,
        reach=reach,
        element=faces[used] >> 1,
        top=faces[used] & 1,
        along=bearing[:, None, :1] * tube.axis + bearing[:, None, 1:] * hoop_at[used],
        distance=distance.reshape(count, TERMS),
        weight=weight.reshape(count, TERMS) / 2,  # the mean of the two sides
    )


def _column(s: Floats, y: Floats, whole: Flags, first: int) -> tuple[Integers, Floats]:
    """The faces on the line y = 0, from `first` until the surface ends; and where the line leaves each.

    `s` and `y` (faces, 4) are their corners.
    """
    next_s, next_y = np.roll(s, -1, axis=1), np.roll(y, -1, axis=1)
    cut = ((y > 0) != (next_y > 0)) & whole[:, None]
    crossing = s + (next_s - s) * y / np.where(cut, y - next_y, 1.0)
    enters, leaves = np.where(cut, crossing, np.inf).min(axis=1), np.where(cut, crossing, -np.inf).max(axis=1)
    column = [first]
    slack = 1e-3 * max(leaves[first], 0.0)
    for face in np.argsort(enters, kind="stable")[: np.isfinite(enters).sum()].tolist():
        if face != first and abs(enters[face] - leaves[column[-1]]) <= slack and leaves[face] > enters[face]:
            column.append(face)
    return np.array(column), leaves[column]


def _between(column: Integers, at: Floats, points: tuple[float, float]) -> tuple[Integers, Floats, Floats]:
    """For each point, the centres before and after it, their distances and their weights. NaN for too few."""
    order = np.argsort(at, kind="stable")
    order = order[np.diff(at[order], prepend=-np.inf) > 1e-6 * points[0]]
    column, at = column[order], at[order]
    if len(at) < 2:
        return column[[0] * 4], at[[0] * 4], np.full(4, np.nan)
    after = np.searchsorted(at, points).clip(1, len(at) - 1)
    share = (points - at[after - 1]) / (at[after] - at[after - 1])
    rows = np.column_stack([after - 1, after]).ravel()
    return column[rows], at[rows], np.column_stack([1 - share, share]).ravel()


def hot_spot_weights(paths: Paths) -> Floats:
    """(n, 8) for (b σ_a − a σ_b) / (b − a)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        of_point = np.stack([paths.b, -paths.a], axis=1) / (paths.b - paths.a)[:, None]
    return paths.weight * np.tile(np.repeat(of_point, 2, axis=1), 2)
