"""Everything that one run found."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from hotspot.core.findings import Concern, Finding
from hotspot.core.kinds import Method
from hotspot.fatigue.contract import Fatigue
from hotspot.job.schema import Job
from hotspot.mesh.spots import HotSpots, Welds
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.readers.model import Model
from hotspot.readers.results import LoadCase
from hotspot.readout.terms import ReadOut


class Sliceable(Protocol):
    """An array in memory, or one in the store that is read only where it is sliced."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, key: Any) -> Any: ...

    def __setitem__(self, key: Any, value: Any) -> None: ...


@dataclass(frozen=True)
class InputFile:
    path: str
    size: int  # bytes
    sha256: str
    xxh3: str = ""  # 128 bits; by it a later run knows the file again


@dataclass(frozen=True)
class Samples:
    """One quantity as the solver gave it, in the model's units, at and around the hot spots."""

    rows: Integers  # (r,) ascending rows of the model's shells, beams or nodes
    values: Sliceable  # (cases, r, *readers.results.SHAPES[quantity])


@dataclass(frozen=True)
class Screening:
    """Places too coarse to assess, worst first. These are not hot spot results."""

    spot: Integers  # (s,) hot spot rows
    element: Integers  # shell row whose membrane stress ranks the place
    pair: Integers  # index into Fatigue.pairs; -1 for a direct calculation
    range: Floats  # MPa, largest principal membrane stress range
    magnification: Floats  # η of CSR; NaN where the job names no such detail
    damage: Floats  # from η × membrane stress; NaN without η
    life: Floats
    nodes: Integers | None = None  # (s,) how many coarse nodes the place stands for
    spot_range: Floats | None = None  # (n,) MPa, in each coarse hot spot's own plate; NaN if it is left out


@dataclass(frozen=True)
class Origin:
    """What the readers gave, beside the model and the samples. With it, a later run need not parse again."""

    cases: tuple[LoadCase, ...]  # all that the files hold
    chosen: tuple[int, ...]  # those used
    probes: dict[str, Samples]  # values of the first of those, read to learn what the files hold
    sums: Integers  # checksums of the model and probes, then of each used case's samples
    files: tuple[str, ...]  # as they were named, included ones too; they open Results.inputs
    solver: str
    request: str
    warnings: tuple[str, ...]
    key: str = ""  # the program, the [model] table and the files it names; empty forbids reuse
    sought: tuple[tuple[str, str, str], ...] = ()  # each included name, a folder tried, and what was there


@dataclass(frozen=True)
class Results:
    """Of n hot spots, the first m were read out: `readout`, `stress` and `fatigue` cover those rows only.

    Where a run has several sources of stress, the hot spots of the others follow those of the first. The
    arrays with one value a hot spot, such as `fatigue.damage`, then cover all n. Stresses and factors of
    such a hot spot are in its own results, which `home` gives.
    """

    version: str  # of the program
    job: Job
    inputs: tuple[InputFile, ...]
    model: Model | None  # None for a stress table
    welds: Welds | None
    cases: tuple[LoadCase, ...]  # those used, in the order of the case axis
    spots: HotSpots
    ids: Numbers  # (n,) ASCII or UTF-8 bytes; the same on every run of the same model
    names: tuple[str, ...]  # the job's names; names[0] is ""
    name: Integers  # (n,) index into names
    status: Integers  # (n,) Status
    requested: Flags  # (n,) a [[detail]] asked for it, and it could not be assessed
    element_size: Floats  # (n,) mm; the longest edge of the elements at the hot spot
    listed: Flags  # (n,) it has a row in the table of details
    owner: Integers  # (n,) the hot spot that stands for it in that table; -1 for none
    readout: ReadOut | None
    samples: dict[str, Samples]  # by readers.results.Quantity
    stress: Sliceable  # (cases, m, 2 sides, 3) MPa, in hot spot axes
    fatigue: Fatigue
    screening: Screening | None
    findings: tuple[Finding, ...]  # of geometry, read-out and rule
    warnings: tuple[str, ...]  # about the run as a whole
    skipped: dict[str, int]  # cards and tables that were not read
    origin: Origin | None = None
    reused: bool = False  # model and stresses came from the earlier store, and no solver file was parsed
    source: str = ""  # its name in hotspot.sources.SOURCES; empty in a store of format 1
    method: Integers | None = None  # (n,) Method, where `readout` does not give it
    columns: dict[str, Numbers] = field(default_factory=dict)  # further columns of the table, each (n,)
    trail: dict[str, Numbers] = field(default_factory=dict)  # what the source keeps for its hand calculation
    joined: tuple["Results", ...] = ()  # of the further sources, in the order of their rows
    shares_model: bool = False  # among `joined`: its model is the run's, which is stored once
    treatment: Integers | None = None  # (m,) index into TREATMENTS, as the job asks; None if it asks for none
    # The rule's terms for grinding, each with the failing rows that do not meet it.
    unmet_terms: dict[str, Integers] = field(default_factory=dict)

    @property
    def methods(self) -> Integers:
        """(n,) the Method of each hot spot; -1 for one that was not read out."""
        if self.method is not None:
            return self.method
        if self.readout is None:
            return np.full(len(self.spots), Method.TABLE)
        return np.pad(
            self.readout.method, (0, len(self.spots) - len(self.readout.method)), constant_values=-1
        )

    @cached_property
    def place(self) -> Integers:
        """(n,) the place of each hot spot: 1 for the worst, 0 for none. `places.places` lists their rows."""
        from hotspot.results.places import place_numbers

        return place_numbers(self)

    def flagged(self, concern: Concern) -> Flags:
        """(n,) the hot spots that have a finding of this class, such as `Concern.DOUBT`."""
        flags = np.zeros(len(self.spots), bool)
        for finding in self.findings:
            if finding.concern == concern:
                flags[finding.spots] = True
        return flags

    @cached_property
    def homes(self) -> tuple[tuple["Results", int], ...]:
        """The results of each source, with the row at which its hot spots start."""
        ends = len(self.spots) - np.cumsum([0, *(len(each.spots) for each in reversed(self.joined))])
        joined = [replace(each, model=self.model) if each.shares_model else each for each in self.joined]
        return tuple(zip([self, *joined], [0, *ends[:0:-1].tolist()], strict=True))

    def home(self, spot: int) -> tuple["Results", int]:
        """The results that hold this hot spot's stresses and factors, and its row in them."""
        results, start = next(each for each in reversed(self.homes) if each[1] <= spot)
        return results, spot - start

    def by_home(self, rows: Integers) -> Iterator[tuple["Results", Integers]]:
        """As `home`, for many rows: each source that has some of them, and their rows there."""
        starts = [start for _, start in self.homes]
        which = np.searchsorted(starts, rows, "right") - 1
        for index in np.unique(which).tolist():
            yield self.homes[index][0], rows[which == index] - starts[index]
