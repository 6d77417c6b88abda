"""What a source of stress is given, and what it yields."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from hotspot.core.findings import Finding
from hotspot.core.kinds import Status
from hotspot.core.section import Section
from hotspot.core.workers import LOCAL, Workers
from hotspot.fatigue.contract import Approach, Fatigue, Joints
from hotspot.job.fatigue import SpotKeys
from hotspot.job.schema import Job
from hotspot.mesh.spots import HotSpots, Welds
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.readers.model import Model
from hotspot.readers.results import LoadCase
from hotspot.readers.run import Run
from hotspot.readout.terms import ReadOut
from hotspot.results import Origin, Results, Samples, Screening, Sliceable
from hotspot.sources.inputs import Checksums

Allocate = Callable[[str, tuple[int, ...], np.dtype[Any]], Sliceable]
Keep = Callable[[Mapping[str, Any]], None]
Progress = Callable[[str, int, int], None]


def in_memory(name: str, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Sliceable:
    return np.empty(shape, dtype)


def ignore(*arguments: object) -> None:
    pass


@dataclass
class RunContext:
    """One run in progress. Sources work in turn, and each sees what those before it left here."""

    job: Job
    checksums: Checksums
    room: Allocate = in_memory  # sources ask through `allocate`
    write_early: Keep = ignore  # sources ask through `keep`
    progress: Progress = ignore  # (step, done, total)
    workers: Workers = LOCAL
    earlier: Path | None = None  # a store that may hold the same model and stresses
    solver_run: Run | None = None  # the model and its result files, once they are open
    results: list[Results] = field(default_factory=list)  # of what has been assessed so far
    matched: set[int] = field(default_factory=set)  # the [[detail]] entries that have selected something

    def allocate(self, name: str, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Sliceable:
        """Room for an array that grows with the load cases, for the hot spots that are yielded next."""
        folder = f"joined/{len(self.results) - 1}/" if self.results else ""
        return self.room(folder + name, shape, dtype)

    def keep(self, final: Mapping[str, Any]) -> None:
        """Hand over fields of the results as soon as they are final, to be written during the run."""
        if not self.results:
            self.write_early(final)


@dataclass(frozen=True)
class Review:
    """What a source makes of its n hot spots once their damage is known."""

    listed: Flags  # (n,) it has a row in the table of details
    owner: Integers  # (n,) the hot spot that stands for it there; -1 for none
    findings: Sequence[Finding] = ()
    warnings: Sequence[str] = ()
    screening: Screening | None = None
    status: Integers | None = None  # (n,) where the damage changes why some hot spots are not assessed
    columns: dict[str, Numbers] = field(default_factory=dict)  # further columns of the table, each (n,)


def list_all(fatigue: Fatigue, status: Integers, requested: Flags) -> Review:
    """Each hot spot is a detail of its own."""
    return Review(status != Status.IGNORED, np.full(len(status), -1))


@dataclass(frozen=True)
class Margin:
    """A known reason why some stresses may be too low. A pass that is narrower than this is reported."""

    name: str  # ends the finding's code
    basis: str  # ends "the pass rests on ..."
    remedy: str
    spots: Integers  # (k,) among the hot spots that have stress
    excess: Floats  # (k,) how much higher the stress may be, as a fraction


@dataclass(frozen=True, kw_only=True)
class SpotStress:
    """n hot spots. The first m have stress, and are assessed. Other fields are as in `Results`."""

    approach: Approach  # the job's loads and rule, prepared on `cases`
    cases: Sequence[LoadCase]  # all that the source holds
    spots: HotSpots
    ids: Numbers
    names: tuple[str, ...]
    name: Integers
    status: Integers  # (n,) ASSESSED for the first m; for the others, why not
    selections: Sequence[Flags]  # for each [[detail]] of the job, the hot spots that it selects
    joints: Joints  # of the first m
    stress: Sliceable  # (len(approach.cases), m, 2 sides, 3), as `Approach.assess` takes it
    lacking: Flags  # (m,) stress is missing in some load case; a finding says why
    # Given the damage of the first m, the final status, and what the job asked for in vain.
    review: Callable[[Fatigue, Integers, Flags], Review] = list_all
    findings: Sequence[Finding] = ()
    warnings: Sequence[str] = ()
    margins: Sequence[Margin] = ()
    method: Integers | None = None
    columns: dict[str, Numbers] = field(default_factory=dict)
    trail: dict[str, Numbers] = field(default_factory=dict)
    # Of a source with a mesh:
    model: Model | None = None
    welds: Welds | None = None
    element_size: Floats | None = None
    readout: ReadOut | None = None
    samples: dict[str, Samples] = field(default_factory=dict)
    skipped: dict[str, int] = field(default_factory=dict)
    origin: Origin | None = None
    reused: bool = False


class Source(ABC):
    """Where hot spot stress comes from. Every run imports its module, so heavy imports wait in methods."""

    located: ClassVar[bool]  # its hot spots have a position

    @abstractmethod
    def takes(self, path: Path) -> bool:
        """Whether this file of the job is the source's own. Sources later in the list are asked first."""

    @abstractmethod
    def supply(self, context: RunContext, files: Sequence[Path]) -> Iterator[SpotStress]:
        """Its hot spots, if the job has any for it. Each yield is assessed before the source goes on."""

    @abstractmethod
    def place(self, results: Results, spot: int) -> list[tuple[str, str]]:
        """Where the hot spot is, as (name, value) lines at the head of its hand calculation."""

    @abstractmethod
    def stress_sections(self, results: Results, spot: int) -> list[Section]:
        """The hand calculation from the input to the hot spot stress, from stored numbers alone."""

    @abstractmethod
    def description(self, results: Results) -> str:
        """What the input was, in a few words, for the basis of the report."""

    @abstractmethod
    def assumptions(self, results: Results) -> tuple[str, ...]:
        """How the hot spots were found and read, for the basis of the report."""

    @abstractmethod
    def outside(self, results: Results) -> tuple[str, ...]:
        """What this source leaves unassessed, for the report."""


def joints_of(
    spots: HotSpots, millimetres: float, profiles: tuple[SpotKeys, ...], profile: Integers
) -> Joints:
    """What the rules need to know of these hot spots. `millimetres` is the size of their length unit."""
    return Joints(
        kind=spots.kind,
        joint=spots.joint,
        thickness=spots.thickness,
        attached_thickness=spots.attached_thickness,
        backing_thickness=spots.backing_thickness,
        simple=spots.simple,
        from_model=True,
        height=spots.position[:, 2] * millimetres / 1000,
        profiles=profiles,
        profile=profile,
    )
