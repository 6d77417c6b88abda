"""The columns of the tables, as every output shows them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hotspot.core.findings import Concern, Finding
from hotspot.core.kinds import Kind, Method, Named, Status
from hotspot.core.units import parse_units
from hotspot.readers.arrays import Integers, Numbers
from hotspot.results import Results
from hotspot.results.positions import ship_positions
from hotspot.results.verdict import ranking, statuses

SIDES = ("L", "R", "mean")
REASONS = {  # for a place that no finding explains
    Status.COARSE: "not assessed: the mesh is too coarse. Refine it to t × t.",
    Status.NO_STRESS: "not assessed: stress or thickness is missing. Check the model and the output request.",
    Status.REFINED: "a sub-model answers for this point: see the ids that end in -S at this node.",
    Status.HIDDEN_WELD: "not assessed: the mesh hides a weld here. Let the plates share their nodes.",
    Status.IGNORED: "ignored by a [[detail]] of the job.",
}


def _words(words: Sequence[str], index: Integers) -> Numbers:
    """Index -1 gives an empty string."""
    return np.array([*words, ""], object)[index]


def _labels(names: type[Named], index: Integers) -> Numbers:
    return _words([member.label for member in names], index)


def _ids(results: Results, rows: Integers) -> Numbers:
    """Row -1 gives an empty string."""
    ids = np.full(len(rows), "", object)
    ids[rows >= 0] = [each.decode() for each in results.ids[rows[rows >= 0]].tolist()]
    return ids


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


def codes_of(results: Results, rows: Integers, concern: Concern) -> Numbers:
    """For each row, the codes of its findings of one class, parted by blanks."""
    texts = np.full(len(rows), "", object)
    findings = [each for each in results.findings if each.concern == concern]
    for code in dict.fromkeys(each.code for each in findings):
        at = np.isin(rows, np.concatenate([each.spots for each in findings if each.code == code]))
        texts[at] = np.where(texts[at] == "", code, texts[at] + f" {code}")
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
    parts, node = results.model.parts if results.model else None, results.spots.node[rows]
    if parts is None:
        return np.full(len(rows), "", object)
    return _words(parts.names, np.where(node >= 0, parts.of_node[node], -1))


def table(results: Results, all: bool = False) -> dict[str, Numbers]:
    """The columns of hotspots.csv by name, each an array with an entry for each row, worst first.

    Where a value is absent, text is "", a real number NaN, `node` -1, `sector` and `place` 0, and
    `passed` False.

    Args:
        results: What `run` or `open_results` returned.
        all: A row for every point, not only for the details.

    In the folder that `hotspot demo` makes:

    >>> import hotspot
    >>> table = hotspot.table(hotspot.open_results("."))
    >>> bool(table["life"][0] < 25), bool(table["passed"][0])
    (True, False)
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

    owner = np.where(results.owner[rows] == rows, -1, results.owner[rows])
    return {
        **_place_columns(results, rows),
        **dict(zip(("dx", "dy", "dz"), spots.direction[rows].astype(float).round(6).T, strict=True)),
        **dict(zip(("nx", "ny", "nz"), spots.normal[rows].astype(float).round(6).T, strict=True)),
        "thickness": spots.thickness[rows],
        "method": _labels(Method, padded(results.methods, -1)),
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
        "owner": _ids(results, owner),
        "part": _parts(results, rows),
        "warnings": warnings_of(results, rows),
        "place": results.place[rows],
        "doubts": codes_of(results, rows, Concern.DOUBT),
        "departures": codes_of(results, rows, Concern.DEPARTURE),
        "position": ship_positions(results.job, results.spots.position[rows]),
        **{key: column[rows] for key, column in results.columns.items()},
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
        "position": ship_positions(results.job, results.spots.position[rows]),
        **({} if screening.nodes is None else {"nodes": screening.nodes}),
    }
