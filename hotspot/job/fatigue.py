"""Job keys that the class rules use."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, PositiveFloat, model_validator

from hotspot.job.base import Keys
from hotspot.job.service import AgeKeys, CriterionKeys, PastKeys
from hotspot.job.waves import WetKeys

CaseName = int | str
Member = CaseName | Annotated[dict[str, float], Field(min_length=1)]  # one case, or a sum of factored cases
# The one list of rules. Each name is a folder in hotspot/rules.
RuleName = Literal["csr", "irs", "bv", "abs", "rs"]
ShipType = Literal[
    "tanker",
    "bulk-carrier",
    "ore-carrier",
    "gas-carrier",
    "container-ship",
    "general-cargo",
    "passenger-ship",
    "ro-ro",
]
Compartment = Literal["ballast-tank", "cargo-oil-tank", "bulk-hold-lower", "bulk-hold", "void", "other"]
Edge = Literal["rolled", "polished", "ground", "rounded", "machine-cut", "hand-cut", "rough"]
JointCategory = Literal[
    "transverse",
    "butt",
    "plate-edge",
    "attachment",
    "supported-attachment",
    "longitudinal-end",
    "flat-bar-end",
]
WeldType = Literal["fillet", "intermittent", "lap", "butt", "full-penetration"]
Treatment = Literal["as-welded", "ground", "dressed", "peened"]
TREATMENTS: tuple[str, ...] = get_args(Treatment)  # their positions are stored


class RuleKeys(AgeKeys):
    """Of [assessment]."""

    rule: RuleName = Field(description="The class rule set.")
    ship_length: float = Field(gt=1, le=600, description="Rule length L, m.")
    design_life: float | None = Field(None, gt=0, description="Years. Default: 25; abs 20.")
    scantlings: Literal["net", "gross"] | None = Field(
        None,
        description="irs, abs: the model's thicknesses, which set f_c or c_f. Default: irs net, abs gross.",
    )
    route: Literal["north-atlantic", "worldwide"] | None = Field(
        None, description="irs: sets f_e. Default: north-atlantic."
    )
    mean_stress: bool | None = Field(None, description="csr, irs, bv: false takes no credit for mean stress.")
    probability: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="bv, abs: the probability that a pair's range is exceeded. Default: bv 1e-2, abs 1e-8.",
    )
    ship_type: ShipType | None = Field(
        None,
        description="Picks the report's checklist. csr, irs, rs: gives the time fractions if you leave them"
        " out. abs: picks the table for unit_cases.",
    )
    scantling_factor: float | None = Field(
        None, gt=0, description="bv: f_c,FEA, which multiplies the stress ranges. Default: 1."
    )
    sailing_factor: float | None = Field(
        None,
        gt=0,
        le=1,
        description="bv, and any direct calculation: the share of time at sea. Default: 0.85; abs 1.",
    )
    loading_cycles: float | None = Field(None, ge=0, description="bv: loading and unloading cycles a year.")
    springing_factor: float | None = Field(
        None, ge=1, description="abs: α_s. Default: 1.3; 1 in a direct calculation."
    )
    whipping_factor: float | None = Field(
        None, ge=1, description="abs: α_w. Default: 1.3; 1 in a direct calculation."
    )
    depth: float | None = Field(None, gt=0, le=100, description="abs, rs: moulded depth D, m.")
    baseline: float | None = Field(None, description="abs, rs: the model's z at the baseline, m. Default: 0.")


class UnitCases(Keys):
    """The load cases from which ABS App 1 Tables 4 and 5 build their eight."""

    sagging: Member = Field(description="The full sagging wave moment.")
    hogging: Member = Field(description="The full hogging wave moment.")
    horizontal: Member = Field(description="The full horizontal moment, starboard in tension.")
    torsion: Member = Field(description="The full positive torsional moment.")


class Level(Keys):
    """A design wave at one level of probability (BV NI 611 App 1 [5.5.6])."""

    probability: float = Field(gt=0, lt=1, description="The share of the cycles that exceed its range.")
    pair: tuple[Member, Member] = Field(description="Its crest and its trough, as in pairs.")


class PairKeys(PastKeys):
    """Of [[condition]]."""

    name: str = Field(description="The loading condition's name.")
    # Read it through hotspot.rules.conditions.time_fractions, which checks it and fills it in.
    fraction: float | None = Field(
        None, ge=0, le=1, description="Its share of the time. The shares sum to 1. Default: by ship_type."
    )
    pairs: dict[str, tuple[Member, Member]] = Field(
        {}, description='Load case pairs. A member is an id, a label, "file:id", or {case = factor, ...}.'
    )
    levels: tuple[Level, ...] | None = Field(
        None, min_length=1, description="bv: design waves at several probabilities, in place of pairs."
    )
    unit_cases: UnitCases | None = Field(None, description="abs: builds the four pairs, in place of pairs.")
    draught: float | None = Field(
        None, gt=0, le=50, description="rs: the draught, m. With depth, it gives the Weibull shape."
    )


class OwnCurve(Keys):
    """A design S-N curve in air, for hot spot stress ranges in MPa."""

    fat: float | None = Field(None, gt=0, description="The range at 2 million cycles, MPa.")
    log_k: float | None = Field(None, gt=0, lt=50, description="log10 K of N = K / range^m, in place of fat.")
    m: float = Field(3.0, ge=2, le=22, description="The inverse slope above the knee.")
    m2: float | None = Field(None, ge=2, le=50, description="The inverse slope below it. Default: m + 2.")
    knee_cycles: float = Field(1e7, ge=2e6, description="Cycles at the change of slope.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.fat is None) == (self.log_k is None):
            raise ValueError("an S-N curve needs fat or log_k. Give one of them")
        if self.m2 is not None and self.m2 < self.m:
            raise ValueError("m2 is less than m. Give the steeper slope as m")
        return self


class Misalignment(Keys):
    """A joint's misalignment beyond what the S-N curve includes (BV NI 611 Sec 10 [5])."""

    joint: Literal["butt", "butt-root-step", "cruciform"] = Field(
        description="butt-root-step is a single-sided butt weld with its thickness step on the root side."
    )
    offset: float | None = Field(None, ge=0, description="δ_m, mm. Default: the building tolerance.")
    other_thickness: float | None = Field(
        None,
        gt=0,
        description="The thickness of the plate in line with this one, mm. Default: a butt's other plate, "
        "else this plate's.",
    )
    angle: float | None = Field(None, ge=0, lt=0.5, description="Butt: α_m between the plates, radians.")
    span: float | None = Field(None, gt=0, description="Goes with angle: the width between stiffeners, mm.")
    ends: Literal["pinned", "fixed"] = Field("pinned", description="Goes with angle: the plate's supports.")
    cross_thickness: tuple[PositiveFloat, PositiveFloat] | None = Field(
        None, description="Cruciform: t_1 and t_2 of the crossing plates, mm. Default: the attached plate's."
    )
    lengths: tuple[PositiveFloat, PositiveFloat, PositiveFloat, PositiveFloat] | None = Field(
        None,
        description="Cruciform: the lengths of the thinner, the thicker and the two crossing plates. "
        "Default: equal.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.angle is None) != (self.span is None):
            raise ValueError("angle and span go together. Give both")
        if self.joint == "cruciform" and self.angle is not None:
            raise ValueError("angle is for butt welds. Remove it")
        if self.joint != "cruciform" and (self.lengths or self.cross_thickness):
            raise ValueError("lengths and cross_thickness are for cruciform joints. Remove them")
        return self


class SpotKeys(CriterionKeys, WetKeys):
    """Of [defaults] and [[detail]]."""

    yield_stress: float | None = Field(
        None, ge=50, le=2000, description="MPa; for aluminium, the 0.2% proof stress."
    )
    weld_leg: float | None = Field(None, ge=0, le=200, description="Fillet weld leg length, mm.")
    corrosive_years: float | None = Field(None, ge=0, description="Years without corrosion protection.")
    compartment: Compartment | None = Field(
        None, description="csr, irs: gives corrosive_years where that is left out. rs: the corrosion factor."
    )
    material: Literal["steel", "aluminium"] | None = Field(None, description="Aluminium needs rule bv.")
    curve: str | OwnCurve | None = Field(
        None, description='One of the rule\'s S-N curves, such as "E", or your own, such as {fat = 90}.'
    )
    edge: Edge | None = Field(None, description="The finish of a free edge. Default: machine-cut.")
    joint_category: JointCategory | None = Field(
        None, description="Picks the thickness exponent, or γ_R under rs. Default: from the kind of hot spot."
    )
    thickness_exponent: float | None = Field(
        None, ge=0, le=1, description="csr, irs, bv, abs: overrules the exponent across the weld."
    )
    attached_thickness: float | None = Field(
        None,
        gt=0,
        description="csr, irs, bv: the attached plate's thickness, mm, for t_eff. Default: the model's.",
    )
    treatment: Treatment | None = Field(
        None,
        description="The treatment of the weld toe. dressed (TIG or plasma) counts under bv, peened under "
        "abs.",
    )
    toe_angle: float | None = Field(None, gt=0, le=90, description="bv, rs: the weld toe's angle, degrees.")
    protection: Literal["coating", "cathodic"] | None = Field(
        None, description="bv: what protects the steel in the protected years. Default: coating."
    )
    single_period: bool | None = Field(None, description="bv: true if the protection never ends.")
    misalignment: Misalignment | None = Field(
        None, description="bv: gives K_m on the stress across the weld."
    )
    zone: Literal["deck", "bottom", "side", "transverse-bulkhead", "by-height"] | None = Field(
        None,
        description="abs: sets the Weibull shape γ. by-height is for side shell and bulkheads, and needs "
        "depth. Default: deck.",
    )
    warping_factor: float | None = Field(
        None, ge=1, le=3, description="csr, irs: f_warp at the ends of longitudinals. Default: 1."
    )
    weibull_shape: float | None = Field(
        None, ge=0.3, le=3, description="abs, rs: replaces the rule's Weibull shape, γ or ξ."
    )
    weld_type: WeldType | None = Field(None, description="rs: picks λ. Default: fillet.")
    height: float | None = Field(None, description="abs, rs: above the baseline, m. Default: from the model.")
