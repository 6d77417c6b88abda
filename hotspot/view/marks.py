"""Which hot spots are marked and listed, in which order and colour."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hotspot.kinds import Kind, Status
from hotspot.summary import years
from hotspot.view import colours
from hotspot.view.colours import AMBER, GREY, VIOLET, Legend, banded, colour_of
from hotspot.view.state import Filter, Layer
from hotspot.view.subject import Subject
from readers.arrays import Flags, Integers, Numbers

SCREENED_FIRST = 50  # coarse places that get a full marker; the rest are dots


@dataclass(frozen=True)
class Marks:
    title: str  # of the list
    column: str  # the heading of its figures
    figure: Callable[[int], str]
    listed: Integers  # hot spot rows, first to last
    drawn: Integers  # in the same order: those listed, and other points
    large: Flags  # (n,) a full marker, and not a dot
    through: Flags  # (n,) it shows through plating
    failing: Flags  # (n,)
    colour: Numbers  # (n, 3)
    legend: Legend


def marks_of(subject: Subject, chosen: Filter) -> Marks:
    kept = np.ones(len(subject.spots), bool) if chosen.kind is None else subject.spots.kind == chosen.kind
    results = subject.results
    if chosen.layer == Layer.SCREENING:
        return _screening(subject, kept)
    if chosen.life is not None and results:
        fatigue, short = results.fatigue, np.zeros(len(kept), bool)
        below = (chosen.life > 1) & (fatigue.life < chosen.life * fatigue.design_life)
        short[: len(below)] = ~fatigue.passed | below
        kept &= short & (subject.status == Status.ASSESSED)
    if chosen.layer == Layer.MESH:
        return _mesh(subject, kept, chosen.finding)
    return _life(subject, kept, chosen.every_point) if results else _kinds(subject, kept, chosen)


def _among(order: Integers, flags: Flags) -> Integers:
    return order[flags[order]]


def _life(subject: Subject, kept: Flags, every_point: bool) -> Marks:
    assert subject.results
    results, assessed = subject.results, subject.status == Status.ASSESSED
    fatigue, rows = results.fatigue, np.flatnonzero(assessed)
    colour, failing = np.full((len(kept), 3), GREY, np.uint8), np.zeros(len(kept), bool)
    band = colours.life_band(fatigue.life[rows], fatigue.passed[rows], fatigue.design_life)
    colour[rows], failing[rows] = colours.LIFE[band], ~fatigue.passed[rows]
    colour[subject.superseded] = VIOLET
    drawn = kept & (assessed | results.listed)
    return Marks(
        "Points, worst first" if every_point else "Details, worst first",
        "years",
        lambda spot: years(fatigue.life[spot]).replace("over ", ">") if assessed[spot] else "–",
        _among(subject.order, drawn if every_point else kept & results.listed),
        _among(subject.order, drawn),
        results.listed,
        (failing & ~subject.superseded) | (results.listed & ~assessed),
        failing,
        colour,
        colours.life_legend(
            fatigue.design_life, bool((drawn & ~assessed).any()), bool(subject.superseded.any())
        ),
    )


def _size(subject: Subject) -> Callable[[int], str]:
    def figure(spot: int) -> str:
        ratio = subject.element_size[spot] / subject.spots.thickness[spot]
        return f"{ratio:.1f} t" if np.isfinite(ratio) else "–"

    return figure


def _kinds(subject: Subject, kept: Flags, chosen: Filter) -> Marks:
    kind, fine = subject.spots.kind, subject.status == Status.ASSESSED
    detail = ~np.isin(kind, (Kind.WELD_LINE, Kind.FREE_EDGE))
    first_of_line = np.zeros(len(kind), bool)
    rows = np.flatnonzero(fine & ~detail & kept)
    first_of_line[rows[np.unique(subject.spots.line[rows], return_index=True)[1]]] = True
    everything = chosen.every_point or chosen.kind is not None
    order = np.lexsort((~detail, ~fine))
    entries = tuple((colour_of(colours.KINDS[each]), Kind(each).label) for each in np.unique(kind))
    return Marks(
        "Found, fine mesh first",
        "mesh",
        _size(subject),
        _among(order, kept & (everything | detail | first_of_line)),
        _among(order, kept & (everything | detail | fine)),
        fine & (detail | first_of_line),
        fine & (detail | first_of_line),
        np.zeros(len(kind), bool),
        colours.KINDS[kind],
        Legend("Kind", entries, "marker"),
    )


def _mesh(subject: Subject, kept: Flags, code: str | None) -> Marks:
    found, assessed = np.zeros(len(kept), bool), subject.status == Status.ASSESSED
    for finding in subject.findings:
        found[finding.spots] |= code in (None, finding.code)
    rows = _among(subject.order, kept & found)
    entries = ((AMBER, "with a warning"), (GREY, "not assessed"))
    listed = subject.results.listed if subject.results else assessed
    rows = rows[np.argsort(~listed[rows], kind="stable")]
    return Marks(
        code or "Points with findings",
        "mesh",
        _size(subject),
        rows,
        rows if code or subject.results is None else _among(rows, assessed | listed),
        listed,
        assessed,
        np.zeros(len(kept), bool),
        np.where(assessed[:, None], AMBER, GREY).astype(np.uint8),
        Legend("Findings", entries, "marker"),
    )


def _screening(subject: Subject, kept: Flags) -> Marks:
    screening = subject.results.screening if subject.results else None
    rows, ranges = (screening.spot, screening.range) if screening else (np.zeros(0, int), np.zeros(0))
    colour, value = np.full((len(kept), 3), GREY, np.uint8), np.full(len(kept), np.nan)
    colour[rows], legend = banded("Screening only:\nmembrane range, MPa", ranges)
    value[rows] = ranges
    rows, first = _among(rows, kept), np.zeros(len(kept), bool)
    first[rows[:SCREENED_FIRST]] = True
    return Marks(
        "Too coarse: refine first",
        "MPa",
        lambda spot: f"{value[spot]:.0f}" if np.isfinite(value[spot]) else "–",
        rows,
        rows,
        first,
        first,
        np.zeros(len(kept), bool),
        colour,
        legend,
    )
