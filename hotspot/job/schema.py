"""The whole job."""

from pathlib import Path

from pydantic import Field

from hotspot.job.base import Keys
from hotspot.job.butt_welds import ButtWeld
from hotspot.job.cracks import CrackKeys
from hotspot.job.design_waves import DesignWaveKeys
from hotspot.job.details import Defaults, Detail, ReadOutKeys
from hotspot.job.fatigue import PairKeys, RuleKeys
from hotspot.job.longitudinals import ConditionLoadKeys, ShipLoadKeys
from hotspot.job.model import ModelKeys
from hotspot.job.positions import PositionKeys
from hotspot.job.project import ChecklistKeys, ProjectKeys
from hotspot.job.refining import RefineKeys
from hotspot.job.waves import SeaKeys, WaveKeys


class Assessment(ShipLoadKeys, SeaKeys, ReadOutKeys, RuleKeys):
    """The [assessment] table."""


class Condition(ConditionLoadKeys, WaveKeys, PairKeys):
    """One [[condition]] entry."""


class Job(Keys):
    """A checked job. `load_job` makes one."""

    model: ModelKeys = Field(description="What to read.")
    assessment: Assessment = Field(description="The rule, the ship and the method.")
    condition: tuple[Condition, ...] = Field(
        min_length=1, description="One entry for each loading condition."
    )
    defaults: Defaults = Field(Defaults.model_validate({}), description="Settings for every hot spot.")
    detail: tuple[Detail, ...] = Field(
        (),
        description="Each entry selects hot spots, and names them, overrides the defaults there or ignores "
        "them. A hot spot must meet every selector given. Later entries win.",
    )
    butt_weld: tuple[ButtWeld, ...] = Field(
        (),
        description="Each entry is a butt weld between plates of equal thickness. Other butt welds are "
        "found from the mesh.",
    )
    crack: tuple[CrackKeys, ...] = Field((), description="Each entry is a crack that `hotspot crack` grows.")
    design_wave: tuple[DesignWaveKeys, ...] = Field(
        (), description="Each entry is a wave that `hotspot design-waves` finds."
    )
    refine: RefineKeys | None = Field(
        None, description="Sub-models for the worst places of a coarse mesh. A [[detail]] can ask for others."
    )
    positions: PositionKeys | None = Field(
        None, description="Frames and longitudinals, by which every output names a place."
    )
    project: ProjectKeys | None = Field(None, description="For the report's first page and page heads.")
    checklist: tuple[ChecklistKeys, ...] = Field(
        (), description="Each entry says how one of the details that the rule demands is dealt with."
    )
    # Set by the loader, not by the user:
    path: Path = Path("job.toml")  # other paths are relative to its folder
    text: str = ""  # the file as it was written
    warnings: tuple[str, ...] = ()
