"""Hot spot stress from a connection table and its loads, by the rules' own formulas."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hotspot.core.findings import findings_where
from hotspot.core.kinds import Kind, Method, Status
from hotspot.core.records import take
from hotspot.core.units import parse_units
from hotspot.fatigue.contract import Approach
from hotspot.job.details import Defaults, Detail
from hotspot.job.fatigue import SpotKeys
from hotspot.job.schema import Job
from hotspot.loads import prepare
from hotspot.mesh.spots import HotSpots
from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.readers.cases import step_name
from hotspot.readers.connection_table import ConnectionTable
from hotspot.readers.errors import InputError
from hotspot.readers.load_table import LoadTable
from hotspot.readers.results import LoadCase
from hotspot.sources.contract import RunContext, SpotStress, joints_of
from hotspot.sources.inputs import unused_cases
from hotspot.sources.longitudinals.beam_theory import table_stress
from hotspot.sources.longitudinals.cells import key_columns
from hotspot.sources.longitudinals.ends import refuse_kind
from hotspot.sources.longitudinals.margins import flat_bar_margin
from hotspot.sources.longitudinals.members import job_of_members
from hotspot.sources.longitudinals.place_keys import PlaceKeys, is_numeric
from hotspot.sources.longitudinals.review import EndReview, as_tensors
from hotspot.sources.longitudinals.table_loads import place_loads, with_rule_pairs
from hotspot.sources.selection import entries, select
from hotspot.sources.settings import apply_details

_WIDEST, _HIGHEST = 75.0, 100.0  # m from the centreline, and above the baseline


def ends_from_tables(
    context: RunContext, table: ConnectionTable, loads: LoadTable | None, read: set[str]
) -> SpotStress:
    """`read` gathers the keys that were used."""
    job, count = with_rule_pairs(context.job), len(table.names)
    metres = parse_units(job.model.units).millimetres / 1000
    spots, ids = _spots(table), np.array([name.encode() for name in table.names], bytes)
    selections = [select(entry, None, spots, ids, spots.kind) for entry in entries(job)]
    settings, names, overlays = apply_details(
        job.model_copy(update={"defaults": Defaults.model_validate({})}),
        selections,
        ["", *table.names],
        np.arange(count) + 1,
    )
    cells = key_columns(table)
    order, assessed = np.argsort(settings.ignored, kind="stable"), count - int(settings.ignored.sum())
    spots, settings = take(spots, order), take(settings, order)
    every = PlaceKeys(job, selections, cells, np.arange(count), table.error, read).take(order)
    keys = every.take(np.arange(assessed))
    kind, position = spots.kind[:assessed], spots.position[:assessed] * metres
    _refuse_out_of_place(keys, kind, position)

    given = place_loads(keys, loads, position, kind == Kind.STIFFENER_END)
    approach = _prepared(job, given.cases, keys)
    warnings = [text for each in table.tables for text in each.warnings]
    found = table_stress(keys, kind, position, given, approach)
    cases, trail = given.cases, found.trail
    shown = approach.cases[: len(trail["vertical"])]
    case_names = np.array([step_name(cases, case) for case in shown])
    if found.by_member:
        warnings += unused_cases(cases, approach.cases)
        members, cases = job_of_members(job, approach.pairs)
        recipes, approach = _recipes(approach, case_names), _prepared(members, cases, keys)
    else:
        recipes = np.array([], str)

    rest = (0, count - assessed)
    spots = replace(
        spots,
        thickness=np.pad(found.thickness, rest, constant_values=np.nan),
        backing_thickness=np.pad(found.backing, rest),
    )
    joints = joints_of(
        take(spots, slice(assessed)), 1.0, *_profiles(keys, overlays, settings.profile[:assessed])
    )
    # A table's z is above the baseline already, and the rules take `baseline` off.
    joints = replace(joints, from_model=False, height=position[:, 2] + (job.assessment.baseline or 0.0))
    stress = context.allocate("stress", (*found.stress.shape, 2, 3), np.dtype(float))
    stress[:] = as_tensors(found.stress)
    lacking = ~np.isfinite(found.stress.sum(axis=0))
    selections = [each[order] for each in selections]
    missing = findings_where(
        lacking,
        "no-stress",
        "not assessed: the load table lacks its row, or has an empty cell, in a load case",
        "Fill in the table. Write 0 where there is no load.",
    )
    factors = {key: trail.get(key, np.full(assessed, np.nan)) for key in ("k_a", "k_b", "k_n")}
    return SpotStress(
        approach=approach,
        cases=cases,
        spots=spots,
        ids=ids[order],
        names=names,
        name=settings.name,
        status=np.where(settings.ignored, Status.IGNORED, Status.ASSESSED).astype(np.int8),
        selections=selections,
        joints=joints,
        stress=stress,
        lacking=lacking,
        review=EndReview(job, approach, joints, selections, found.nominal, found.signed),
        findings=[*missing, *given.findings, *found.findings],
        warnings=warnings,
        margins=[flat_bar_margin(found.nominal.rows, found.nominal.connections)] if found.nominal else [],
        method=np.where(spots.kind == Kind.STIFFENER_END, Method.BEAM_THEORY, Method.NOMINAL),
        columns=every.labels()
        | {key: np.pad(values, rest, constant_values=np.nan) for key, values in factors.items()},
        trail=trail | {"case_names": case_names, "recipes": recipes},
    )


def _spots(table: ConnectionTable) -> HotSpots:
    count = len(table.names)
    nothing, nowhere, unknown = (
        np.full(count, -1, np.int32),
        np.full((count, 3), np.nan),
        np.full(count, np.nan),
    )
    return HotSpots(
        kind=np.array([Kind.from_label(kind) for kind in table.kinds], np.int8),
        joint=np.zeros(count, np.int8),
        node=nothing,
        toward=nothing,
        element=nothing,
        line=nothing,
        position=table.position,
        direction=nowhere,
        normal=nowhere,
        thickness=unknown,
        attached_thickness=unknown,
        backing_thickness=np.zeros(count),
        angle=unknown,
        simple=np.zeros(count, bool),
    )


def _refuse_out_of_place(keys: PlaceKeys, kind: Integers, position: Floats) -> None:
    for each in np.unique(kind).tolist():
        refuse_kind(keys, Kind(each), kind == each)
    for entry, chosen in zip(entries(keys.job), keys.selections, strict=True):
        if chosen.any() and entry.detail.kind is not None:
            raise entry.error("kind cannot change a row of a connection table", "Give it in the table.")
    remedy = f'Give x, y and z in the length unit of units = "{keys.job.model.units}", or correct that.'
    _, y, z = position.T
    keys.refuse(
        (np.abs(y) > _WIDEST) | (np.abs(z) > _HIGHEST), "y is {y:g} m and z {z:g} m", remedy, y=y, z=z
    )
    if 0 < np.abs(np.nan_to_num(position)).max(initial=0) < 0.6:
        keys.refuse(np.ones(len(keys), bool), "it lies within 0.6 m of the origin", remedy)


def _value(key: str, cell: Any) -> Any:
    """A cell as the job's key would hold it; None if it is empty."""
    if not is_numeric(key):
        return cell or None
    if np.isnan(cell):
        return None
    return bool(cell) if SpotKeys.model_fields[key].annotation == bool | None else float(cell)


def _prepared(job: Job, cases: Sequence[LoadCase], keys: PlaceKeys) -> Approach:
    """The rule checks a job's settings, so each distinct cell stands before it as one more [[detail]]."""
    extra: list[Detail] = []
    rows: dict[str, int] = {}
    for key in SpotKeys.model_fields.keys() & keys.cells.keys():
        firsts = {_value(key, cell): row for row, cell in reversed(list(enumerate(keys.cells[key])))}
        filled = [(value, row) for value, row in firsts.items() if value is not None]
        for value, row in filled[:1] if is_numeric(key) else filled:
            name = f"cell {len(extra)}"
            extra.append(Detail.model_validate({"name": name, "ids": [name], key: value}))
            rows[f'[[detail]] "{name}"'] = int(keys.rows[row])
    try:
        return prepare(job.model_copy(update={"detail": (*job.detail, *extra)}), cases)
    except InputError as error:
        if error.place in rows:
            raise keys.error(rows[error.place], error.problem, error.remedy) from None
        raise


def _profiles(
    keys: PlaceKeys, overlays: Sequence[SpotKeys], overlay: Integers
) -> tuple[tuple[SpotKeys, ...], Integers]:
    """The distinct rule settings, and each place's. `overlays` hold what the [[detail]] entries give."""
    own = sorted(SpotKeys.model_fields.keys() & keys.cells.keys())
    rows = zip(
        overlay.tolist(), *([_value(key, cell) for cell in keys.cells[key]] for key in own), strict=True
    )
    distinct: dict[tuple[Any, ...], int] = {}
    index = np.array([distinct.setdefault(row, len(distinct)) for row in rows], np.int32)
    profiles = []
    for number, *cells in distinct:
        layers = [
            *zip(own, cells, strict=True),
            *((k, getattr(overlays[number], k)) for k in SpotKeys.model_fields),
        ]
        profiles.append(keys.job.defaults.model_copy(update={k: v for k, v in layers if v is not None}))
    return tuple(profiles) or (keys.job.defaults,), index


def _recipes(approach: Approach, names: Numbers) -> Numbers:
    """Each member of each pair in words."""
    states = [state for pair in approach.pairs for state in (pair.first, pair.second)]
    terms = [[(f"{k:g} × " if k != 1 else "") + names[case] for case, k in state if k] for state in states]
    return np.array([" + ".join(each).replace("+ -", "− ") or "no load" for each in terms])
