"""Job keys that say what to read."""

from typing import Literal

from pydantic import Field

from hotspot.job.base import Keys


class ModelKeys(Keys):
    """The [model] table."""

    files: tuple[str, ...] = Field(
        min_length=1, description="Relative to the job, in any order; wildcards too."
    )
    units: str = Field(description="The model's length and stress units, such as mm-MPa or m-Pa.")
    accept: tuple[Literal["averaged", "one-face"], ...] = Field(
        (), description="Use stress that is averaged at nodes, or given on one face only."
    )
