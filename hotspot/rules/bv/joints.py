"""The strength of tubular joints, weld roots, bolts and bolted plates: BV NI 611 Sec 9, Sec 10 and Sec 11."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind
from hotspot.fatigue.contract import Factor
from hotspot.fatigue.curves import SNCurve
from hotspot.fatigue.factors import record, record_curve
from hotspot.fatigue.settings import Setting, SpotSettings
from hotspot.fatigue.thickness import ThicknessEffect, thickness_factor
from hotspot.job.fatigue import SpotKeys
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats
from hotspot.readers.errors import InputError
from hotspot.rules import rule_named
from hotspot.rules.bv import curves, joint_curves
from hotspot.rules.bv.direct import DirectBv
from hotspot.rules.bv.joint_curves import DesignCurve
from hotspot.rules.bv.rule import Bv
from hotspot.rules.bv.strength import READINGS, Strength, protected_years
from hotspot.rules.corrosion import corrosion_findings
from hotspot.rules.curve_choice import curve_name
from hotspot.rules.severer import Severer
from hotspot.rules.steel import WEAKEST_STEEL, shakedown_yield, yield_factor, yield_findings

STRONGEST_STEEL = 960.0  # MPa: Sec 9 [1.2.1]
BUTT_TOE = "butt toe"  # in place of a curve's name: the job's `curve` picks it, by Sec 9 Tab 2


class JointKeys(SpotKeys):
    """A hot spot's keys from the job, with what its joint adds."""

    design_curve: str = ""  # a name among its family's curves
    k_m: float = 1.0
    grindable: bool = False  # it is the toe of a welded tube
    aligned: bool = False  # `misalignment` is in k_m


@dataclass(frozen=True, kw_only=True)
class Family:
    """Joints that take the same corrections (Sec 11 [2.2], [2.3])."""

    curves: Mapping[str, DesignCurve] | None  # None for the plated curves, which have two periods
    curve_clause: str
    size: str  # what the size effect is taken on
    mean_stress: bool
    parent_metal: bool  # it has f_YS, and no residual stress
    scantling_factor: bool
    basis: str


TUBES = Family(
    curves=joint_curves.TUBES,
    curve_clause="BV Sec 9 Tab 8 to 13",
    size="wall thickness",
    mean_stress=False,
    parent_metal=False,
    scantling_factor=True,
    basis="Tubes take curve T, CJ if cast, and C, D or E (the default) at the toe of a butt; their roots "
    "take F or F2. They are in air for life, or in seawater if protection is cathodic. Mean stress does not "
    "count (BV Sec 10 [4.1.3]). A ground toe has half the damage (BV Sec 9 [5.3]).",
)
ROOTS = Family(
    curves=None,
    curve_clause="BV Sec 9 [3.1], Tab 3, Tab 5 to 7",
    size="",
    mean_stress=True,
    parent_metal=False,
    scantling_factor=True,
    basis="The root of a fillet takes curve E; that of a butt E, F or F2, by its backing. There is no "
    "thickness "
    "effect (BV Sec 9 [3]). Mean stress and corrosion count as at a weld toe.",
)
BOLTED_PLATES = Family(
    curves=joint_curves.BOLTED_PLATES,
    curve_clause="BV Sec 9 Tab 19",
    size="plate thickness",
    mean_stress=True,
    parent_metal=True,
    scantling_factor=True,
    basis="Bolted plates are in air for life. Thickness, yield stress and mean stress count as at a cut edge "
    "(BV Sec 11 [2.3.3]).",
)
BOLTS = Family(
    curves=joint_curves.BOLTS,
    curve_clause="BV Sec 9 Tab 20",
    size="bolt diameter",
    mean_stress=False,
    parent_metal=True,
    scantling_factor=False,
    basis="Bolts are in air for life. Their diameter and yield_stress count; mean stress and f_c do not (BV "
    "Sec 11 "
    "[2.2.7], [2.3.4]). Tension and shear are assessed apart, and their damage is not added.",
)


def _keys(setting: Setting) -> JointKeys:
    assert isinstance(setting.keys, JointKeys)
    return setting.keys


def _chosen(setting: Setting) -> str:
    """The curve that the job names, where it may name one."""
    choice = setting.keys.curve
    name = curve_name(choice) if isinstance(choice, str) else ""
    return name if _keys(setting).design_curve == BUTT_TOE and name in ("C", "D", "E", "F", "F2") else ""


def _design(family: Family, setting: Setting) -> DesignCurve:
    assert family.curves is not None
    name = _keys(setting).design_curve
    return family.curves[_chosen(setting) or "E" if name == BUTT_TOE else name]


def _periods(family: Family, setting: Setting) -> tuple[SNCurve[float], SNCurve[float]]:
    """The curves of the protected years and of the corrosive ones."""
    keys = _keys(setting)
    if family.curves is None:
        return curves.curves_for(
            replace(setting, keys=keys.model_copy(update={"curve": keys.design_curve})), 1
        )
    if keys.material == "aluminium":
        return curves.NO_CURVE, curves.NO_CURVE
    design = _design(family, setting)
    curve = design.cathodic if keys.protection == "cathodic" else design.air
    curve = joint_curves.ground(curve) if setting.treated else curve
    return curve, curve


def _curve_names(family: Family) -> tuple[str, ...]:
    if family.curves is None:
        return curves.NAMES
    plain = [curve for design in family.curves.values() for curve in (design.air, design.cathodic)]
    names = [curve.name for curve in (*plain, *map(joint_curves.ground, plain), curves.NO_CURVE)]
    return tuple(dict.fromkeys(names))


@dataclass(frozen=True)
class JointStrength(Strength):
    family: Family
    reference: Floats  # (n,) mm, of the size effect

    def factors(self, mean: str = "BV Sec 10 [4.1.4], [4.3.2]") -> list[Factor]:
        family, size, clause = self.family, self.thickness, "BV Sec 10 [3.2.2], [3.3]"
        unused = {"t_eff", "n", "f_thick", "f_YS", "curve", "log K", "m", "ΔS_q", "m2"}
        unused |= set() if family.mean_stress else {"R_eEq", "σ_res0"}
        unused |= set() if family.curves is None else {"T_prot"}
        unused |= {"K_m"} if family.parent_metal else set()
        factors = [factor for factor in super().factors(mean) if factor.symbol not in unused]
        if family.size:
            factors += [
                record("t", family.size, size.effective[0], "spot", "mm"),
                record("t_ref", "its reference", self.reference, "spot", "mm", family.curve_clause),
                record("n", "size exponent", size.exponent[0, 0], clause=family.curve_clause),
                record("f_thick", "size factor, max(1, t / t_ref)^n", size.factor[0, 0], clause=clause),
            ]
        if family.parent_metal:
            meaning = f"1200 / (965 + yield stress), for {WEAKEST_STEEL:g} to {STRONGEST_STEEL:g} MPa"
            factors.append(record("f_YS", meaning, self.yield_factor, clause="BV Sec 10 [2.1.2]"))
        axes, names = "environment sector spot", _curve_names(family)
        return factors + record_curve(self.curve, self.curve_name, names, axes, family.curve_clause)


class JointRule(Bv):
    """Sec 11 [2] for one family. Its hot spots have one stress, and `JointKeys`."""

    read_out_factor = None
    treatments = ("ground",)

    def __init__(self, job: Job, family: Family) -> None:
        super().__init__(job)
        self.family = family
        if not family.mean_stress:
            self.keys = self.keys.model_copy(update={"mean_stress": False})
        if not family.scantling_factor:
            self.f_c = 1.0

    def strength(self, spots: SpotSettings) -> JointStrength:
        family, names, count = self.family, _curve_names(self.family), len(spots)

        def constants(setting: Setting) -> Floats:
            rows = [(*curve.constants, names.index(curve.name)) for curve in _periods(family, setting)]
            return np.repeat(np.array(rows).T[:, :, None], 2, axis=2)

        log_k, m, knee, m2, name = spots.each(constants, (5, 2, 2))
        reference: Floats = np.ones(count)
        exponent: Floats = np.zeros(count)
        years = protected_years(spots, self.design_life)
        if family.curves is not None:
            reference = spots.each(lambda s: _design(family, s).reference)
            exponent = spots.each(lambda s: _design(family, s).exponent)
            years = np.full(count, np.inf)
        size = thickness_factor(spots.thickness / reference, 1.0, exponent)
        both = np.ones((2, 2, count))
        steel = np.clip(spots.given("yield_stress", WEAKEST_STEEL), WEAKEST_STEEL, STRONGEST_STEEL)
        shakedown = shakedown_yield(spots)
        return JointStrength(
            SNCurve(log_k, m, knee, m2),
            name,
            ThicknessEffect(np.nan, both[0] * spots.thickness, both * exponent, both * size),
            yield_factor(steel) if family.parent_metal else np.ones(count),
            both[0] * spots.given("k_m"),
            shakedown,
            np.zeros(count) if family.parent_metal else 0.1 * shakedown,
            years,
            family,
            reference,
        )

    def severer_readings(self) -> list[Severer]:
        return [each for each in super().severer_readings() if each.name == "shakedown"]

    def treatable(self, spots: SpotSettings, untreated_life: Floats) -> Flags:
        return spots.where(lambda s: _keys(s).grindable and s.keys.material != "aluminium")

    def no_credit(
        self, spots: SpotSettings, refused: Flags, untreated_life: Floats, found: list[Finding]
    ) -> list[Finding]:
        return []  # `findings` tells of it, for parent metal too

    def findings(self, spots: SpotSettings, untreated_life: Floats) -> list[Finding]:
        family = self.family
        findings = [
            *findings_where(
                spots.where(lambda s: s.keys.treatment not in (None, "as-welded") and not s.treated),
                "no-credit",
                "treatment earns no credit here: among joints, only the ground toe of a welded tube does",
                "Keep treatment to the toes with a [[detail]].",
                "BV Sec 7 [1.1.3], Sec 9 [5.3]",
            ),
            *_keys_without_effect(spots),
        ]
        if family.mean_stress or family.parent_metal:
            findings += yield_findings(spots, self._yield_limit(spots), "BV Sec 9 [1.2.1]")
        if family.curves is not None:
            return [*findings, *_one_period_findings(family, spots)]
        corrosive = np.maximum(self.design_life - protected_years(spots, self.design_life), 0.0)
        needed = spots.where(lambda s: s.keys.material != "aluminium" and not s.keys.single_period)
        unstated = corrosion_findings(spots, needed, corrosive, "")
        return [*findings, *(each for each in unstated if each.code == "no-corrosive-years")]

    def _yield_limit(self, spots: SpotSettings) -> Floats | float:
        if self.family.curves is not None:
            return STRONGEST_STEEL
        wet = protected_years(spots, self.design_life) < self.design_life
        return np.where(wet | spots.where(lambda s: s.keys.protection == "cathodic"), 500.0, STRONGEST_STEEL)

    def assumptions(self) -> list[str]:
        skipped = [text for text in READINGS if "protected years are" not in text or self.family.curves]
        general = [text for text in super().assumptions() if text not in skipped]
        unused = ("Each side and sector",) + (() if self.family.mean_stress else ("Mean stress",))
        return [*(text for text in general if not text.startswith(unused)), self.family.basis]


class DirectJointRule(JointRule, DirectBv):
    """Sec 11 [3] and [4] for one family."""

    uses = DirectBv.uses


def joint_rule(job: Job, family: Family, kind: Kind) -> JointRule:
    """Refuses a job under another rule. `kind` is named in the message."""
    if not issubclass(rule_named(job.assessment.rule), Bv):
        problem = f"rule {job.assessment.rule} has no method for a {kind.label}"
        remedy = 'Tubular joints, weld roots and bolts need rule = "bv".'
        raise InputError(problem, job.path, "[assessment]", remedy)
    return (JointRule if job.assessment.approach == "rule" else DirectJointRule)(job, family)


def _keys_without_effect(spots: SpotSettings) -> list[Finding]:
    return [
        *findings_where(
            spots.where(lambda s: s.keys.curve is not None and s.kind != Kind.TUBULAR_BUTT)
            | spots.where(lambda s: s.keys.curve and _keys(s).design_curve == BUTT_TOE and not _chosen(s)),
            "curve-not-used",
            "the job's curve is not used: the rule gives this joint a curve of its own",
            'Only the toe of a tubular-butt takes curve, as "C", "D" or "E".',
            "BV Sec 9",
        ),
        *findings_where(
            spots.where(lambda s: s.keys.misalignment and not _keys(s).aligned),
            "misalignment-not-used",
            "misalignment is not used at this kind of joint",
            "Give a butt its offset in the joints table.",
        ),
        *findings_where(
            spots.where(lambda s: s.keys.thickness_exponent is not None or s.keys.joint_category),
            "exponent-not-used",
            "thickness_exponent and joint_category are not used: this joint's curve has its own size effect",
            "Keep them to plates with a [[detail]].",
            "BV Sec 10 Tab 1",
        ),
    ]


def _one_period_findings(family: Family, spots: SpotSettings) -> list[Finding]:
    years = spots.given("corrosive_years", 0.0)
    return [
        *findings_where(
            years > 0,
            "no-corrosive-curve",
            "the {value:g} corrosive_years are not counted: tubes and bolts have no curve for free corrosion",
            "Protect this joint for life, and set corrosive_years = 0 for it.",
            "BV Sec 9 [4.2.2], [7.1.1]",
            value=years,
            limit=0.0,
        ),
        *findings_where(
            spots.where(lambda s: s.keys.protection == "cathodic") & family.parent_metal,
            "no-seawater-curve",
            "it is assessed in air: bolted connections have no curve for cathodic protection",
            "Keep seawater from this joint, or agree a curve with class.",
            "BV Sec 9 [7.1.1]",
        ),
        *findings_where(
            spots.where(lambda s: s.keys.material == "aluminium"),
            "no-curve",
            "not assessed: the rule has no S-N curve for tubes or bolted connections in aluminium",
            "Ignore it with a [[detail]], or correct its material.",
            "BV App 2 [1.2.1]",
        ),
    ]
