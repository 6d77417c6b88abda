"""From bulk data to the model, with the Nastran facts that reading its results needs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hotspot.readers.arrays import Flags, Floats, IdLookup, Integers, Numbers, cross, dot, reduce_short, unit
from hotspot.readers.links import gather_links
from hotspot.readers.model import Beams, Model, Shells
from hotspot.readers.nastran.beams import described
from hotspot.readers.nastran.bulk import BEAMS, KINDS, PANELS, SHELLS, Bulk, Columns, pick, some
from hotspot.readers.nastran.identities import check_identities, node_rows
from hotspot.readers.nastran.shell_properties import ShellProperties, read_plating
from hotspot.readers.nastran.systems import Resolver, System, directions, groups


@dataclass(frozen=True)
class Structure:
    model: Model
    origin: str  # the name of the file that gave the model
    nodes: IdLookup
    shells: IdLookup
    beams: IdLookup
    shell_kinds: Integers  # index into KINDS
    beam_kinds: Integers
    plating: ShellProperties
    theta: Floats  # per shell: the material angle in degrees, unless
    mcid: Integers  # a system gives the material axis; -1 if none
    offset: Flags  # per shell: ZOFFS
    points_known: Flags  # per beam
    output_systems: Integers  # per node: CD
    systems: dict[int, System]

    @cached_property
    def corner_ids(self) -> Integers:
        return self.model.node_ids.take(self.model.shells.corners)


def build(bulk: Bulk) -> Structure:
    check_identities(bulk)
    node_ids, cd = bulk.column("GRID", "id"), bulk.column("GRID", "cd")
    nodes = IdLookup(node_ids, np.int32)
    resolver = Resolver(bulk, nodes)
    coordinates = bulk.column("GRID", "x", 3).astype(float, order="C")  # or each `take` copies them all
    for number, rows in groups(bulk.column("GRID", "cp")):
        coordinates[rows] = resolver.resolve(number, ("GRID", node_ids[rows[0]])).to_basic(coordinates[rows])
    finite = reduce_short(np.logical_and, np.abs(coordinates) < 1e30)
    if not finite.all():
        raise bulk.fault(
            "GRID", node_ids[finite.argmin()], "has no finite position", "Export the model again."
        )

    shells = _join([_shell_columns(bulk, card, nodes) for card in SHELLS])
    for number in np.unique(np.concatenate([cd[cd > 0], shells["mcid"][shells["mcid"] > 0]])).tolist():
        if number in resolver.defined:
            resolver.resolve(number, ("system", number))
    lost = node_ids[(cd > 0) & ~np.isin(cd, list(resolver.systems))]
    if len(lost):
        bulk.warnings.append(
            f"{bulk.path.name}: grids {some(lost)} have an output system that is not defined, so their "
            "displacements are not read. Define it with a CORD1 or CORD2 card."
        )
    offset = shells["id"][np.abs(shells["zoffs"]) > 0]
    if len(offset):
        bulk.warnings.append(
            f"{bulk.path.name}: shells {some(offset)} are offset from their grids (ZOFFS). Their face "
            "stresses are read, but welds and read-out points are placed on the grids. Near a hot spot, put "
            "the grids on the mid-plane."
        )
    panels = sorted({name.partition(" ")[0] for name in bulk.skipped} & set(PANELS))
    if panels:
        bulk.warnings.append(
            f"{bulk.path.name}: {' and '.join(panels)} elements are not read. No weld is found along them, "
            "and a shell's edge there looks free. Model them with CQUAD4 where fatigue matters."
        )
    plating, modulus = read_plating(bulk, shells)
    lines = _join([_beam_columns(bulk, card, nodes) for card in BEAMS])
    beams, known = _beams(bulk, lines, nodes, coordinates, resolver.systems)
    model = Model(
        node_ids,
        coordinates,
        Shells(
            shells["id"], shells["corners"], shells["midsides"], plating.thickness, shells["pid"], modulus
        ),
        beams,
        skipped=dict(bulk.skipped),
        warnings=tuple(bulk.warnings),
        links=gather_links((name, link, nodes.rows(grids)) for name, link, grids in bulk.links),
        shell_offsets=np.nan_to_num(shells["zoffs"], posinf=np.nan).astype(float) if len(offset) else None,
        effects=bulk.effects,
    )
    return Structure(
        model=model,
        origin=bulk.path.name,
        nodes=nodes,
        shells=IdLookup(shells["id"], np.int32),
        beams=IdLookup(beams.ids, np.int32),
        shell_kinds=shells["kind"],
        beam_kinds=lines["kind"],
        plating=plating,
        theta=np.nan_to_num(shells["theta"]).astype(np.float32),
        mcid=shells["mcid"].astype(np.int32),
        offset=np.abs(shells["zoffs"]) > 0,
        points_known=known,
        output_systems=cd.astype(np.int32),
        systems=resolver.systems,
    )


def _join(parts: list[Columns]) -> Columns:
    """All cards as one table in order of id, so that a deck and an op2 give the same model."""
    parts = [part for part in parts if len(part["id"])] or parts[:1]
    table = (
        parts[0] if len(parts) == 1 else {k: np.concatenate([part[k] for part in parts]) for k in parts[0]}
    )
    if (np.diff(table["id"]) > 0).all():
        return table
    order = np.argsort(table["id"])
    return {name: column[order] for name, column in table.items()}


def _four(values: Numbers, fill: float) -> Numbers:
    return np.pad(values, ((0, 0), (0, 4 - values.shape[1])), constant_values=fill)


def _shell_columns(bulk: Bulk, card: str, nodes: IdLookup) -> Columns:
    corners, grids = SHELLS[card]
    rows = node_rows(bulk, card, nodes, corners, grids)
    table = {name: bulk.column(card, name) for name in ("id", "pid", "theta", "mcid", "zoffs", "tflag")}
    return table | {
        "kind": np.full(len(rows), KINDS.index(card), np.int8),
        "corners": _four(rows[:, :corners], -1),
        "midsides": _four(rows[:, corners:], -1),
        "t": _four(bulk.column(card, "t", corners).astype(float, copy=False), np.nan),
    }


def _beam_columns(bulk: Bulk, card: str, nodes: IdLookup) -> Columns:
    ends = node_rows(bulk, card, nodes, 2, 2)
    count, table = len(ends), bulk.tables.get(card, {})
    return {
        "id": bulk.column(card, "id"),
        "pid": bulk.column(card, "pid"),
        "kind": np.full(count, KINDS.index(card), np.int8),
        "ends": ends,
        "area": table.get("area", np.full(count, np.nan)),
        "vector": table.get("vector", np.zeros((count, 3))),
        "g0": table.get("g0", np.zeros(count, np.int64)),
        "basic": table.get("basic", np.ones(count, bool)),
    }


def _beams(
    bulk: Bulk, lines: Columns, nodes: IdLookup, coordinates: Floats, systems: dict[int, System]
) -> tuple[Beams, Flags]:
    section = IdLookup(bulk.column("SECTION", "id")).rows(lines["pid"])
    area = np.where(section < 0, lines["area"], pick(bulk.column("SECTION", "area"), section))
    points = pick(bulk.column("SECTION", "points", 4, 2), section)
    start, end = coordinates[lines["ends"][:, 0]], coordinates[lines["ends"][:, 1]]
    # The orientation vector is given in the output system of end A, unless OFFT says basic.
    frame = np.where(lines["basic"], 0, bulk.column("GRID", "cd")[lines["ends"][:, 0]])
    vector = np.einsum("ni,nij->nj", lines["vector"], directions(systems, frame, start))
    by_grid = np.flatnonzero(lines["g0"] > 0)
    vector[by_grid] = pick(coordinates, nodes.rows(lines["g0"][by_grid])) - start[by_grid]
    x = unit(end - start)
    z = unit(cross(x, vector))
    recovery = points[..., :1] * cross(z, x)[:, None] + points[..., 1:] * z[:, None]
    known = (points == 0).all(axis=(1, 2)) | ((np.abs(recovery) < 1e30).all(axis=(1, 2)) & (dot(z, z) > 0))
    recovery = np.where(known[:, None, None], np.nan_to_num(recovery), 0).astype(np.float32)
    beams = Beams(lines["id"], lines["ends"], area, recovery, lines["pid"])
    if bulk.beam_cards is not None:
        beams = described(beams, bulk.beam_cards, vector, coordinates, bulk.column("GRID", "cd"), systems)
    return beams, known
