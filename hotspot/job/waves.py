"""Job keys of the direct calculation."""

from typing import Literal

from pydantic import Field

from hotspot.job.base import Keys


class SeaKeys(Keys):
    """Of [assessment]."""

    approach: Literal["rule", "spectral", "time-domain"] = Field("rule", description="How loads are given.")


class WaveKeys(Keys):
    """Of [[condition]]."""


class WetKeys(Keys):
    """Of [defaults] and [[detail]]."""
