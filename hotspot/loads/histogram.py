"""A histogram of load ranges (TSCF 2.3.5.1): blocks of cycles, each a multiple of one stress state."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hotspot.job.waves import Histogram
from hotspot.loads.cycles import (
    EXTREME_PROBABILITY,
    REFERENCE_PROBABILITY,
    Breakdown,
    Cycles,
    Harm,
    Outline,
    listed,
    resolved,
)
from hotspot.loads.seas.scatter import within
from hotspot.loads.seas.spectra import YEAR
from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.readers.errors import InputError
from hotspot.readers.table import read_table

FEWEST_BLOCKS = 10
_BYTES_A_BLOCK = 2_000


@dataclass(frozen=True)
class HistogramLoading:
    outline: Outline
    unit_load: Floats  # (cases,) factors that give the stress of a unit range
    still_water: Floats  # (cases,)
    ranges: Floats  # (blocks,) descending
    counts: Floats  # (blocks,)
    seconds: float  # at sea, in which they occur

    def respond(self, stress: Numbers, zones: Sequence[str | None]) -> "HistogramResponse":
        unit, mean = (np.tensordot(each, np.real(stress), 1) for each in (self.unit_load, self.still_water))
        return HistogramResponse(self, unit, mean)

    def exceeded(self, probability: float) -> float:
        """The largest range that at least this share of the cycles reach."""
        return float(self.ranges[np.searchsorted(np.cumsum(self.counts), probability * self.counts.sum())])


@dataclass(frozen=True)
class HistogramResponse:
    loading: HistogramLoading
    unit: Floats  # (rows, 3)
    mean: Floats

    def cycles(self, angles: Floats, slopes: Sequence[Floats]) -> Cycles:
        loading, size = self.loading, np.abs(resolved(self.unit, angles))
        return Cycles(
            size[..., None] * loading.ranges,
            (loading.counts / loading.seconds,),
            resolved(self.mean, angles),
            size * loading.exceeded(EXTREME_PROBABILITY) / 2,
            size * loading.exceeded(REFERENCE_PROBABILITY),
        )

    def breakdown(self, rows: Integers, angles: Floats, slopes: Sequence[Floats], harm: Harm) -> Breakdown:
        loading = self.loading
        ranges = np.abs(resolved(self.unit[rows], angles))[..., None] * loading.ranges
        damage = np.sum(harm(ranges), axis=(0, 2)) * loading.counts / loading.seconds
        details = {"T": np.array(loading.seconds), "n_k": loading.counts, "Δσ_max": ranges[:, 0]}
        return Breakdown(damage, listed(details, damage.shape))


def histogram_loading(
    keys: Histogram, name: str, folder: Path, unit_load: Floats, still_water: Floats, sailing_factor: float
) -> HistogramLoading:
    """`unit_load` and `still_water` have a factor for every load case."""
    path = folder / keys.table
    table = read_table(path, ("range", "cycles"))
    unit = table.units["range"]  # any: the job says how much of it the load case holds
    given = within(table, "range", table.numbers("range", {unit: 1.0}), 0, np.inf)
    cycles = within(table, "cycles", table.numbers("cycles"), 0, np.inf)
    occurs = (given > 0) & (cycles > 0)
    if not occurs.any():
        raise InputError("has no range with cycles", path, remedy="Fill in the table.")
    distinct, block = np.unique(-given[occurs], return_inverse=True)
    ranges, counts = -distinct, np.bincount(block, cycles[occurs]).astype(float)
    warnings = list(table.warnings)
    if 1 < len(ranges) < FEWEST_BLOCKS:
        warnings.append(
            f"{path.name} has only {len(ranges)} blocks. If each stands for a wide band of ranges, give the "
            "band's upper end, or use more blocks (TSCF 2.3.5.1)."
        )
    used = np.flatnonzero((unit_load != 0) | (still_water != 0))
    outline = Outline(
        tuple(used.tolist()),
        tuple(f"range {size:g} {unit}".strip() for size in ranges),
        np.full(len(ranges), np.nan),
        counts / counts.sum(),
        np.empty(0),
        400_000 + _BYTES_A_BLOCK * len(ranges),
        (path,),
        tuple(warnings),
        (
            f'Condition "{name}": {counts.sum():.6g} cycles in {keys.years:g} calendar years, in '
            f"{len(ranges)} blocks of {path.name}. A range of {keys.size:g} {unit}".strip()
            + " gives the stress of the histogram's load case. No time in port is taken off these counts.",
        ),
    )
    seconds = keys.years * YEAR * sailing_factor
    return HistogramLoading(outline, unit_load[used] / keys.size, still_water[used], ranges, counts, seconds)
