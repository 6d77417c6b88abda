"""One loading condition's keys and tables, made ready for the job's route."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hotspot.job.schema import Condition
from hotspot.job.waves import UnitLoad
from hotspot.loads.cycles import Loading, Outline
from hotspot.loads.direct.design_sea_state import CorrectedLoading, nearest_condition
from hotspot.loads.direct.miner import Service
from hotspot.loads.histogram import histogram_loading
from hotspot.loads.seas.grid import WaveGrid, frequency_warnings
from hotspot.loads.seas.scatter import load_scatter
from hotspot.loads.seas.seaway import Seaway, check_coverage, describe, even_headings, seaway
from hotspot.loads.spectral.moment_matrix import moment_matrix
from hotspot.loads.spectral.rayleigh import States
from hotspot.loads.spectral.route import Correction, SpectralLoading
from hotspot.loads.spectral.slow_drift import SlowDrift, read_slow_drift
from hotspot.loads.spectral.transfer import read_transfer, static_case
from hotspot.loads.spectral.wetting import prepare_zone
from hotspot.loads.time_domain.histories import durations, histories_table, read_histories
from hotspot.loads.time_domain.made_seas import MadeSeas, names_sea_states, sea_of_row
from hotspot.loads.time_domain.route import TimeLoading
from hotspot.readers.arrays import Floats
from hotspot.readers.errors import InputError
from hotspot.readers.results import LoadCase
from hotspot.readers.table import SavedTable, has_columns
from hotspot.rules.direct import DirectRule

_SWEEP_BYTES = 200_000  # a row, for the search through directions


def _factors(given: UnitLoad | None, cases: Sequence[LoadCase]) -> Floats:
    """The factor on each load case."""
    factors = np.zeros(len(cases))
    terms: dict[str, float] | dict[int | str, float] = (
        given if isinstance(given, dict) else {} if given is None else {given: 1.0}
    )
    for name, factor in terms.items():
        factors[static_case(cases, name)] += factor
    return factors


def _still_water(condition: Condition, cases: Sequence[LoadCase], service: Service) -> Floats:
    """For loads that cannot hold the still-water stress themselves."""
    if condition.still_water is None and (service.mean_stress or service.loading_cycles):
        remedy = "Name its load case. Only a job with mean_stress = false and no loading_cycles needs none."
        raise InputError("it has no still_water", remedy=remedy)
    return _factors(condition.still_water, cases)


def loading_of(
    rule: DirectRule, condition: Condition, cases: Sequence[LoadCase], service: Service
) -> Loading:
    """By the job's approach."""
    folder, approach = rule.job.path.parent, rule.keys.approach
    if approach == "spectral":
        return _spectral_loading(rule, condition, cases, service)
    if approach == "time-domain":
        if condition.histories is None:
            raise InputError(
                "it has no histories", remedy="Give histories, a table of the simulated sea states."
            )
        return _time_loading(rule, condition, cases, service, histories_table(folder / condition.histories))
    if condition.histogram is None:
        raise InputError(
            "it has no histogram", remedy='Give histogram = { table = "h.csv", case = 1, years = 25 }.'
        )
    unit_load, still_water = (
        _factors(condition.histogram.case, cases),
        _still_water(condition, cases, service),
    )
    return histogram_loading(
        condition.histogram, condition.name, folder, unit_load, still_water, service.sailing_factor
    )


def _spectral_loading(
    rule: DirectRule, condition: Condition, cases: Sequence[LoadCase], service: Service
) -> Loading:
    keys, folder = condition.climate(rule.keys), rule.job.path.parent
    scatter, scatter_files = load_scatter(keys, folder, rule.scatter)
    if condition.waves is None:
        raise InputError(
            "it has no waves", remedy="Give waves, a table of load cases by heading and frequency."
        )
    if condition.speed is None:
        remedy = "Give it in knots: 75% of the design speed by BV Sec 2 [1.4], or 0 for a moored unit."
        raise InputError("it has no speed", remedy=remedy)
    still_water = _still_water(condition, cases, service)
    transfer = read_transfer(folder / condition.waves, cases, condition)
    grid = transfer.grid
    sea = seaway(scatter, keys, condition, even_headings(grid))
    warnings = [
        *scatter.warnings,
        *transfer.warnings,
        *check_coverage(sea, grid),
        *frequency_warnings(grid, keys.ship_length),
    ]
    correction: Correction = "two-band" if keys.two_band or condition.slow_drift else rule.bandwidth
    drift = _slow_drift(rule, condition, cases, sea)
    matrix = moment_matrix(sea, grid, 2 if correction == "none" else 3, keys.two_band)
    weights = matrix.weights
    if not weights[:, 0].any(axis=(1, 2, 3)).all():
        problem = (
            "no waves reach one of the two bands" if keys.two_band else "no waves have these frequencies"
        )
        raise InputError(problem, grid.path, remedy="Check that frequencies and two_band are in rad/s.")
    zones = tuple(prepare_zone(zone, folder, cases, sea, grid, weights) for zone in condition.wetting)
    waves = set(transfer.matrix.indices.tolist())
    still = set(np.flatnonzero(still_water).tolist())
    if still & waves and "unit" not in transfer.description:
        warnings.append(f'Condition "{condition.name}": its still-water case is a wave case too. Check both.')
    others = {case for zone in zones for case in zone.cases}
    if drift:
        others |= set(np.flatnonzero(drift.unit_load).tolist())
        warnings += drift.warnings
    used = sorted(waves | still | others)
    frequencies, node_frequency = np.unique(grid.frequency, return_inverse=True)
    short_term, moments = sea.probability.size, weights[..., 0].size
    if drift or any(zone.footprint.shape[1] > 1 for zone in zones):
        moments = moments // len(sea.form) * len(sea.group) * (2 if drift else 1)
    # Bytes. With a bandwidth factor or wetting, more of the work is in whole arrays.
    a_moment, a_node = (
        300 if correction != "none" or zones else 60,
        200 if zones or not matrix.separated else 10,
    )
    bandwidth = {
        "none": "as a narrow band",
        "wirsching": "with Wirsching's factor (ABS 7/2.2)",
        "two-band": f"with the dual narrow band factor, parted at {keys.two_band} rad/s (BV Sec 11 [3.7.4])",
    }
    if drift:
        bandwidth["two-band"] = (
            f"with the dual narrow band factor for the load of {drift.file.name}, which is taken as "
            "independent of the waves (BV Sec 11 [3.7.4]). The damage by frequency holds the waves' "
            "share only"
        )
    own_sea = f'Condition "{condition.name}". ' if keys != rule.keys else ""
    mirrored = " (mirrored)" if condition.mirror else ""
    outline = Outline(
        tuple(used),
        tuple(label for label in scatter.labels for _ in sea.heading),
        np.tile(sea.heading, len(scatter.labels)),
        sea.probability.ravel(),
        frequencies,
        _SWEEP_BYTES + 24 * len(used) + a_node * len(grid) + a_moment * moments + 8 * short_term,
        (*scatter_files, grid.path, *(each.file for each in (*zones, drift) if each)),
        (*warnings, *(text for zone in zones for text in zone.warnings)),
        (
            *(own_sea + text for text in describe(sea, keys)[:2]),
            *describe(sea, keys)[2:],
            f'Condition "{condition.name}": {transfer.description}, for waves of 1 m amplitude, at '
            f"{len(np.unique(grid.heading))} headings{mirrored} and "
            f"{len(frequencies)} wave frequencies; {condition.speed:g} knots"
            + (
                f", less in high seas as for a {condition.speed_profile}." if condition.speed_profile else "."
            ),
            *(f'Condition "{condition.name}", {zone.assumption}.' for zone in zones),
            f"Ranges in each short-term condition follow Rayleigh's distribution, {bandwidth[correction]}.",
        ),
    )
    loading = SpectralLoading(
        outline,
        transfer.matrix[:, used],
        still_water[used],
        matrix,
        node_frequency,
        np.column_stack([grid.heading, grid.speed]),
        States(sea.group, scatter.height, scatter.probability),
        sea.heading_shares,
        correction,
        zones,
        drift and replace(drift, unit_load=drift.unit_load[used]),
    )
    return _corrected(rule, condition, cases, service, loading, sea, grid) if condition.histories else loading


def _slow_drift(
    rule: DirectRule, condition: Condition, cases: Sequence[LoadCase], sea: Seaway
) -> SlowDrift | None:
    keys = condition.slow_drift
    if keys is None:
        return None
    if rule.keys.two_band:
        remedy = "Remove two_band; or count all three in the time domain, with add_waves."
        raise InputError("slow_drift and two_band would make three bands", remedy=remedy)
    return read_slow_drift(rule.job.path.parent / keys.table, _factors(keys.case, cases), sea)


def _corrected(
    rule: DirectRule,
    condition: Condition,
    cases: Sequence[LoadCase],
    service: Service,
    loading: SpectralLoading,
    sea: Seaway,
    grid: WaveGrid,
) -> Loading:
    """With the simulation of a single design sea state, if that is what the condition's histories are."""
    path, outline = rule.job.path.parent / (condition.histories or ""), loading.outline
    table = (
        histories_table(path, weighted=False)
        if path.is_file() and has_columns(path, ("hs", "heading"))
        else None
    )
    if table is None or len(table) > 1 or not names_sea_states(table):
        unused = (
            f'histories in condition "{condition.name}" is not used. To correct the spectral damage, it '
            "needs a file of one row, with hs, heading, and tz or tp. The results are the same without."
        )
        return replace(loading, outline=replace(outline, warnings=(*outline.warnings, unused)))
    if loading.zones or loading.drift:
        remedy = "Remove one of them; or simulate the sea states that matter, in the time domain."
        raise InputError(
            "a simulation cannot correct a damage that has wetting or slow_drift in it", remedy=remedy
        )
    # Its probability plays no part: the two damages are both for all the time in this sea state.
    table = replace(table, columns={k: v for k, v in table.columns.items() if k != "probability"})
    counted = _time_loading(rule, condition, cases, service, table)
    simulated = sea_of_row(table, 0, rule.keys, condition)
    coverage = check_coverage(simulated, grid)
    linear = replace(
        loading,
        matrix=moment_matrix(simulated, grid, loading.matrix.weights.shape[1], rule.keys.two_band),
        states=States(simulated.group, simulated.scatter.height, simulated.scatter.probability),
        heading_probability=simulated.heading_shares,
    )
    basis = (
        f'Condition "{condition.name}": its damage is multiplied by the counted over the spectral damage in '
        f"{simulated.scatter.labels[0]}, heading {simulated.heading[0]:g}°, at each hot spot and in each "
        "direction (BV Sec 11 [4.5.3]). The spectral damage there has the job's spectrum and spreading."
    )
    own = counted.outline
    outline = replace(
        outline,
        cases=tuple(sorted({*outline.cases, *own.cases})),
        bytes_a_row=2 * outline.bytes_a_row + own.bytes_a_row,
        files=(*outline.files, *own.files),
        warnings=(*outline.warnings, *own.warnings, *coverage),
        assumptions=(*outline.assumptions, basis, *own.assumptions[1:]),
        simulated=True,
    )
    return CorrectedLoading(outline, loading, counted, linear, nearest_condition(sea, simulated))


def _time_loading(
    rule: DirectRule, condition: Condition, cases: Sequence[LoadCase], service: Service, table: SavedTable
) -> TimeLoading:
    made = None
    if condition.waves:
        made = MadeSeas(rule.keys, condition, rule.job.path.parent / condition.waves, cases)
    runs, records, files, warnings = read_histories(table, cases, made)
    still_water, basis = _factors(condition.still_water, cases), []
    if made and made.count:
        if any(not len(record.cases) for record in records):
            still_water = _still_water(condition, cases, service)
        files, warnings = (*files, made.path), warnings + made.warnings
        spread = "long-crested" if rule.keys.spreading == "none" else f"with {rule.keys.spreading} spreading"
        basis.append(
            f'Condition "{condition.name}": {made.count} of the records have waves made from the transfer '
            f"functions of {made.path.name}, by random frequencies and phases (BV Sec 11 [4.3.1]). The "
            f"spectrum is {rule.keys.spectrum}, {spread}."
        )
    parts = [record.cases for record in records] + [record.waves.cases for record in records if record.waves]
    used = np.unique(np.concatenate([np.flatnonzero(still_water), *parts]))
    duration = durations(runs, [record.time for record in records])
    still = "with the still-water case added"
    if condition.still_water is None:
        still = "taken to include the still-water stress"
        if service.mean_stress or service.loading_cycles:
            warnings.append(
                f'Condition "{condition.name}" has no still_water, so its records are {still}. If they do '
                "not, name its load case."
            )
    outline = Outline(
        tuple(used.tolist()),
        runs.state,
        runs.heading,
        runs.probability,
        np.empty(0),
        _SWEEP_BYTES + 100 * len(used) + 150 * sum(len(record.clock) for record in records),
        files,
        tuple(warnings),
        (
            f'Condition "{condition.name}": {len(runs.state)} short-term conditions, {duration.sum():.6g} '
            f"s in all, {still}.",
            "Rainflow counting is exact. Records of one short-term condition are joined if their "
            "probabilities are in the ratio of their lengths. The residue is closed by repeating it "
            "(BV Sec 11 [4.3]).",
            *basis,
        ),
    )
    joined = tuple(tuple(records[row] for row in rows) for rows in runs.rows)
    return TimeLoading(outline, joined, duration, still_water[used])
