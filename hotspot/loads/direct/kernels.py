"""The inner loops of Miner's sum and of the search through directions. Import this only where it is called.

A series is one side of a hot spot in one direction.
"""

import numpy as np

from hotspot.loads.vectorised import logarithm, vectorised
from hotspot.readers.arrays import Floats, Integers

LEAST_RANGE = 1e-30  # MPa, as in `Tally.harm`
_APART = 11  # neighbouring ranges share a rung, and each addition would wait for the one before it


@vectorised
def _power(x: float, n: int) -> float:
    """xⁿ, for n from 0 to 15."""
    square = x * x
    fourth = square * square
    low = (x if n & 1 else 1.0) * (square if n & 2 else 1.0)
    return low * (fourth if n & 4 else 1.0) * (fourth * fourth if n & 8 else 1.0)


@vectorised
def miners_sum(
    ranges: Floats,
    rates: Floats,
    misalignment: Floats,
    mean: Floats,
    factor: Floats,
    curve: Floats,
    out: Floats,
) -> None:
    """Σ rate / N of each of (series, k), on curves whose slopes are whole numbers up to 15.

    A range is taken times `misalignment`, relieved as by `fatigue.mean_stress.relieved` (a `mean` of inf
    relieves nothing), and taken times `factor`. `curve` (4, series) has 1 / K, m, the knee and m2. `rates`
    may have one row for all.
    """
    for series in range(len(out)):
        own, sizes = rates[series if len(rates) > 1 else 0], ranges[series]
        scale = misalignment[series] * factor[series]
        offset, knee = 0.6 * mean[series] * factor[series], curve[2, series]
        m, m2, least = int(curve[1, series]), int(curve[3, series]), LEAST_RANGE * factor[series]
        upper = lower = 0.0
        for k in range(len(sizes)):
            size = sizes[k] * scale
            relieved = 0.7 * size + offset
            relieved = 0.4 * size if relieved < 0.4 * size else relieved
            relieved = size if relieved > size else relieved
            relieved = least if relieved < least else relieved
            upper += 0.0 if relieved < knee else own[k] * _power(relieved, m)
            lower += own[k] * _power(relieved, m2) if relieved < knee else 0.0
        out[series] = curve[0, series] * (upper + lower * knee ** (m - m2) if knee > 0 else upper)


@vectorised
def fourth_powers(ranges: Floats, rates: Floats, out: Floats) -> None:
    """Σ rate × range⁴ of each of (series, k). `rates` may have one row for all."""
    for series in range(len(out)):
        own, total = rates[series % len(rates)], 0.0
        for k in range(len(own)):
            square = ranges[series, k] * ranges[series, k]
            total += own[k] * square * square
        out[series] = total


@vectorised
def onto_ladder(ranges: Floats, rates: Floats, lowest: Floats, step: float, out: Floats) -> None:
    """Shares each rate × range⁴ of (series, k) between the two rungs of `out` (series, rungs) round it.

    The rungs are `step` apart in the logarithm of the range, and start at each series' `lowest`.
    """
    highest, count = out.shape[1] - 1.001, ranges.shape[1]
    rungs, lower, upper = np.empty(count, np.uint32), np.empty(count), np.empty(count)
    for series in range(len(out)):
        own, ladder, start = rates[series % len(rates)], out[series], lowest[series]
        for k in range(count):
            place = (logarithm(ranges[series, k]) - start) * (1 / step)
            place = place if place > 0 else 0.0
            place = place if place < highest else highest
            square, whole = ranges[series, k] * ranges[series, k], np.int32(place)
            fourth = own[k] * square * square
            rungs[k], upper[k], lower[k] = whole, (place - whole) * fourth, (whole + 1 - place) * fourth
        for first in range(_APART):
            for k in range(np.uintp(first), np.uintp(count), np.uintp(_APART)):
                ladder[rungs[k]] += lower[k]
                ladder[rungs[k] + np.uint32(1)] += upper[k]


@vectorised
def largest(values: Floats, out: Integers) -> None:
    """The columns (rows, ranks) of each row's largest values, in falling order. The first wins a tie."""
    ranks = out.shape[1]
    for row in range(len(out)):
        own, top, least = values[row], out[row], -np.inf
        for column in range(len(own)):
            if column < ranks or own[column] > least:
                rank = min(column, ranks - 1)
                while rank > 0 and own[column] > own[top[rank - 1]]:
                    top[rank] = top[rank - 1]
                    rank -= 1
                top[rank] = column
                least = own[top[min(column, ranks - 1)]]


@vectorised
def add_by_label(values: Floats, labels: Integers, out: Floats) -> None:
    """Adds each column of (rows, columns) to that of `out` which its label names."""
    for row in range(len(out)):
        for column in range(len(labels)):
            out[row, np.uintp(labels[column])] += values[row, column]
