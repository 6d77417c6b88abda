"""Warnings about hot spots: one record for all the places that share a cause."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from hotspot.readers.arrays import Flags, Floats, Integers


class Concern(StrEnum):
    """What a finding means for the number that is given."""

    DOUBT = "doubt"  # the number may be wrong
    DEPARTURE = "departure"  # the mesh is not the one that the rule asks for
    NOTE = "note"  # it explains a row, or a value of the job
    UNASSESSED = "unassessed"  # it says why there is no number


UNASSESSED = "not assessed: "  # opens the text of such a finding
# By code, with a few words for each. A code that is in neither list is a doubt.
DEPARTURES = {
    "not-t-by-t": "element size",
    "too-fine": "small elements",
    "small-fine-zone": "small fine zone",
    "aspect-ratio": "aspect ratio",
    "corner-angle": "corner angle",
    "triangles": "triangles",
    "irregular-mesh": "no mesh line along A-A",
    "beam-stiffener": "stiffener as a beam",
}
NOTES = frozenset(
    {"worse-beside-joint", "worse-on-face", "rule-step", "one-sided-joint", "toe-at-kink", "not-screened"}
    # On the job's own values, and on defaults that are the severer choice:
    | {
        "short-corrosion",
        "no-corrosive-years",
        "no-yield-stress",
        "no-height",
        "toe-distance",
        "single-period",
    }
    | {"no-credit", "treated-corrosive", "unit-factors"}
    | {"curve-not-used", "exponent-not-used", "fixity-not-used", "misalignment-not-used"}
)


@dataclass(frozen=True)
class Finding:
    """`text` and `remedy` are format strings over `values`, such as "elements are {value:.3g} t"."""

    code: str  # short and stable, such as "too-coarse"
    spots: Integers  # (k,) ascending hot spot rows
    text: str
    remedy: str
    clause: str = ""
    values: dict[str, Floats] = field(default_factory=dict)  # each (k,); "value" and "limit" where they exist

    @property
    def concern(self) -> Concern:
        if self.text.startswith(UNASSESSED):
            return Concern.UNASSESSED
        if self.code in DEPARTURES:
            return Concern.DEPARTURE
        return Concern.NOTE if self.code in NOTES else Concern.DOUBT

    def message(self, position: int) -> str:
        """The warning for `spots[position]`."""
        values = {name: column[position] for name, column in self.values.items()}
        clause = f" ({self.clause})" if self.clause else ""
        return f"{self.text.format(**values)}{clause}. {self.remedy.format(**values)}".strip()

    def about(self, spot: int) -> str | None:
        position = int(np.searchsorted(self.spots, spot))
        return self.message(position) if position < len(self.spots) and self.spots[position] == spot else None

    def renumbered(self, new_row: Integers) -> "Finding":
        """After hot spot k has moved to new_row[k]."""
        order = np.argsort(new_row[self.spots])
        values = {name: column[order] for name, column in self.values.items()}
        return replace(self, spots=new_row[self.spots][order], values=values)


def findings_where(
    found: Flags, code: str, text: str, remedy: str, clause: str = "", **values: Floats | Integers | float
) -> list[Finding]:
    """The finding about the flagged hot spots, or an empty list. A value is one number, or one a flag."""
    spots = np.flatnonzero(found).astype(np.int32)
    with np.errstate(over="ignore"):  # such as the life of a toe with hardly any stress
        columns = {
            key: np.broadcast_to(v, found.shape)[spots].astype(np.float32) for key, v in values.items()
        }
    return [Finding(code, spots, text, remedy, clause, columns)] if len(spots) else []


def joined_findings(groups: Iterable[tuple[Iterable[Finding], int]]) -> tuple[Finding, ...]:
    """One finding for each cause, for groups of hot spots set end to end. Each group comes with its size."""
    alike: dict[tuple[str, ...], list[Finding]] = {}
    start = 0
    for findings, size in groups:
        for finding in findings:
            cause = (finding.code, finding.text, finding.remedy, finding.clause)
            alike.setdefault(cause, []).append(replace(finding, spots=finding.spots + start))
        start += size
    return tuple(
        replace(
            parts[0],
            spots=np.concatenate([part.spots for part in parts]),
            values={name: np.concatenate([part.values[name] for part in parts]) for name in parts[0].values},
        )
        for parts in alike.values()
    )
