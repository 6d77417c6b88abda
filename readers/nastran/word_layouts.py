"""The words of one element's result, in the order that op2 and punch files share."""

from dataclasses import dataclass

import numpy as np

from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.readers.nastran.bulk import SHELLS
from hotspot.readers.nastran.tables import (
    Batch,
    Values,
    bar_stations,
    beam_stations,
    beam_values,
    combine,
    rod_values,
)

DISPLACEMENT, BAR_STATIONS = 0, 100
# Nastran's element type -> card, and for a shell the points with stress.
TYPES = {
    DISPLACEMENT: ("GRID", 0),
    1: ("CROD", 0),
    2: ("CBEAM", 0),
    3: ("CTUBE", 0),
    10: ("CONROD", 0),
    34: ("CBAR", 0),
    BAR_STATIONS: ("CBAR", 0),
    33: ("CQUAD4", 1),
    144: ("CQUAD4", 5),
    64: ("CQUAD8", 5),
    82: ("CQUADR", 5),
    228: ("CQUADR", 1),
    74: ("CTRIA3", 1),
    75: ("CTRIA6", 4),
    70: ("CTRIAR", 4),
    227: ("CTRIAR", 1),
    235: ("CQUADR", 1),  # MSC's numbers for what are 228 and 227 in Simcenter
    236: ("CTRIAR", 1),
    237: ("CTRIAR", 1),
}
_WIDTHS = {
    DISPLACEMENT: (8, 14),
    1: (5, 5),
    3: (5, 5),
    10: (5, 5),
    2: (111, 111),
    34: (16, 19),
    100: (10, 16),
}


def widths(element_type: int, is_complex: bool) -> tuple[int, ...]:
    """Words an element may have. Complex shell stress comes with or without von Mises."""
    points = TYPES[element_type][1]
    if points:
        groups = (7, 8) if is_complex else (8,)
        return tuple(1 + 2 * group if points == 1 else 2 + points * (1 + 2 * group) for group in groups)
    return (_WIDTHS[element_type][is_complex],)


@dataclass(frozen=True)
class WordLayout:
    element_type: int
    width: int
    is_complex: bool
    polar: bool
    in_basic: bool = False

    @property
    def card(self) -> str:
        return TYPES[self.element_type][0]

    @property
    def points(self) -> int:
        return TYPES[self.element_type][1]

    def batch(self, ids: Integers, reals: Floats, integers: Numbers) -> Batch:
        """`reals` and `integers` are the same words, (n, width), read either way."""
        if self.element_type == BAR_STATIONS:
            return bar_stations(ids, reals[:, 1], self._pair(reals, np.arange(2, 7), 5))
        if self.card == "GRID":  # scalar and extra points are no grids
            ids = np.where(integers[:, 1] > 1, 0, ids)
        return Batch(ids, lambda picks, corners: self.values(reals, integers, picks, corners))

    def values(self, reals: Floats, integers: Numbers, picks: Integers, corners: bool) -> Values:
        if self.card in SHELLS:
            return self._shell(reals, integers, picks, corners)
        words = reals.take(picks, axis=0) if len(picks) < len(reals) else reals
        if self.card == "GRID":
            return Values(self._pair(words, np.arange(2, 8), 6))
        if self.card == "CBEAM":
            stations = words[:, 1:].reshape(len(words), 11, 10)
            position = stations[..., 1].astype(float)
            return Values(beam_stations(position, self._pair(stations, np.arange(2, 6), 4)))
        if self.card == "CBAR":
            a = self._pair(words, np.arange(1, 6), 5)
            b = self._pair(words, np.arange(4) + (11 if self.is_complex else 9), 4)
            return Values(beam_values((a[:, :4] + b) / 2, a[:, 4], add_axial=True))
        return Values(rod_values(self._pair(words, np.arange(1, 2), 1)[:, 0]))

    def _shell(self, reals: Floats, integers: Numbers, picks: Integers, corners: bool) -> Values:
        lead = int(self.points > 1)  # a corner table has "CEN/", and a grid before each point
        stride = (self.width - 1 - lead) // self.points
        points = 1 + 2 * lead + stride * np.arange(self.points)
        z: Numbers = points[: None if corners else 1, None] + [0, stride // 2]
        if len(picks) < len(reals):
            integers = integers.take(picks, axis=0) if lead else integers
            reals = reals.take(picks, axis=0)
        if self.is_complex:
            first = z[..., None] + [1, 3, 5]
            stress = combine(reals.take(first, axis=1), reals.take(first + 1, axis=1), self.polar)
        else:
            stress = reals[:, z[..., None] + [1, 2, 3]]
        grids = integers[:, points[1:] - 1] if lead else None
        return Values(stress, reals[:, z], grids)

    def _pair(self, words: Floats, first: Integers, gap: int) -> Numbers:
        real = words[..., first].astype(float)
        return combine(real, words[..., first + gap].astype(float), self.polar) if self.is_complex else real
