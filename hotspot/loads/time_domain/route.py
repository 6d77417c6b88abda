"""The time-domain route: from stress histories to long-term ranges (BV NI 611 Sec 11 [4])."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hotspot.loads.cycles import (
    EXTREME_PROBABILITY,
    REFERENCE_PROBABILITY,
    Breakdown,
    Cycles,
    Harm,
    Outline,
    direction_weights,
    listed,
    resolved,
)
from hotspot.loads.time_domain.histories import Record
from hotspot.loads.time_domain.rainflow import ranges_by_direction
from hotspot.loads.traces import CLASSES, HISTOGRAM, HISTORY, HISTORY_SPAN, SAMPLES, excerpt, histogram
from hotspot.readers.arrays import Floats, Integers, Numbers


@dataclass(frozen=True)
class TimeLoading:
    outline: Outline
    records: tuple[tuple[Record, ...], ...]  # of each short-term condition
    duration: Floats  # s
    still_water: Floats  # (cases,)

    def respond(self, stress: Numbers, zones: Sequence[str | None]) -> "TimeResponse":
        return TimeResponse(self, stress)


def _history(record: Record, stress: Numbers, cases: Integers) -> Floats:
    """(rows, 3, steps), from the stress of `cases`."""
    tensors = np.moveaxis(stress[np.searchsorted(cases, record.cases)].real, 0, -1)
    if record.loads is not None:
        tensors = tensors @ record.loads.T
    if record.waves is None:
        return tensors
    place = np.interp(record.clock, record.time, np.arange(len(record.time)))
    below = np.minimum(place.astype(int), len(record.time) - 2)
    slow = tensors[..., below] + np.diff(tensors)[..., below] * (place - below)
    return slow + record.waves.tensors(stress[np.searchsorted(cases, record.waves.cases)])


class TimeResponse:
    def __init__(self, loading: TimeLoading, stress: Numbers) -> None:
        self.loading = loading
        probability, cases = loading.outline.probability, np.array(loading.outline.cases)
        self.rate = probability / loading.duration  # what one counted cycle stands for, [4.5.1]
        self.mean = np.tensordot(loading.still_water, stress, 1).real
        self.tensors = []  # (rows, 3, steps) of each short-term condition
        for records, rate in zip(loading.records, self.rate, strict=True):
            parts = []
            for record in records:
                parts.append(_history(record, stress, cases))
                share = np.convolve(np.diff(record.clock), [0.5, 0.5]) * rate / probability.sum()
                self.mean = self.mean + parts[-1] @ share  # [4.2.5]
            self.tensors.append(np.ascontiguousarray(np.concatenate(parts, axis=-1), float))

    def cycles(self, angles: Floats, slopes: Sequence[Floats]) -> Cycles:
        from hotspot.loads import kernels

        weights = direction_weights(angles)
        counted = [ranges_by_direction(tensors, weights) for tensors in self.tensors]
        ranges = np.concatenate(counted, axis=-1)
        rates = np.repeat(self.rate, [each.shape[-1] for each in counted])
        levels = np.empty((2, angles.size))
        for level, probability in zip(levels, (EXTREME_PROBABILITY, REFERENCE_PROBABILITY), strict=True):
            kernels.exceeded(ranges.reshape(angles.size, -1), rates, probability, level)
        extreme, reference = levels.reshape(2, *angles.shape)
        return Cycles(ranges, (rates,), resolved(self.mean, angles), extreme / 2, reference)

    def breakdown(self, rows: Integers, angles: Floats, slopes: Sequence[Floats], harm: Harm) -> Breakdown:
        weights, columns = direction_weights(angles), []
        for tensors, rate in zip(self.tensors, self.rate, strict=True):
            ranges = ranges_by_direction(tensors[rows], weights)
            damage = np.sum(harm(ranges), axis=(0, 2, 3)) * rate
            columns.append((damage, np.count_nonzero(ranges, axis=(1, 2)), ranges.max(axis=(1, 2))))
        damage, count, largest = np.moveaxis(np.array(columns), 0, -1)
        details = {"T": self.loading.duration, "n_k": count, "Δσ_max": largest}
        traces = self._traces(rows, weights, damage.argmax(axis=1))
        return Breakdown(damage, listed(details, damage.shape), traces=traces)

    def _traces(self, rows: Integers, weights: Floats, worst: Integers) -> dict[str, Floats]:
        """Of each row in its `worst` short-term condition."""
        history, span, counts = (np.empty((len(rows), size)) for size in (SAMPLES, 2, CLASSES))
        for condition in np.unique(worst).tolist():
            own = worst == condition
            tensors = self.tensors[condition][rows[own]]
            stress = np.einsum("rc,rcs->rs", weights[own, 0], tensors)
            history[own], span[own] = excerpt(_joined_clock(self.loading.records[condition]), stress)
            counts[own] = histogram(ranges_by_direction(tensors, weights[own])[:, 0])
        return {HISTORY: history, HISTORY_SPAN: span, HISTOGRAM: counts}


def _joined_clock(records: Sequence[Record]) -> Floats:
    """From 0, with each record one step after the one before."""
    steps = [np.diff(record.clock) for record in records]
    clock = np.cumsum(np.concatenate([np.append(each[0], each) for each in steps]))
    return np.asarray(clock - clock[0])
