"""The spectral route's inner loops, compiled on first use. Import this only where it is called.

A series is one side of a hot spot in one direction.
"""

import numpy as np

from hotspot.loads.spectral.rayleigh import Ladder
from hotspot.loads.vectorised import add_powers, logarithm, vectorised
from hotspot.readers.arrays import Floats, Integers, Numbers

_ABREAST = 12  # series that `_deposit` takes in turn, so that no addition waits for the one before it


@vectorised
def transfer_products(
    starts: Integers, cases: Integers, factors: Numbers, stress: Numbers, out: Floats
) -> None:
    """Re(a·conj(b)) of the transfer functions xx·xx, yy·yy, xy·xy, xx·yy, xx·xy and yy·xy.

    They are a CSR matrix (nodes, cases) times `stress` (rows, 3, cases). `out` is (rows, 6, nodes).
    """
    for row in range(len(out)):
        for node in range(out.shape[2]):
            xx = yy = xy = 0j
            term = np.uintp(starts[node])
            while term < np.uintp(starts[node + 1]):  # a node has few terms, too few to vectorise
                factor, case = factors[term], np.uintp(cases[term])
                xx += factor * stress[row, 0, case]
                yy += factor * stress[row, 1, case]
                xy += factor * stress[row, 2, case]
                term += np.uintp(1)
            for pair, (a, b) in enumerate(((xx, xx), (yy, yy), (xy, xy), (xx, yy), (xx, xy), (yy, xy))):
                out[row, pair, node] = a.real * b.real + a.imag * b.imag


@vectorised
def _in_direction(weights: Floats, products: Floats, moment: int, out: Floats) -> None:
    """weights (6,) × one moment of products (6, moments, k). What rounding takes below zero is zero."""
    for k in range(len(out)):
        total = 0.0
        for pair in range(6):
            total += weights[pair] * products[pair, moment, k]
        out[k] = 0.0 if total < 0 else total


@vectorised
def in_directions(weights: Floats, products: Floats, out: Floats) -> None:
    """weights (rows, directions, 6) × products (rows, 6, moments, k), as (moments, rows, directions, k)."""
    for row in range(len(weights)):
        for moment in range(len(out)):
            for direction in range(weights.shape[1]):
                _in_direction(weights[row, direction], products[row], moment, out[moment, row, direction])


@vectorised
def _place(variance: Floats, rate: Floats, ladder: Ladder, out: Floats) -> float:
    """Returns one series' scale, and gives `out` the places on the ladder of its variances."""
    above = below = 0.0
    for k in range(len(out)):
        above += rate[k] * ladder.fourth[k] * variance[k] * variance[k]
        below += rate[k] * ladder.share[k]
    scale = 0.0 if below <= 0 else (above / below) ** 0.25
    origin = -(np.log(scale) + ladder.lowest) / ladder.step if scale > 0 else -np.inf
    slope = 0.5 / ladder.step
    for k in range(len(out)):
        out[k] = slope * logarithm(variance[k]) + origin
    return scale


@vectorised
def place(variance: Floats, rate: Floats, ladder: Ladder, scale: Floats, out: Floats) -> None:
    """The scale of each of (series, groups × headings), and its places on the ladder for Hs = 1 m."""
    for series in range(len(out)):
        scale[series] = _place(variance[series], rate[series], ladder, out[series])


@vectorised
def narrow_bands(
    weights: Floats, products: Floats, headings: Floats, ladder: Ladder, scale: Floats, bins: Floats
) -> None:
    """`in_directions`, the crossing rate, `place` and `deposit` in one, so that all stays in the cache.

    `headings` (groups × headings,) has their probabilities; `scale` and `bins` have a row for each series.
    """
    directions, size = weights.shape[1], len(headings)
    zeroth, second = np.empty(size), np.empty(size)
    places, rates = np.empty((_ABREAST, size)), np.empty((_ABREAST, size))
    for first in range(0, len(bins), _ABREAST):
        width = min(_ABREAST, len(bins) - first)
        for lane in range(width):
            row, direction = divmod(first + lane, directions)
            _in_direction(weights[row, direction], products[row], 0, zeroth)
            _in_direction(weights[row, direction], products[row], 1, second)
            rate = rates[lane]
            for k in range(size):  # BV NI 611 App 1 [4.1.3]
                square = 0.0 if zeroth[k] <= 0 else second[k] / zeroth[k]
                rate[k] = np.sqrt(square) * headings[k] * (0.5 / np.pi)
            scale[first + lane] = _place(zeroth, rate, ladder, places[lane])
        _deposit(places[:width], rates[:width], ladder, bins[first : first + width])


@vectorised
def deposit(places: Floats, rates: Floats, ladder: Ladder, bins: Floats) -> None:
    """Adds each short-term condition's rate × probability to the four bins round its place + shift.

    The weights are those of cubic interpolation, so that a smooth function summed over the bins equals
    its sum over the conditions. `bins` is (series, bins); the others are (series, groups × headings).
    """
    for first in range(0, len(bins), _ABREAST):
        last = first + _ABREAST
        _deposit(places[first:last], rates[first:last], ladder, bins[first:last])


@vectorised
def _on_ladder(place: float, highest: float) -> float:
    """Within the places that have two bins on either side. Not even NaN leads outside an array."""
    place = place if place > 1.0 else 1.0
    return place if place < highest else highest


@vectorised
def _deposit(places: Floats, rates: Floats, ladder: Ladder, bins: Floats) -> None:
    (width, size), headings = bins.shape, ladder.headings
    count, loaded = width * headings, -1
    powers = np.zeros(width * size * 4)  # of each bin: the sums of amount × the part past it, to 0 to 3
    own_places, own_rates, offsets = np.empty(count), np.empty(count), np.empty(count, np.int32)
    # `add_powers` takes four at a time, so these end in zeros.
    parts, amounts, starts = np.zeros(count + 3), np.zeros(count + 3), np.zeros(count + 3, np.int32)
    for lane in range(width):
        offsets[lane::width] = lane * size
    for state in ladder.by_group:
        if ladder.group[state] != loaded:
            loaded = ladder.group[state]
            for lane in range(width):
                for heading in range(headings):
                    # Unsigned, so that no index is checked for wrapping round.
                    slot, own = np.uintp(heading * width + lane), np.uintp(loaded * headings + heading)
                    own_places[slot], own_rates[slot] = places[lane, own], rates[lane, own]
        shift, probability = ladder.shift[state], ladder.probability[state]
        for k in range(count):
            at = _on_ladder(own_places[k] + shift, size - 3.0)
            starts[k], parts[k] = 4 * (offsets[k] + np.int32(at)), at - np.floor(at)
            amounts[k] = own_rates[k] * probability
        for k in range(0, count, 4):
            add_powers(powers, starts, amounts, parts, k)
    for lane in range(width):
        _spread(powers.reshape(width, size, 4)[lane], bins[lane])


@vectorised
def _spread(powers: Floats, bins: Floats) -> None:
    """Lagrange's four weights, as polynomials in the part of a step past each bin."""
    for at in range(len(bins) - 3):
        p0, p1, p2, p3 = powers[at + 1, 0], powers[at + 1, 1], powers[at + 1, 2], powers[at + 1, 3]
        if p0 != 0:
            bins[at] += (3 * p2 - 2 * p1 - p3) * (1 / 6)
            bins[at + 1] += (2 * p0 - p1 - 2 * p2 + p3) / 2
            bins[at + 2] += (2 * p1 + p2 - p3) / 2
            bins[at + 3] += (p3 - p1) * (1 / 6)


@vectorised
def withdraw(places: Floats, rates: Floats, ladder: Ladder, bins: Floats, out: Floats) -> None:
    """`deposit` reversed: rate × probability × a function of the bins, (series, sea states, headings)."""
    highest, cubic = bins.shape[1] - 3.0, np.empty((bins.shape[1], 4))
    for series in range(len(places)):
        own = bins[series]
        for k in range(len(own) - 3):
            a, b, c, d = own[k], own[k + 1], own[k + 2], own[k + 3]
            cubic[k + 1] = b, c - a / 3 - b / 2 - d / 6, (a + c) / 2 - b, (d - a) / 6 + (b - c) / 2
        for state in range(len(ladder.group)):
            shift, probability = ladder.shift[state], ladder.probability[state]
            first = ladder.group[state] * ladder.headings
            for heading in range(ladder.headings):
                column = np.uintp(first + heading)
                at = _on_ladder(places[series, column] + shift, highest)
                whole = np.int32(at)
                row, t = np.uint32(whole), at - whole
                value = cubic[row, 0] + t * (cubic[row, 1] + t * (cubic[row, 2] + t * cubic[row, 3]))
                out[series, state, heading] = value * rates[series, column] * probability


@vectorised
def add_by_group(values: Floats, group: Integers, out: Floats) -> None:
    """Adds values (series, sea states, headings) to their group's in `out` (series, groups, headings)."""
    for series in range(len(out)):
        for state in range(len(group)):
            own, total = values[series, state], out[series, group[state]]
            for heading in range(len(own)):
                total[heading] += own[heading]


@vectorised
def _exceeding(bins: Floats, series: int, used: int, exceedance: Floats, size: int) -> float:
    total = 0.0
    for k in range(used):
        total += bins[series, k] * exceedance[size, k]
    return total


@vectorised
def bracket(
    bins: Floats, used: int, exceedance: Floats, probability: float, below: Integers, shares: Floats
) -> None:
    """Finds the two ranges between which the share of cycles that exceed falls under `probability`.

    `exceedance` is (ranges, bins), and the first `used` bins count. `below` (series,) gets the lower range,
    and `shares` (2, series) the share at both.
    """
    size = len(exceedance) // 2  # each search starts where the last one ended, which is seldom far off
    for series in range(len(bins)):
        total = 0.0
        for k in range(used):
            total += bins[series, k]
        if not total > 0:
            below[series], shares[:, series] = 0, 0.0
            continue
        low = _exceeding(bins, series, used, exceedance, size) / total
        high = _exceeding(bins, series, used, exceedance, size + 1) / total
        while low < probability and size > 0:
            size -= 1
            low, high = _exceeding(bins, series, used, exceedance, size) / total, low
        while high >= probability and size < len(exceedance) - 2:
            size += 1
            low, high = high, _exceeding(bins, series, used, exceedance, size + 1) / total
        below[series], shares[0, series], shares[1, series] = size, low, high
