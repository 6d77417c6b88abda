"""The read-out of the standards, on columns of quadrilaterals beside line A-A (BV Sec 5 [3.3] to [3.5])."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from hotspot.core.records import take
from hotspot.mesh.fans import ALIGNED
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers, reduce_short
from hotspot.readout.frames import Frames, Picks, picks_of
from hotspot.readout.interpolation import bilinear, linear, polynomial, tidy
from hotspot.readout.notes import Departures, no_departures

_SLACK = 1e-3  # relative, on distances along A-A


class Scheme(IntEnum):
    TO_THE_LINE = 0  # two columns of centres, extrapolated across to A-A
    CUBIC = 1  # one column, a cubic through four centres
    BESIDE = 2  # one column, linear between centres
    CORNERS = 3  # 8-node elements


@dataclass(frozen=True)
class Sides(Frames):
    """One side of one hot spot each."""

    half: Integers  # along A-A, in the first element
    sign: Integers  # +1 for side L, -1 for side R
    thickness: Floats
    distances: Floats  # (s, 3) to the read-out points; NaN for an unused one
    reach: Floats  # to the furthest point that counts in the hot spot stress
    scheme: Integers


@dataclass(frozen=True)
class Column:
    half: Integers  # (s, rows) along A-A; -1 after the last
    count: Integers  # (s,)
    ends: Floats  # (s, rows) x at which each row ends
    bounded: Flags  # (s,) the last row ends at a weld or a free edge


def read_columns(surface: Surface, sides: Sides, rows: int) -> tuple[Picks, Departures, Flags, Flags]:
    """Picks and notes; which sides the mesh was regular enough for; and which need more than `rows` rows."""
    column = _walk(surface, sides, rows)
    furthest = reduce_short(np.fmax, sides.distances) * (1 - _SLACK)
    notes = no_departures(len(sides.half))
    last = np.maximum(column.count - 1, 0)
    notes.room[column.bounded] = column.ends[np.arange(len(last)), last][column.bounded]
    starts = np.concatenate([np.zeros((len(last), 1)), column.ends[:, :-1]], axis=1)
    holding = (column.half >= 0) & (starts < sides.reach[:, None] * (1 - _SLACK))
    notes.size[:] = reduce_short(np.maximum, np.where(holding, surface.shapes.size[column.half >> 3], 0))

    half, weights, enough, regular, notes.narrow[:] = _at_centres(surface, sides, column, furthest)
    corner = None
    if len(chosen := np.flatnonzero(sides.scheme == Scheme.CORNERS)):
        more = (0, max(12 - half.shape[1], 0))
        half, weights = np.pad(half, ((0, 0), more)), np.pad(weights, ((0, 0), more, (0, 0)))
        corner, weights[chosen], notes.narrow[chosen] = np.full(half.shape, -1), 0, False
        half[chosen, :12], corner[chosen, :12], weights[chosen, :12], regular[chosen] = _at_corners(
            surface, take(sides, chosen), take(column, chosen)
        )
        enough[chosen] = column.ends[chosen, last[chosen]] >= furthest[chosen]
    regular &= (enough | column.bounded) & (column.count > 0)
    weights[~regular] = 0
    return picks_of(half, weights, corner), notes, regular, ~enough & ~column.bounded & (column.count == rows)


def _walk(surface: Surface, sides: Sides, rows: int) -> Column:
    """Follow the quadrilaterals beside A-A for as long as their edges keep to the line."""
    half = np.full((len(sides.half), rows), -1)
    half[:, 0] = sides.half
    for row in range(1, rows):
        previous = half[:, row - 1]
        entry = surface.beyond(np.where(previous >= 0, surface.around(previous, sides.sign), -1))
        half[:, row] = np.where(entry >= 0, surface.around(entry, sides.sign), -1)
    far_node = surface.origin(np.where(sides.sign[:, None] > 0, half ^ 4, half))
    x, y = np.moveaxis(sides.nodes(surface, far_node), 2, 0)
    onward = np.diff(x, axis=1, prepend=0) > 0
    straight = np.abs(y) <= np.tan(np.radians(ALIGNED + 0.1)) * x
    good = (half >= 0) & (surface.shapes.count[half >> 3] == 4) & onward & straight
    good = np.logical_and.accumulate(good, axis=1)
    count = good.sum(axis=1)
    last = half[np.arange(len(count)), np.maximum(count - 1, 0)]
    bounded = (count > 0) & (surface.beyond(surface.around(last, sides.sign)) < 0)
    return Column(np.where(good, half, -1), count, x, bounded)


def _at_centres(
    surface: Surface, sides: Sides, column: Column, furthest: Floats
) -> tuple[Integers, Floats, Flags, Flags, Flags]:
    first, count = column.half, column.count
    # Where a weld leaves room for one column only, the column on the other side of A-A gives the gradient.
    second = surface.beyond(np.where(first >= 0, surface.opposite(first), -1))
    second = np.where(second >= 0, second, surface.beyond(first))
    across = (sides.scheme == Scheme.TO_THE_LINE)[:, None]
    second = np.where(across, second, -1)
    one, two = sides.centres(surface, first), sides.centres(surface, second)
    gap = two[..., 1] - one[..., 1]
    usable = (
        (second >= 0) & (surface.shapes.count[second >> 3] == 4) & (np.abs(gap) > np.abs(one[..., 1]) / 2)
    )
    share = np.divide(-one[..., 1], gap, out=np.zeros(gap.shape), where=usable)  # of the second column
    stations = one[..., 0] + share * (two[..., 0] - one[..., 0])
    ascending = ((np.diff(stations, axis=1) > 0) | (first[:, 1:] < 0)).all(axis=1)

    length = column.ends[:, 0] / sides.thickness
    order = np.select(
        [across[:, 0] & (length > 1 + _SLACK), (sides.scheme == Scheme.CUBIC) & (length > 0.495)], [3, 4]
    )
    order = np.where(ascending, order, 0)
    along = linear(stations, count, sides.distances)
    curved = np.flatnonzero(order)
    along[curved] = polynomial(stations[curved], np.minimum(order, count)[curved], sides.distances[curved])
    along = tidy(np.where(np.isnan(sides.distances)[:, None], 0, along))
    reached = stations[np.arange(len(count)), np.maximum(count - 1, 0)] >= furthest
    enough = (count >= np.maximum(order, 2)) & (reached | (order == 3))

    used = reduce_short(np.logical_or, along != 0, axis=2)
    regular = ascending & ~(used & (second >= 0) & ~usable).any(axis=1)
    narrow = (used & across & (second < 0)).any(axis=1) | (count < np.maximum(order, 2))
    weights = np.concatenate([along * (1 - share[..., None]), along * share[..., None]], axis=1)
    return np.concatenate([first, second], axis=1), weights, enough, regular, narrow


def _at_corners(surface: Surface, sides: Sides, column: Column) -> tuple[Integers, Integers, Floats, Flags]:
    """Each point from the first element that holds it; on an edge that is linear between two corners."""
    count = len(sides.half)
    half, weights, found = np.zeros((count, 3, 4), int), np.zeros((count, 3, 4, 3)), np.ones(count, bool)
    for point, distance in enumerate(sides.distances.T):
        passed = ((column.ends < distance[:, None] * (1 - _SLACK)) & (column.half >= 0)).sum(axis=1)
        holder = column.half[np.arange(count), np.minimum(passed, np.maximum(column.count - 1, 0))]
        corners = sides.nodes(surface, surface.shapes.corners[holder >> 3])
        shares, outside = bilinear(corners, np.stack([np.nan_to_num(distance), np.zeros(count)], axis=1))
        wanted = ~np.isnan(distance)
        found &= ~wanted | np.isfinite(outside)
        half[:, point], weights[wanted, point, :, point] = holder[:, None], shares[wanted]
    corner = np.tile(np.arange(4), (count, 3))
    return half.reshape(count, 12), corner, tidy(weights.reshape(count, 12, 3)), found


def renumbered(picks: Picks, frames: Integers) -> Picks:
    return replace(picks, frame=frames[picks.frame])
