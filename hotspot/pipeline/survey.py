"""The welds and hot spots of a model, from its mesh and the job's declarations. No stress is read."""

from dataclasses import dataclass, replace

import numpy as np

from hotspot.geometry.beams import beams_along
from hotspot.geometry.declared import added_places, can_become, change_kind, missing_webs
from hotspot.geometry.fans import Fans, find_fans
from hotspot.geometry.faults import beside_collapsed
from hotspot.geometry.finder import ACUTE, find_places
from hotspot.geometry.ids import hot_spot_ids, node_name
from hotspot.geometry.lines import Lines, find_lines
from hotspot.geometry.places import Places, largest_size, size_at, too_coarse
from hotspot.geometry.spots import HotSpots, Welds
from hotspot.geometry.surface import Surface, build_surface
from hotspot.job.details import FOLD_ANGLE
from hotspot.job.schema import Job
from hotspot.kinds import EDGE_KINDS, SHIFTED_KINDS, Joint, Kind, Status
from hotspot.pipeline.selection import Entry, entries, node_rows, select
from hotspot.records import stack, take
from hotspot.units import Units
from readers.arrays import Flags, Floats, Integers, Numbers
from readers.model import Model


@dataclass(frozen=True)
class Tags:
    ids: Numbers
    found_as: Integers  # Kind, before the job changed it
    added_by: Integers  # the [[detail]] entry, or -1
    unwelded: Flags  # on a fold that the job declares a bend


@dataclass(frozen=True)
class Survey:
    surface: Surface
    lines: Lines
    welds: Welds
    places: Places
    tags: Tags
    size: Floats  # mm, of the elements at each hot spot
    status: Integers  # ASSESSED where the mesh at the node allows a read-out
    selections: tuple[Flags, ...]  # for each [[detail]] entry

    @property
    def spots(self) -> HotSpots:
        return self.places.spots()


def survey(model: Model, units: Units, job: Job | None = None, cruciform_clause: bool = True) -> Survey:
    """A rule without a clause on web-stiffened cruciform joints reads them as weld lines."""
    surface = build_surface(model, units.millimetres, job.assessment.fold_angle if job else FOLD_ANGLE)
    lines = find_lines(surface)
    welds = lines.welds()
    fans = find_fans(surface, welds.ends.ravel())
    places = find_places(surface, lines, fans)
    covered = places.kind == Kind.FREE_EDGE  # an edge under a face plate, modelled as a beam, is not free
    covered[covered] = beams_along(surface, places.half[covered]).stiffened
    places = take(places, ~covered) if covered.any() else places
    tags = _tags(hot_spot_ids(model, places), places)
    for entry in entries(job):
        places, tags = _declare(entry, surface, lines, fans, places, tags, cruciform_clause)
    selections = [
        tags.added_by == e.index if e.detail.direction else select(e, model, places, tags.ids, tags.found_as)
        for e in entries(job)
    ]
    if not cruciform_clause:
        # A web's weld lines have their own hot spots at that node, unless its corner is acute.
        kept = (places.kind != Kind.CRUCIFORM_WEB) | (places.angle < ACUTE) | (tags.added_by >= 0)
        places, tags, selections = take(places, kept), take(tags, kept), [each[kept] for each in selections]
        places.kind[np.isin(places.kind, SHIFTED_KINDS)] = Kind.WELD_LINE
        places.odd_angle[:] = False
    bends = (welds.joint == Joint.FOLD) & np.isin(welds.ends, places.node[tags.unwelded]).all(axis=1)

    size = size_at(surface, places)
    collapsed = beside_collapsed(surface, places)
    cases = [tags.unwelded, too_coarse(size, largest_size(places)), np.isnan(places.thickness) | collapsed]
    status = np.select(cases, [Status.IGNORED, Status.COARSE, Status.NO_STRESS], Status.ASSESSED)
    return Survey(
        surface, lines, take(welds, ~bends), places, tags, size, status.astype(np.int8), tuple(selections)
    )


def _tags(ids: Numbers, places: Places, added_by: int = -1) -> Tags:
    return Tags(
        ids, places.kind.copy(), np.full(len(places), added_by, np.int32), np.zeros(len(places), bool)
    )


def _declare(
    entry: Entry,
    surface: Surface,
    lines: Lines,
    fans: Fans,
    places: Places,
    tags: Tags,
    cruciform_clause: bool,
) -> tuple[Places, Tags]:
    detail, model = entry.detail, surface.model
    kind = None if detail.kind is None else Kind.from_label(detail.kind)
    if detail.direction is not None:
        added = _added(entry, surface, lines, Kind.WELD_LINE if kind is None else kind)
        ids = hot_spot_ids(model, added, f"D{entry.index + 1}-".encode())
        return stack([places, added]), stack([tags, _tags(ids, added, entry.index)])
    if kind is None and detail.weld is None:
        return places, tags
    chosen = select(entry, model, places, tags.ids, tags.found_as)
    changes = [] if kind is None else [(kind, can_become(surface, places, chosen, kind))]
    if changes and not changes[0][1].any():
        raise entry.error(
            f"nothing that it selects can be read as {detail.kind}",
            "A cruciform joint or bent knuckle needs a web at the node, and an edge kind a free edge. "
            "To place a hot spot yourself, give nodes, direction and face.",
        )
    if detail.weld is not None:
        folds = chosen & (places.joint == Joint.FOLD)
        if not folds.any():
            raise entry.error(
                "it selects no fold", "Only a fold of two plates can be a bend. Use ignore otherwise."
            )
        unwelded = np.where(folds & (places.kind == Kind.WELD_LINE), not detail.weld, tags.unwelded)
        if not detail.weld:  # a knuckle is then a bent one, and a plate edge just goes on
            knuckles = folds & ((places.kind == Kind.CRUCIFORM_FLANGE) | places.odd_angle)
            edges = folds & (places.kind == Kind.PLATE_EDGE_TOE)
            changes = [(Kind.BENT_KNUCKLE, knuckles), (Kind.FREE_EDGE, edges), *changes]
            unwelded &= ~knuckles
        tags = replace(tags, unwelded=unwelded)
    declared = np.zeros(len(places), bool)
    for new_kind, changed in changes:
        if cruciform_clause or new_kind not in (Kind.CRUCIFORM_FLANGE, Kind.BENT_KNUCKLE):
            places, declared = change_kind(surface, places, changed, new_kind), declared | changed
    webs = missing_webs(surface, lines, fans, places, declared)
    return stack([places, webs]), stack([tags, _tags(hot_spot_ids(model, webs), webs)])


def _added(entry: Entry, surface: Surface, lines: Lines, kind: Kind) -> Places:
    nodes, detail = node_rows(entry, surface.model), entry.detail
    added = added_places(surface, lines, nodes, np.array(detail.direction), np.array(detail.face), kind)
    if len(missed := np.setdiff1d(nodes, added.node)):
        what = "free edge" if kind in EDGE_KINDS else "plate"
        raise entry.error(
            f"no {what} with that face runs that way from node {node_name(surface.model, missed[0])}",
            "Give a corner node, a direction that lies in the plate, and the face's outward normal.",
        )
    return added
