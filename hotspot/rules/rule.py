"""What each rule provides, to assess hot spots under pairs of load cases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.fatigue.contract import Factor, Reading
from hotspot.fatigue.settings import SpotSettings
from hotspot.fatigue.timeline import Lifetime
from hotspot.job.fatigue import PairKeys
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readers.errors import InputError
from hotspot.rules import RULE_NAMES, rule_named
from hotspot.rules.conditions import Recipe, ShipTypeFractions, time_fractions, timeline_of
from hotspot.rules.job_keys import settings_of
from hotspot.rules.scope import scope_findings
from hotspot.rules.severer import Severer
from hotspot.rules.wording import one_of, stated


@dataclass(frozen=True)
class Evaluation:
    """A rule's result for n hot spots."""

    damage: Floats  # (n,) over the design life
    life: Floats  # (n,) years
    governing: Integers  # (n,) position in the flattened (pairs, 2 sides, 2 sectors)
    factors: list[Factor]  # only where they were asked for
    shaken: Flags | None = None  # (n,) shakedown has lowered a mean stress
    to_date: Floats | None = None  # (n,) the damage of the years in service
    findings: Sequence[Finding] = ()  # those that need the stresses


class Rule:
    """A standard, set up for one job. Stress arrays are (pairs, 2 sides, 2 sectors, n)."""

    title: ClassVar[str]  # with its edition
    reading: ClassVar[Reading]
    # Where `reading` puts a factor on the stress: what it is, and its clause.
    read_out_factor: ClassVar[tuple[str, str] | None] = None
    uses: ClassVar[frozenset[str]]  # job keys
    treatments: ClassVar[tuple[str, ...]] = ()  # those that earn credit
    treatment_clause: ClassVar[str] = ""
    treatment_terms: ClassVar[str] = "the rule gives no credit for it"
    default_life: ClassVar[float] = 25.0
    damage_limit: ClassVar[float] = 1.0
    ship_type_fractions: ClassVar[ShipTypeFractions | None] = None
    has_screening: ClassVar[bool] = False  # of toes on a 50 × 50 mm mesh, by a magnification factor
    probability: float  # with which the range of a pair is exceeded
    net_only: ClassVar[str] = ""  # the clause, if the rule admits no model of gross scantlings
    shakedown = True  # False only under a severer reading

    def __init__(self, job: Job) -> None:
        self.job, self.keys = job, job.assessment
        self.design_life = job.assessment.design_life or self.default_life
        self.fractions = np.array(time_fractions(job))
        self.timeline = timeline_of(job, self.fractions, self.design_life)
        self.has_own_limits = any(k.damage_limit or k.design_fatigue_factor for _, k in settings_of(job))
        for condition in job.condition:
            if condition.levels and self.keys.approach == "rule" and "levels" not in self.uses:
                problem = f"rule {self.keys.rule} has no sum over levels of probability"
                raise self.refusal(problem, f'condition "{condition.name}"', "Give pairs, or use rule bv.")
        self.recipes = [self.pairs_of(condition) for condition in job.condition]
        ends = np.cumsum([0, *map(len, self.recipes)]).tolist()
        self.spans = [slice(start, stop) for start, stop in pairwise(ends)]
        # For each pair, whether the ship spends time in its condition. Only those can shake a stress down.
        self.sailed = np.repeat(self.timeline.sailed, np.diff(ends))
        self._check_loads()
        for place, keys in settings_of(job):
            if keys.material == "aluminium" and "material" not in self.uses:
                others = [name for name in RULE_NAMES if "material" in rule_named(name).uses]
                problem = f"rule {self.keys.rule} has no curves for aluminium"
                raise self.refusal(problem, place, f"Use rule {one_of(others)}.")

    def _check_loads(self) -> None:
        """A key that the rule has no use for is refused if it says that the stresses are too low."""
        keys = self.keys
        if self.net_only and keys.scantlings == "gross":
            problem = f"rule {keys.rule} needs a model of net scantlings ({self.net_only})"
            remedy = "Solve the model with the corrosion additions taken off; or use rule irs or abs."
            raise self.refusal(problem, "[assessment] scantlings", remedy)
        fixed = keys.approach == "rule" and "probability" not in self.uses
        if fixed and keys.probability and keys.probability > self.probability:
            problem = f"rule {keys.rule} needs loads at {self.probability:g}, not at {keys.probability:g}"
            remedy = "Solve the rule's own load cases, and remove the key; or use rule bv."
            raise self.refusal(problem, "[assessment] probability", remedy)

    def refusal(self, problem: str, place: str, remedy: str) -> InputError:
        return InputError(problem, self.job.path, place, remedy)

    def used_keys(self) -> frozenset[str]:
        """The keys that have an effect in this job. The user is warned of all others."""
        conditions = self.job.condition
        used = self.uses | {"pairs"}
        fractions_wanted = len(conditions) == 2 and conditions[0].fraction is None
        if self.ship_type_fractions and not fractions_wanted:
            used -= {"ship_type"}
        return used

    def pairs_of(self, condition: PairKeys) -> Mapping[str, tuple[Recipe, Recipe]]:
        """The two stress states of each of this condition's pairs, by the pair's name."""
        return {name: ([(first, 1.0)], [(second, 1.0)]) for name, (first, second) in condition.pairs.items()}

    def require_pairs(self, condition: PairKeys, needed: tuple[str, ...], remedy: str) -> None:
        named = [name.strip().casefold() for name in condition.pairs]
        lacking = [name for name in needed if name not in named]
        if lacking or len(named) != len(needed):
            problem = f"lacks {', '.join(lacking)}" if lacking else f"has {', '.join(condition.pairs)}"
            raise self.refusal(
                f"rule {self.keys.rule} needs just the pairs {', '.join(needed)}, and the job {problem}",
                f'condition "{condition.name}"',
                remedy,
            )

    def evaluate(
        self, spots: SpotSettings, ranges: Floats, means: Floats, working: bool = False
    ) -> Evaluation:
        """Damage and life from principal ranges and means in MPa. `working` asks for the factors too."""
        raise NotImplementedError

    def limits(self, spots: SpotSettings) -> Floats:
        """The most damage that passes at each hot spot."""
        return spots.damage_limits(self.damage_limit)

    def lifetime(
        self,
        spots: SpotSettings,
        yearly: Floats,
        protected: Floats | float = np.inf,
        besides: Floats | float = 0.0,
    ) -> Lifetime:
        """From each condition's damage a year, (conditions, periods, ..., n). See `Timeline.lifetime`."""
        return self.timeline.lifetime(yearly, protected, self.limits(spots), spots.damage_to_date, besides)

    def scope_findings(self, spots: SpotSettings) -> list[Finding]:
        return scope_findings(spots, "material" in self.uses, self.damage_limit)

    def service_assumptions(self) -> list[str]:
        """The design life, the ship's years so far, and the places' own limits."""
        timeline, names = self.timeline, [condition.name for condition in self.job.condition]
        texts = [f"Design life in years: {stated('design_life', self.keys.design_life, self.design_life)}."]
        if timeline.age:
            shares = ", ".join(f"{name} {share:g}" for name, share in zip(names, timeline.past, strict=True))
            texts.append(
                f"The ship has served {timeline.age:g} of those years, with the time fractions {shares}. "
                "Damage and life count from delivery. Only these conditions shake a stress down (BV Sec 1 "
                "[5.4])."
            )
        if self.has_own_limits:
            texts.append(
                "A place's damage limit is its damage_limit, or else the rule's, over its "
                "design_fatigue_factor. Its life is the time to reach that limit (BV Sec 11 [1.5.1])."
            )
        return texts

    @classmethod
    def unmet_terms(cls, spots: SpotSettings, untreated_life: Floats, design_life: float) -> dict[str, Flags]:
        """Each reason for which a treated toe earns no credit, in words, and where it holds."""
        return {}

    def treatable(self, spots: SpotSettings, untreated_life: Floats) -> Flags:
        """Where a treated toe would earn credit."""
        credited = spots.where(lambda s: self.treatments and not s.edge)
        for unmet in self.unmet_terms(spots, untreated_life, self.design_life).values():
            credited &= ~unmet
        return credited

    def no_credit(
        self, spots: SpotSettings, refused: Flags, untreated_life: Floats, found: list[Finding]
    ) -> list[Finding]:
        """Tells of the toes whose treatment was asked for and not credited, unless `found` says why."""
        for finding in found:
            if finding.code == "treated-corrosive":
                refused = refused & ~np.isin(np.arange(len(refused)), finding.spots)
        if not refused.any():
            return []
        terms = self.unmet_terms(spots, untreated_life, self.design_life)
        known = spots.where(lambda s: s.keys.treatment in self.treatments)
        unmet = np.array([each & known for each in terms.values()], bool).reshape(len(terms), len(refused))
        cause = 2 ** np.arange(len(terms)) @ unmet
        findings = []
        for each in np.unique(cause[refused]):
            reasons = ", and ".join(text for k, text in enumerate(terms) if each >> k & 1)
            findings += findings_where(
                refused & (cause == each),
                "no-credit",
                "the toe's treatment earns no credit at an untreated life of {value:.3g} years"
                + (f", because {reasons}" if reasons else f": {self.treatment_terms}"),
                "Meet the rule's terms, or lower the stress.",
                self.treatment_clause,
                value=untreated_life,
            )
        return findings

    def findings(self, spots: SpotSettings, untreated_life: Floats) -> list[Finding]:
        """Warnings about single hot spots."""
        raise NotImplementedError

    def severer_readings(self) -> list[Severer]:
        """What this job assumes that is not the most severe. A pass that rests on one is reported."""
        return []

    def warnings(self) -> list[str]:
        """Warnings about the job as a whole."""
        return []

    def assumptions(self) -> list[str]:
        """Every default and reading of the standard that was used, for the report's basis."""
        raise NotImplementedError
