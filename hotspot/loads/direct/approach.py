"""The assessment of hot spots by direct calculation, a few at a time so that memory stays bounded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hotspot.details import on_edge
from hotspot.fatigue.contract import Fatigue, Joints, Pair, Reading
from hotspot.fatigue.principal import averaged_sides, flange_factor, mean_of_sides, read_out_factors
from hotspot.fatigue.settings import SpotSettings
from hotspot.loads.cycles import Loading, Response
from hotspot.loads.direct.block import BlockAssessor
from hotspot.loads.direct.direct_results import DirectResults
from hotspot.loads.direct.miner import Service
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.rules.direct import DirectRule
from hotspot.rules.governing import pick
from hotspot.rules.severer import SevererLives

WORKING_MEMORY = 72 << 20  # bytes


@dataclass(frozen=True)
class DirectApproach:
    rule: DirectRule
    service: Service
    loadings: tuple[Loading, ...]
    cases: tuple[int, ...]
    files: tuple[Path, ...]  # the tables that were read
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    pairs: tuple[Pair, ...] = ()  # waves come in no pairs

    @property
    def reading(self) -> Reading:
        return self.rule.reading

    def assess(self, joints: Joints, stress: Numbers) -> Fatigue:
        rule = self.rule
        plain, by_tensors = SpotSettings.of(joints), self.reading.cruciform == "tensors"
        if not by_tensors:
            plain = replace(plain, read_out=read_out_factors(joints, self.reading))
        asked = plain.where(lambda s: s.keys.treatment not in (None, "as-welded") and not s.edge)
        known = asked & plain.where(lambda s: s.keys.treatment in rule.treatments)
        treatable = rule.treatable(plain, np.full(len(plain), np.inf))
        hoped, untreated, ground = (
            rule.resistance_of(plain.treating(where))
            for where in (known & treatable, np.zeros_like(known), treatable)
        )
        direct_results = DirectResults(
            rule.limits(plain), self.service, rule, [loading.outline for loading in self.loadings]
        )
        severer = SevererLives(rule, plain)
        assessor = BlockAssessor(
            rule, self.service, plain, known, hoped, untreated, ground, direct_results, severer
        )
        averaged = (
            averaged_sides(joints, self.reading) & by_tensors
        )  # ranges have no mean before they are counted
        factor = flange_factor(joints) if by_tensors else np.ones(len(plain))
        curved = ~np.isnan(untreated.curve.log_k[0, 0])
        step = max(WORKING_MEMORY // (2 * sum(each.outline.bytes_a_row for each in self.loadings)), 1)
        _keep_freed_memory()
        for start in range(0, len(plain), step):
            spots = np.arange(start, min(start + step, len(plain)))
            tensors, owner, side = _sides(stress[:, start : start + step], averaged[spots], curved[spots])
            if len(owner):
                owner = spots[owner]
                zones = [plain.settings[setting].keys.wetting_zone for setting in plain.setting[owner]]
                if (factor[owner] != 1).any():
                    tensors *= factor[owner, None]
                uniaxial = on_edge(joints.kind[owner])
                uniaxial[uniaxial] = ~tensors[:, uniaxial, 1:].any(axis=(0, 2))
                assessor.assess(self.responses(tensors, zones), owner, side, uniaxial)

        settings = plain.treating(direct_results.treated)
        found = rule.findings(settings, direct_results.untreated_life)
        refused = asked & ~direct_results.treated & ~np.isnan(direct_results.damage)
        no_credit = rule.no_credit(plain, refused, direct_results.untreated_life, found)
        factors = direct_results.factors(joints.thickness, factor, rule.resistance(settings)[1])
        own_limits = direct_results.limits if rule.has_own_limits else None
        read_out = 1.0 if plain.read_out is None else pick(plain.read_out, direct_results.sector)
        return Fatigue(
            damage=direct_results.damage,
            life=direct_results.life,
            passed=direct_results.damage <= direct_results.limits,
            condition=direct_results.condition,
            pair=np.full(len(plain), -1),
            side=np.where(averaged, 2, direct_results.side),
            sector=np.where(settings.where(lambda s: s.sectors == (1, 1)), 1, direct_results.sector + 1),
            range=direct_results.range * read_out,
            mean=direct_results.mean * read_out,
            stress_reduction=direct_results.stress_reduction,
            life_if_ground=direct_results.life_if_ground,
            rule=rule.title,
            design_life=rule.design_life,
            factors=rule.timeline.working(factors, own_limits, direct_results.to_date),
            labels=direct_results.labels,
            findings=(
                *found,
                *rule.scope_findings(plain),
                *no_credit,
                *severer.findings(),
                *direct_results.findings(),
            ),
            warnings=self.warnings,
            assumptions=self.assumptions,
            damage_limit=rule.damage_limit,
            limits=own_limits,
            damage_to_date=direct_results.to_date if rule.timeline.age else None,
        )

    def reference_ranges(self, stress: Numbers, condition: Integers, angle: Floats) -> Floats:
        """The range that 1e-2 of the cycles exceed, of each tensor (cases, rows, 3) in its own condition.

        `angle` is each one's direction, in degrees from line A-A.
        """
        ranges = np.zeros(len(condition))
        for number, loading in enumerate(self.loadings):
            own, cases = (
                np.flatnonzero(condition == number),
                np.searchsorted(self.cases, loading.outline.cases),
            )
            step = max(WORKING_MEMORY // loading.outline.bytes_a_row, 1)
            for rows in (own[start : start + step] for start in range(0, len(own), step)):
                response = loading.respond(stress[np.ix_(cases, rows)], [None] * len(rows))
                angles = np.asarray(angle[rows, None], float)
                ranges[rows] = response.cycles(angles, [np.full_like(angles, 3.0)]).reference[:, 0]
        return ranges

    def responses(self, tensors: Numbers, zones: Sequence[str | None]) -> list[Response]:
        responses = []
        for loading in self.loadings:
            cases = loading.outline.cases
            own = tensors if cases == self.cases else tensors[np.searchsorted(self.cases, cases)]
            responses.append(loading.respond(own, zones))
        return responses


def _keep_freed_memory() -> None:
    """Saves asking the system for each block's memory anew, which would add a third to the time.

    glibc keeps up to twice as much free memory as the largest array under 32 MiB that it has released.
    """
    np.empty(31 << 20, np.uint8)


def _sides(stress: Numbers, averaged: Flags, wanted: Flags) -> tuple[Numbers, Integers, Integers]:
    """The tensors (cases, rows, 3) of the sides that are present, and each one's hot spot and side.

    A hot spot that lacks part of a side's stress has none; nor has one that is not `wanted`.
    """
    # The cases lie last in memory, where the routes need them.
    sides = np.array(np.moveaxis(stress, 0, -1), np.result_type(stress, float), order="C")
    whole = np.isfinite(sides.sum(axis=-1)).all(axis=-1)
    partial = np.zeros_like(whole)
    partial[~whole] = np.isfinite(sides[~whole]).any(axis=(1, 2))
    present: Flags = whole & ~partial.any(axis=1, keepdims=True)
    sides[averaged, 0] = mean_of_sides(sides[averaged, 0], sides[averaged, 1])
    present[averaged] = present[averaged].any(axis=1, keepdims=True) & np.array([True, False])
    present &= wanted[:, None]
    rows = sides.reshape(present.size, *sides.shape[2:]) if present.all() else sides[present]
    owner, side = np.nonzero(present)
    return np.moveaxis(rows, -1, 0), owner, side
