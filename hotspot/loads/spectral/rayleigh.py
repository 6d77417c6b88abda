"""The long-term distribution of stress ranges: a sum of Rayleigh distributions (BV NI 611 App 1 [4.1.3]).

A scatter diagram has some 7,000 short-term conditions, too many to integrate one by one in every direction.
Their cycles are gathered on a ladder of standard deviations, and one matrix turns that into a histogram of
ranges. Both ladders are logarithmic, and relative to each distribution's own scale.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hotspot.loads.spectral.bandwidth import ratio
from hotspot.readers.arrays import Floats, Integers
from hotspot.readers.errors import InputError

_STEP, _LOWEST = 0.05, -4.5
_DEVIATIONS = np.exp(_LOWEST + _STEP * np.arange(211))
_RANGE_STEP, _LOWEST_RANGE = 0.025, -3.0
_RANGES = np.exp(_LOWEST_RANGE + _RANGE_STEP * np.arange(477))
_REDUCED = _RANGES**2 / (8 * _DEVIATIONS[:, None] ** 2)
_EXCEEDANCE = np.where(_REDUCED < 60, np.exp(-np.minimum(_REDUCED, 60)), 0)
_HISTOGRAM = 2 * _REDUCED * _EXCEEDANCE * _RANGE_STEP
_LEVEL_STRIDE = 2
_LEVELS = _EXCEEDANCE[:, ::_LEVEL_STRIDE].T.copy()  # (ranges, deviations)


@dataclass(frozen=True)
class States:
    """Sea states, by the group whose response they share."""

    group: Integers
    height: Floats
    probability: Floats


class Ladder(NamedTuple):
    """How sea states go onto the ladder of standard deviations. A tuple, which compiled loops can read."""

    lowest: float  # the logarithm of its first rung, relative to the scale
    step: float
    headings: int
    group: Integers  # (sea states,)
    by_group: Integers  # the sea states, in order of their group
    shift: Floats  # (sea states,) the steps that its height adds
    probability: Floats
    share: Floats  # (groups × headings,) the group's probability
    fourth: Floats  # its sum of probability × Hs⁴


def ladder_of(states: States, groups: int, headings: int) -> Ladder:
    share, fourth = (
        np.bincount(states.group, states.probability * states.height**power, groups).astype(float)
        for power in (0, 4)
    )
    group, shift = np.array(states.group, np.intp), np.log(states.height) / _STEP
    order, probability = np.argsort(group, kind="stable"), np.array(states.probability, float)
    return Ladder(
        _LOWEST,
        _STEP,
        headings,
        group,
        order,
        shift,
        probability,
        share.repeat(headings),
        fourth.repeat(headings),
    )


class Extent:
    """The part of both ladders that some distributions need. Each has its `scale` (...), in MPa."""

    def __init__(self, scale: Floats, highest_place: float) -> None:
        if not np.isfinite(scale).all():
            remedy = "Check the units of the stresses, and of the loads in the wave table."
            raise InputError("a wave response is too large to calculate with", remedy=remedy)
        self.scale, self.shape = scale, scale.shape
        self.deviations = int(np.clip(highest_place + 5, 8, len(_DEVIATIONS)))
        # No range of a Rayleigh distribution matters beyond 18 standard deviations.
        self.count = int(np.searchsorted(_RANGES, 18 * _DEVIATIONS[self.deviations - 1]))
        self.ranges = scale[..., None] * _RANGES[: self.count]

    def histogram(self, bins: Floats) -> Floats:
        """Cycles a second at each of `ranges`, from those on the ladder of standard deviations."""
        rates = bins[:, : self.deviations] @ _HISTOGRAM[: self.deviations, : self.count]
        return rates.reshape(*self.shape, -1)

    def levels(self, bins: Floats, *probabilities: float) -> list[Floats]:
        """The ranges that these shares of all cycles exceed. Sec 11 [3.8.3]."""
        from hotspot.loads.spectral import kernels

        ladder, levels = _LEVELS[: (self.count - 1) // _LEVEL_STRIDE + 1], []
        below, shares = np.empty(self.scale.size, np.intp), np.empty((2, self.scale.size))
        for probability in probabilities:
            kernels.bracket(bins, self.deviations, ladder, probability, below, shares)
            low, high = np.log(
                -np.log(shares.clip(1e-300, 1 - 1e-12))
            )  # Rayleigh's is straight on this scale
            steps = below + ratio(np.log(-np.log(probability)) - low, high - low).clip(0, 1)
            relative = np.exp(_LOWEST_RANGE + _RANGE_STEP * _LEVEL_STRIDE * steps)
            levels.append(self.scale * relative.reshape(self.shape))
        return levels


class Mixture(Extent):
    """From λ0 for Hs = 1 m, and cycle rate × the heading's probability, both (..., groups, headings)."""

    def __init__(self, ladder: Ladder, variance: Floats, rate: Floats) -> None:
        from hotspot.loads.spectral import kernels

        self.ladder, self.rate = ladder, rate
        variance, scale = self._by_series(variance), np.empty(variance.shape[:-2])
        self.places = np.empty_like(variance)
        kernels.place(variance, self._by_series(rate), ladder, scale.reshape(-1), self.places)
        by_group = self.places.max(axis=0).reshape(-1, ladder.headings).max(axis=1)
        super().__init__(scale, (by_group[ladder.group] + ladder.shift).max())

    def _by_series(self, values: Floats) -> Floats:
        return np.ascontiguousarray(values).reshape(-1, len(self.ladder.share))

    def gather(self, factor: Floats | float = 1.0) -> Floats:
        """Cycles a second, times a factor on each rate, on the ladder of standard deviations."""
        from hotspot.loads.spectral import kernels

        bins = np.zeros((len(self.places), self.deviations))
        kernels.deposit(self.places, self._by_series(self.rate * factor), self.ladder, bins)
        return bins

    def summed(self, values: Floats, factor: Floats | float = 1.0) -> Floats:
        """The sum of a function of `ranges` over the cycles of a second, (series, sea states, headings)."""
        from hotspot.loads.spectral import kernels

        on_ladder = values.reshape(-1, self.count) @ _HISTOGRAM[: self.deviations, : self.count].T
        out = np.empty((len(on_ladder), len(self.ladder.group), self.ladder.headings))
        kernels.withdraw(self.places, self._by_series(self.rate * factor), self.ladder, on_ladder, out)
        return out


def narrow_bands(
    ladder: Ladder, weights: Floats, products: Floats, headings: Floats
) -> tuple[Extent, Floats]:
    """As a `Mixture` and what it gathers, but faster, since the moments of each direction are never stored.

    They are weights (rows, directions, 6) × products (rows, 6, λ0 and λ2, groups × headings). `headings`
    (groups, headings) has their probabilities.
    """
    from hotspot.loads.spectral import kernels

    scale = np.empty(weights.shape[:2])
    bins = np.zeros((scale.size, len(_DEVIATIONS)))
    kernels.narrow_bands(weights, products, headings.ravel(), ladder, scale.reshape(-1), bins)
    last = np.flatnonzero(bins.any(axis=0)).max(initial=0)  # two bins above the highest place
    return Extent(scale, last - 2), bins
