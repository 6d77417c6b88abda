"""Passes that are narrower than a known error of their stress. Results and verdict stay as they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Status
from hotspot.core.records import distinct
from hotspot.fatigue.contract import RESTS_ON, Fatigue
from hotspot.pipeline.damage import assess_blocks
from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.results import Results, Sliceable
from hotspot.results.verdict import overruled
from hotspot.sources.contract import Margin, SpotStress, ignore

# They only spare work. Damage rises no faster than this power of stress, but for one step: the loss of the
# credit for a treated toe, or a severer reading.
_STEEPEST, _LARGEST_STEP = 10, 30


@dataclass(frozen=True)
class _Raised:
    """The stress of some hot spots, each times its factor. It is read a block at a time."""

    stress: Sliceable
    rows: Integers
    factor: Floats

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.stress.shape[0], len(self.rows), *self.stress.shape[2:])

    def __getitem__(self, key: tuple[slice, slice]) -> Numbers:
        cases, block = key
        return np.asarray(self.stress[cases, self.rows[block]] * self.factor[block, None, None])

    def __setitem__(self, key: Any, value: Any) -> None:
        raise TypeError("raised stress is read-only")


def margin_findings(results: Results, given: SpotStress) -> list[Finding]:
    """Each passing hot spot is assessed again with all its margins on the stress, range and mean alike."""
    margins, fatigue = [each for each in given.margins if len(each.spots)], results.fatigue
    if not margins:
        return []
    rows = distinct(*(each.spots for each in margins))
    excess = np.zeros((len(margins), len(rows)))
    for own, margin in zip(excess, margins, strict=True):
        own[np.searchsorted(rows, margin.spots)] = margin.excess
    factor = (1 + excess).prod(axis=0)
    near = fatigue.damage[rows] * factor**_STEEPEST * _LARGEST_STEP > fatigue.limit_at(rows)
    near &= fatigue.passed[rows] & (results.status[rows] == Status.ASSESSED) & (factor > 1)
    if near.any():
        near &= ~overruled(results)[rows]
    told = np.zeros(len(fatigue.damage), bool)
    for finding in _reservations(fatigue):
        told[finding.spots] = True
    findings = []
    for applying in np.unique(excess[:, near] > 0, axis=1).T:
        alike = near & ((excess > 0) == applying[:, None]).all(axis=0)
        causes = [margin for margin, applies in zip(margins, applying, strict=True) if applies]
        raised = _Raised(given.stress, rows[alike], factor[alike])
        for finding in _findings(causes, _assessed(given, raised), raised.factor - 1, told[raised.rows]):
            findings.append(finding.renumbered(raised.rows.astype(np.int32)))
    return findings


def _assessed(given: SpotStress, raised: _Raised) -> Fatigue:
    joints = given.joints.of_rows(raised.rows)
    return assess_blocks(given.approach, joints, raised, given.lacking[raised.rows], ignore)


def _reservations(fatigue: Fatigue) -> list[Finding]:
    return [each for each in fatigue.findings if each.code.startswith(RESTS_ON)]


def _findings(causes: Sequence[Margin], again: Fatigue, excess: Floats, told: Numbers) -> Iterator[Finding]:
    """`told` flags the hot spots that fail under a severer reading alone, and have that finding already."""
    bases, remedy = ", and on ".join(each.basis for each in causes), " ".join(each.remedy for each in causes)
    yield from findings_where(
        ~again.passed,
        RESTS_ON + "-and-".join(each.name for each in causes),
        f"the pass rests on {bases}; with {{margin:.1%}} more stress it fails, with a damage of "
        "{damage:.3f} and a life of {value:.1f} years",
        remedy,
        value=again.life,
        damage=again.damage,
        margin=excess,
    )
    for finding in _reservations(again):
        new = ~told[finding.spots]
        if new.any():
            values = {name: column[new] for name, column in finding.values.items()}
            yield Finding(
                RESTS_ON + "several",
                finding.spots[new],
                f"the pass rests on {bases}; with {{margin:.1%}} more stress, {finding.text}",
                f"{finding.remedy} {remedy}",
                finding.clause,
                values | {"margin": excess[finding.spots[new]].astype(np.float32)},
            )
