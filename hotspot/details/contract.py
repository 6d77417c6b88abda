"""What a kind of hot spot must say about itself. Nothing that changes a result has a default."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from hotspot.core.findings import Finding
from hotspot.core.kinds import Joint
from hotspot.core.records import take
from hotspot.mesh.cruciform import Flanges, find_flanges, web_sites
from hotspot.mesh.fans import Fans
from hotspot.mesh.kinks import find_kinks
from hotspot.mesh.lines import Lines
from hotspot.mesh.sites import Sites
from hotspot.mesh.spots import HotSpots
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readout.methods import ReadOutPoints
from hotspot.readout.notes import Departures
from hotspot.readout.terms import Holds, Terms

ATTACHMENTS = (Joint.TEE, Joint.CRUCIFORM)


@dataclass(frozen=True)
class MeshSearch:
    """The mesh in which hot spots are sought, with what several kinds need to know of it."""

    surface: Surface
    lines: Lines
    fans: Fans

    @cached_property
    def flanges(self) -> Flanges:
        return find_flanges(self.surface, self.fans)

    @cached_property
    def kinks(self) -> Fans:
        return find_kinks(self.surface, self.fans.node)

    @cached_property
    def webs(self) -> Sites:
        """The web corners of the cruciform joints."""
        joints = take(self.flanges, self.flanges.in_range)
        return web_sites(self.surface, self.lines, self.fans, self.fans.node[joints.fan], joints.web_normal)


@dataclass(frozen=True, kw_only=True)
class MeshLimit:
    """The element sizes that a read-out needs, in mm, from the plate thickness in mm."""

    largest: Callable[[Floats], Floats]  # beyond this there is no read-out
    ideal: Callable[[Floats], Floats]  # NaN where the standards name no size
    # The finding about larger elements. Its values are value, limit, ratio and t.
    code: str
    text: str
    remedy: str
    clause: str


@dataclass(frozen=True, kw_only=True)
class ShellReading:
    """How a kind is found in a shell mesh, and how its stress is read there."""

    find: Callable[[MeshSearch], Sites] | None  # None where only a job can declare it
    precedence: int  # of two hot spots with equal damage, the lower comes first in the table
    # Which of the selected hot spots a [[detail]] can turn into this kind.
    can_be_declared: Callable[[Surface, Sites, Flags], Flags]
    mesh: MeshLimit
    # From the hot spots, the Method asked for at each, and the weld leg in mm.
    points: Callable[[HotSpots, Integers, Floats], ReadOutPoints]
    read: Callable[[Surface, Sites, ReadOutPoints, Holds], tuple[Terms, Departures]]
    faces_are_one_detail: bool  # the table has one row for both faces of the plate
    formula: str = ""  # in words, where the method does not say it
    # Notes for the hand calculation, from the hot spots, one row, and its distances and coefficients.
    notes: Callable[[HotSpots, int, Floats, Floats], list[str]] | None = None
    findings: Callable[[Surface, Sites], list[Finding]] | None = None  # among all hot spots that are read
    close_up: float = 6.0  # plate thicknesses that a close-up shows


@dataclass(frozen=True, kw_only=True)
class Traits:
    """All that is one kind's own, but for its stored number, which `Kind` lists."""

    prefix: str  # of its ids
    welded: bool  # False for parent metal
    on_edge: bool  # it has one stress, along line A-A
    sectors: tuple[int, int]  # the sector that each principal range counts as
    # The row of the thickness exponents, from the joint and whether a plate backs it. None for no weld.
    joint_category: Callable[[Joint, bool], str] | None
    along_line: bool  # one of many points along a weld or an edge; the table lists the peaks
    shifted: bool  # it is read by the clause on web-stiffened cruciform joints
    averages_sides: bool  # under that clause
    support_factor: float  # f_W·f_S of that clause, else 1
    may_be_simple: bool  # at a simple T or cruciform joint, it takes the rule's factor for such joints
    shell: ShellReading | None  # None where the stress does not come from the shell read-out
