"""Hot spot stress at the ends of longitudinals that a coarse model has as beams."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Method, Status
from hotspot.core.records import distinct_and_positions, take
from hotspot.core.units import MODULI, parse_units
from hotspot.details.ids import hot_spot_ids
from hotspot.loads import prepare
from hotspot.mesh.names import node_name
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers, dot, rows_of
from hotspot.readers.cases import step_name
from hotspot.readers.errors import InputError
from hotspot.readers.load_table import LoadTable
from hotspot.readers.results import Quantity
from hotspot.readers.run import Run
from hotspot.readers.table import plain_name
from hotspot.results import Samples
from hotspot.rules.stiffeners import moment_shape
from hotspot.sources.contract import RunContext, SpotStress, joints_of
from hotspot.sources.longitudinals.crossings import Crossings, not_assessed
from hotspot.sources.longitudinals.ends import Ends, Trail, times
from hotspot.sources.longitudinals.margins import flat_bar_margin
from hotspot.sources.longitudinals.place_keys import PlaceKeys
from hotspot.sources.longitudinals.review import EndReview, NominalStress, as_tensors
from hotspot.sources.longitudinals.span_fit import FEWEST_BEAMS, span_fit
from hotspot.sources.longitudinals.span_pressure import deck_pressure, tabled_pressure
from hotspot.sources.selection import entries, select
from hotspot.sources.settings import apply_details
from hotspot.sources.stress_sheet import DIRECT_CASES


def ends_from_model(
    context: RunContext, run: Run, found: Crossings, loads: LoadTable | None, read: set[str]
) -> SpotStress | None:
    """The ends that have `connection` or `k_a`; None if there is none. `read` gathers the keys used."""
    job, model, spots = context.job, run.model, found.spots()
    ids = hot_spot_ids(model, spots)
    selections = [
        select(entry, model, spots, ids, spots.kind, found.properties) & (entry.detail.direction is None)
        for entry in entries(job)
    ]

    def error(end: int, problem: str, remedy: str) -> InputError:
        place = f"the end {ids[end].decode()}, at node {node_name(model, spots.node[end])}"
        beams = f", whose beam has the property {found.properties[end]}" if found.properties[end] else ""
        return InputError(problem, job.path, place + beams, remedy)

    keys = PlaceKeys(job, selections, {}, np.arange(len(found)), error, read)
    modulus = model.shells.youngs_modulus[spots.element] * parse_units(job.model.units).megapascals
    light = (modulus >= MODULI["aluminium"][0]) & (modulus <= MODULI["aluminium"][1])
    unstated = light & (keys.word("material") == "")
    keys = replace(
        keys, fallback=found.keys(keys.word("profile")) | {"material": np.where(light, "aluminium", "")}
    )
    settings, names, profiles = apply_details(job, selections, [""], np.zeros(len(found), np.int32))
    listed = np.isfinite(keys.number("connection")) | np.isfinite(keys.number("k_a"))
    if not listed.any():
        return None
    # An entry may describe longitudinals that have no connection yet. The user is told of those below.
    context.matched.update(k for k, chosen in enumerate(selections) if chosen.any())
    approach = prepare(job, run.cases)
    wanted, readable = listed & ~settings.ignored, found.whole_span(found.reading.readable)
    end_names = np.where(listed, np.array([plain_name(name) for name in names], object)[settings.name], "")
    pressure, tabled = tabled_pressure(loads, run, approach.cases, end_names)
    few = found.spans.count < FEWEST_BEAMS
    by_deck = np.flatnonzero(wanted & readable & few & ~tabled)
    if len(by_deck):
        pressure[:, by_deck] = _pressure_of_deck(context, run, found, approach.cases, by_deck)
    unloaded = few & ~tabled & np.isnan(pressure).any(axis=0)
    status = np.select(
        [settings.ignored, ~readable | unloaded], [Status.IGNORED, Status.COARSE], Status.ASSESSED
    )
    order = np.flatnonzero(listed)
    order = order[np.argsort(status[order] != Status.ASSESSED, kind="stable")]
    rows = order[status[order] == Status.ASSESSED]

    ends = Ends(keys.take(rows), may_be_gross=False)
    rest = (0, len(order) - len(rows))
    thickness, backing = ends.thickness(True)
    spots = replace(
        take(spots, order),
        thickness=np.pad(thickness, rest, constant_values=np.nan),
        backing_thickness=np.pad(backing, rest),
    )
    assessed = take(spots, slice(len(rows)))
    along = dot(ends.keys.vector("point_a"), assessed.direction)
    size = np.linalg.norm(ends.keys.vector("point_a"), axis=1)
    ends.keys.refuse(
        np.abs(along) <= 0.1 * size, "point_a does not lie along the longitudinal", "Give a vector that does."
    )
    everywhere = np.ones(len(rows), bool)
    connections = ends.connections(np.select([along > 0, along < 0], ["A", "B"], ""), everywhere, everywhere)
    shown = len(approach.cases) if approach.pairs else DIRECT_CASES
    nominal = _nominal_stress(
        context, run, found, rows, ends, approach.cases, shown, pressure[:, rows], (few | tabled)[rows]
    )
    values = connections.k_a * nominal.axial + connections.k_b * nominal.bending
    single = np.dtype(np.complex64 if np.iscomplexobj(values) else np.float32)  # as the solver's own values
    stress = context.allocate("stress", (*values.shape, 2, 3), single)
    for case, own in enumerate(values):
        stress[case] = as_tensors(own[None].astype(single))[0]

    joints = joints_of(assessed, found.millimetres, profiles, settings.profile[rows])
    lacking, selections = ~np.isfinite(values.sum(axis=0)), [each[order] for each in selections]
    choice = NominalStress(np.arange(len(rows)), nominal.axial, nominal.bending, connections)
    # The pipeline gives unstated aluminium its curves only later, so other types cannot be tried on it here.
    can_choose = ends.method.tabled and not unstated[rows].any()
    unlisted = int((~listed & ~settings.ignored).sum())
    trail = ends.trail | nominal.trail
    trail["chain"] = found.chains()[order]
    trail["pressure_from"] = np.select([tabled[rows], few[rows]], ["load table", "deck's loads"], "")
    trail["case_names"] = np.array([step_name(run.cases, case) for case in approach.cases[:shown]])
    return SpotStress(
        approach=approach,
        cases=run.cases,
        spots=spots,
        ids=ids[order],
        names=names,
        name=settings.name[order],
        status=status[order].astype(np.int8),
        selections=selections,
        joints=joints,
        stress=stress,
        lacking=lacking,
        review=EndReview(job, approach, joints, selections, choice if can_choose else None),
        findings=[
            *_unassessed(
                (wanted & ~readable)[order], (wanted & readable & unloaded)[order], found.spans.count[order]
            ),
            *_missing(lacking, np.isnan(pressure[:, rows]).any(axis=0) & tabled[rows]),
            *_doubts(found, rows, ends),
        ],
        warnings=[not_assessed(unlisted)] if unlisted else [],
        margins=[flat_bar_margin(choice.rows, connections)],
        method=np.full(len(order), Method.BEAM_FIT),
        columns=keys.take(order).labels()
        | {key: np.pad(trail[key], rest, constant_values=np.nan) for key in ("k_a", "k_b", "k_n")},
        trail=trail,
        samples=nominal.samples,
        model=model,
    )


def _pressure_of_deck(
    context: RunContext, run: Run, found: Crossings, used: Sequence[int], ends: Integers
) -> Floats:
    """(cases, ends) kPa: the mean over each span."""
    beams, count = found.spans.beams_of(ends), found.spans.count[ends]
    on_beams = deck_pressure(run, used, found.beams.panels[beams], found.reading.normal[beams])
    total = np.add.reduceat(on_beams * found.beams.length[beams], np.cumsum(count) - count, axis=1)
    return 1000 * parse_units(context.job.model.units).megapascals * total / found.spans.length[ends]


def _kept(
    context: RunContext, run: Run, used: Sequence[int], quantity: Quantity, rows: Integers
) -> Samples | None:
    """The values that were kept with the shells', if they have these rows in the used cases."""
    shells = context.results[0]
    kept = shells.samples.get(quantity)
    if kept is None or shells.cases != tuple(run.cases[case] for case in used):
        return None
    return kept if (rows_of(rows, kept.rows) >= 0).all() else None


def _reader(
    context: RunContext, run: Run, used: Sequence[int], quantity: Quantity, rows: Integers
) -> Callable[[int], Numbers]:
    """Gives the values of these rows in the k-th of the used cases."""
    if kept := _kept(context, run, used, quantity, rows):
        at = rows_of(rows, kept.rows)
        return lambda k: np.asarray(kept.values[k]).take(at, axis=0)
    if len(rows):
        context.results[0] = replace(context.results[0], reused=False)
    return lambda k: run.load(used[k], {quantity: rows})[quantity]


@dataclass(frozen=True)
class _Nominal:
    axial: Numbers  # (cases, m) MPa
    bending: Numbers  # σ_frames + K_n·σ_pressure
    trail: Trail
    samples: dict[str, Samples]  # the beams' stress, where the run's store has it already


def _nominal_stress(
    context: RunContext,
    run: Run,
    found: Crossings,
    rows: Integers,
    ends: Ends,
    used: Sequence[int],
    shown: int,
    pressure: Floats,
    by_formula: Flags,
) -> _Nominal:
    """Of the ends `rows`. `pressure` (cases, m) in kPa serves those that are flagged `by_formula`."""
    spans, reading, model = found.spans, found.reading, run.model
    count, members, between = spans.count[rows], spans.beams_of(rows), spans.length[rows] * found.millimetres
    toe = ((between - ends.span) / 2 + ends.toe_distance) / between
    fit = span_fit(count, found.beams.length[members], toe)
    beams, column = distinct_and_positions(members)
    layout = (column, np.append(0, np.cumsum(count)))
    line, parabola = (
        sparse.csr_array((each, *layout), (len(rows), len(beams))) for each in (fit.line, fit.parabola)
    )

    bulkhead = ends.keys.flag("bulkhead") & (count < FEWEST_BEAMS)
    ends.keys.refuse(
        bulkhead & (spans.across[rows] < 0),
        "bulkhead needs the next frame on each side, and the model has only one",
        "Extend the model, or leave bulkhead out here.",
    )
    supports = np.stack([spans.node[rows], spans.far_node[rows], spans.far_node[spans.across[rows]]])[
        :, bulkhead
    ]
    nodes, support = np.unique(supports, return_inverse=True)
    dtype = complex if any(run.cases[case].frequency is not None for case in used) else float
    axial, frames, curvature = np.empty((3, len(used), len(rows)), dtype)
    moved = np.zeros((2, len(used), len(rows)), dtype)  # the next frame's less this one's: own side, other
    beam_rows, single = found.beams.row[beams], np.complex64 if dtype is complex else np.float32
    samples = _kept(context, run, used, Quantity.BEAM, beam_rows)
    copied = np.empty((0 if samples else min(shown, len(used)), 6, len(beams)), single)
    megapascals = parse_units(context.job.model.units).megapascals
    weights = np.ascontiguousarray(np.moveaxis(reading.weights[beams], 0, -1))
    towards_plating = -found.millimetres * reading.normal[found.first[rows[bulkhead]]]
    beam_stress = _reader(context, run, used, Quantity.BEAM, beam_rows)
    displacements = _reader(context, run, used, Quantity.DISPLACEMENT, nodes)
    for k in range(len(used) if len(rows) else 0):
        context.progress("Reading longitudinals", k, len(used))
        points = megapascals * beam_stress(k).T.astype(dtype, order="C")
        flange, plating = np.einsum("ijb,jb->ib", weights, points)
        axial[k] = line @ plating
        frames[k], curvature[k] = line @ flange - axial[k], parabola @ flange
        if len(nodes):
            shift = dot(displacements(k)[support.reshape(3, -1), :3], towards_plating)
            moved[:, k, bulkhead] = shift[1:] - shift[0]
        if k < len(copied):
            copied[k, :4], copied[k, 4], copied[k, 5] = points, flange, plating
    context.progress("Reading longitudinals", len(used), len(used))

    k_n, scale = (
        ends.unsymmetry(True),
        (ends.span / between) ** 2 * moment_shape(ends.toe_distance / ends.span),
    )
    of_pressure = np.where(by_formula, times(ends.per_kilopascal(by_formula), pressure), scale * curvature)
    own, other = ends.per_deflection(bulkhead)
    frames = np.where(bulkhead, own * moved[0] + other * moved[1], frames)
    by_case = {"axial": axial, "of_frames": frames, "of_pressure": of_pressure}
    by_case["curvature"] = np.where(by_formula, np.nan, curvature)
    if by_formula.any():
        by_case["net_pressure"] = np.where(by_formula, pressure, np.nan)
    if bulkhead.any():
        by_case["deflection_own"], by_case["deflection_other"] = np.where(bulkhead, moved, np.nan)
    trail: Trail = {name: values[:shown].astype(single) for name, values in by_case.items()}
    trail |= {"between": between, "toe_at": toe, "beam_count": count, "span_beams": column}
    trail |= {"fit": np.array([fit.begins, fit.ends, fit.line, fit.parabola], np.float32)}
    trail["beam_ids"] = model.beams.ids[beam_rows]
    trail |= {"beam_rows": beam_rows, "beam_weights": weights} if samples else {"beam_stress": copied}
    heights = np.vstack([reading.heights[beams].T, reading.centroid[beams]])
    trail["beam_heights"] = (heights * found.millimetres).astype(np.float32)
    return _Nominal(
        axial, frames + k_n * of_pressure, trail, {str(Quantity.BEAM): samples} if samples else {}
    )


def _unassessed(unreadable: Flags, unloaded: Flags, count: Integers) -> list[Finding]:
    return [
        *findings_where(
            unreadable,
            "no-recovery-points",
            "not assessed: its span has a rod, or a beam whose stress is not known at both plating and "
            "flange",
            "Model it with beams that have a profile, or recovery points at both heights.",
        ),
        *findings_where(
            unloaded,
            "no-span-pressure",
            "not assessed: its span has {value:.0f} of the 3 beams that show the stress of pressure, and the "
            "deck has no pressure loads that serve in their place",
            "Refine the span to four beams; or name the end in a [[detail]], and give its pressure in a load "
            "table.",
            value=count,
        ),
    ]


def _missing(lacking: Flags, no_pressure: Flags) -> list[Finding]:
    return [
        *findings_where(
            no_pressure,
            "no-stress",
            "not assessed: the load table lacks its pressure in a load case",
            "Fill in the table.",
        ),
        *findings_where(
            lacking & ~no_pressure,
            "no-stress",
            "not assessed: the results lack the stress of a beam in its span, or a bulkhead's displacements",
            "Ask the solver for the stress of all beams, and for displacements.",
        ),
    ]


def _doubts(found: Crossings, rows: Integers, ends: Ends) -> list[Finding]:
    reading, count = take(found.reading, found.first[rows]), found.spans.count[rows]
    with np.errstate(invalid="ignore"):
        bare = ends.profile.with_plating(0.0, 0.0)[0]
    no_offset = np.abs(reading.centroid) < 0.01 * reading.heights.max(axis=1, initial=0)
    between = found.spans.length[rows] * found.millimetres
    return [
        *findings_where(
            no_offset & ~(reading.inertia * found.millimetres**4 > 1.1 * bare),
            "beam-not-offset",
            "its beam has no offset, and no more inertia than its bare profile, so the model's stress may be "
            "half the truth or 1.7 times it",
            "Offset the beams to the plating's face, or put the plating into their inertia.",
        ),
        *findings_where(
            count < FEWEST_BEAMS,
            "few-beams",
            "its span has only {value:.0f} of the 3 beams that a fit needs; at floors, the range may then be "
            "{low:.2g} to {high:.3g} times a fine mesh's",
            "Refine the span to four beams.",
            value=count,
            low=np.where(count == 1, 0.37, 0.85),
            high=np.where(count == 1, 1.45, 1.19),
        ),
        *findings_where(
            ends.keys.flag("bulkhead") & (count >= FEWEST_BEAMS),
            "bulkhead-not-used",
            "bulkhead is not used: with three beams or more, the fit holds the frames' deflection",
            "Remove it here.",
        ),
        *findings_where(
            ends.span > 1.01 * between,
            "long-span",
            "span is {value:.0f} mm, but the model's frames are {limit:.0f} mm apart",
            "Leave span out, or give this longitudinal its own.",
            value=ends.span,
            limit=between,
        ),
    ]
