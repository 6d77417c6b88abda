"""Tubular joints and weld shells in a model. The plates' read-out leaves them to `sources.shell_joints`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Kind
from hotspot.job.schema import Job
from hotspot.mesh.lines import Lines
from hotspot.mesh.shapes import corner_points
from hotspot.mesh.spots import HotSpots, bare_spots
from hotspot.mesh.surface import Surface
from hotspot.mesh.tubes import TubularJoint, find_tubular_joints
from hotspot.readers.arrays import Flags, Integers
from hotspot.readers.errors import InputError
from hotspot.readers.model import Model
from hotspot.rules import rule_named
from hotspot.rules.bv.rule import Bv
from hotspot.sources.selection import Entry, entries, select

_MOST_NAMED = 5  # undeclared joints that get a warning each


def declaring(job: Job | None, kind: Kind) -> list[Entry]:
    return [entry for entry in entries(job) if entry.detail.kind == kind.label]


def _selects(entry: Entry, model: Model, spots: HotSpots) -> Flags:
    if entry.detail.ids is not None or entry.detail.direction is not None:
        remedy = "Select it by near and radius, box, nodes, properties or sets."
        raise entry.error(f"a {entry.detail.kind} cannot be declared by ids or by direction", remedy)
    return select(entry, model, spots, np.zeros(len(spots), "S1"), np.full(len(spots), Kind.WELD_LINE))


def weld_shells(job: Job | None, model: Model) -> list[tuple[Entry, Integers]]:
    """The rows of the shells that each entry declares to be a fillet weld."""
    found: list[tuple[Entry, Integers]] = []
    declared = declaring(job, Kind.FILLET_ROOT)
    if declared:
        corners, count = model.shells.corners, len(model.shells)
        centre = np.einsum("nc,ncj->nj", corners >= 0, corner_points(model, corners))
        spots = bare_spots(np.full(count, Kind.FILLET_ROOT), model.shells.thickness)
        spots = replace(
            spots, element=np.arange(count), position=centre / (corners >= 0).sum(axis=1)[:, None]
        )
    for entry in declared:
        by_nodes = entry.detail.nodes is not None or entry.detail.sets is not None
        inside = [
            _selects(entry, model, replace(spots, node=corners[:, k])) for k in range(3 if by_nodes else 1)
        ]
        found.append((entry, np.flatnonzero(np.all(inside, axis=0))))
    return found


def left_out(job: Job | None, model: Model) -> Integers:
    """The shells that take no part in weld finding."""
    return np.concatenate([np.zeros(0, int), *(rows for _, rows in weld_shells(job, model))])


def declared_tubes(job: Job | None, surface: Surface, lines: Lines) -> list[tuple[Entry, list[TubularJoint]]]:
    """The joints of each entry: those that it selects whole or, if there are none, in part."""
    declared = declaring(job, Kind.TUBULAR)
    joints = find_tubular_joints(surface, lines) if declared else []
    if not joints:
        return [(entry, []) for entry in declared]
    model, counts = surface.model, np.array([len(joint.nodes) for joint in joints])
    nodes = np.concatenate([joint.nodes for joint in joints])
    spots = bare_spots(np.full(len(nodes), Kind.TUBULAR), np.full(len(nodes), np.nan))
    spots = replace(spots, node=nodes, position=model.coordinates[nodes])
    on_chords = replace(spots, element=np.concatenate([joint.chord.toes for joint in joints]) >> 3)
    on_braces = replace(spots, element=np.concatenate([joint.brace.toes for joint in joints]) >> 3)
    owner, found = np.repeat(np.arange(len(joints)), counts), []
    for entry in declared:
        inside = _selects(entry, model, on_chords) | _selects(entry, model, on_braces)
        selected = np.bincount(owner[inside], minlength=len(joints))
        whole = selected == counts
        found.append((entry, [joints[k] for k in np.flatnonzero(whole if whole.any() else selected)]))
    return found


def no_tube_selected(entry: Entry, surface: Surface, lines: Lines) -> InputError:
    joints = find_tubular_joints(surface, lines)
    remedy = (
        "A brace must end on its chord in one closed weld line, with shared nodes, and both must be round "
        "tubes. For another joint, find its factors and give them in a joints table."
    )
    if joints:
        remedy = f"The model has {len(joints)}, such as that with {_selector(surface.model, joints[0])}."
    return entry.error("it selects no tubular joint", remedy)


def on_declared_tubes(job: Job | None, surface: Surface, lines: Lines, spots: HotSpots) -> Flags:
    """The plates' hot spots on the welds that the job has read as tubular joints."""
    taken = [joint.lines for _, joints in declared_tubes(job, surface, lines) for joint in joints]
    return np.isin(spots.line, np.concatenate([np.zeros(0, int), *taken]))


def _selector(model: Model, joint: TubularJoint) -> str:
    points = model.coordinates[joint.nodes]
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = 1.05 * np.linalg.norm(points - middle, axis=1).max()
    decimals = 3 - int(np.floor(np.log10(radius)))
    near = ", ".join(f"{each + 0.0:.12g}" for each in middle.round(decimals))
    return f"near = [{near}] and radius = {radius:.4g}"


def undeclared_tubes(
    job: Job, surface: Surface, lines: Lines, spots: HotSpots, counted: Flags
) -> tuple[list[Finding], Sequence[str]]:
    """Tells of the tubular joints that are read as plates. `counted` flags what the job does not ignore."""
    joints = find_tubular_joints(surface, lines)
    if joints:
        assessed = set(spots.line[counted].tolist())
        joints = [joint for joint in joints if not assessed.isdisjoint(joint.lines.tolist())]
    if not joints:
        return [], []
    rule = "" if issubclass(rule_named(job.assessment.rule), Bv) else ', under rule = "bv"'
    warnings = [
        "A tubular joint is read as plates, with read-out points and an S-N curve that are not for tubes "
        '(BV NI 611 Sec 6). Add a [[detail]] with a name, kind = "tubular", '
        f"{_selector(surface.model, joint)}{rule}."
        for joint in joints[:_MOST_NAMED]
    ]
    if len(joints) > _MOST_NAMED:
        warnings.append(
            f"{len(joints) - _MOST_NAMED} more tubular joints are read as plates. One [[detail]] with a box "
            "or "
            "with sets can declare them all."
        )
    findings = findings_where(
        np.isin(spots.line, np.concatenate([joint.lines for joint in joints])) & counted,
        "tubular-as-plates",
        "this is a tubular joint, but it is read as plates",
        f'Declare it in a [[detail]] with kind = "tubular"{rule}.',
        "BV NI 611 Sec 6",
    )
    return findings, warnings
