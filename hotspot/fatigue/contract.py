"""What an approach to damage is given, and what it returns. Units are mm, MPa and years."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, Protocol, Self

import numpy as np

from hotspot.core.findings import Finding
from hotspot.job.fatigue import SpotKeys
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers

RESTS_ON = "pass-rests-on-"  # starts the code of a finding whose "value" is the life under a severer reading


@dataclass(frozen=True)
class Reading:
    """How a rule wants stresses read out."""

    method: str  # its default
    # Web-stiffened cruciform joints: average the sides' tensors, average their ranges, or no such clause.
    cruciform: Literal["tensors", "ranges", "none"]
    simple_joint_factor: float = 1.0
    t_by_t: str = ""  # the clause that asks for a t × t mesh; empty where 0.5 t to 2 t is allowed


@dataclass(frozen=True)
class Joints:
    """All that damage needs to know about n hot spots."""

    kind: Integers  # Kind
    joint: Integers  # Joint
    thickness: Floats  # of the plate being read
    attached_thickness: Floats  # of the plate that rises from the face; NaN where unknown
    backing_thickness: Floats  # weld ends: of the plate behind the far face; 0 where there is none
    simple: Flags  # a T or cruciform joint with no web or bracket behind it (IRS 4.7.2)
    # Sides are still to be averaged, and 1.3 or BV's f_W·f_S to be applied. False for a stress table.
    from_model: bool
    height: Floats  # global z in metres; NaN for a stress table
    profiles: tuple[SpotKeys, ...]  # the distinct settings, with [defaults] and [[detail]] merged
    profile: Integers  # (n,) index into profiles

    def of_rows(self, rows: Integers | slice) -> Self:
        arrays: dict[str, Any] = {
            name: v[rows] for name, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)


@dataclass(frozen=True)
class Pair:
    """Two stress states. Each is a sum of (position on the stress array's case axis, factor)."""

    condition: int
    name: str
    first: tuple[tuple[int, float], ...]
    second: tuple[tuple[int, float], ...]


@dataclass(frozen=True)
class Ranges:
    """Principal ranges with every read-out factor, before the rule's corrections. NaN for an absent side.

    Where the rule averages the sides, both hold the average.
    """

    range: Floats  # (n, pairs, 2 sides, 2 sectors)
    mean: Floats  # the same shape
    angle: Floats  # (n, pairs, 2 sides) degrees from line A-A to the sector 1 direction


@dataclass(frozen=True)
class Factor:
    """One intermediate quantity, as it was really used."""

    symbol: str
    meaning: str  # with its formula, where it has one
    unit: str
    clause: str
    axes: tuple[str, ...]  # of `values`: "spot" first, if at all, then keys of Fatigue.labels
    values: Floats
    choices: tuple[str, ...] = ()  # where given, `values` are positions in it, such as of an S-N curve's name


@dataclass(frozen=True)
class Fatigue:
    """The assessment of n hot spots. A hot spot with NaN stress has NaN damage, and has not passed."""

    damage: Floats  # (n,) over the design life
    life: Floats  # (n,) years; inf without damage
    passed: Flags
    # What governs:
    condition: Integers  # (n,) index into the job's conditions
    pair: Integers  # (n,) index into pairs; -1 for a direct calculation
    side: Integers  # (n,) 0 L, 1 R, 2 the mean of both
    sector: Integers  # (n,) 1 or 2
    range: Floats  # (n,) before the rule's corrections
    mean: Floats
    # For hot spots that fail, else NaN:
    stress_reduction: Floats  # (n,) dividing the stress by this just passes
    life_if_ground: Floats  # (n,) NaN too where the rule gives no credit
    rule: str  # title and edition
    design_life: float
    pairs: tuple[Pair, ...] = ()
    ranges: Ranges | None = None
    factors: tuple[Factor, ...] = ()  # in the order of the calculation
    labels: dict[str, tuple[str, ...]] = field(default_factory=dict)  # axis name -> its entries
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()  # about the job as a whole
    assumptions: tuple[str, ...] = ()  # every default and reading used, for the report's basis
    damage_limit: float = 1.0  # the most damage that passes, by the rule
    limits: Floats | None = None  # (n,) stand in for it, where the job gives places limits of their own
    damage_to_date: Floats | None = None  # (n,) of a ship in service

    def limit_at(self, spots: int | Integers) -> Floats:
        """The most damage that passes at these hot spots."""
        if self.limits is None or not len(self.limits):
            return np.full(np.shape(spots), self.damage_limit)
        return self.limits.take(spots, mode="clip")  # rows that were not read out have no damage to judge


class Approach(Protocol):
    """A job's loading and rule, checked against the load cases. Can be pickled."""

    @property
    def cases(self) -> tuple[int, ...]:
        """The load cases needed, as positions in the list it was prepared with."""

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """Empty in a direct calculation."""

    @property
    def files(self) -> tuple[Path, ...]:
        """The tables that it read."""

    @property
    def reading(self) -> Reading: ...

    def assess(self, joints: Joints, stress: Numbers) -> Fatigue:
        """Assess a block of hot spots.

        `stress` is (len(cases), n, 2 sides, 3): xx, yy, xy in hot spot axes, with 1.12 and β in it but not
        1.3 or f_W·f_S. An absent side is NaN. An edge has one side, with its stress as xx.
        """
