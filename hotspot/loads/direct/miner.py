"""Miner's sum over the cycles of every loading condition (BV NI 611 Sec 11 [1.3], [3.8]; Sec 10 [4.1.5])."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hotspot.fatigue.curves import SNCurve
from hotspot.fatigue.low_cycle import credited
from hotspot.fatigue.mean_stress import relieved
from hotspot.fatigue.timeline import Timeline
from hotspot.loads.cycles import Cycles, by_series
from hotspot.loads.seas.spectra import YEAR
from hotspot.loads.spectral.bandwidth import ratio
from hotspot.loads.time_domain.rainflow import ranges_by_direction
from hotspot.readers.arrays import Floats, Integers
from hotspot.rules.direct import Relief, Resistance


def cycle_damage(log_range: Floats, curve: SNCurve[Floats]) -> Floats:
    """1/N at ranges (..., k), given by their logarithms, on curves (...)."""
    log_k, m, knee, m2 = (np.asarray(constant)[..., None] for constant in curve.constants)
    exponent = m * log_range - np.log(10) * log_k
    if knee.any():
        exponent += (m2 - m) * np.minimum(log_range - np.log(np.maximum(knee, 1e-300)), 0)
    return np.exp(exponent)


def scaled(cycles: Cycles, rows: Integers, factor: Floats) -> Cycles:
    """These rows, with all their stress times a factor."""
    each = factor[:, None]
    rates = tuple(rate if rate.ndim == 1 else rate[rows] for rate in cycles.rates)
    stresses = {name: getattr(cycles, name)[rows] * each for name in ("mean", "extreme", "reference")}
    simulation = None
    if cycles.simulation:
        simulation = scaled(cycles.simulation[0], rows, factor), scaled(cycles.simulation[1], rows, factor)
    ranges = cycles.ranges[rows] * each[..., None]
    return replace(cycles, ranges=ranges, rates=rates, simulation=simulation, **stresses)


@dataclass(frozen=True)
class Service:
    """How the ship spends its life."""

    design_life: float
    damage_limit: float
    sailing_factor: float
    fractions: Floats
    mean_stress: bool
    loading_cycles: float = 0.0  # a year
    loading_sequence: tuple[int, ...] = ()  # of conditions
    past_fractions: Floats | None = None  # of the years in service; `fractions` are then the future's
    age: float = 0.0
    relief: Relief | None = None  # the rule's own mean stress correction, in place of BV's

    @property
    def timeline(self) -> Timeline:
        past = self.fractions if self.past_fractions is None else self.past_fractions
        return Timeline(self.design_life, self.fractions, past, self.age)


class Tally:
    """The damage of some rows in some directions. Arrays end in (rows, directions).

    `sector` is each direction's, 0 or 1. With `within_life`, a corrosion period that no row reaches in its
    design life is passed over, so that `life` means nothing.
    """

    def __init__(
        self,
        service: Service,
        resistance: Resistance,
        cycles: Sequence[Cycles],
        sector: Integers,
        within_life: bool = False,
    ) -> None:
        def by_direction(values: Floats) -> Floats:
            return np.swapaxes(values[..., sector, :], -1, -2)

        def curve_of(resistance: Resistance) -> SNCurve[Floats]:
            log_k, m, knee, m2 = map(by_direction, resistance.curve.constants)
            return SNCurve(log_k, m, knee, m2)

        self.service = service
        self.curve = curve_of(resistance)
        self.misalignment, plain = by_direction(resistance.misalignment), by_direction(resistance.factor)
        self.factor = plain * resistance.material[:, None]
        self.as_welded = None
        if resistance.as_welded:
            self.as_welded = curve_of(resistance.as_welded), by_direction(resistance.as_welded.factor)
        means, extremes = (
            np.stack([getattr(each, name) for each in cycles]) * self.misalignment
            for name in ("mean", "extreme")
        )
        self.peak = (means + extremes)[service.timeline.sailed].max(axis=0)
        self.shift = np.minimum(resistance.residual[:, None], resistance.shakedown_yield[:, None] - self.peak)
        self.corrected_mean = means + self.shift
        self.references, self.edge = [each.reference for each in cycles], resistance.edge
        self.damage_factor = resistance.damage_factor
        self._own_relief = service.relief if service.mean_stress and self.edge is not None else None
        slopes = np.array([resistance.curve.m, resistance.curve.m2])
        self.whole_slopes = bool(((slopes == slopes.round()) & (slopes >= 0) & (slopes < 16)).all())
        protected = resistance.protected_years[:, None]
        self.years = service.timeline.exposure(protected)[:, : len(self.factor)]  # by condition and period

        self.yearly = np.zeros((len(cycles), *self.factor.shape))  # (conditions, periods, ...)
        periods = [k for k in range(len(self.factor)) if self.years[:, k].any() or not within_life]
        self.correction = np.ones_like(self.yearly)  # by a simulation: App 1 [5.4.3]
        for condition, each in enumerate(cycles):
            yearly = self._yearly(condition, each, periods)
            if each.simulation:
                counted, linear = (self._yearly(condition, part, periods) for part in each.simulation)
                correction = self.correction[condition, periods] = ratio(counted, linear)
                # Where the waves alone give no stress there is nothing to correct, and the count stands.
                yearly = np.where(linear > 0, yearly * correction, yearly + counted)
            self.yearly[condition, periods] = yearly
        self.loading = np.zeros(self.factor.shape)
        if service.loading_cycles:
            self.swings = loading_ranges(means, extremes, service.loading_sequence)
            each_swing = _swing_damage(self.swings, self.curve, plain)
            if self.as_welded:
                each_swing = credited(each_swing, _swing_damage(self.swings, *self.as_welded))
            self.loading = service.loading_cycles * each_swing.sum(axis=-1)
        self.total = np.tensordot(service.fractions, self.yearly, 1) + self.loading
        limit = service.damage_limit if resistance.limit is None else resistance.limit[:, None]
        to_date = np.nan if resistance.damage_to_date is None else resistance.damage_to_date[:, None]
        lifetime = service.timeline.lifetime(self.yearly, protected, limit, to_date, self.loading)
        self.damage, self.life, self.to_date = lifetime.damage, lifetime.life, lifetime.to_date

    def _yearly(self, condition: int, cycles: Cycles, periods: Sequence[int]) -> Floats:
        if self.whole_slopes and not self.as_welded:
            return self._yearly_by_products(condition, cycles, periods)
        harms = zip(periods, self.harm(condition, cycles.ranges, periods), strict=True)
        return np.stack([np.einsum("...k,...k->...", harm, cycles.rate(period)) for period, harm in harms])

    def _yearly_by_products(self, condition: int, cycles: Cycles, periods: Sequence[int]) -> Floats:
        """The same sum, several times faster: a whole power needs no logarithm."""
        from hotspot.loads.direct import kernels

        ranges, misalignment, mean = cycles.ranges, self.misalignment, self.corrected_mean[condition]
        if not self.service.mean_stress or self._own_relief:
            mean = np.full(mean.shape, np.inf)
        if self._own_relief:
            ranges, misalignment = self._corrected(condition, ranges), np.ones(mean.shape)
        yearly = np.empty((len(periods), *mean.shape))
        for k, out in zip(periods, yearly, strict=True):
            log_k, m, knee, m2 = self.curve[k].constants
            kernels.miners_sum(
                by_series(ranges),
                by_series(cycles.rate(k)),
                misalignment.ravel(),
                mean.ravel(),
                self.factor[k].ravel(),
                np.array([np.exp(-np.log(10) * log_k), m, knee, m2]).reshape(4, -1),
                out.reshape(-1),
            )
        if self.damage_factor is not None:
            yearly *= self.damage_factor[periods, :, None]
        return self.service.sailing_factor * YEAR * yearly

    def _corrected(self, condition: int, ranges: Floats) -> Floats:
        """With misalignment and the mean stress correction."""
        ranges = ranges * self.misalignment[..., None]
        mean = self.corrected_mean[condition, ..., None]
        if self._own_relief and self.edge is not None:
            reference = self.references[condition] * self.misalignment
            return self._own_relief(ranges, mean, reference[..., None], self.edge[:, None, None])
        return relieved(ranges, mean) if self.service.mean_stress else ranges

    def harm(self, condition: int, ranges: Floats, periods: Sequence[int]) -> list[Floats]:
        """For each period, the damage a year of one such range a second while at sea."""
        logarithm = np.log(np.maximum(self._corrected(condition, ranges), 1e-30))
        harms = []
        for k in periods:
            damage = cycle_damage(logarithm + np.log(self.factor[k, ..., None]), self.curve[k])
            if self.as_welded:
                curve, factor = self.as_welded
                damage = credited(damage, cycle_damage(logarithm + np.log(factor[k, ..., None]), curve[k]))
            if self.damage_factor is not None:
                damage = damage * self.damage_factor[k, :, None, None]
            harms.append(self.service.sailing_factor * YEAR * damage)
        return harms


def _swing_damage(swings: Floats, curve: SNCurve[Floats], factor: Floats) -> Floats:
    """1/N of each range of loading and unloading, on the upper slope. [3.8.4]."""
    return (factor[..., None] * swings) ** curve.m[..., None] / 10 ** curve.log_k[..., None]


def loading_ranges(means: Floats, extremes: Floats, sequence: Sequence[int]) -> Floats:
    """The ranges (..., k) of one loading and unloading cycle, from stresses (conditions, ...). [3.8.3]."""
    if not sequence:
        return ((means + extremes).max(axis=0) - (means - extremes).min(axis=0))[..., None]
    still, wave = (np.moveaxis(values[list(sequence)], 0, -1) for values in (means, extremes))
    turn = np.sign(np.sign(still - np.roll(still, 1, -1)) + np.sign(still - np.roll(still, -1, -1)))
    histories = (still + turn * wave).reshape(-1, 1, len(sequence)).repeat(3, axis=1)
    weights = np.tile([1.0, 0.0, 0.0], (len(histories), 1, 1))
    return ranges_by_direction(histories, weights).reshape(*still.shape[:-1], -1)
