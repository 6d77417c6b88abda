"""Intermittent wetting (BV NI 611 Sec 11 [3.9]): a corrective stress in step with the waterline pressure."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hotspot.job.waves import Wetting
from hotspot.loads.seas.grid import (
    GRID_COLUMNS,
    VALUE_COLUMNS,
    WaveGrid,
    complex_values,
    coordinates,
    phase_warnings,
    refuse_repeats,
    wave_grid,
)
from hotspot.loads.seas.seaway import Seaway
from hotspot.loads.seas.spectra import GRAVITY
from hotspot.loads.spectral.bandwidth import crossing_rate
from hotspot.loads.spectral.rayleigh import Mixture, States, ladder_of
from hotspot.loads.spectral.transfer import static_case
from hotspot.readers.arrays import Floats, Numbers
from hotspot.readers.errors import InputError
from hotspot.readers.results import LoadCase
from hotspot.readers.table import read_table

SEA_WATER = 1.025 * GRAVITY  # ρg, kPa/m
_PRESSURES = {"kPa": 1.0, "kPa/m": 1.0, "kN/m2": 1.0, "Pa": 1e-3, "Pa/m": 1e-3, "MPa": 1e3, "MPa/m": 1e3}


@dataclass(frozen=True)
class Zone:
    name: str
    file: Path
    pressure: Numbers  # (nodes,) p0, kPa per m of wave amplitude
    cases: tuple[int, ...]  # of the strips
    # (strips, sea states, headings) times the strips' stresses, σ_corr per kPa. (strips, 1, 1) long-term.
    footprint: Floats
    assumption: str
    warnings: tuple[str, ...]


def footprint(relative: Floats, short_term: bool) -> Floats:
    """α_corr at z/H. [3.9.3] and [3.9.4]."""
    below, above = np.minimum(relative, 0), np.maximum(relative, 0)
    if short_term:
        exponent = 1.2 * below - 1.9 * below**2 - above - 0.5 * above**2
    else:
        exponent = 2.5 * below - 1.1 * below**2 - 1.55 * above
    return 0.5 * np.sign(relative) * np.exp(exponent)


def _integral(relative: Floats, short_term: bool) -> Floats:
    """∫ α_corr d(z/H), from the waterline."""
    edges = np.linspace(-10, 10, 8001)
    area = np.cumsum(footprint((edges[1:] + edges[:-1]) / 2, short_term)) * (edges[1] - edges[0])
    return np.interp(relative, edges, np.append(0, area) - area[3999])


def _pressure(path: Path, grid: WaveGrid) -> tuple[Numbers, tuple[str, ...]]:
    table = read_table(path, ("heading",), (*GRID_COLUMNS, *VALUE_COLUMNS))
    points = coordinates(table)
    refuse_repeats(table, points, "heading and frequency")
    own, node = wave_grid(path, points, mirror=False)
    nodes = [np.stack([each.speed, each.heading, each.frequency]) for each in (own, grid)]
    if len(own) != len(grid) or not np.allclose(nodes[0], nodes[1], atol=1e-3):
        remedy = "Give the pressure at the same headings and frequencies."
        raise InputError(f"does not match the rows of {grid.path.name}", path, remedy=remedy)
    values = complex_values(table, _PRESSURES)[np.argsort(node)][own.source]
    return values, (*table.warnings, *own.warnings, *phase_warnings(table))


def prepare_zone(
    keys: Wetting, folder: Path, cases: Sequence[LoadCase], sea: Seaway, grid: WaveGrid, weights: Floats
) -> Zone:
    """`weights` are those of `moment_weights`."""
    path, name = folder / keys.pressure, f'wetting zone "{keys.zone}"'
    if grid.mirrored.any():
        raise InputError(f"{name} is on one side of the ship", remedy="Give all headings, and remove mirror.")
    strips = sorted(keys.strips, key=lambda strip: strip.bottom)
    bottom, top = np.array([(strip.bottom, strip.top) for strip in strips]).T
    if (top <= bottom).any() or not np.allclose(top[:-1], bottom[1:], atol=1e-3):
        raise InputError(f"the strips of {name} leave gaps or overlap", remedy="Start each where one ends.")
    if ((bottom < -1e-3) & (top > 1e-3)).any() or bottom[0] >= 0 or top[-1] <= 0:
        remedy = "Measure bottom and top from the still waterline, and let two strips meet there."
        raise InputError(f"no two strips of {name} meet at the waterline", remedy=remedy)
    pressure, warnings = _pressure(path, grid)
    moments = weights.sum(axis=0) @ np.abs(pressure) ** 2
    scatter, short_term = sea.scatter, keys.footprint == "short-term"
    rate = crossing_rate(moments) * sea.heading_shares
    ladder = ladder_of(States(sea.group, scatter.height, scatter.probability), *rate.shape)
    mixture = Mixture(ladder, moments[0], rate)
    long_term = float(mixture.levels(mixture.gather(), 1e-2)[0]) / 2 / SEA_WATER
    if not 0.05 < long_term < 50:
        problem = f"gives a pressure footprint {long_term:.3g} m high"
        raise InputError(problem, path, remedy="Give the pressure in kPa per m of wave amplitude.")
    height = np.full((1, 1), long_term)
    if short_term:
        height = np.maximum(2 * np.sqrt(moments[0][sea.group]) * scatter.height[:, None] / SEA_WATER, 1e-6)
    low, high = bottom[:, None, None], top[:, None, None]
    mean = (
        (_integral(high / height, short_term) - _integral(low / height, short_term)) * height / (high - low)
    )
    if bottom[0] > -long_term or top[-1] < 1.5 * long_term:
        warnings += (
            f"{name}: the strips reach from {bottom[0]:g} to {top[-1]:g} m, and the footprint from about "
            f"{-long_term:.3g} to {1.5 * long_term:.3g} m. Add strips, unless the shell ends there.",
        )
    clause = "[3.9.6]" if short_term else "[3.9.7]"
    assumption = (
        f"{name}: {keys.footprint} footprint, averaged over each of {len(strips)} strips; "
        f"H_LT = {long_term:.4g} m (BV NI 611 Sec 11 {clause})"
    )
    positions = tuple(static_case(cases, strip.case) for strip in strips)
    return Zone(keys.zone, path, pressure, positions, mean / keys.strip_pressure, assumption, warnings)
