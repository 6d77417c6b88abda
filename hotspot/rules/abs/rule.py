"""ABS Guidance Notes on Springing Assessment for Container Carriers and Ore Carriers (2017), Appendix 1."""

from collections.abc import Mapping
from math import log10

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.fatigue.contract import Reading
from hotspot.fatigue.curves import single_slope_damage, slope_factor
from hotspot.fatigue.factors import CHART_RANGE, record, record_curve
from hotspot.fatigue.settings import SpotSettings
from hotspot.fatigue.thickness import thickness_factor
from hotspot.job.fatigue import PairKeys
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats
from hotspot.rules.abs.curves import CURVES, NAMES, curves_of
from hotspot.rules.conditions import Recipe
from hotspot.rules.curve_choice import better_curve, check_curves, fats_in
from hotspot.rules.governing import largest, pick
from hotspot.rules.height import height_findings
from hotspot.rules.job_keys import settings_of
from hotspot.rules.rule import Evaluation, Rule
from hotspot.rules.severer import Severer
from hotspot.rules.steel import WEAKEST_STEEL, yield_findings
from hotspot.rules.wording import stated

PAIRS = {"1-2": (1.0, 0.0), "3-4": (0.7, 0.0), "5-6": (0.3, 0.3), "7-8": (0.4, 0.5)}  # vertical, horizontal
TORSION = {"container-ship": (0.0, 0.0, 0.55, 1.0), "ore-carrier": (0.0, 0.0, 0.6, 1.0)}  # Tables 4 and 5
ZONES = {"deck": 1.0, "bottom": 1.05, "side": 1.1, "transverse-bulkhead": 1.1}  # 3.3
LEVEL = 1e-4
_SLOPE_FACTOR = (
    "1 − [Γ0(1 + m/γ, v) − v^((m − m2)/γ)·Γ0(1 + m2/γ, v)] / Γ(1 + m/γ), with v = ln 1e4·(ΔS_q / f_R)^γ and "
    "Γ0 the lower incomplete gamma function"
)
_DAMAGE = "damage of this pair, N_T / K·(k_t·k_h·f_R)^m / (ln 1e4)^(m/γ)·μ·Γ(1 + m/γ)"
_WEIGHT = "the pair's weight: the condition's fraction × α_s·α_w / 6 for 1-2 and 3-4, × 1/3 for 5-6 and 7-8"


def steel_factor(yield_stress: Floats) -> Floats:
    """k_h of 3.4, for parent material: H32, H36, H40 and H47."""
    grade = np.searchsorted([315.0, 355.0, 390.0, 460.0], yield_stress, side="right")
    return np.array([1.0, 0.926, 0.885, 0.870, 0.850])[grade]


def zone_factor(height_over_depth: Floats) -> Floats:
    """α of 3.3, for side shell and longitudinal bulkheads."""
    return np.interp(height_over_depth, [0.1, 0.2, 0.75, 0.9], [1.05, 1.1, 1.1, 1.0])


def size_and_steel(spots: SpotSettings) -> tuple[Floats, Floats, Floats]:
    """The thickness exponent, k_t and k_h of 3.4."""
    edge = spots.where(lambda s: s.edge)
    exponent = spots.given("thickness_exponent", np.where(edge, 0.1, 0.2))
    k_h = np.where(edge, steel_factor(spots.given("yield_stress", WEAKEST_STEEL)), 1.0)
    return exponent, thickness_factor(spots.thickness, 22.0, exponent), k_h


class Abs(Rule):
    title = "ABS Guidance Notes on Springing Assessment for Container Carriers and Ore Carriers, 2017, App 1"
    reading = Reading("lagrange", "none", t_by_t="ABS App 1 6.2")
    uses = frozenset(
        {"scantlings", "probability", "ship_type", "springing_factor", "whipping_factor", "depth", "baseline"}
        | {"unit_cases", "yield_stress", "curve", "thickness_exponent", "zone", "weibull_shape", "height"}
    )
    treatments = ("ground", "peened")
    treatment_clause = "ABS App 1 6.1"
    treatment_terms = (
        "credit needs a ground or peened weld with no corrosive years, and an untreated life of over 15 years"
    )
    default_life = 20.0
    damage_limit = 0.8

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        check_curves(job, CURVES)
        for place, keys in settings_of(job):
            if keys.zone == "by-height" and self.keys.depth is None:
                raise self.refusal(
                    'zone "by-height" needs the depth', place, "Give depth under [assessment]."
                )
        self.probability = self.keys.probability or 1e-8
        self.c_f = 1.0 if self.keys.scantlings == "net" else 1.05
        self.alpha_s, self.alpha_w = self.keys.springing_factor or 1.3, self.keys.whipping_factor or 1.3
        self.cycles = 0.85 * 6.31e8 * self.design_life / 20 / (4 * log10(self.keys.ship_length))
        self.condition = np.repeat(np.arange(len(self.spans)), [len(pairs) for pairs in self.recipes])
        self.weights = np.array(  # of each pair within its condition
            [
                self.alpha_s * self.alpha_w / 6 if name.strip() in ("1-2", "3-4") else 1 / 3
                for pairs in self.recipes
                for name in pairs
            ]
        )

    def pairs_of(self, condition: PairKeys) -> Mapping[str, tuple[Recipe, Recipe]]:
        unit, place = condition.unit_cases, f'condition "{condition.name}"'
        if unit is None:
            self.require_pairs(condition, tuple(PAIRS), "Name them as in ABS App 1 4.3, or give unit_cases.")
            return super().pairs_of(condition)
        if condition.pairs:
            raise self.refusal("it has both pairs and unit_cases", place, "Keep one of them.")
        if self.keys.ship_type not in TORSION:
            raise self.refusal(
                "unit_cases need a ship_type", place, 'Give "container-ship" or "ore-carrier".'
            )
        return {
            name: (
                [(unit.sagging, vertical), (unit.horizontal, across), (unit.torsion, -twist)],
                [(unit.hogging, vertical), (unit.horizontal, -across), (unit.torsion, twist)],
            )
            for (name, (vertical, across)), twist in zip(
                PAIRS.items(), TORSION[self.keys.ship_type], strict=True
            )
        }

    def _shape(self, spots: SpotSettings) -> Floats:
        alpha = spots.each(lambda s: ZONES.get(s.keys.zone or "deck"))
        by_height = np.nan_to_num(zone_factor(spots.height / (self.keys.depth or np.nan)), nan=1.1)
        by_length = 1.1 - 0.35 * (self.keys.ship_length - 100) / 300
        return spots.given("weibull_shape", np.where(np.isnan(alpha), by_height, alpha) * by_length)

    def evaluate(
        self, spots: SpotSettings, ranges: Floats, means: Floats, working: bool = False
    ) -> Evaluation:
        shape = self._shape(spots)
        level = (np.log(LEVEL) / np.log(self.probability)) ** (1 / shape)
        tops, slots = (np.stack(part) for part in zip(*map(largest, ranges), strict=True))
        f_r = level * self.c_f * tops
        exponent, k_t, k_h = size_and_steel(spots)
        curve, name = curves_of(spots)
        mu = slope_factor(f_r, curve, shape, LEVEL)  # v is printed without k_t·k_h
        parts = single_slope_damage(k_t * k_h * f_r, curve, self.cycles, shape, LEVEL) * mu
        credit = spots.each(lambda s: 2.0 if s.treated else 1.0)
        by_condition = np.stack([self.weights[span] @ parts[span] for span in self.spans])
        lifetime = self.lifetime(spots, by_condition[:, None] / credit / self.design_life)
        damage, life = lifetime.damage, lifetime.life
        pair = largest((self.timeline.shares[self.condition] * self.weights)[:, None] * parts)[1]
        governing = 4 * pair + pick(slots, pair)
        if not working:
            return Evaluation(damage, life, governing, [])
        clause = "ABS App 1 3.4"
        factors = [
            record("L", "rule length", self.keys.ship_length, "", "m"),
            record(
                "γ",
                "Weibull shape, zone factor × (1.1 − 0.35 (L − 100) / 300)",
                shape,
                clause="ABS App 1 3.3",
            ),
            record("p", "probability that a pair's range is exceeded", self.probability, ""),
            record(
                "f_p", "to a probability of 1e-4, (ln 1e-4 / ln p)^(1/γ)", level, clause="ABS App 1 5.2.1"
            ),
            record("c_f", "wastage factor", self.c_f, "", "", "ABS App 1 5.2.1"),
            record("n", "thickness exponent", exponent, clause=clause),
            record("k_t", "thickness factor, max(1, t / 22)^n", k_t, clause=clause),
            record("k_h", "higher-strength steel factor, at an edge", k_h, clause=clause),
            *record_curve(curve, name, NAMES, "spot", "ABS App 1 Figure 1"),
            record(
                "N_T", "cycles, 0.85 × 6.31e8 × design life / 20 / (4 log10 L)", self.cycles, "", "", clause
            ),
            record("α_s", "springing factor", self.alpha_s, "", "", clause),
            record("α_w", "whipping factor", self.alpha_w, "", "", clause),
            record("α", "fraction of the time", self.fractions, "condition"),
            record("f_R", "f_p·c_f × the largest Δσ over sides and sectors", f_r, "pair spot", "MPa", clause),
            record("μ", _SLOPE_FACTOR, mu, "pair spot", "", clause),
            record("D_jk", _DAMAGE, parts, "pair spot", "", clause),
            record("w", _WEIGHT, self.fractions[self.condition] * self.weights, "pair", "", clause),
            record("f_ground", "credit for a ground or peened toe", credit, clause="ABS App 1 6.1"),
            record("D", "damage, Σ w·D_jk / f_ground", damage, clause=clause),
            record("T_F", "life, 0.8 × design life / D", life, "spot", "years", "ABS App 1 3.2"),
            record(CHART_RANGE, "the governing k_t·k_h·f_R", k_t * k_h * pick(f_r, pair), "spot", "MPa"),
        ]
        return Evaluation(damage, life, governing, factors, to_date=lifetime.to_date)

    @classmethod
    def unmet_terms(cls, spots: SpotSettings, untreated_life: Floats, design_life: float) -> dict[str, Flags]:
        return {
            "it has corrosive years": spots.where(lambda s: s.keys.corrosive_years),
            "its untreated life is not over 15 years": ~(untreated_life > 15),
        }

    def used_keys(self) -> frozenset[str]:
        treated = any(keys.treatment in self.treatments for _, keys in settings_of(self.job))
        return super().used_keys() | ({"corrosive_years"} if treated else set())

    def findings(self, spots: SpotSettings, untreated_life: Floats) -> list[Finding]:
        by_height = spots.where(lambda s: s.keys.zone == "by-height" and not s.keys.weibull_shape)
        return [
            *yield_findings(spots, 460.0, "ABS App 1 3.4"),
            *better_curve(spots, fats_in(CURVES, "E")),
            *findings_where(
                spots.where(lambda s: s.edge and s.keys.edge in ("hand-cut", "rough") and not s.keys.curve),
                "edge-class",
                "this edge is cut by hand, but takes class C, which is for automatic flame cutting",
                "Have it dressed, or give a lower class with curve.",
                "ABS App 1 Table 1",
            ),
            *height_findings(spots, by_height, self.keys.depth, "ABS App 1 3.3"),
            *findings_where(
                by_height & np.isnan(spots.height),
                "no-height",
                "the height is unknown, so γ is taken at its largest",
                "Give height for this place.",
                "ABS App 1 3.3",
            ),
        ]

    def severer_readings(self) -> list[Severer]:
        readings = [
            Severer(
                "zone",
                "the default zone, the deck",
                "in the side shell or a bulkhead",
                "Give zone.",
                "ABS App 1 3.3",
                lambda s: not (s.keys.zone or s.keys.weibull_shape),
                {"zone": "side"},
            )
        ]
        if self.keys.probability is None:
            readings.append(
                Severer(
                    "probability",
                    "the default that the loads are at a probability of 1e-8",
                    "with loads at 1e-4",
                    "Give probability, the level of the loads that were solved.",
                    "ABS App 1 5.2.1",
                    of_rule={"probability": LEVEL},
                )
            )
        return readings

    def warnings(self) -> list[str]:
        if self.keys.ship_type in (None, *TORSION):
            return []
        return [
            f"The rule is for container and ore carriers, not for a {self.keys.ship_type} (ABS App 1 1.2)."
        ]

    def assumptions(self) -> list[str]:
        keys = self.keys
        return [
            "Ranges are brought to a probability of 1e-4 from "
            f"{stated('probability', keys.probability, self.probability)}.",
            f"c_f = {self.c_f:g}: {stated('scantlings', keys.scantlings, keys.scantlings or 'gross')} (ABS "
            "App 1 1.4).",
            f"α_s: {stated('springing_factor', keys.springing_factor, self.alpha_s)}. "
            f"α_w: {stated('whipping_factor', keys.whipping_factor, self.alpha_w)} (ABS App 1 3.4).",
            "Each pair takes its largest principal range over both sides. Mean stress is ignored (ABS App "
            "1 3.1).",
            "Weld toes take class E and a thickness exponent of 0.2, edges class C and 0.1, all in the "
            "deck zone, unless curve, thickness_exponent, zone or weibull_shape is given.",
            "v is taken from the range before k_t·k_h, as ABS App 1 3.4 prints it.",
            "A damage of 0.8 passes, and life is the time to reach it (ABS App 1 3.2).",
            "A toe is as welded unless treatment is given. A treated toe has twice the life (ABS App 1 6.1).",
        ]
