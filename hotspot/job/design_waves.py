"""Job keys of equivalent design waves (BV NI 611 App 1 [5.5])."""

from typing import Literal, Self

from pydantic import Field, model_validator

from hotspot.job.base import Keys


class DesignWaveKeys(Keys):
    """One [[design_wave]] entry."""

    name: str = Field(min_length=1, description="Shown in the tables.")
    condition: str | None = Field(None, description="The loading condition's name. Default: the only one.")
    transfer: str | None = Field(
        None, description="A table of the governing load for 1 m of wave amplitude, by heading and frequency."
    )
    hot_spot: str | None = Field(None, description="In place of transfer: this hot spot's stress governs.")
    probability: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The share of the response's cycles that exceed the target. Default: 1e-2.",
    )
    return_period: float | None = Field(
        None, gt=0, le=1e6, description="In place of probability: years at sea in this condition."
    )
    risk: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The probability of exceeding the target in return_period. Default: it is exceeded once.",
    )
    form: Literal["regular", "long-crested", "short-crested"] = Field(
        "regular", description="One regular wave, or an irregular train of waves."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.transfer is None) == (self.hot_spot is None):
            raise ValueError("a design wave needs transfer or hot_spot. Give one of them")
        if self.probability is not None and self.return_period is not None:
            raise ValueError("it has both probability and return_period. Keep one")
        if self.risk is not None and self.return_period is None:
            raise ValueError("risk goes with return_period. Give both")
        return self
