"""Which hot spots a [[detail]] entry selects."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.details import traits
from hotspot.details.ids import SUB_MODEL
from hotspot.job.details import Detail
from hotspot.job.longitudinals import EndKeys
from hotspot.job.schema import Job
from hotspot.mesh.spots import HotSpots
from hotspot.readers.arrays import Flags, Integers, Numbers
from hotspot.readers.errors import InputError
from hotspot.readers.model import Model

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
JOINTS_OF_SHELLS = ("tubular", "fillet-root")  # kinds that a [[detail]] declares in a model
_NUMBERED = re.compile(rb"\w+-[\d.]+-\d+" + SUB_MODEL)
_SELECTORS = {"name", "near", "radius", "box", "nodes", "properties", "sets", "ids"}


@dataclass(frozen=True)
class Entry:
    """One [[detail]] of a job."""

    job: Job
    index: int

    @property
    def detail(self) -> Detail:
        return self.job.detail[self.index]

    @property
    def title(self) -> str:
        return f"[[detail]] {self.index + 1}" + (f' ("{self.detail.name}")' if self.detail.name else "")

    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, self.job.path, self.title, remedy)

    @property
    def shared(self) -> bool:
        """What it selects may come from another source than the shells of the model."""
        kinds = [Kind.from_label(each) for each in self.detail.kinds or ()]
        tables = any(name.lower().endswith(_TABLES) for name in self.job.model.files)
        others = asks_for_ends(self.job) or any(each.kind in JOINTS_OF_SHELLS for each in self.job.detail)
        return tables or others or any(traits(kind).shell is None for kind in kinds)

    @property
    def for_ends_only(self) -> bool:
        """It describes longitudinals, and says nothing that a hot spot in a shell could use."""
        detail = self.detail
        given = {key for key in detail.model_fields_set if getattr(detail, key) is not None}
        own = given & EndKeys.model_fields.keys()
        return bool(own) and detail.unit_loads is None and given - own <= _SELECTORS


def asks_for_ends(job: Job) -> bool:
    """Whether the job wants the ends of a model's longitudinals assessed."""
    return any(keys.connection is not None or keys.k_a is not None for keys in (job.defaults, *job.detail))


def asks_for_sub_models(job: Job) -> bool:
    return bool(job.refine and job.refine.worst) or any(detail.refine for detail in job.detail)


def entries(job: Job | None) -> list[Entry]:
    return [Entry(job, index) for index in range(len(job.detail))] if job else []


def select(
    entry: Entry,
    model: Model | None,
    spots: HotSpots,
    ids: Numbers,
    found_as: Integers,
    properties: Integers | None = None,
) -> Flags:
    """`found_as` is each hot spot's kind before the job changed it; `properties` is by default its shell's.

    Selecting nothing is an error, unless the entry is shared. `check_selections` then has the last word.
    """
    detail, chosen, alone = entry.detail, np.ones(len(spots), bool), not entry.shared
    if detail.ids is not None:
        if alone:
            _require_ids(entry, ids)
        chosen &= np.isin(ids, _wanted_ids(entry))
    if detail.kinds is not None:
        kinds = [Kind.from_label(each) for each in detail.kinds]
        chosen &= np.isin(spots.kind, kinds) | np.isin(found_as, kinds)
    if model is not None:
        chosen &= _placed(detail, spots) & _in_mesh(entry, model, spots, properties)
    elif len(spots) and np.isfinite(spots.position).all():
        chosen &= _placed(detail, spots) & all(
            s is None for s in (detail.nodes, detail.properties, detail.sets)
        )
    elif any(s is not None for s in (detail.near, detail.box, detail.nodes, detail.properties, detail.sets)):
        if all(name.lower().endswith(_TABLES) for name in entry.job.model.files):
            raise entry.error(
                "a stress table has no mesh to select in", "Select by ids (the table's names) or kinds."
            )
        chosen[:] = False
    if entry.for_ends_only and not alone:
        chosen &= np.isin(spots.kind, (Kind.STIFFENER_END, Kind.HATCH_CORNER, Kind.NOMINAL))
    if alone and not chosen.any():
        raise entry.error("it selects no hot spot", _hint(detail, spots))
    return chosen


def check_selections(job: Job, selected: Sequence[bool], spots: HotSpots, ids: Numbers) -> None:
    """Refuses an entry that found nothing in any source. `spots` and `ids` are those of the whole run."""
    for entry, found in zip(entries(job), selected, strict=True):
        if entry.shared and entry.detail.ids is not None:
            _require_ids(entry, np.concatenate([ids, _joint_names(spots, ids)]))
        if entry.shared and not found:
            raise entry.error("it selects no hot spot", _hint(entry.detail, spots))


def _joint_names(spots: HotSpots, ids: Numbers) -> Numbers:
    """A joint's name selects all its hot spots, such as "leg chord" and "leg brace"."""
    in_parts = [kind for kind in Kind if kind.label.startswith("tubular-") or kind == Kind.BOLT]
    return np.array([each.rpartition(b" ")[0] for each in ids[np.isin(spots.kind, in_parts)]], bytes)


def _wanted_ids(entry: Entry) -> Numbers:
    """The id of a sub-model's hot spot selects the coarse one that it stands for, and so itself."""
    ids = [each.encode() for each in entry.detail.ids or ()]
    if asks_for_sub_models(entry.job):
        ids = [each.removesuffix(SUB_MODEL) if _NUMBERED.fullmatch(each) else each for each in ids]
    return np.array(ids, bytes)


def _require_ids(entry: Entry, ids: Numbers) -> None:
    wanted = _wanted_ids(entry)
    if len(unknown := wanted[~np.isin(wanted, ids)]):
        raise entry.error(f'no hot spot has the id "{unknown[0].decode()}"', "Copy the id from hotspots.csv.")


def _placed(detail: Detail, spots: HotSpots) -> Flags:
    chosen = np.ones(len(spots), bool)
    if detail.near is not None and detail.radius is not None:
        chosen &= np.linalg.norm(spots.position - detail.near, axis=1) <= detail.radius * (1 + 1e-9)
    if detail.box is not None:
        low, high = np.sort(detail.box, axis=0)
        slack = 1e-6 * np.linalg.norm(high - low)  # a box may be flat, in a plate's own plane
        chosen &= ((spots.position >= low - slack) & (spots.position <= high + slack)).all(axis=1)
    return chosen


def _in_mesh(entry: Entry, model: Model, spots: HotSpots, properties: Integers | None) -> Flags:
    detail, chosen = entry.detail, np.ones(len(spots), bool)

    def at_nodes(rows: Integers) -> Flags:
        return np.isin(spots.node, rows) | ((spots.kind == Kind.FREE_EDGE) & np.isin(spots.toward, rows))

    if detail.nodes is not None:
        chosen &= at_nodes(node_rows(entry, model))
    if detail.properties is not None:
        wanted = np.unique(detail.properties)
        unknown = np.setdiff1d(wanted, model.shells.property_ids[np.isin(model.shells.property_ids, wanted)])
        if len(unknown) and not asks_for_ends(entry.job):  # with ends, their source knows the beams' too
            raise entry.error(f"no shell has the property {unknown[0]}", "Check the id in the deck.")
        own = model.shells.property_ids[spots.element] if properties is None else properties
        chosen &= np.isin(own, detail.properties)
    if detail.sets is not None:
        members = np.zeros(len(spots), bool)
        for name in detail.sets:
            shells, nodes = (
                [rows for key, rows in sets.items() if key.casefold() == name.strip().casefold()]
                for sets in (model.sets, model.node_sets)
            )
            if not shells and not nodes:
                known = [*model.sets, *model.node_sets]
                close = ", ".join(get_close_matches(name, known, 5, 0.4) or known[:10])
                raise entry.error(
                    f'the model has no set "{name}"', f"It has: {close}." if known else "It has none."
                )
            members |= (
                np.isin(spots.element, np.concatenate(shells)) if shells else at_nodes(np.concatenate(nodes))
            )
        chosen &= members
    return chosen


def node_rows(entry: Entry, model: Model) -> Integers:
    rows, parts = [], model.parts
    for name in entry.detail.nodes or ():
        part, _, number = str(name).strip().rpartition(".")
        found = model.node_ids == int(number) if number.isdecimal() else np.zeros(len(model.node_ids), bool)
        if part:
            names = [each.casefold() for each in parts.names] if parts else []
            found &= (
                parts.of_node == names.index(part.casefold()) if parts and part.casefold() in names else False
            )
        if not found.any():
            raise entry.error(f"the model has no node {name}", "Check the id in the deck.")
        if parts and found.sum() > 1:
            example = f"{parts.names[parts.of_node[found.argmax()]]}.{number}"
            raise entry.error(
                f"several instances have a node {name}", f'Name the instance too, as "{example}".'
            )
        rows.append(found.argmax())
    return np.unique(np.array(rows, np.int64))


def _hint(detail: Detail, spots: HotSpots) -> str:
    if "stiffener-end" in (detail.kinds or ()) and not (spots.kind == Kind.STIFFENER_END).any():
        return "The ends of a model's longitudinals are listed only where connection or k_a is set."
    if detail.near is None or np.isnan(spots.position).all():
        return "Correct the entry or remove it. `hotspot view` on the solver's files shows the welds found."
    distance = np.nan_to_num(np.linalg.norm(spots.position - detail.near, axis=1), nan=np.inf)
    place = ", ".join(f"{each:.8g}" for each in spots.position[distance.argmin()])
    return (
        f"The nearest is at [{place}], {distance.min():.4g} away. "
        "Give near and radius in the model's own length unit."
    )
