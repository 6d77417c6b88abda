"""The loops that do not vectorise, compiled on first use. Import this only where it is called."""

import numpy as np

from hotspot.readers.arrays import Floats
from hotspot.readers.compiled import compiled


@compiled
def reversals(history: Floats, out: Floats) -> int:
    """Writes the first point, the peaks and valleys and the last point to `out`, which may be `history`."""
    if len(history) == 0:
        return 0
    last = out[0] = history[0]
    top, direction = 0, 0
    for step in range(1, len(history)):
        value = history[step]
        # Arithmetic in place of branches, which random signals mispredict.
        turn = int(value > last) - int(value < last)
        top += int((turn != 0) & (turn != direction))
        direction = turn + direction * int(turn == 0)
        last = out[top] = value
    return top + 1


@compiled
def four_point(points: Floats, starts: Floats, ends: Floats) -> tuple[int, int]:
    """BV NI 611 Sec 11 [4.3.2]. Leaves the residue at the front of `points`; returns both counts."""
    cycles, height = 0, 0
    for step in range(len(points)):
        value = points[step]
        while height >= 3:
            first, second, third = points[height - 3], points[height - 2], points[height - 1]
            middle = abs(second - third)
            if (middle > abs(first - second)) | (middle > abs(third - value)):
                break
            starts[cycles], ends[cycles] = second, third
            cycles += 1
            height -= 2
        points[height] = value
        height += 1
    return cycles, height


@compiled
def closed_count(points: Floats, length: int, starts: Floats, ends: Floats) -> int:
    """Counts `points[:length]`, then its residue twice over (Sec 11 [4.3.4]). `points` is twice as long."""
    cycles, left = four_point(points[: reversals(points[:length], points)], starts, ends)
    for step in range(left):
        points[left + step] = points[step]
    more, _ = four_point(points[: reversals(points[: 2 * left], points)], starts[cycles:], ends[cycles:])
    return cycles + more


@compiled
def count_directions(tensors: Floats, weights: Floats, ranges: Floats) -> int:
    """Rainflow ranges (rows, directions, steps) of weights (rows, directions, 3) × tensors (rows, 3, steps).

    Returns the most cycles that any one has.
    """
    steps = tensors.shape[2]
    points, starts, ends = np.empty(2 * steps), np.empty(steps + 1), np.empty(steps + 1)
    most = 0
    for row in range(weights.shape[0]):
        xx, yy, xy = tensors[row, 0], tensors[row, 1], tensors[row, 2]
        for direction in range(weights.shape[1]):
            a, b, c = weights[row, direction, 0], weights[row, direction, 1], weights[row, direction, 2]
            for step in range(steps):
                points[step] = a * xx[step] + b * yy[step] + c * xy[step]
            cycles = closed_count(points, steps, starts, ends)
            for cycle in range(cycles):
                ranges[row, direction, cycle] = abs(starts[cycle] - ends[cycle])
            most = max(most, cycles)
    return most


@compiled
def exceeded(ranges: Floats, rates: Floats, probability: float, out: Floats) -> None:
    """For each row of `ranges`, the largest that at least this share of its cycles reach. Zeros pad rows."""
    for series in range(len(ranges)):
        row = ranges[series]
        wanted, floor = 0.0, 0.0
        for cycle in range(len(row)):
            wanted += probability * rates[cycle] * (row[cycle] > 0)
            floor = max(floor, row[cycle])
        above = 0.0
        while above < wanted:  # only the top of the row is worth sorting
            floor *= 0.7
            above = 0.0
            for cycle in range(len(row)):
                above += rates[cycle] * (row[cycle] > floor)
        top = np.flatnonzero(row > floor)
        out[series], above = 0.0, 0.0
        for cycle in top[np.argsort(-row[top])]:
            if above >= wanted:
                break
            out[series] = row[cycle]
            above += rates[cycle]
