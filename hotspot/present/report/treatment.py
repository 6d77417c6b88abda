"""Weld toes that the yard has to treat, and why grinding would not help another."""

import numpy as np

from hotspot.core.kinds import Kind, Status
from hotspot.core.section import Section
from hotspot.details import of_kind
from hotspot.job.fatigue import TREATMENTS
from hotspot.present.report.basis import length_unit
from hotspot.present.report.text import fixed, id_of, name_of, point
from hotspot.readers.arrays import Flags, Integers
from hotspot.results import Results
from hotspot.results.positions import ship_positions
from hotspot.results.verdict import counted, overruled, ranking, statuses, years
from hotspot.rules import rule_named

TITLE = "Toes to be treated"
_ROOTS = (Kind.BUTT_ROOT, Kind.FILLET_ROOT)
_TUBES = tuple(kind for kind in Kind if kind.label.startswith("tubular"))


def _is_toe(kinds: Integers) -> Flags:
    return of_kind(kinds, lambda kind: kind.welded) & ~np.isin(kinds, _ROOTS)


def _treatments(results: Results) -> Integers:
    """(n,) index into TREATMENTS of what the job asks for; 0 where there is no toe."""
    asked = np.zeros(len(results.spots), np.int8)
    for own, start in results.homes:
        if own.treatment is not None:
            asked[start : start + len(own.treatment)] = own.treatment
    asked[~_is_toe(results.spots.kind)] = 0
    return asked


def _refused(results: Results) -> Flags:
    flags = np.zeros(len(results.spots), bool)
    for finding in results.findings:
        if finding.code in ("no-credit", "treated-corrosive"):
            flags[finding.spots] = True
    return flags


def treated_toes(results: Results) -> Section:
    """A row for each detail and treatment, with the stretch of weld that its points cover."""
    asked, rows = _treatments(results), ranking(results, all=True)
    rows = rows[(asked[rows] > 0) & (statuses(results)[rows] == Status.ASSESSED)]
    if not len(rows):
        return Section(TITLE, (_why_none(results),))
    rows = rows[np.argsort(overruled(results)[rows], kind="stable")]  # these stand for no detail
    detail = np.where(results.listed[rows] | (results.owner[rows] < 0), rows, results.owner[rows])
    groups: dict[tuple[int, int], list[int]] = {}
    for row, owner in zip(rows.tolist(), detail.tolist(), strict=True):
        groups.setdefault((owner, int(asked[row])), []).append(row)
    refused, worst = _refused(results), [members[0] for members in groups.values()]
    in_ship = ship_positions(results.job, results.spots.position[worst])
    lines = []
    for members, words in zip(groups.values(), in_ship, strict=True):
        spot, credited = members[0], int((~refused[members]).sum())
        lines.append(
            (
                id_of(results, spot),
                name_of(results, spot),
                "; ".join(filter(None, (words, _extent(results, members)))) or "–",
                fixed(results.spots.thickness[spot]),
                TREATMENTS[asked[spot]],
                f"{credited:,} of {counted(len(members), 'point')}",
                years(results.fatigue.life[spot]),
            )
        )
    where = f"where; x, y, z [{length_unit(results)}]"
    header = ("worst point", "name", where, "t [mm]", "treatment", "credited at", "life [years]")
    notes = (
        "For the yard. Where a treatment is credited, the life holds only if the toe is treated so. "
        "Points that were not assessed are not listed.",
    )
    return Section(TITLE, notes, header, tuple(lines))


def _extent(results: Results, members: list[int]) -> str:
    points = results.spots.position[members]
    if not np.isfinite(points).all():
        return ""
    low, high = point(results, points.min(axis=0)), point(results, points.max(axis=0))
    return low if low == high else f"{low} to {high}"


def _why_none(results: Results) -> str:
    entries = (results.job.defaults, *results.job.detail)
    if all(each.treatment in (None, "as-welded") for each in entries):
        return "None: every toe is assessed as welded."
    if all(own.treatment is None for own, _ in results.homes):
        return "The job asks for treatment, but these results do not record where. Run the job again."
    return "None: the job asks for treatment, but at no toe that was assessed."


def why_not_ground(results: Results, spot: int) -> str:
    """Why a failing hot spot has no life if ground. Empty if it passes, or has one."""
    fatigue, kind = results.fatigue, results.spots.kind[spot : spot + 1]
    if fatigue.passed[spot] or not np.isnan(fatigue.life_if_ground[spot]):
        return ""
    if not _is_toe(kind)[0]:
        return "it is no weld toe"
    own, row = results.home(spot)
    to_date = own.fatigue.damage_to_date
    if to_date is not None and to_date[row] >= fatigue.limit_at(spot):
        return "its damage to date is over the limit already"
    if _treatments(results)[spot] and not _refused(results)[spot]:
        return "it is treated already"
    if kind[0] in _TUBES:
        return "among joints, only the toe of a welded steel tube earns credit (BV Sec 7 [1.1.3])"
    rule = rule_named(results.job.assessment.rule)
    if not rule.treatments:
        return "the rule gives no credit for grinding"
    unmet = [text for text, rows in own.unmet_terms.items() if row in rows]
    if unmet:
        return f"the rule gives no credit, because {', and '.join(unmet)} ({rule.treatment_clause})"
    # Earlier versions did not record which term it was.
    return f"it does not meet the rule's terms: {rule.treatment_terms} ({rule.treatment_clause})"
