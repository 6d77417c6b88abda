"""The whole job."""

from pathlib import Path

from pydantic import Field

from hotspot.job.base import Keys
from hotspot.job.details import Detail, ReadOutKeys
from hotspot.job.fatigue import PairKeys, RuleKeys, SpotKeys
from hotspot.job.model import ModelKeys
from hotspot.job.waves import SeaKeys, WaveKeys


class Assessment(SeaKeys, ReadOutKeys, RuleKeys):
    """The [assessment] table."""


class Condition(WaveKeys, PairKeys):
    """One [[condition]] entry."""


class Job(Keys):
    model: ModelKeys
    assessment: Assessment
    condition: tuple[Condition, ...] = Field(min_length=1)
    defaults: SpotKeys = SpotKeys.model_validate({})
    detail: tuple[Detail, ...] = ()
    # Set by the loader, not by the user:
    path: Path = Path("job.toml")  # other paths are relative to its folder
    text: str = ""  # the file as it was written
    warnings: tuple[str, ...] = ()
