"""What every output shows of a run: the ranking, the verdict and the columns of the tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hotspot.findings import Finding
from hotspot.kinds import SHIFTED_KINDS, Kind, Method, Named, Status
from hotspot.results import Results
from hotspot.units import parse_units
from readers.arrays import Flags, Integers, Numbers

SIDES = ("L", "R", "mean")
REASONS = {  # for a place that no finding explains
    Status.COARSE: "not assessed: the mesh is too coarse. Refine it to t × t.",
    Status.NO_STRESS: "not assessed: stress or thickness is missing. Check the model and the output request.",
    Status.IGNORED: "ignored by a [[detail]] of the job.",
}


def statuses(results: Results) -> Integers:
    """`Results.status`, except that a hot spot without a damage never counts as assessed."""
    has_damage = np.zeros(len(results.status), bool)
    has_damage[: len(results.fatigue.damage)] = ~np.isnan(results.fatigue.damage)
    return np.where((results.status == Status.ASSESSED) & ~has_damage, Status.NO_STRESS, results.status)


def ranking(results: Results, all: bool = False) -> Integers:
    """Hot spot rows, worst first and unassessed last: the listed details, or with `all` every point."""
    status = statuses(results)
    rows = np.arange(len(status)) if all else np.flatnonzero(results.listed)
    assessed, others = rows[status[rows] == Status.ASSESSED], rows[status[rows] != Status.ASSESSED]
    fatigue = results.fatigue
    worst = np.lexsort((fatigue.life[assessed], -fatigue.damage[assessed], fatigue.passed[assessed]))
    urgent = np.lexsort((status[others], status[others] != Status.NO_STRESS, ~results.requested[others]))
    return np.concatenate([assessed[worst], others[urgent]])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@dataclass(frozen=True)
class Verdict:
    """Points are all the hot spots. Details are those among them that are listed in the table."""

    details: int  # assessed
    failing_details: int
    points: int  # assessed
    failing_points: int
    coarse: int  # points too coarse to assess
    no_stress: int  # points that lack stress or thickness
    requested: int  # points that a [[detail]] asked for, and that could not be assessed
    ignored: int  # points
    superseded: int  # weld line points that would fail, beside a joint whose shifted read-out governs
    shortest_life: float  # years; NaN if nothing was assessed
    design_life: float

    @property
    def complete(self) -> bool:
        """Something was assessed, and nothing is missing but coarse places that nobody asked for."""
        return self.points > 0 and not self.no_stress and not self.requested

    @property
    def passed(self) -> bool:
        """What `--check` tests."""
        return self.complete and not self.failing_points

    @property
    def word(self) -> str:
        if self.failing_points:
            return "FAIL" if self.complete else "FAIL, and incomplete"
        return "PASS" if self.complete else "INCOMPLETE"

    def __str__(self) -> str:
        details = counted(self.details, "detail")
        if not self.points:
            outcome = "nothing was assessed"
            if not self.coarse + self.no_stress + self.ignored:
                outcome += ", as no weld or free edge was found"
        elif self.failing_points:
            outcome = f"{self.failing_details:,} of {details} fail ({self.failing_points:,} of "
            outcome += (
                f"{counted(self.points, 'point')}{'' if self.failing_details else '; --all lists them'})"
            )
        else:
            verb = "passes" if self.details == 1 else "pass"
            outcome = f"{self.details:,} of {details} {verb} ({counted(self.points, 'point')})"
        if self.points:
            outcome += f"; shortest life {years(self.shortest_life)} years, design life {self.design_life:g}"
        gaps = [f"{counted(self.coarse, 'point')} too coarse"]
        gaps += [f"{self.no_stress:,} without stress"] * bool(self.no_stress)
        gaps += [f"{self.ignored:,} ignored by the job"] * bool(self.ignored)
        asked = f"; the job asks for {self.requested:,} of these" if self.requested else ""
        line = f"{self.word}: {outcome}. Not assessed: {', '.join(gaps)}{asked}."
        if self.superseded:
            line += (
                f" Beside cruciform joints, {counted(self.superseded, 'point')} would fail by the ordinary"
            )
            line += " read-out, but the shifted one governs."
        return line


def years(life: float) -> str:
    """A life for reading. Rounded down, so that a life just short of the design life does not show as it."""
    if life >= 1000:
        return "over 1000"
    return f"{life:.2g}" if life < 1 else f"{np.floor(life * 10) / 10:.1f}"


def overruled(results: Results) -> Flags:
    """Weld line points beside a joint whose shifted read-out governs. The verdict leaves them out."""
    kind = results.spots.kind
    owned = (kind == Kind.WELD_LINE) & ~results.listed & (results.owner >= 0)
    return owned & np.isin(kind[results.owner], SHIFTED_KINDS)


def verdict(results: Results) -> Verdict:
    """Whether the places assessed pass, and how many could not be assessed. `str` gives its one line."""
    status = statuses(results)
    assessed = np.flatnonzero(status == Status.ASSESSED)
    beside = overruled(results)[assessed]
    governing, fails = assessed[~beside], ~results.fatigue.passed[assessed]
    failing = assessed[fails & ~beside]
    counts = np.bincount(status, minlength=len(Status)).tolist()
    return Verdict(
        details=int(results.listed[assessed].sum()),
        failing_details=int(results.listed[failing].sum()),
        points=len(assessed),
        failing_points=len(failing),
        coarse=counts[Status.COARSE],
        no_stress=counts[Status.NO_STRESS],
        requested=int((results.requested & np.isin(status, (Status.COARSE, Status.NO_STRESS))).sum()),
        ignored=counts[Status.IGNORED],
        superseded=int((fails & beside).sum()),
        shortest_life=float(results.fatigue.life[governing].min()) if len(governing) else float("nan"),
        design_life=float(results.fatigue.design_life),
    )


def _words(words: Sequence[str], index: Integers) -> Numbers:
    """Index -1 gives an empty string."""
    return np.array([*words, ""], object)[index]


def _labels(names: type[Named], index: Integers) -> Numbers:
    return _words([member.label for member in names], index)


def _ids(results: Results, rows: Integers) -> Numbers:
    return np.array([each.decode() for each in results.ids[rows].tolist()], object)


def _messages(finding: Finding, positions: Integers) -> Numbers:
    """A regular mesh gives thousands of hot spots the same values: each message is formatted once."""
    group = np.zeros(len(positions), np.int64)
    first = group[:1]
    for column in finding.values.values():
        _, code = np.unique(np.asarray(column)[positions], return_inverse=True)
        _, first, group = np.unique(group * len(positions) + code, return_index=True, return_inverse=True)
    values = {name: np.asarray(column)[positions[first]].tolist() for name, column in finding.values.items()}
    return _words(list(map(replace(finding, values=values).message, range(len(first)))), group)


def warnings_of(results: Results, rows: Integers) -> Numbers:
    """All the warnings of each of these distinct rows, as one string."""
    place = np.full(len(results.spots), -1)
    place[rows] = np.arange(len(rows))
    texts = np.full(len(rows), "", object)
    for finding in results.findings:
        positions = np.flatnonzero(place[finding.spots] >= 0)
        at = place[finding.spots[positions]]
        texts[at] = np.where(texts[at] == "", "", texts[at] + " | ") + _messages(finding, positions)
    status = statuses(results)[rows]
    for state, reason in REASONS.items():
        texts[(status == state) & (texts == "")] = reason
    return texts


def _place_columns(results: Results, rows: Integers) -> dict[str, Numbers]:
    spots, model = results.spots, results.model
    node = spots.node[rows]
    decimals = 4 + int(np.ceil(np.log10(parse_units(results.job.model.units).millimetres)))
    return {
        "id": _ids(results, rows),
        "name": _words(results.names, results.name[rows]),
        "kind": _labels(Kind, spots.kind[rows]),
        "node": np.where(node >= 0, model.node_ids[node], -1) if model else np.full(len(rows), -1),
        **dict(zip("xyz", spots.position[rows].astype(float).round(decimals).T, strict=True)),
    }


def _parts(results: Results, rows: Integers) -> Numbers:
    parts = results.model.parts if results.model else None
    return (
        _words(parts.names, parts.of_node[results.spots.node[rows]])
        if parts
        else np.full(len(rows), "", object)
    )


def table(results: Results, all: bool = False) -> dict[str, Numbers]:
    """The columns of hotspots.csv, in the order of `ranking`.

    Where a value is absent, text is "", a real number NaN, `node` -1, `sector` 0 and `passed` False.
    """
    return columns(results, ranking(results, all))


def columns(results: Results, rows: Integers) -> dict[str, Numbers]:
    """As `table`, for any distinct hot spot rows."""
    spots, fatigue, status = results.spots, results.fatigue, statuses(results)[rows]
    assessed = status == Status.ASSESSED

    def padded(values: Numbers, absent: float = np.nan) -> Numbers:
        column = np.full(len(rows), absent)
        column[assessed] = values[rows[assessed]]
        return column

    methods = results.readout.method if results.readout else np.full(len(spots), Method.TABLE)
    owner = np.where(results.owner[rows] == rows, -1, results.owner[rows])
    return {
        **_place_columns(results, rows),
        **dict(zip(("dx", "dy", "dz"), spots.direction[rows].astype(float).round(6).T, strict=True)),
        **dict(zip(("nx", "ny", "nz"), spots.normal[rows].astype(float).round(6).T, strict=True)),
        "thickness": spots.thickness[rows],
        "method": _labels(Method, padded(methods, -1)),
        "condition": _words([each.name for each in results.job.condition], padded(fatigue.condition, -1)),
        "pair": _words([each.name for each in fatigue.pairs], padded(fatigue.pair, -1)),
        "side": _words(SIDES, padded(fatigue.side, -1)),
        "sector": padded(fatigue.sector, 0),
        "range": padded(fatigue.range),
        "mean": padded(fatigue.mean),
        "damage": padded(fatigue.damage),
        "life": padded(fatigue.life),
        "passed": padded(fatigue.passed, False),
        "stress_reduction": padded(fatigue.stress_reduction),
        "life_if_ground": padded(fatigue.life_if_ground),
        "status": _labels(Status, status),
        "owner": np.where(owner >= 0, _ids(results, owner), ""),
        "part": _parts(results, rows),
        "warnings": warnings_of(results, rows),
    }


def screening_table(results: Results) -> dict[str, Numbers]:
    """The columns of screening.csv. None is named like a hot spot result, so none can be taken for one."""
    screening, model, pairs = results.screening, results.model, results.fatigue.pairs
    if screening is None or model is None:
        return {}
    rows = screening.spot
    return {
        **_place_columns(results, rows),
        "part": _parts(results, rows),
        "element": model.shells.ids[screening.element],
        "thickness": results.spots.thickness[rows],
        "element_size": results.element_size[rows],
        "condition": _words([results.job.condition[each.condition].name for each in pairs], screening.pair),
        "pair": _words([each.name for each in pairs], screening.pair),
        "membrane_range": screening.range,
        "magnification": screening.magnification,
        "screening_damage": screening.damage,
        "screening_life": screening.life,
        "note": np.full(len(rows), "screening only: not a hot spot result", object),
    }
