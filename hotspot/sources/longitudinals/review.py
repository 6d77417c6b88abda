"""What follows from the ends' damage: the connection types that would pass, and RS's signed pressure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Status
from hotspot.core.records import take
from hotspot.fatigue.contract import Approach, Fatigue, Joints
from hotspot.job.schema import Job
from hotspot.loads.pairs import RuleApproach
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.rules.end_connections import IDS
from hotspot.sources.contract import Review
from hotspot.sources.longitudinals.end_sheet import PASSING
from hotspot.sources.longitudinals.ends import Connections
from hotspot.sources.settings import unmet

_BLOCK_VALUES = 250_000  # ends × load cases that are assessed at a time


def as_tensors(stress: Numbers) -> Numbers:
    """(cases, n, 2 sides, 3) of one stress (cases, n) along line A-A, on one side."""
    tensors = np.zeros((*stress.shape, 2, 3), stress.dtype)
    tensors[:, :, 0, 0], tensors[:, :, 1] = stress, np.nan
    return tensors


@dataclass(frozen=True)
class NominalStress:
    """Of the ends that have a connection type to choose: their hot spot stress is K_a·axial + K_b·bending."""

    rows: Integers  # (e,) among the hot spots
    axial: Numbers  # (cases, e)
    bending: Numbers
    connections: Connections


@dataclass(frozen=True)
class EndReview:
    job: Job
    approach: Approach
    joints: Joints
    selections: Sequence[Flags]
    nominal: NominalStress | None = None
    signed: Floats | None = None  # (cases, m) under rs: the stress with the pressure's sign; NaN for no end

    def __call__(self, fatigue: Fatigue, status: Integers, asked: Flags) -> Review:
        columns = {PASSING: self._passing(fatigue, len(status))} if self.nominal else {}
        return Review(
            status != Status.IGNORED,
            np.full(len(status), -1),
            self._signed_pressure(fatigue),
            unmet(self.job, self.selections, asked),
            columns=columns,
        )

    def _life(self, rows: Integers, stress: Numbers) -> tuple[Floats, Flags]:
        """The life of these hot spots under another stress (cases, rows), and whether it passes."""
        life, passed = np.empty(len(rows)), np.empty(len(rows), bool)
        size = max(_BLOCK_VALUES // len(stress), 1)
        for start in range(0, len(rows), size):
            block = slice(start, start + size)
            joints, tensors = self.joints.of_rows(rows[block]), as_tensors(stress[:, block])
            if isinstance(self.approach, RuleApproach):
                life[block], passed[block] = self.approach.lives(joints, tensors)
            else:
                fatigue = self.approach.assess(joints, tensors)
                life[block], passed[block] = fatigue.life, fatigue.passed
        return life, passed

    def _passing(self, fatigue: Fatigue, count: int) -> Numbers:
        """For each failing end, the IDs with which the same toe would pass. Span and x_e stay as they are."""
        assert self.nominal is not None
        nominal, words, word = self.nominal, [""], np.zeros(count, int)
        failing = np.flatnonzero(~fatigue.passed[nominal.rows] & np.isfinite(fatigue.damage[nominal.rows]))
        if len(failing):
            connections = take(nominal.connections, failing)
            factors = np.array([connections.factors_as(each) for each in IDS])  # (IDs, 2, failing)
            # Most types share their factors with others, so each end has few distinct trials.
            alike = np.array([(factors == own).all(axis=1).argmax(axis=0) for own in factors])
            kind, end = np.nonzero(alike == np.arange(len(IDS))[:, None])
            passes = np.zeros(alike.shape, bool)
            size = max(_BLOCK_VALUES // len(nominal.axial), 1)
            for start in range(0, len(end), size):
                k, e = kind[start : start + size], end[start : start + size]
                at = failing[e]
                stress = factors[k, 0, e] * nominal.axial[:, at] + factors[k, 1, e] * nominal.bending[:, at]
                passes[k, e] = self._life(nominal.rows[at], stress)[1]
            passes = np.take_along_axis(passes, alike, axis=0)
            as_bits = 2 ** np.arange(len(IDS), dtype=np.int64) @ passes
            _, first, which = np.unique(as_bits, return_index=True, return_inverse=True)
            words += [", ".join(map(str, np.array(IDS)[each])) or "none" for each in passes.T[first]]
            word[nominal.rows[failing]] = 1 + which
        return np.array(words)[word]

    def _signed_pressure(self, fatigue: Fatigue) -> list[Finding]:
        if self.signed is None:
            return []
        rows = np.flatnonzero(np.isfinite(self.signed).all(axis=0) & np.isfinite(fatigue.damage))
        life = np.full(len(fatigue.life), np.nan)
        life[rows] = self._life(rows, self.signed[:, rows])[0]
        return findings_where(
            life < 0.9 * fatigue.life,
            "signed-pressure",
            "the rule takes the size of the net pressure; with its sign, the life would be {value:.3g} years",
            "Judge the connection by the shorter life.",
            "RS 3.1.1",
            value=life,
        )
