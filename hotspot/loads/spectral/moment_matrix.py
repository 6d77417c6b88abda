"""The linear map from a squared transfer function to its spectral moments in every short-term condition.

A weight is an integral of spectrum × spreading × (ω − ω²·V·cos β / g)ⁿ (BV NI 611 App 1 [4.1.2]). By the
binomial theorem that is a sum of n + 1 terms, each a function of frequency times one of direction. So a table
with the same frequencies at every heading is summed over frequency first, and then over heading. For the
usual table this takes a seventh of the multiplications.
"""

from dataclasses import dataclass
from math import comb

import numpy as np

from hotspot.loads.seas.grid import WaveGrid
from hotspot.loads.seas.seaway import Seaway, line_shares, moment_weights, refined
from hotspot.loads.seas.spectra import GRAVITY, KNOT, unit_spectrum
from hotspot.readers.arrays import Floats


@dataclass(frozen=True)
class Separated:
    """The weights of one order, as the two factors of each term."""

    by_frequency: Floats  # (groups × terms, frequencies)
    by_direction: Floats  # (terms × the table's headings, main headings)


@dataclass(frozen=True)
class MomentMatrix:
    weights: Floats  # (bands, orders, groups, headings, nodes), as `moment_weights` gives them
    separated: tuple[Separated, ...] = ()  # the same by order, where that is possible and saves work

    def moments(self, squared: Floats) -> Floats:
        """(..., bands, orders, groups, headings) of a product of transfer functions (..., nodes)."""
        *shape, nodes = self.weights.shape
        flat = squared.reshape(-1, nodes)
        if not self.separated:
            return (flat @ self.weights.reshape(-1, nodes).T).reshape(*squared.shape[:-1], *shape)
        moments, frequencies = np.empty((len(flat), *shape)), self.separated[0].by_frequency.shape[1]
        tables = flat.reshape(len(flat), -1, frequencies).swapaxes(1, 2).copy()
        for order, each in enumerate(self.separated):
            summed = (each.by_frequency @ tables).reshape(len(flat), -1, len(each.by_direction))
            np.matmul(summed, each.by_direction, out=moments[:, 0, order])
        return moments.reshape(*squared.shape[:-1], *shape)

    def at_nodes(self, values: Floats) -> Floats:
        """The transpose, for λ0: (rows, nodes), the sum of values (rows, groups, headings) × weights."""
        if self.separated:
            zeroth = self.separated[0]
            by_line = zeroth.by_direction @ values.swapaxes(1, 2)
            return (by_line @ zeroth.by_frequency).reshape(len(values), -1)
        flat = values.reshape(len(values), -1)
        return np.sum([flat @ band.reshape(flat.shape[1], -1) for band in self.weights[:, 0]], axis=0)


def moment_matrix(sea: Seaway, grid: WaveGrid, orders: int, split: float | None = None) -> MomentMatrix:
    """For λ0, λ2 and, with 3 `orders`, λ4. `split` is the encounter frequency that parts two bands."""
    weights = moment_weights(sea, grid, orders, split)
    lines = [grid.frequency[line] for line in grid.lines()]
    regular = np.ptp(grid.speed) == 0 and all(np.array_equal(line, lines[0]) for line in lines)
    headings, terms = len(sea.heading), orders**2
    cheaper = terms * (len(lines[0]) + headings) < orders * len(lines[0]) * headings
    if split is not None or sea.second or not regular or not cheaper:
        return MomentMatrix(weights)
    return MomentMatrix(weights, tuple(_separated(sea, grid, lines[0], 2 * k) for k in range(orders)))


def _separated(sea: Seaway, grid: WaveGrid, frequency: Floats, order: int) -> Separated:
    terms = range(order + 1)
    fine, onto = refined(frequency)
    spectrum, advance = unit_spectrum(sea.form, fine), -(fine**2) * sea.speed[:, None] * KNOT / GRAVITY
    by_frequency = [comb(order, k) * (spectrum * fine ** (order - k) * advance**k) @ onto for k in terms]
    by_direction = np.zeros((len(terms), len(grid) // len(frequency), len(sea.heading)))
    for line, _, directions, shares in line_shares(sea, grid):
        cosine = np.cos(np.radians(directions))
        by_direction[:, line[0] // len(frequency)] = [shares @ cosine**k for k in terms]
    return Separated(
        np.stack(by_frequency, axis=1).reshape(-1, len(frequency)), by_direction.reshape(-1, len(sea.heading))
    )
