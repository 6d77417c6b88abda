"""What the spectral and the time-domain route both yield: the long-term stress ranges in a direction."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

import numpy as np

from hotspot.readers.arrays import Floats, Integers, Numbers

REFERENCE_PROBABILITY = 1e-2  # of the range that the tables show; BV NI 611 Sec 2 [1.3.1]
EXTREME_PROBABILITY = 1e-4  # Sec 10 [4.1.5] and Sec 11 [3.8.3]

# From ranges (rows, 1, k), the design life's damage of one such cycle a second, for each corrosion period.
Harm = Callable[[Floats], Sequence[Floats]]
# From some short-term conditions of each row, (rows, k), what describes them, by symbol.
Details = Callable[[Integers], dict[str, Floats]]


@dataclass(frozen=True)
class Cycles:
    """Of one loading condition. Arrays start with (rows, directions); a row is one side of a hot spot."""

    ranges: Floats  # (rows, directions, k) MPa
    # Cycles a second at sea, times any bandwidth factor. That depends on the S-N slope, so there may be
    # one array for each corrosion period.
    rates: tuple[Floats, ...]
    mean: Floats
    extreme: Floats  # the amplitude exceeded by 1e-4 of the cycles
    reference: Floats  # the range exceeded by 1e-2 of them
    # The cycles that a simulation counted in one sea state, and the spectral ones there. The ratio of their
    # damages corrects the damage of all the above.
    simulation: "tuple[Cycles, Cycles] | None" = None

    def rate(self, period: int) -> Floats:
        return self.rates[min(period, len(self.rates) - 1)]


@dataclass(frozen=True)
class Breakdown:
    """Where one condition's damage comes from, in one direction of each row."""

    damage: Floats  # (rows, short-term conditions)
    details: Details
    by_frequency: Floats | None = None  # (rows, Loading.frequencies)
    simulated_share: Floats | None = None  # (rows,) of the damage, in the sea state that corrects it
    traces: dict[str, Floats] = field(default_factory=dict)  # by the symbols of `traces`, each (rows, k)


class Response(Protocol):
    """The stress of some rows in one loading condition."""

    @property
    def mean(self) -> Floats:
        """(rows, 3) the still-water or time-averaged tensor."""

    def cycles(self, angles: Floats, slopes: Sequence[Floats]) -> Cycles:
        """In the directions (rows, directions), in degrees from line A-A. `slopes` has each period's m1."""

    def breakdown(self, rows: Integers, angles: Floats, slopes: Sequence[Floats], harm: Harm) -> Breakdown:
        """For these rows; `angles` and `slopes` are (len(rows), 1)."""


@dataclass(frozen=True)
class Outline:
    """What one loading condition is made of. Its short-term conditions are numbered along `state`."""

    cases: tuple[int, ...]  # positions among all load cases
    state: tuple[str, ...]  # each short-term condition's sea state
    heading: Floats  # its main heading; NaN where not stated
    probability: Floats
    frequencies: Floats  # of the transfer functions; none in the time domain
    bytes_a_row: int  # of working memory
    files: tuple[Path, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    simulated: bool = False  # a simulation corrects its spectral damage


class Loading(Protocol):
    """One loading condition's waves."""

    @property
    def outline(self) -> Outline: ...

    def respond(self, stress: Numbers, zones: Sequence[str | None]) -> Response:
        """`stress` is (len(outline.cases), rows, 3); `zones` has each row's wetting zone."""


def by_series(values: Floats) -> Floats:
    """Ranges or rates (..., k) as the compiled loops take them: (series, k), with one row if all share it."""
    return np.ascontiguousarray(values, float).reshape(math.prod(values.shape[:-1]), values.shape[-1])


def listed(details: dict[str, Floats], shape: tuple[int, ...]) -> Details:
    """Of values that each broadcast to `shape`, (rows, short-term conditions)."""
    return lambda columns: {
        symbol: np.take_along_axis(np.broadcast_to(values, shape), columns, 1)
        for symbol, values in details.items()
    }


def direction_weights(angles: Floats) -> Floats:
    """Times xx, yy, xy, the normal stress at these angles. BV Sec 11 [3.3.4]."""
    twice = np.radians(2 * angles)
    cosine = np.cos(twice)
    return np.stack([(1 + cosine) / 2, (1 - cosine) / 2, np.sin(twice)], axis=-1)


def resolved(tensor: Floats, angles: Floats) -> Floats:
    """Tensors (rows, 3) in the directions (rows, directions)."""
    return np.einsum("rdc,rc->rd", direction_weights(angles), tensor)
