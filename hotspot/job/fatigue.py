"""Job keys that the class rules use."""

from typing import Literal

from pydantic import Field

from hotspot.job.base import Keys

CaseName = int | str
Member = CaseName | dict[str, float]


class RuleKeys(Keys):
    """Of [assessment]."""

    rule: Literal["csr", "irs", "bv", "abs", "rs"] = Field(description="The class rule set.")
    ship_length: float = Field(gt=0, description="Rule length L, m.")
    design_life: float | None = Field(None, gt=0, description="Years. Default: the rule's.")


class PairKeys(Keys):
    """Of [[condition]]."""

    name: str = Field(description="The loading condition's name.")
    fraction: float = Field(ge=0, le=1, description="Its share of the time. The shares sum to 1.")
    pairs: dict[str, tuple[Member, Member]] = Field({}, description="Load case pairs, by id or label.")


class SpotKeys(Keys):
    """Of [defaults] and [[detail]]."""

    yield_stress: float | None = Field(None, gt=0, description="MPa.")
    weld_leg: float | None = Field(None, ge=0, description="Fillet weld leg length, mm.")
    corrosive_years: float | None = Field(None, ge=0, description="Years without corrosion protection.")
