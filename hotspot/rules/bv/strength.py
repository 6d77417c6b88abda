"""S-N curve and stress factors of each hot spot, under any loads: BV NI 611 Sec 9, Sec 10 and App 2."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Joint, Kind
from hotspot.fatigue.contract import Factor
from hotspot.fatigue.curves import SNCurve
from hotspot.fatigue.factors import record, record_curve
from hotspot.fatigue.settings import Setting, SpotSettings
from hotspot.fatigue.thickness import ThicknessEffect, thickness_effect, thickness_findings
from hotspot.job.fatigue import Misalignment
from hotspot.job.schema import Job
from hotspot.readers.arrays import Flags, Floats
from hotspot.readers.errors import InputError
from hotspot.rules.bv import curves
from hotspot.rules.bv.misalignment import misalignment_factor
from hotspot.rules.corrosion import LONGEST_CORROSION, corrosion_findings
from hotspot.rules.curve_choice import better_curve, check_curves, fats_in
from hotspot.rules.job_keys import settings_of
from hotspot.rules.severer import Severer
from hotspot.rules.steel import WEAKEST_STEEL, shakedown_yield, yield_factor, yield_findings
from hotspot.rules.wording import SHARED_READINGS

REFERENCE_THICKNESS = 25.0
PROTECTED_YEARS = 25.0 - LONGEST_CORROSION  # where the job is silent: a ballast tank's coating
SPOT_KEYS = frozenset(
    {
        "yield_stress",
        "weld_leg",
        "corrosive_years",
        "material",
        "curve",
        "edge",
        "joint_category",
        "toe_angle",
    }
    | {"thickness_exponent", "attached_thickness", "protection", "single_period", "misalignment"}
)


@dataclass(frozen=True)
class Strength:
    """Environments are protected, corrosive."""

    curve: SNCurve[Floats]  # (2 environments, 2 sectors, n)
    curve_name: Floats  # the same shape: positions in curves.NAMES
    thickness: ThicknessEffect
    yield_factor: Floats  # (n,) f_YS
    misalignment: Floats  # (2 sectors, n) K_m
    shakedown_yield: Floats  # (n,) R_eEq
    residual: Floats  # (n,) σ_res0
    protected_years: Floats  # (n,) inf for a single period

    def mean_shift(self, peak: Floats) -> Floats:
        """What residual stress and shakedown add to the mean, given σ_max (Sec 10 [4.1.4])."""
        return np.minimum(self.residual, self.shakedown_yield - peak)

    def factors(self, mean: str = "BV Sec 10 [4.1.4], [4.3.2]") -> list[Factor]:
        """`mean` is the clause of the mean stress correction."""
        sectors = "environment sector spot"
        return [
            record("K_m", "misalignment factor", self.misalignment, "sector spot", "", "BV Sec 10 [5]"),
            record(
                "R_eEq",
                "max(315, yield stress); aluminium's proof stress",
                self.shakedown_yield,
                "spot",
                "MPa",
                mean,
            ),
            record("σ_res0", "residual stress, 0.1 R_eEq at a weld", self.residual, "spot", "MPa", mean),
            *self.thickness.factors("BV Sec 10 [3.2]"),
            record(
                "f_YS", "1200 / (965 + yield stress) at an edge", self.yield_factor, clause="BV Sec 10 [2.1]"
            ),
            *record_curve(self.curve, self.curve_name, curves.NAMES, sectors, "BV Sec 9, App 2"),
            record("T_prot", "protected years", self.protected_years, "spot", "years", "BV Sec 11 [1.3.4]"),
        ]


def _constants(setting: Setting) -> Floats:
    by_sector = [curves.curves_for(setting, sector) for sector in setting.sectors]
    return np.array([[(*c.constants, curves.NAMES.index(c.name)) for c in pair] for pair in by_sector]).T


def _edge_exponent(setting: Setting) -> float:
    return 0.0 if curves.curves_for(setting, 1)[0].name == "BP" else 0.1  # Sec 9 Tab 16


def _aluminium(setting: Setting) -> bool:
    return setting.keys.material == "aluminium"


def _fats(setting: Setting) -> tuple[float, float]:
    if not curves.has_curve(setting):
        return np.nan, np.nan
    table = curves.ALUMINIUM if _aluminium(setting) else curves.IN_AIR
    return fats_in(table, curves.default_curve(setting, 1))(setting)


def protected_years(spots: SpotSettings, design_life: float) -> Floats:
    years = design_life - spots.given("corrosive_years", max(design_life - PROTECTED_YEARS, 0.0))
    return np.where(spots.where(lambda s: s.keys.single_period), np.inf, np.maximum(years, 0.0))


def strength_of(spots: SpotSettings, design_life: float) -> Strength:
    log_k, m, knee, m2, name = spots.each(_constants, (5, 2, 2))
    edge, shakedown = spots.where(lambda s: s.edge), shakedown_yield(spots)
    stronger = yield_factor(np.maximum(spots.given("yield_stress", 0.0), WEAKEST_STEEL))
    return Strength(
        SNCurve(log_k, m, knee, m2),
        name,
        thickness_effect(spots, REFERENCE_THICKNESS, _edge_exponent),
        np.where(edge & ~spots.where(_aluminium), stronger, 1.0),
        misalignment_factor(spots),
        shakedown,
        np.where(edge, 0.0, 0.1 * shakedown),
        protected_years(spots, design_life),
    )


def unmet_treatment_terms(spots: SpotSettings, design_life: float) -> dict[str, Flags]:
    """Sec 9 [5.1]: steel welds on the rule's hot spot curves, protected for the whole design life."""
    return {
        "it is of aluminium": spots.where(_aluminium),
        "the job gives it a curve of its own": spots.where(lambda s: s.keys.curve),
        "it has corrosive years": protected_years(spots, design_life) < design_life,
        "its yield stress is over 960 MPa": spots.given("yield_stress", 0.0) > 960,
    }


def _aligned(joint: Joint) -> Callable[[Setting], bool]:
    """Welds of this joint that have no misalignment. Other kinds lie at a web: Sec 10 [5.4.1]."""
    return lambda s: s.joint == joint and s.kind == Kind.WELD_LINE and not s.keys.misalignment


def default_misalignments() -> list[Severer]:
    return [
        Severer(
            f"{name}-alignment",
            f"the default that this {name} joint has no misalignment",
            f"with the building tolerance, {tolerance} in steel,",
            f'Give misalignment = {{{{ joint = "{name}" }}}}, with offset = 0 if a web lies within twice the '
            "thickness.",
            f"BV Sec 10 {clause}, [7.2.1]",
            _aligned(Joint.from_label(name)),
            {"misalignment": Misalignment.model_validate({"joint": name})},
        )
        for name, tolerance, clause in (("butt", "0.15 t", "[5.2]"), ("cruciform", "0.3 t", "[5.4.2]"))
    ]


def check_job(job: Job) -> None:
    check_curves(job, curves.IN_AIR)
    for place, keys in settings_of(job):
        if keys.edge == "rough":
            raise InputError("BV Sec 9 Tab 15 has no rough edge", job.path, place, 'Dress it to "hand-cut".')
        # A steel's yield stress, inherited from [defaults], would put off the shakedown: that is safe.
        if keys.material == "aluminium" and not (keys.yield_stress or job.defaults.yield_stress):
            raise InputError("aluminium has no yield_stress", job.path, place, "Give its 0.2% proof stress.")


def strength_findings(spots: SpotSettings, design_life: float) -> list[Finding]:
    corrosive = np.maximum(design_life - protected_years(spots, design_life), 0.0)
    steel, single = ~spots.where(_aluminium), spots.where(lambda s: s.keys.single_period)
    wet = (corrosive > 0) | spots.where(lambda s: s.keys.protection == "cathodic")
    return [
        *yield_findings(spots, np.where(wet, 500.0, 960.0), "BV Sec 9 [1.2.1]"),
        *better_curve(spots, _fats),
        *corrosion_findings(spots, steel & ~single, corrosive, "BV Sec 9 [5.1.3]"),
        *thickness_findings(spots, REFERENCE_THICKNESS, "BV Sec 10 [3.2.1]"),
        *findings_where(
            single & (spots.given("corrosive_years", 0.0) > 0),
            "single-period",
            "single_period overrules the corrosive_years of this place",
            "Set corrosive_years = 0 here, or single_period = false.",
        ),
        *findings_where(
            spots.where(lambda s: not curves.has_curve(s)),
            "no-curve",
            "the rule has no S-N curve for this place in aluminium, so it is not assessed",
            "Give it your own curve, or ignore it.",
            "BV App 2 [1.2.1]",
        ),
        *findings_where(
            spots.where(lambda s: s.joint == Joint.BUTT and not s.keys.misalignment),
            "butt-misalignment",
            "this butt weld has no factor for misalignment",
            'Give misalignment = {{ joint = "butt" }}, unless a web lies within twice the thickness.',
            "BV Sec 10 [5.2]",
        ),
        *findings_where(
            spots.where(_aligned(Joint.CRUCIFORM)),
            "cruciform-misalignment",
            "this cruciform joint has no factor for misalignment",
            'Give misalignment = {{ joint = "cruciform" }}, unless a web lies within twice the thickness.',
            "BV Sec 10 [5.4.2]",
        ),
    ]


READINGS = (
    "Welds take P⊥ in sector 1 and P∥ in sector 2, or P∥ in both at a toe_angle of 30° or less. Free "
    "edges take curve C (machine cut, untreated). The material is coated steel. The keys curve, edge, "
    "material and protection change these.",
    "The protected years are the design life less corrosive_years, or 15 where that is not given. Free "
    "corrosion follows them, unless single_period is set (BV Sec 11 [1.2]).",
    "The residual stress is 0.1 R_eEq at a weld and nil at an edge (BV Sec 10 [4]).",
    "No misalignment is added to what the curves include, unless misalignment is given. K_m then multiplies "
    "the range and the mean stress across the weld; axial and angular parts add.",
    "A cruciform flange or bent knuckle takes the mean of its two sides' tensors (BV Sec 5 [4.2.3]).",
    "A treated toe earns no credit for ranges that fail it, as welded, within 50,000 cycles (BV Sec 10 "
    "[7.4.6]). The Weibull distribution of pairs counts as high-cycle as a whole.",
    *SHARED_READINGS,
)
