"""A model's hot spots as the job wants them, with the weights of their read-out and the mesh audit."""

from dataclasses import dataclass, replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind, Method, Status
from hotspot.core.records import take
from hotspot.details import of_kind, shell_kinds, shell_reading
from hotspot.details.mesh_limits import coarse_findings, ideal_size, largest_size
from hotspot.details.plate_edge_toe import at_kink
from hotspot.fatigue.contract import Reading
from hotspot.job.fatigue import SpotKeys
from hotspot.job.schema import Job
from hotspot.mesh import audit
from hotspot.mesh.lines import Lines
from hotspot.mesh.sites import Sites, too_coarse
from hotspot.mesh.spots import Welds
from hotspot.mesh.surface import Surface
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.readout.notes import read_out_findings
from hotspot.readout.terms import Holds, ReadOut, ValueKind
from hotspot.sources.settings import Settings, apply_details
from hotspot.sources.shells.find_hot_spots import FoundHotSpots, Tags
from hotspot.sources.shells.hidden_welds import hidden_findings
from hotspot.sources.shells.weights import only, read_out


@dataclass(frozen=True)
class ReadOutPlan:
    """The hot spots that are read out come first."""

    surface: Surface
    lines: Lines
    welds: Welds
    sites: Sites
    tags: Tags
    settings: Settings
    names: tuple[str, ...]
    profiles: tuple[SpotKeys, ...]
    selections: tuple[Flags, ...]
    size: Floats
    status: Integers
    readout: ReadOut
    findings: tuple[Finding, ...]


def plan_read_out(found: FoundHotSpots, job: Job, reading: Reading, holds: Holds) -> ReadOutPlan:
    surface, sites, count = found.surface, found.sites, len(found.sites)
    settings, names, profiles = apply_details(job, found.selections, [""], np.zeros(count, np.int32))
    overruled = (settings.simple >= 0) & of_kind(sites.kind, lambda kind: kind.may_be_simple)
    sites = replace(sites, simple=np.where(overruled, settings.simple > 0, sites.simple))
    status, size = np.where(settings.ignored, np.int8(Status.IGNORED), found.status), found.size.copy()
    asked = np.where(
        settings.method >= 0, settings.method, Method.from_label(job.assessment.method or reading.method)
    )
    leg = np.array([np.nan if each.weld_leg is None else each.weld_leg for each in profiles])[
        settings.profile
    ]

    rows = np.flatnonzero(status == Status.ASSESSED)
    assumed_leg = np.where(np.isnan(leg), sites.thickness / 2, leg)
    readout, notes = read_out(surface, take(sites, rows), asked[rows], assumed_leg[rows], holds)
    # The elements at the node may be fine while those at the read-out points are not.
    coarse = too_coarse(notes.size, largest_size(sites)[rows])
    size[rows[coarse]], status[rows[coarse]] = notes.size[coarse], Status.COARSE
    terms = readout.terms
    of_shells = terms.source <= ValueKind.CORNER
    faulty = surface.shapes.collapsed | np.isnan(surface.shapes.thickness)
    spoilt = np.isin(np.arange(len(rows)), terms.spot[of_shells][faulty[terms.row[of_shells]]])
    status[rows[spoilt & ~coarse]] = Status.NO_STRESS
    # The edge beside such a toe is read as parent metal, which must not pass for the toe.
    unread = at_kink(sites) & (status == Status.COARSE) & ~too_coarse(size, 5 * sites.thickness)
    status[unread] = Status.HIDDEN_WELD
    kept = ~coarse & ~spoilt
    readout, notes = only(readout, kept), take(notes, kept)

    order = np.argsort(status != Status.ASSESSED, kind="stable")
    sites, tags, status, size = take(sites, order), take(found.tags, order), status[order], size[order]
    read = take(sites, slice(kept.sum()))
    corner = at_corner(sites, tags)[: len(read)]
    findings = [
        *_reasons(sites, tags, status, size),
        *hidden_findings(found.hidden.causes, tags.joined_by, status),
        *findings_where(
            (readout.method == Method.SHIFTED) & np.isnan(leg[order[: len(read)]]),
            "weld-leg-assumed",
            "no weld_leg is given; the read-out point is shifted for a leg of 0.5 t, {value:.3g} mm",
            "Give weld_leg in [defaults] or a [[detail]].",
            "IRS 4.6.2(b); BV NI 611 Sec 5 [4.2.1]",
            value=read.thickness / 2,
        ),
        *_own_findings(surface, read),
        *audit.thickness_step_findings(surface, read),
        *read_out_findings(notes, readout, read.thickness),
        *_mesh_audit(surface, read, size[: len(read)], readout, notes.fitted, reading, corner),
    ]
    selections = tuple(each[order] for each in found.selections)
    return ReadOutPlan(
        surface,
        found.lines,
        found.welds,
        sites,
        tags,
        take(settings, order),
        names,
        profiles,
        selections,
        size,
        status,
        readout,
        tuple(findings),
    )


def at_corner(sites: Sites, tags: Tags) -> Flags:
    """(n,) the weld line points at the node of a one-sided joint, such as a corrugation's corner."""
    return np.isin(sites.node, sites.node[tags.one_sided]) & (sites.kind == Kind.WELD_LINE)


def _reasons(sites: Sites, tags: Tags, status: Integers, size: Floats) -> list[Finding]:
    return [
        *coarse_findings(sites, size, status == Status.COARSE),
        *findings_where(
            status == Status.NO_STRESS,
            "faulty-element",
            "not assessed: an element here is collapsed, or has no thickness",
            "Correct the model; the run's warnings name the elements.",
        ),
        *findings_where(
            at_kink(sites) & (status == Status.HIDDEN_WELD),
            "coarse-at-kink",
            "not assessed: the free edge turns inward by {turn:.3g}°, as at the toe of a plate welded in "
            "line, and elements are {value:.0f} mm along it; the limit is 15 mm",
            "Refine to 10 mm. If the plate is cut in one piece, set weld = false here.",
            "BV NI 611 Sec 5 [3.2.3]",
            turn=sites.angle - 180,
            value=size,
            limit=15,
        ),
        *findings_where(
            tags.unwelded & ~at_kink(sites),
            "not-a-weld",
            "not assessed: the job declares this fold a bend",
            "",
        ),
        *findings_where(
            tags.unwelded & at_kink(sites),
            "not-a-weld",
            "not assessed: the job declares that this corner has no weld, so its edges are parent metal",
            "",
        ),
    ]


def _own_findings(surface: Surface, read: Sites) -> list[Finding]:
    checks = [shell_reading(kind).findings for kind in shell_kinds()]
    return [finding for check in checks if check for finding in check(surface, read)]


def _mesh_audit(
    surface: Surface,
    read: Sites,
    size: Floats,
    readout: ReadOut,
    fitted: Flags,
    reading: Reading,
    corner: Flags,
) -> list[Finding]:
    terms, ideal = readout.terms, ideal_size(read)
    shells = terms.source <= ValueKind.CORNER
    spot = np.concatenate([np.arange(len(read)), terms.spot[shells]])
    element = np.concatenate([read.element, terms.row[shells]])
    findings = [
        *audit.size_findings(size, ideal, readout.method, reading.t_by_t),
        *audit.zone_findings(surface, read, size, ideal),
        *audit.shape_findings(surface, len(read), spot, element),
    ]
    return [*findings, *audit.doubts(findings, read, size / ideal, fitted, corner)]
