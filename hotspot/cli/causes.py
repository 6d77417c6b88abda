"""A run's warnings: a line for each cause, with the worst hot spot that has it as the example."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from hotspot.cli.console import say, say_skipped, say_table, warn

if TYPE_CHECKING:
    from hotspot.core.findings import Concern
    from hotspot.readers.arrays import Integers
    from hotspot.results import Results


def show_warnings(results: "Results", brief: bool = False) -> None:
    """Doubts first, and departures in one line. `brief` leaves clause and remedy to `hotspot explain`."""
    import numpy as np

    from hotspot.core.findings import Concern
    from hotspot.results.verdict import overruled, ranking

    rank = len(results.spots) * overruled(results)
    rank[ranking(results, all=True)] += np.arange(len(rank))
    headings = {Concern.DOUBT: "in doubt", Concern.UNASSESSED: "not assessed", Concern.NOTE: "note"}
    tables = {heading: list(_causes(results, concern, rank, brief)) for concern, heading in headings.items()}
    for heading, rows in tables.items():
        if rows:
            say()
            say_table(("points", "such as", heading), rows)
    if brief and any(tables.values()):
        say("  `hotspot explain` gives the clause and the remedy for each.")
    departures = _departures(results)
    texts = dict.fromkeys([*results.job.warnings, *results.warnings, *results.fatigue.warnings])
    if departures or texts or results.skipped:
        say()
    if departures:
        say(departures)
    for text in texts:
        warn(text)
    say_skipped(results.skipped)
    if results.skipped and results.joined:
        say("  Sub-models and ends of longitudinals read the loads and supports among these that they need.")


def _causes(
    results: "Results", concern: "Concern", rank: "Integers", brief: bool
) -> Iterator[tuple[str, str, str]]:
    """How many points have each cause, the id of the worst by `rank`, and its message. Worst first."""
    from hotspot.core.findings import UNASSESSED
    from hotspot.core.records import distinct
    from hotspot.fatigue.contract import RESTS_ON

    found = [each for each in results.findings if each.concern == concern and len(each.spots)]
    found = [each for each in found if not each.code.startswith(RESTS_ON)]  # those stand beside the verdict
    found.sort(key=lambda finding: rank[finding.spots].min())
    for code in dict.fromkeys(finding.code for finding in found):
        worst, *_ = alike = [finding for finding in found if finding.code == code]
        position = int(rank[worst.spots].argmin())
        count = len(distinct(*(finding.spots for finding in alike)))
        text = (replace(worst, clause="", remedy="") if brief else worst).message(position)
        yield f"{count:,}", results.ids[worst.spots[position]].decode(), text.removeprefix(UNASSESSED)


def _departures(results: "Results") -> str:
    from hotspot.core.findings import DEPARTURES, Concern
    from hotspot.results.verdict import counted

    counts: dict[str, int] = {}
    for finding in results.findings:
        if finding.concern == Concern.DEPARTURE:
            counts[finding.code] = counts.get(finding.code, 0) + len(finding.spots)
    if not counts:
        return ""
    causes = [f"{DEPARTURES[code]} ({counts[code]:,})" for code in sorted(counts, key=lambda c: -counts[c])]
    points = counted(int(results.flagged(Concern.DEPARTURE).sum()), "point")
    return f"The mesh departs from the rule at {points}: {', '.join(causes)}."
