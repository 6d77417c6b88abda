"""IRS Guidelines on Fatigue Design Assessment of Ship Structures (2021)."""

from typing import ClassVar

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.fatigue.contract import Reading
from hotspot.fatigue.curves import single_slope_damage, slope_factor
from hotspot.fatigue.factors import CHART_RANGE, record
from hotspot.fatigue.settings import Setting, SpotSettings
from hotspot.fatigue.thickness import joint_category, thickness_findings
from hotspot.job.fatigue import PairKeys
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats
from hotspot.rules.conditions import ShipTypeFractions
from hotspot.rules.corrosion import TWO_PERIOD_DAMAGE, TWO_PERIOD_LIFE, corrosion_findings
from hotspot.rules.curve_choice import better_curve, check_curves, fats_in
from hotspot.rules.governing import largest, pick
from hotspot.rules.irs import tables
from hotspot.rules.irs.strength import (
    PATTERN_YEARS,
    REFERENCE_THICKNESS,
    Strength,
    corrosive_years,
    strength_of,
)
from hotspot.rules.job_keys import settings_of
from hotspot.rules.rule import Evaluation, Rule
from hotspot.rules.severer import Severer, rough_edge, shakedown
from hotspot.rules.steel import shakedown_yield, yield_findings
from hotspot.rules.wording import NO_MEAN_STRESS, SHARED_READINGS, stated

PROBABILITY = 1e-2
SHORTEST_CORROSION = 5.0  # years: Table 2.5.1, other areas


def mean_stress_factor(stress_range: Floats, corrected_mean: Floats, edge: Flags | bool) -> Floats:
    """2.3.4.1. Compression relieves faster than tension harms, so the lower of the two lines holds."""
    ratio = corrected_mean / np.maximum(2 * stress_range, 1e-30)
    slopes = np.minimum(np.where(edge, 0.4, 0.2) * ratio, np.where(edge, 1.0, 0.8) * ratio)
    return np.clip(np.where(edge, 0.8, 0.9) + slopes, 0.3, 1.0)


def _tabled_corrosion(years: float) -> Severer:
    def applies(setting: Setting) -> bool:
        tabled = tables.CORROSIVE_YEARS.get(setting.keys.compartment, SHORTEST_CORROSION)
        return tabled == years and corrosive_years(setting) < years

    return Severer(
        "corrosion",
        "fewer corrosive_years than the rule has for this place",
        f"with {years:g} corrosive years",
        "Use the rule's time, or agree the shorter one with class.",
        "IRS Table 2.5.1",
        applies,
        {"corrosive_years": years},
    )


def _laden(condition: PairKeys) -> bool:
    return "ballast" not in condition.name.casefold()


class Irs(Rule):
    title = "IRS Guidelines on Fatigue Design Assessment of Ship Structures, 2021"
    reading = Reading("single-point", "ranges", 1.3, "IRS 4.5.2")
    read_out_factor: ClassVar[tuple[str, str] | None] = ("1.3 at a simple joint", "IRS 4.7.2")
    uses = frozenset(
        {"scantlings", "route", "mean_stress", "ship_type", "yield_stress", "weld_leg", "corrosive_years"}
        | {"compartment", "curve", "edge", "joint_category", "thickness_exponent", "attached_thickness"}
        | {"warping_factor"}
    )
    treatments = ("ground",)
    treatment_clause = "IRS 2.6"
    treatment_terms = (
        "credit needs burr grinding, a plate of 6 to 50 mm, no end connection of a longitudinal, no "
        "corrosive years, and an untreated life of 25 years and of the design life / 1.47"
    )
    ship_type_fractions = ShipTypeFractions(tables.FULL_LOAD, _laden, 'has "ballast" in its name')
    has_screening = True
    least_untreated_life = 25.0
    probability = PROBABILITY

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        check_curves(job, tables.IN_AIR)
        if self.design_life < PATTERN_YEARS:
            raise self.refusal(
                "IRS 2.2 allows no design life under 25 years", "design_life", "Give 25 or more."
            )
        for place, keys in settings_of(job):
            if keys.edge == "rough":
                raise self.refusal("IRS Table 2.4.2.2 has no rough edge", place, 'Dress it to "hand-cut".')
        self.f_c = 1.0 if "scantlings" in self.uses and self.keys.scantlings == "gross" else 0.95
        self.f_e = 0.8 if "route" in self.uses and self.keys.route == "worldwide" else 1.0
        self.cycles = 31.557e6 * 0.85 / (4 * np.log10(self.keys.ship_length))  # a year: 2.5.2

    def strength(self, spots: SpotSettings) -> Strength:
        return strength_of(spots, self.f_c, self.f_e)

    def evaluate(
        self, spots: SpotSettings, ranges: Floats, means: Floats, working: bool = False
    ) -> Evaluation:
        edge = spots.where(lambda s: s.edge)
        peak, yielding = (ranges + means)[self.sailed].max(axis=0), shakedown_yield(spots)
        shift = np.minimum(yielding - peak, 0.0) if self.shakedown else np.zeros_like(peak)
        f_mean = mean_stress_factor(ranges, means + shift, edge)
        if self.keys.mean_stress is False:
            f_mean = np.where(np.isnan(f_mean), np.nan, 1.0)
        strength = self.strength(spots)
        scale, curve, protected = strength.scale, strength.curve, strength.protected_years
        relieved = f_mean * ranges
        by_condition = np.stack([relieved[span].max(axis=0) for span in self.spans])
        worst = np.fmax.reduce(by_condition, axis=1)[:, None] * scale
        fatigue_range = worst.max(axis=2)  # (conditions, environments, n)
        mu = np.stack([slope_factor(fatigue_range[:, k], curve[k], 1.0, PROBABILITY) for k in (0, 1)], axis=1)
        rate = single_slope_damage(fatigue_range, curve, self.cycles, 1.0, PROBABILITY) * mu / strength.credit
        total, lifetime = np.tensordot(self.fractions, rate, 1), self.lifetime(spots, rate, protected)
        damage, life = lifetime.damage, lifetime.life
        share = (rate * self.timeline.exposure(protected)).sum(axis=1)
        condition = largest(share)[1]
        by_span = [largest(relieved[span] * scale[0])[1] + 4 * span.start for span in self.spans]
        governing = pick(np.stack(by_span), condition)
        if not working:
            return Evaluation(damage, life, governing, [])
        each, yearly = "pair side sector spot", "condition environment spot"
        factors = [
            record(
                "σ_max", "largest Δσ + σ_mean over all pairs", peak, "side sector spot", "MPa", "IRS 2.3.4.1"
            ),
            record("σ_shift", tables.SHIFT, shift, "side sector spot", "MPa", "IRS 2.3.4.1"),
            record("R_eEq", "max(315, yield stress)", yielding, "spot", "MPa", "IRS 2.3.4.1"),
            record("f_mean", self._mean_meaning(), f_mean, each, "", "IRS 2.3.4.1"),
            *strength.range_factors,
            record("Δσ_FS", tables.FATIGUE_RANGE, fatigue_range, yearly, "MPa", "IRS 2.3.2, 2.3.3"),
            *strength.curve_factors,
            record("L", "rule length", self.keys.ship_length, "", "m"),
            record("N", "cycles a year, 31.557e6 × 0.85 / (4 log10 L)", self.cycles, "", "", "IRS 2.5.2"),
            record("α", "fraction of the time", self.fractions, "condition", "", "IRS 1.9.4"),
            record("μ", tables.SLOPE_FACTOR, mu, yearly, "", "IRS 2.5.2"),
            record("D_year", tables.RATE, rate, yearly, "1/year", "IRS 2.5.2"),
            record("ΣαD", "damage a year, Σ α·D_year", total, "environment spot", "1/year", "IRS 2.5.4"),
            strength.years_factor,
            record("D", TWO_PERIOD_DAMAGE, damage, clause="IRS 2.5.3, 2.5.4"),
            record("T_F", TWO_PERIOD_LIFE, life, "spot", "years", "IRS 2.5.5"),
            record(CHART_RANGE, "the governing Δσ_FS", pick(fatigue_range[:, 0], condition), "spot", "MPa"),
        ]
        return Evaluation(damage, life, governing, factors, (shift < 0).any(axis=(0, 1)), lifetime.to_date)

    def _mean_meaning(self) -> str:
        return NO_MEAN_STRESS if self.keys.mean_stress is False else tables.MEAN_STRESS

    @classmethod
    def unmet_terms(cls, spots: SpotSettings, untreated_life: Floats, design_life: float) -> dict[str, Flags]:
        least = max(design_life / 1.47, cls.least_untreated_life)
        return {
            "it is the end connection of a longitudinal": spots.where(
                lambda s: not s.edge and joint_category(s) in ("longitudinal-end", "flat-bar-end")
            ),
            "its plate is not 6 to 50 mm thick": ~((spots.thickness >= 6) & (spots.thickness <= 50)),
            "it has corrosive years": spots.each(corrosive_years) != 0,  # 2.6.1
            f"its untreated life is under {least:.4g} years": ~(untreated_life >= least),
        }

    def findings(self, spots: SpotSettings, untreated_life: Floats) -> list[Finding]:
        years = spots.each(corrosive_years)
        tabled = spots.each(lambda s: tables.CORROSIVE_YEARS.get(s.keys.compartment))
        treated = spots.where(lambda s: s.treated)
        return [
            *yield_findings(spots, 390.0, "IRS 1.1.7"),
            *better_curve(spots, fats_in(tables.IN_AIR, "D")),
            *corrosion_findings(spots, np.isnan(tabled), years, "IRS 2.6.1"),
            *thickness_findings(spots, REFERENCE_THICKNESS, "IRS 2.3.5.3"),
            *findings_where(
                years < np.nan_to_num(tabled, nan=SHORTEST_CORROSION),
                "short-corrosion",
                "corrosive_years is {value:g}, and the rule has at least {limit:g} for this place",
                "Give this place its own corrosive_years, or agree the shorter time with class.",
                "IRS Table 2.5.1",
                value=years,
                limit=np.nan_to_num(tabled, nan=SHORTEST_CORROSION),
            ),
            *findings_where(
                treated & (untreated_life < 25),
                "ground-under-25",
                "grinding is credited, though the untreated life of {value:.3g} years is under 25",
                "Check that class accepts it for this detail.",
                "IRS 2.6.3",
                value=untreated_life,
            ),
        ]

    def severer_readings(self) -> list[Severer]:
        readings = [
            *map(_tabled_corrosion, sorted(set(tables.CORROSIVE_YEARS.values()))),
            rough_edge("hand-cut", "IRS Table 2.4.2.2"),
        ]
        if self.keys.mean_stress is not False:
            readings.append(shakedown("IRS 2.3.4.1"))
        if "scantlings" in self.uses and self.keys.scantlings is None:
            readings.append(
                Severer(
                    "scantlings",
                    "the default of net scantlings, f_c = 0.95",
                    "with gross scantlings, f_c = 1,",
                    "Give scantlings. The rule's model is gross unless the ship has the ESP notation.",
                    "IRS Table 1.5.1.2, 1.5.2.2",
                    of_rule={"f_c": 1.0},
                )
            )
        return readings

    def warnings(self) -> list[str]:
        short = (
            f"A ship of {self.keys.ship_length:g} m is outside the rule, which starts above 90 m (IRS 1.1.2)."
        )
        notes = [short] if self.keys.ship_length <= 90 else []
        methods = [self.keys.method, *(detail.method for detail in self.job.detail)]
        if any((method or "").startswith("iiw") for method in methods):
            notes.append(
                "With an IIW method, IRS 4.8.2 counts stress within 60° of line A-A as across the weld. Here "
                "the limit is 45°, as in 2.3.2. Check the hot spots where sector 2 governs."
            )
        return notes

    def _factors_assumed(self) -> list[str]:
        keys = self.keys
        return [
            f"f_c = {self.f_c:g}: {stated('scantlings', keys.scantlings, keys.scantlings or 'net')} (IRS "
            "1.5.2.2).",
            f"f_e = {self.f_e:g} at welds and 1 at edges: "
            f"{stated('route', keys.route, keys.route or 'north-atlantic')} (IRS 2.3.7).",
        ]

    def assumptions(self) -> list[str]:
        mean = self.keys.mean_stress
        return [
            *self._factors_assumed(),
            f"Mean stress correction: {stated('mean_stress', mean, mean is not False)} (IRS 2.3.4).",
            *tables.READINGS,
            *SHARED_READINGS,
        ]
