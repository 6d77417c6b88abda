"""The assessment of hot spots under rule loads, which are given as pairs of load cases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hotspot.fatigue.contract import Factor, Fatigue, Joints, Pair, Reading
from hotspot.fatigue.factors import LABELS, record
from hotspot.fatigue.principal import averaged_sides, pair_ranges, read_out_factors
from hotspot.fatigue.remedies import stress_reduction
from hotspot.fatigue.settings import SpotSettings
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.readers.cases import case_name
from hotspot.readers.results import LoadCase
from hotspot.rules import rule_named
from hotspot.rules.conditions import resolve_pairs
from hotspot.rules.governing import pick
from hotspot.rules.job_keys import unused_keys
from hotspot.rules.rule import Rule
from hotspot.rules.severer import SevererLives


def rule_approach(job: Job, cases: Sequence[LoadCase], rule: Rule | None = None) -> "RuleApproach":
    """Check the job against its rule and the load cases at hand. Raises InputError."""
    rule = rule or rule_named(job.assessment.rule)(job)
    needed, pairs = resolve_pairs(job, rule.recipes, cases)
    return RuleApproach(rule, needed, pairs, tuple(case_name(cases, case) for case in needed))


def _treatments(rule: Rule, settings: SpotSettings) -> tuple[Flags, Flags]:
    """The toes that the job has treated, and those of them whose treatment the rule knows."""
    asked = settings.where(lambda s: s.keys.treatment not in (None, "as-welded") and not s.edge)
    return asked, asked & settings.where(lambda s: s.keys.treatment in rule.treatments)


def _credited(
    rule: Rule, settings: SpotSettings, treated: Flags, ranges: Floats, means: Floats
) -> tuple[SpotSettings, Floats]:
    """The settings with the credit that their treated toes earn, and those toes' life without it."""
    life = np.full(len(settings), np.nan)
    rows = np.flatnonzero(treated)
    if not len(rows):
        return settings, life
    life[rows] = rule.evaluate(settings.take(rows), ranges.take(rows, -1), means.take(rows, -1)).life
    return settings.treating(treated & rule.treatable(settings, life)), life


@dataclass(frozen=True)
class RuleApproach:
    rule: Rule
    cases: tuple[int, ...]
    pairs: tuple[Pair, ...]
    case_names: tuple[str, ...]
    files: tuple[Path, ...] = ()  # pairs need no tables

    @property
    def reading(self) -> Reading:
        return self.rule.reading

    def lives(self, joints: Joints, stress: Numbers) -> tuple[Floats, Flags]:
        """The life and the verdict that `assess` gives, without its working, findings and remedies."""
        rule = self.rule
        stored = pair_ranges(stress, self.pairs, joints, self.reading)
        stresses = np.moveaxis(stored.range, 0, -1), np.moveaxis(stored.mean, 0, -1)
        plain = SpotSettings.of(joints, rule.keys.baseline or 0.0)
        evaluation = rule.evaluate(
            _credited(rule, plain, _treatments(rule, plain)[1], *stresses)[0], *stresses
        )
        return evaluation.life, evaluation.damage <= rule.limits(plain)

    def assess(self, joints: Joints, stress: Numbers) -> Fatigue:
        rule = self.rule
        stored = pair_ranges(stress, self.pairs, joints, self.reading)
        ranges, means = np.moveaxis(stored.range, 0, -1), np.moveaxis(stored.mean, 0, -1)
        plain = SpotSettings.of(joints, rule.keys.baseline or 0.0)
        asked, known = _treatments(rule, plain)
        settings, untreated_life = _credited(rule, plain, known, ranges, means)
        evaluation = rule.evaluate(settings, ranges, means, working=True)
        treated = settings.where(lambda s: s.treated)
        untreated_life = np.where(treated, untreated_life, evaluation.life)
        limits = rule.limits(plain)
        to_date = np.zeros(len(plain)) if evaluation.to_date is None else evaluation.to_date
        remedied = replace(plain, past_damage=to_date)  # no remedy undoes the past
        usage = np.where(to_date < limits, evaluation.damage / limits, np.nan)

        def usage_at(rows: Integers, divisor: Floats) -> Floats:
            lower, lower_means = ranges.take(rows, -1) / divisor, means.take(rows, -1) / divisor
            credited = _credited(rule, remedied.take(rows), known[rows], lower, lower_means)[0]
            return rule.evaluate(credited, lower, lower_means).damage / limits[rows]

        def outcome(other: Rule, spots: SpotSettings, rows: Integers) -> tuple[Floats, Floats]:
            stresses = ranges.take(rows, -1), means.take(rows, -1)
            again = other.evaluate(_credited(other, spots, known[rows], *stresses)[0], *stresses)
            return again.damage, again.life

        severer, passing = SevererLives(rule, plain), np.flatnonzero(evaluation.damage <= limits)
        shaken = np.zeros(len(plain), bool) if evaluation.shaken is None else evaluation.shaken
        severer.enter(passing, shaken[passing], outcome)
        life_if_ground = np.full(len(settings), np.nan)
        rows = np.flatnonzero((usage > 1) & ~treated & rule.treatable(plain, untreated_life))
        if len(rows):
            ground = remedied.take(rows).treating(np.ones(len(rows), bool))
            life_if_ground[rows] = rule.evaluate(ground, ranges.take(rows, -1), means.take(rows, -1)).life
        pair, side, sector = np.unravel_index(evaluation.governing, ranges.shape[:-1])
        found = rule.findings(settings, untreated_life)
        no_credit = rule.no_credit(plain, asked & ~treated, untreated_life, found)
        own_limits = limits if rule.has_own_limits else None
        return Fatigue(
            damage=evaluation.damage,
            life=evaluation.life,
            passed=evaluation.damage <= limits,
            condition=np.array([each.condition for each in self.pairs])[pair],
            pair=pair,
            side=np.where(averaged_sides(joints, self.reading), 2, side),
            sector=np.where(settings.where(lambda s: s.sectors == (1, 1)), 1, sector + 1),
            range=pick(ranges, evaluation.governing),
            mean=pick(means, evaluation.governing),
            stress_reduction=stress_reduction(usage, usage_at),
            life_if_ground=life_if_ground,
            rule=rule.title,
            design_life=rule.design_life,
            pairs=self.pairs,
            ranges=stored,
            factors=rule.timeline.working((*self._given(joints), *evaluation.factors), own_limits, to_date),
            labels=self._labels(),
            findings=(
                *found,
                *evaluation.findings,
                *rule.scope_findings(plain),
                *no_credit,
                *severer.findings(),
            ),
            warnings=(*self._unused(), *rule.warnings()),
            assumptions=(*self._assumptions(), *rule.assumptions()),
            damage_limit=rule.damage_limit,
            limits=own_limits,
            damage_to_date=to_date if rule.timeline.age else None,
        )

    def _given(self, joints: Joints) -> list[Factor]:
        factors = [record("t", "plate thickness", joints.thickness, "spot", "mm")]
        if self.rule.read_out_factor:
            cause, clause = self.rule.read_out_factor
            values = read_out_factors(joints, self.reading)
            factors.append(
                record("f_read", f"{cause}, already in Δσ and σ_mean", values, "sector spot", "", clause)
            )
        return factors

    def _labels(self) -> dict[str, tuple[str, ...]]:
        conditions = tuple(condition.name for condition in self.rule.job.condition)
        pairs = tuple(f"{conditions[pair.condition]}: {pair.name}" for pair in self.pairs)
        return {**LABELS, "condition": conditions, "pair": pairs, "case": self.case_names}

    def _unused(self) -> list[str]:
        job = self.rule.job
        return unused_keys(job, self.rule.used_keys(), f"Rule {job.assessment.rule}")

    def _assumptions(self) -> list[str]:
        rule, job = self.rule, self.rule.job
        shares = ", ".join(
            f"{c.name} {share:g}" for c, share in zip(job.condition, rule.fractions, strict=True)
        )
        source = "from the job" if job.condition[0].fraction is not None else "by default"
        return [
            *rule.service_assumptions(),
            f"Time fractions, {source}: {shares}.",
        ]
