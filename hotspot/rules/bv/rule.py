"""BV NI 611, Guidelines for Fatigue Assessment of Ships and Offshore Units (2020): Sec 11 [2]."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from hotspot.core.findings import Finding
from hotspot.fatigue.contract import Reading
from hotspot.fatigue.curves import single_slope_damage, slope_factor
from hotspot.fatigue.factors import CHART_RANGE, record
from hotspot.fatigue.low_cycle import credited
from hotspot.fatigue.settings import SpotSettings
from hotspot.job.fatigue import PairKeys
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats
from hotspot.rules.bv.levels import LEVELS_BASIS, LEVELS_RATE, Levels, falling_findings
from hotspot.rules.bv.strength import (
    READINGS,
    SPOT_KEYS,
    Strength,
    check_job,
    default_misalignments,
    strength_findings,
    strength_of,
    unmet_treatment_terms,
)
from hotspot.rules.conditions import Recipe
from hotspot.rules.corrosion import TWO_PERIOD_DAMAGE, TWO_PERIOD_LIFE
from hotspot.rules.governing import governing_pair, largest, pick, pool_sectors
from hotspot.rules.rule import Evaluation, Rule
from hotspot.rules.severer import Severer, rough_edge, shakedown
from hotspot.rules.wording import NO_MEAN_STRESS, stated

_SHIFT = "residual stress after shakedown, min(σ_res0, R_eEq − σ_max)"
_MEAN_STRESS = "mean stress factor, 0.7 + 0.3 tanh(2 κ (K_m·σ_mean + σ_shift) / (γ·K_m·Δσ))"
_EQUIVALENT = "equivalent range: the largest f_mean·f_thick·f_YS·f_c·K_m·Δσ over the condition's pairs"
_SLOPE_FACTOR = (
    "1 − [γ(1 + m, v) − v^(m − m2)·γ(1 + m2, v)] / Γ(1 + m), with v = −ln p_R·ΔS_q / Δσ_EQ and γ( , ) the "
    "lower incomplete gamma function; 1 for a single slope"
)
_RATE = "damage a year in this condition, f_0·N / K·(Δσ_EQ / −ln p_R)^m·μ·Γ(1 + m)"
_SWING = "highest less lowest K_m·(σ_mean ± γ/2·Δσ) over all pairs"
_LOADING = (
    "damage a year from loading and unloading, n_L/U·(f_c·f_thick·Δσ_L/U)^m / K; a treated toe counts as "
    "welded if it then lasts 50,000 such cycles or fewer"
)


def mean_stress_scale(slope: Floats) -> Floats:
    """κ of Sec 10 Tab 3; between its rows for an own curve."""
    return np.interp(slope, [3.0, 3.5, 4.0, 5.0], [3.125, 2.750, 2.475, 2.050])


def mean_stress_factor(stress_range: Floats, corrected_mean: Floats, kappa: Floats, gamma: float) -> Floats:
    """Sec 10 [4.1.4] and [4.3.2]."""
    return 0.7 + 0.3 * np.tanh(kappa * (2 / gamma) * (corrected_mean / np.maximum(stress_range, 1e-30)))


class Bv(Rule):
    title = "Bureau Veritas NI 611, Guidelines for Fatigue Assessment of Ships and Offshore Units, 2020"
    reading = Reading("extrapolate", "tensors")
    read_out_factor: ClassVar[tuple[str, str] | None] = ("f_W·f_S at a cruciform flange", "BV Sec 5 [4.2.2]")
    uses = SPOT_KEYS | {
        "mean_stress",
        "probability",
        "scantling_factor",
        "sailing_factor",
        "loading_cycles",
        "levels",
    }
    treatments: ClassVar[tuple[str, ...]] = ("ground", "dressed")
    treatment_clause = "BV Sec 9 [5.1]"
    treatment_terms = (
        "credit needs a ground or dressed steel weld, up to 960 MPa, with no curve of its own and no "
        "corrosive years"
    )

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        check_job(job)
        if self.keys.scantlings == "gross" and self.keys.scantling_factor is None:
            problem = "rule bv needs a model of net scantlings (BV Sec 1 [3.3.2])"
            remedy = "Take the corrosion additions off the model, or allow for them in scantling_factor."
            raise self.refusal(problem, "[assessment] scantlings", remedy)
        self.probability = self.keys.probability or 1e-2
        self.gamma = float(np.log(1e-4) / np.log(self.probability))
        self.f_c, self.f_0 = self.keys.scantling_factor or 1.0, self.keys.sailing_factor or 0.85
        self.cycles = 365 * 24 * 3600 / (4 * np.log10(self.keys.ship_length))  # a year at sea: [2.4.3]
        self.levels = {
            number: Levels(np.array(sorted((each.probability for each in condition.levels), reverse=True)))
            for number, condition in enumerate(job.condition)
            if condition.levels
        }

    def pairs_of(self, condition: PairKeys) -> Mapping[str, tuple[Recipe, Recipe]]:
        if not condition.levels or self.keys.approach != "rule":
            return super().pairs_of(condition)
        place = f'condition "{condition.name}"'
        if condition.pairs:
            raise self.refusal("it has both pairs and levels", place, "Keep one of them.")
        recipes: dict[str, tuple[Recipe, Recipe]] = {
            f"P = {level.probability:g}": ([(level.pair[0], 1.0)], [(level.pair[1], 1.0)])
            for level in sorted(condition.levels, key=lambda level: -level.probability)
        }
        if len(recipes) < len(condition.levels):
            raise self.refusal(
                "two of its levels have one probability", place, "Keep one design wave at each."
            )
        return recipes

    def used_keys(self) -> frozenset[str]:
        only_levels = len(self.levels) == len(self.spans)
        return super().used_keys() - ({"probability"} if only_levels else set())

    def scantling_factor(self, spots: SpotSettings) -> Floats:
        """f_c on the whole range. Sec 11 [2.2.2] has none for the analytical stress of Sec 3."""
        return np.where(spots.by_beam_theory, 1.0, self.f_c)

    def strength(self, spots: SpotSettings) -> Strength:
        return strength_of(spots, self.design_life)

    def evaluate(
        self, spots: SpotSettings, ranges: Floats, means: Floats, working: bool = False
    ) -> Evaluation:
        strength = self.strength(spots)
        curve = strength.curve[:, None]  # (environments, 1 side, sectors, n)
        thick = strength.thickness.factor[:, None]
        ranges, means = ranges * strength.misalignment, means * strength.misalignment
        amplitudes = self.gamma / 2 * ranges  # at a probability of 1e-4
        distributions = {
            k: levels.of(ranges[self.spans[k]], means[self.spans[k]], spots)
            for k, levels in self.levels.items()
        }
        for k, distribution in distributions.items():
            means[self.spans[k]], amplitudes[self.spans[k]] = (
                distribution.mean,
                distribution.range_at(1e-4) / 2,
            )
        crests = means + amplitudes
        peak, kappa = crests[self.sailed].max(axis=0), mean_stress_scale(strength.curve.m)
        shift = strength.mean_shift(peak if self.shakedown else np.full_like(peak, -np.inf))
        f_mean = mean_stress_factor(ranges[:, None], (means + shift)[:, None], kappa[:, None], self.gamma)
        if self.keys.mean_stress is False:
            f_mean = np.where(np.isnan(f_mean), np.nan, 1.0)
        relieved = f_mean * ranges[:, None]  # (pairs, environments, sides, sectors, n)
        scale = thick * strength.yield_factor * self.scantling_factor(spots)
        equivalent = pool_sectors(
            np.stack([relieved[span].max(axis=0) for span in self.spans]) * scale, spots
        )
        mu = np.stack(
            [slope_factor(equivalent[:, k], curve[k], 1.0, self.probability) for k in (0, 1)], axis=1
        )
        rate = single_slope_damage(equivalent, curve, self.f_0 * self.cycles, 1.0, self.probability) * mu
        for k, distribution in distributions.items():
            span, own_shift = self.spans[k], None if self.keys.mean_stress is False else shift
            rate[k] = self.f_0 * self.cycles * distribution.mean_damage(own_shift, scale, curve)
            equivalent[k] = scale * distribution.relieved(distribution.reference_range, own_shift)
            # Only the level nearest 1e-2 can be named as governing. f_mean and μ play no part.
            relieved[span], f_mean[span], mu[k] = np.nan, np.nan, np.nan
            relieved[span.start + distribution.levels.reference] = ranges[
                span.start + distribution.levels.reference
            ]
        slow: Floats | float = 0.0
        loading = []
        each, yearly, both = (
            "side sector spot",
            "condition environment side sector spot",
            "environment side sector spot",
        )
        cycles = self.keys.loading_cycles
        if cycles:
            swing = pool_sectors(crests.max(axis=0) - (means - amplitudes).min(axis=0), spots)
            slow = cycles * self._loading_damage(spots, strength, swing)
            loading = [
                record("n_L/U", "loading and unloading cycles", cycles, "", "1/year", "BV Sec 11 [2.4.6]"),
                record("Δσ_L/U", _SWING, swing, each, "MPa", "BV Sec 11 [2.4.6]"),
                record("D_L/U", _LOADING, slow, both, "1/year", "BV Sec 11 [2.4.6]"),
            ]
        total = np.tensordot(self.fractions, rate, 1) + slow
        lifetime = self.lifetime(spots, rate, strength.protected_years, slow)
        damages, lives = lifetime.damage, lifetime.life
        damage, slot = largest(damages)
        life = -largest(-lives)[0]
        shares = (rate * self.timeline.exposure(strength.protected_years[None, None])).sum(axis=1)
        condition = largest(np.stack([pick(share, slot) for share in shares]))[1]
        governing = governing_pair(relieved[:, 0], self.spans, condition, slot, spots)
        if not working:
            return Evaluation(damage, life, governing, [])
        mean, wave = "BV Sec 10 [4.1.4], [4.3.2]", "BV Sec 11 [2.4.3]"
        meaning = NO_MEAN_STRESS if self.keys.mean_stress is False else _MEAN_STRESS
        summed = "damage a year, Σ α·D_year + D_L/U" if loading else "damage a year, Σ α·D_year"
        factors = [
            record("p_R", "probability that a pair's range is exceeded", self.probability, "", "", wave),
            record("γ", "log 1e-4 / log p_R", self.gamma, "", "", mean),
            *strength.factors(),
            record(
                "κ", "mean stress scale factor, by m", kappa, "environment sector spot", "", "BV Sec 10 Tab 3"
            ),
            record("σ_max", "largest K_m·(σ_mean + γ/2·Δσ) over all pairs", peak, each, "MPa", mean),
            record("σ_shift", _SHIFT, shift, each, "MPa", mean),
            record("f_mean", meaning, f_mean, "pair environment side sector spot", "", mean),
            record("f_c", "scantling factor", self.scantling_factor(spots), clause="BV Sec 11 [2.2.3]"),
            record("L", "rule length", self.keys.ship_length, "", "m"),
            record("N", "cycles in a year at sea, 365 × 24 × 3600 / (4 log10 L)", self.cycles, "", "", wave),
            record("f_0", "sailing factor", self.f_0, "", "", "BV Sec 11 [1.3.2]"),
            record("α", "fraction of the time", self.fractions, "condition", "", "BV Sec 11 [1.3.2]"),
            record("Δσ_EQ", _EQUIVALENT, equivalent, yearly, "MPa", "BV Sec 11 [2.3], [2.4.2]"),
            record("μ", _SLOPE_FACTOR, mu, yearly, "", "BV Sec 11 [2.4.5]"),
            record("D_year", _RATE + (LEVELS_RATE if self.levels else ""), rate, yearly, "1/year", wave),
            *loading,
            record("ΣαD", summed, total, both, "1/year", "BV Sec 11 [1.3.2]"),
            record(
                "D",
                TWO_PERIOD_DAMAGE + "; the largest governs",
                damages,
                each,
                "",
                "BV Sec 11 [1.3.4]",
            ),
            record("T_F", TWO_PERIOD_LIFE + "; the least governs", lives, each, "years", "BV Sec 11 [1.4]"),
            record(
                CHART_RANGE,
                "the governing Δσ_EQ",
                pick(equivalent[:, 0], 4 * condition + slot),
                "spot",
                "MPa",
            ),
        ]
        shaken = np.asarray((shift < strength.residual).any(axis=(0, 1)))
        falling = falling_findings(distributions.values(), len(spots))
        return Evaluation(damage, life, governing, factors, shaken, largest(lifetime.to_date)[0], falling)

    def _loading_damage(self, spots: SpotSettings, strength: Strength, swing: Floats) -> Floats:
        """Of one cycle of loading and unloading, as (environments, sides, sectors, n). Sec 11 [2.4.6]."""

        def damage(strength: Strength) -> Floats:
            curve, thick = strength.curve[:, None], strength.thickness.factor[:, None]
            return (self.scantling_factor(spots) * thick * swing) ** curve.m / 10**curve.log_k

        treated = spots.where(lambda s: s.treated)
        if not treated.any():
            return damage(strength)
        as_welded = self.strength(spots.treating(np.zeros_like(treated)))
        return credited(damage(strength), damage(as_welded))

    def severer_readings(self) -> list[Severer]:
        readings = [*default_misalignments(), rough_edge("hand-cut", "BV Sec 9 Tab 15")]
        if self.keys.mean_stress is not False:
            readings.append(shakedown("BV Sec 10 [4.1.4]"))
        return readings

    @classmethod
    def unmet_terms(cls, spots: SpotSettings, untreated_life: Floats, design_life: float) -> dict[str, Flags]:
        return unmet_treatment_terms(spots, design_life)

    def findings(self, spots: SpotSettings, untreated_life: Floats) -> list[Finding]:
        return strength_findings(spots, self.design_life)

    def assumptions(self) -> list[str]:
        keys = self.keys
        return [
            f"The pairs are ranges in a Weibull distribution of shape 1: "
            f"{stated('probability', keys.probability, self.probability)} (BV Sec 11 [2.4.3]).",
            f"f_c: {stated('scantling_factor', keys.scantling_factor, self.f_c)} (BV Sec 11 [2.2.3]).",
            f"Time at sea: {stated('sailing_factor', keys.sailing_factor, self.f_0)} (BV Sec 11 [1.3.2]).",
            "Mean stress correction: "
            f"{stated('mean_stress', keys.mean_stress, keys.mean_stress is not False)}. "
            "κ follows the slope of each environment's curve (BV Sec 10 [4]).",
            "Loading and unloading: "
            f"{stated('loading_cycles', keys.loading_cycles, keys.loading_cycles or 0.0)} "
            "(BV Sec 11 [2.4.6]).",
            *([LEVELS_BASIS] if self.levels else []),
            "Each side and sector is summed over the conditions on its own curve, and the worst governs.",
            *READINGS,
        ]
