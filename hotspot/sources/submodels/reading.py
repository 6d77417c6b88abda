"""The hot spots of one sub-model: tied to those of the coarse model, and read out by the shell source."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Status
from hotspot.core.records import take
from hotspot.core.units import parse_units
from hotspot.core.workers import LOCAL
from hotspot.details.mesh_limits import ideal_size
from hotspot.fatigue.contract import Approach
from hotspot.job.details import Detail
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags
from hotspot.readers.run import Run
from hotspot.sources.contract import Margin, RunContext, SpotStress, ignore
from hotspot.sources.shells.find_hot_spots import find_hot_spots
from hotspot.sources.shells.stress import shell_stress
from hotspot.sources.submodels.choice import Choice, name_of
from hotspot.sources.submodels.pieces import Piece
from hotspot.sources.submodels.ties import Ties
from hotspot.submodel.contract import Place

_LARGE_REMAINDER = 0.02
_LARGE_DIFFERENCE = 0.05
_FAR = 1e9  # beyond any model, in any unit of length
_NOT_SETTINGS = {"near", "radius", "box", "nodes", "properties", "sets", "ids", "kinds"}
_NOT_SETTINGS |= {"kind", "weld", "direction", "face", "refine", "screening"}


@dataclass(frozen=True)
class Reading:
    stress: SpotStress
    answers: dict[int, bytes]  # the id of the hot spot that stands for each coarse one


def _tied(
    job: Job, approach: Approach, choice: Choice, place: Place, piece: Piece
) -> tuple[Ties, Flags, tuple[Detail, ...]]:
    """The fine hot spots; which of them this sub-model answers for; and the entries that declared them."""

    def tied(details: tuple[Detail, ...]) -> Ties:
        own = job.model_copy(update={"detail": details})
        return Ties(choice, place, piece, find_hot_spots(piece.model, units, own, clause))

    units, clause = parse_units(job.model.units), approach.reading.cruciform != "none"
    tie = tied(())
    declarations: tuple[Detail, ...] = ()
    if any(map(_declares, job.detail)):
        declarations = tuple(tie.declaration(index, detail) for index, detail in enumerate(job.detail))
        tie = tied(declarations)
    own = choice.served_by(place, tie.node, ideal_size(tie.fine.sites)) & (tie.fine.status != Status.COARSE)
    own &= tie.needed()
    return tie, own, declarations


def _declares(detail: Detail) -> bool:
    return bool(detail.kind or detail.weld is not None or detail.direction)


def restated_details(
    job: Job, approach: Approach, choice: Choice, place: Place, piece: Piece
) -> list[Detail]:
    """Entries with which a job on the whole sub-model assesses just what `read_piece` does."""
    tie, own, declarations = _tied(job, approach, choice, place, piece)
    kept = [index for index, each in enumerate(declarations) if _declares(each)]
    added = {f"D{old + 1}": f"D{new + 1}" for new, old in enumerate(kept)}  # an id holds its entry's number

    def renamed(ids: Iterable[str]) -> list[str]:
        return ["-".join(added.get(part, part) for part in each.split("-")) for each in ids]

    def selecting(chosen: Flags) -> dict[str, list[str]]:
        return {"ids": renamed(each.decode() for each in tie.fine.tags.ids[chosen])}

    entries = [declarations[index].model_dump(exclude_unset=True, exclude_none=True) for index in kept]
    entries = [each | ({"ids": renamed(each["ids"])} if "ids" in each else {}) for each in entries]
    entries.append({"box": ((-_FAR,) * 3, (_FAR,) * 3), "ignore": True})
    entries += [selecting(own) | {"ignore": False}] if own.any() else []
    for index, detail in enumerate(job.detail):
        keys = detail.model_dump(by_alias=True, exclude_unset=True, exclude=_NOT_SETTINGS)
        chosen = tie.selection(index, detail) & own
        if keys and chosen.any():
            entries.append(selecting(chosen) | keys)
    return [Detail.model_validate(each) for each in entries]


def read_piece(
    context: RunContext, run: Run, approach: Approach, choice: Choice, place: Place, piece: Piece
) -> Reading:
    job, units = context.job, parse_units(context.job.model.units)
    tie, own, _ = _tied(job, approach, choice, place, piece)
    sites, ids = tie.fine.sites, tie.ids()
    found = replace(
        tie.fine,
        sites=take(sites, own),
        tags=take(replace(tie.fine.tags, ids=ids), own),
        size=tie.fine.size[own],
        status=tie.fine.status[own],
        selections=tuple(tie.selection(index, detail)[own] for index, detail in enumerate(job.detail)),
    )
    quiet = replace(context, progress=ignore, workers=LOCAL)
    stress = shell_stress(quiet, piece.as_run(run.cases), approach, found)

    checks, count = piece.checks, len(stress.ids)
    order = [piece.cases.index(case) for case in approach.cases]
    stress = replace(
        stress,
        cases=run.cases,
        warnings=(),  # they would be about the edges of the piece, or repeat those of the coarse model
        findings=[*stress.findings, *_findings(piece, count)],
        margins=[*stress.margins, _margin(checks.remainder, len(stress.lacking))],
        origin=None,
        columns={
            "sub_model": np.full(count, name_of(place, run.model, units.millimetres)),
            "self_check": np.full(count, checks.difference.max()),
            "remainder": np.full(count, checks.remainder),
        },
        trail={
            "coarse_shells": piece.coarse_shells,
            "coarse_nodes": piece.coarse_nodes,
            "counts": np.array(piece.counts),
            "element_size": np.array([place.element_size * units.millimetres]),
            "difference": checks.difference[order],
            "enlargements": np.stack(
                [checks.reach * units.millimetres, checks.shells, checks.change], axis=1
            ),
        },
    )
    answers = {
        int(row): bytes(ids[heir])
        for row, heir in zip(tie.rows, tie.heir, strict=True)
        if heir >= 0 and own[heir]
    }
    return Reading(stress, answers)


def _margin(remainder: float, count: int) -> Margin:
    return Margin(
        "remainder",
        "a sub-model's stress without its remainder",
        "To remove the remainder, refine the place inside the whole model.",
        np.arange(count),
        np.full(count, remainder),
    )


def _findings(piece: Piece, count: int) -> list[Finding]:
    every, checks = np.ones(count, bool), piece.checks
    return [
        *(each for note in checks.notes for each in findings_where(every, note.code, note.text, note.remedy)),
        *findings_where(
            every & (checks.difference.max() > _LARGE_DIFFERENCE),
            "self-check",
            "the cut-out, solved unrefined, differs from your own stresses by {value:.0%}",
            "Elements of another kind can cause that. Check the loads and sections here all the same.",
            value=checks.difference.max(),
            limit=_LARGE_DIFFERENCE,
        ),
        *findings_where(
            every & (checks.remainder > _LARGE_REMAINDER),
            "not-settled",
            "the sub-model could not be enlarged until its stress settled; it may be {value:.1%} higher",
            "Allow that margin, or refine the place inside the whole model.",
            "IRS 4.4.1.1; BV NI 611 Sec 5 [2.3.1]",
            value=checks.remainder,
            limit=_LARGE_REMAINDER,
        ),
    ]
