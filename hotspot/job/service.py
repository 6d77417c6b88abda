"""Job keys for a ship in service, for the criterion at each place, and for the limits of scope."""

from pydantic import Field

from hotspot.job.base import Keys


class AgeKeys(Keys):
    """Of [assessment]."""

    years_in_service: float | None = Field(
        None, gt=0, description="The ship's age. design_life still counts from delivery."
    )


class PastKeys(Keys):
    """Of [[condition]]."""

    past_fraction: float | None = Field(
        None,
        ge=0,
        le=1,
        description="Its share of the years_in_service. fraction is then its share of the years to come. "
        "Default: fraction.",
    )


class CriterionKeys(Keys):
    """Of [defaults] and [[detail]]."""

    damage_limit: float | None = Field(
        None, gt=0, le=5, description="The most damage that passes here. Default: 1; abs 0.8."
    )
    design_fatigue_factor: float | None = Field(
        None, ge=1, le=100, description="Divides the damage limit, as at a place that cannot be inspected."
    )
    damage_to_date: float | None = Field(
        None, ge=0, description="Replaces the damage calculated for the years_in_service."
    )
    temperature: float | None = Field(
        None,
        ge=-273,
        le=1000,
        description="Design temperature, °C. It is only checked against the rule's scope.",
    )
    alloy: str | None = Field(
        None,
        description='Such as "5083", or "austenitic" steel. It is only checked against the rule\'s scope.',
    )
