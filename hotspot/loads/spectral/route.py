"""The spectral route: from stress transfer functions to long-term ranges (BV NI 611 Sec 11 [3])."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse

from hotspot.loads.cycles import (
    EXTREME_PROBABILITY,
    REFERENCE_PROBABILITY,
    Breakdown,
    Cycles,
    Harm,
    Outline,
    direction_weights,
    resolved,
)
from hotspot.loads.spectral import bandwidth
from hotspot.loads.spectral.moment_matrix import MomentMatrix
from hotspot.loads.spectral.rayleigh import Mixture, States, ladder_of, narrow_bands
from hotspot.loads.spectral.slow_drift import SlowDrift
from hotspot.loads.spectral.wetting import Zone
from hotspot.loads.traces import TRANSFER, TRANSFER_LINE
from hotspot.readers.arrays import Floats, Integers, Numbers

Correction = Literal["none", "wirsching", "two-band"]

# The square of a normal stress is a weighted sum of these six products of xx, yy and xy.
_FIRST, _SECOND = [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]
_TWICE = np.array([1, 1, 1, 2, 2, 2])
_CACHED_NODES = 7000  # rows × nodes whose products and partial sums fit in a core's cache


@dataclass(frozen=True)
class SpectralLoading:
    outline: Outline
    transfer: sparse.csr_array  # (nodes, cases)
    still_water: Floats  # (cases,)
    matrix: MomentMatrix
    node_frequency: Integers  # (nodes,) index into outline.frequencies
    node_line: Floats  # (nodes, 2) heading and speed; the nodes of each follow one another
    states: States
    heading_probability: Floats  # (groups, headings)
    correction: Correction = "none"
    zones: tuple[Zone, ...] = ()
    drift: SlowDrift | None = None  # a second band, beside the one of `matrix`

    def respond(self, stress: Numbers, zones: Sequence[str | None]) -> "SpectralResponse":
        return SpectralResponse(self, stress, zones)

    def product_moments(self, stress: Numbers) -> Floats:
        """(rows, 6 products, bands, orders, groups, headings) of `stress` (rows, 3, cases), for Hs = 1 m."""
        from hotspot.loads.spectral import kernels

        table, (*shape, nodes) = self.transfer, self.matrix.weights.shape
        moments = np.empty((len(stress), len(_FIRST), *shape))
        step = max(_CACHED_NODES // nodes, 1) if self.matrix.separated else max(len(moments), 1)
        for start in range(0, len(moments), step):
            own = stress[start : start + step]
            products = np.empty((len(own), len(_FIRST), nodes))
            kernels.transfer_products(table.indptr, table.indices, table.data, own, products)
            moments[start : start + step] = self.matrix.moments(products)
        return moments

    def transfer_of(self, stress: Numbers) -> Numbers:
        """The transfer functions (..., nodes) of `stress` (..., cases)."""
        return (self.transfer @ stress.reshape(-1, stress.shape[-1]).T).T.reshape(*stress.shape[:-1], -1)


class SpectralResponse:
    """Holds the moments of the six products, from which those of any direction follow."""

    def __init__(self, loading: SpectralLoading, stress: Numbers, zones: Sequence[str | None]) -> None:
        self.loading, self.states = loading, loading.states
        self.stress = np.ascontiguousarray(np.moveaxis(stress, 0, -1))  # (rows, 3, cases)
        self.mean = (self.stress @ loading.still_water).real
        self.products = loading.product_moments(self.stress)
        self.columns: Integers = np.arange(self.products.shape[-2])  # the group behind each of its entries
        self.wet: list[tuple[Zone, Integers, Floats]] = []
        for zone in loading.zones:
            rows = np.flatnonzero([name == zone.name for name in zones])
            if len(rows):
                self._wet(
                    zone, rows, stress[np.searchsorted(loading.outline.cases, zone.cases)][:, rows].real
                )
        if loading.drift:
            self._add_drift(loading.drift, np.tensordot(loading.drift.unit_load, stress, 1).real)
        self.ladder = ladder_of(self.states, *self.products.shape[-2:])

    def _part_groups(self) -> None:
        """For a response that is not in proportion to Hs, each sea state becomes a group of its own."""
        if self.states is self.loading.states:
            self.columns = self.states.group
            self.products = self.products[..., self.columns, :]
            self.states = States(np.arange(len(self.columns)), self.states.height, self.states.probability)

    def _add_drift(self, drift: SlowDrift, unit: Floats) -> None:
        """`unit` is the stress (rows, 3) of a unit load. Sec 11 [3.7.4]."""
        self._part_groups()
        own = np.multiply.outer(
            unit[:, _FIRST] * unit[:, _SECOND], drift.moments / self.states.height[:, None] ** 2
        )
        self.products = np.concatenate([own[:, :, None], self.products], axis=2)

    def _wet(self, zone: Zone, rows: Integers, strips: Floats) -> None:
        """Adds what σ_corr·p0 adds to each product. Sec 11 [3.9.5]."""
        if zone.footprint.shape[1] > 1:
            self._part_groups()
        corrective = np.einsum("src,skh->rckh", strips, zone.footprint)
        moments = self.loading.matrix.moments
        transfer = self.loading.transfer_of(self.stress[rows])
        cross = moments((transfer * zone.pressure.conj()).real)[..., self.columns, :]
        own = moments(np.abs(zone.pressure) ** 2)[..., self.columns, :]
        first, second = corrective[:, _FIRST, None, None], corrective[:, _SECOND, None, None]
        self.products[rows] += first * cross[:, _SECOND] + second * cross[:, _FIRST] + first * second * own
        self.wet.append((zone, rows, corrective))

    def _terms(self, angles: Floats, rows: Integers | slice) -> tuple[Floats, Floats]:
        """Weights (rows, directions, 6), and the products (rows, 6, bands × orders, groups × headings)."""
        weights, products = direction_weights(angles), np.ascontiguousarray(self.products[rows])
        weights = np.ascontiguousarray(weights[..., _FIRST] * weights[..., _SECOND] * _TWICE)
        return weights, products.reshape(len(products), len(_FIRST), -1, len(self.ladder.share))

    def moments(self, angles: Floats, rows: Integers | slice = slice(None)) -> Floats:
        """(bands, orders, rows, directions, groups, headings) for Hs = 1 m."""
        from hotspot.loads.spectral import kernels

        weights, products = self._terms(angles, rows)
        moments = np.empty((products.shape[2], *angles.shape, products.shape[3]))
        kernels.in_directions(weights, products, moments)
        return moments.reshape(*self.products.shape[2:4], *angles.shape, *self.products.shape[4:])

    def _mixture(self, moments: Floats, slopes: Sequence[Floats]) -> tuple[Mixture, list[Floats]]:
        """With each period's bandwidth factor, where there is one."""
        whole = moments[0] if len(moments) == 1 else moments.sum(axis=0)
        rate = bandwidth.crossing_rate(whole) * self.loading.heading_probability[self.columns]
        factors = []
        if self.loading.correction == "wirsching":
            factors = [bandwidth.wirsching(whole, slope[..., None, None]) for slope in slopes]
        elif self.loading.correction == "two-band":
            low, high = moments
            if self.loading.drift:  # vibration lies above the waves, and drift below
                above = bandwidth.crossing_rate(low) > bandwidth.crossing_rate(high)
                low, high = np.where(above, high, low), np.where(above, low, high)
            factors = [bandwidth.two_band(low, high, slope[..., None, None]) for slope in slopes]
        return Mixture(self.ladder, whole[0], rate), factors

    def cycles(self, angles: Floats, slopes: Sequence[Floats]) -> Cycles:
        if self.loading.correction == "none":
            headings = self.loading.heading_probability[self.columns]
            extent, bins = narrow_bands(self.ladder, *self._terms(angles, slice(None)), headings)
            corrected = []
        else:
            mixture, factors = self._mixture(self.moments(angles), slopes)
            extent, bins, corrected = mixture, mixture.gather(), [mixture.gather(each) for each in factors]
        extreme, reference = extent.levels(bins, EXTREME_PROBABILITY, REFERENCE_PROBABILITY)
        rates = tuple(extent.histogram(each) for each in corrected or [bins])
        return Cycles(extent.ranges, rates, resolved(self.mean, angles), extreme / 2, reference)

    def breakdown(self, rows: Integers, angles: Floats, slopes: Sequence[Floats], harm: Harm) -> Breakdown:
        moments = self.moments(angles, rows)
        mixture, factors = self._mixture(moments, slopes)
        harms = harm(mixture.ranges)
        if factors:
            periods = zip(harms, factors, strict=True)
            damage: Floats = np.sum([mixture.summed(each, factor) for each, factor in periods], axis=0)
        else:
            damage = mixture.summed(np.sum(harms, axis=0))
        whole = moments.sum(axis=0)[:, :, 0]

        def details(columns: Integers) -> dict[str, Floats]:
            state, heading = np.divmod(columns, damage.shape[2])
            chosen = np.arange(len(rows))[:, None], self.states.group[state], heading
            own = whole[:, *chosen]
            return {
                "λ_0": own[0] * self.states.height[state] ** 2,
                "T_zσ": bandwidth.ratio(np.ones(1), bandwidth.crossing_rate(own)),
                **({"ρ": factors[0][:, 0][chosen]} if factors else {}),
            }

        stress = self.loading.transfer_of((direction_weights(angles) @ self.stress[rows])[:, 0])
        by_group = _by_group(damage, self.states.group, whole.shape[2])
        by_node = self._by_node(rows, angles, stress, bandwidth.ratio(by_group, whole[0]))
        by_frequency = by_node @ np.eye(len(self.loading.outline.frequencies))[self.loading.node_frequency]
        traces = self._traces(stress, by_node)
        return Breakdown(damage.reshape(len(rows), -1), details, by_frequency, traces=traces)

    def _traces(self, stress: Numbers, by_node: Floats) -> dict[str, Floats]:
        """The transfer function on the heading and speed that do most damage."""
        loading = self.loading
        begins = np.append(True, np.diff(loading.node_line, axis=0).any(axis=1))
        worst = np.add.reduceat(by_node, np.flatnonzero(begins), axis=1).argmax(axis=1)
        row, node = np.nonzero(np.cumsum(begins) - 1 == worst[:, None])
        amplitude = np.full((len(stress), len(loading.outline.frequencies)), np.nan)
        amplitude[row, loading.node_frequency[node]] = np.abs(stress[row, node])
        return {TRANSFER: amplitude, TRANSFER_LINE: loading.node_line[begins][worst]}

    def _by_node(self, rows: Integers, angles: Floats, stress: Numbers, per_variance: Floats) -> Floats:
        """The damage of each group and heading, shared among the nodes of `stress` as its λ0 is."""
        matrix = self.loading.matrix

        def at_nodes(values: Floats) -> Floats:
            return matrix.at_nodes(_by_group(values, self.columns, matrix.weights.shape[2]))

        direction = direction_weights(angles[:, 0])
        damage = at_nodes(per_variance) * (stress.real**2 + stress.imag**2)
        for zone, wetted, tensors in self.wet:
            _, here, there = np.intersect1d(rows, wetted, return_indices=True)
            if len(here):
                corrective = np.einsum("rc,rckh->rkh", direction[here], tensors[there])
                linear = per_variance[here] * corrective
                damage[here] += 2 * at_nodes(linear) * (stress[here] * zone.pressure.conj()).real
                damage[here] += at_nodes(linear * corrective) * np.abs(zone.pressure) ** 2
        return np.asarray(damage)


def _by_group(values: Floats, group: Integers, groups: int) -> Floats:
    """Sums (rows, groups, headings) of values (rows, len(group), headings)."""
    from hotspot.loads.spectral import kernels

    sums = np.zeros((len(values), groups, values.shape[2]))
    kernels.add_by_group(np.ascontiguousarray(values), group, sums)
    return sums
