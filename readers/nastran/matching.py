"""Evidence that a model and a result file come from different runs, even where their ids overlap."""

from pathlib import Path

import numpy as np

from hotspot.readers.arrays import Flags, Floats, IdLookup, Integers, Numbers, dot, unit
from hotspot.readers.errors import InputError
from hotspot.readers.nastran.bulk import KINDS, SHELLS, some
from hotspot.readers.nastran.faces import contradictions
from hotspot.readers.nastran.structure import Structure
from hotspot.readers.nastran.tables import ResultTable, Values

_GENERATED = 100_000_000  # solvers number the grids that they add, for welds and rigid elements, from here
# Solvers may solve one of these cards as another. Their axes are the same.
_FAMILIES = ({"CQUAD4", "CQUADR"}, {"CTRIA3", "CTRIAR"}, {"CROD", "CONROD", "CTUBE"}, {"CBAR", "CBEAM"})
_ALIKE = {
    card: np.array([other == card or any({card, other} <= family for family in _FAMILIES) for other in KINDS])
    for card in KINDS
}


def mismatch(structure: Structure, path: Path, evidence: str) -> InputError:
    return InputError(
        f"these results do not match the model in {structure.origin}: {evidence}",
        path,
        remedy="Give the deck that this run solved, or solve the present deck again."
        + " An optimisation changes the model: solve its final design on its own."
        * structure.plating.redesigned,
    )


def rows_of_batch(structure: Structure, table: ResultTable, ids: Integers) -> Integers:
    """Model rows of a batch; -1 only for points that are no grids of the deck."""
    if table.card == "GRID":
        rows = structure.nodes.rows(ids)
        if table.only_grids and len(lost := ids[(rows < 0) & (ids > 0) & (ids < _GENERATED)]):
            raise mismatch(structure, table.path, f"grids {some(lost)} have results but are not in the model")
        return rows
    shell = table.card in SHELLS
    rows = (structure.shells if shell else structure.beams).rows(ids)
    lost = ids[rows < 0]
    if len(lost):
        raise mismatch(
            structure, table.path, f"{table.card} {some(lost)} have stress but are not in the model"
        )
    kinds = (structure.shell_kinds if shell else structure.beam_kinds)[rows]
    alike = _ALIKE[table.card][kinds]
    if not alike.all():
        k = alike.argmin()
        evidence = f"element {ids[k]} is a {table.card} in the results and a {KINDS[kinds[k]]} in the model"
        raise mismatch(structure, table.path, evidence)
    return rows


def check_shells(structure: Structure, table: ResultTable, rows: Integers, values: Values) -> None:
    model = structure.model
    if values.grids is not None:
        expected = structure.corner_ids.take(rows, axis=0)[:, : values.grids.shape[1]]
        differ = values.grids != expected
        if differ.any():
            k = differ.any(axis=1).argmax()
            evidence = (
                f"{table.card} {model.shells.ids[rows[k]]} has corners {some(values.grids[k])} in the "
                f"results and {some(expected[k])} in the model"
            )
            raise mismatch(structure, table.path, evidence)
    if values.fibres is None:
        return
    wrong = contradictions(structure.plating, rows, values.fibres[:, 0])
    if len(wrong):
        row, (z1, z2) = rows[wrong[0]], values.fibres[wrong[0], 0]
        evidence = (
            f"{table.card} {model.shells.ids[row]} has stress at fibre distances {z1:g} and {z2:g}, which "
            f"do not follow from PSHELL {model.shells.property_ids[row]} and a thickness of "
            f"{model.shells.thickness[row]:g}"
        )
        if z1 == z2 == 0 and np.isnan(model.shells.thickness).any():
            problem = f"{evidence}. Beside laminates, MYSTRAN 18 writes stress under the wrong element ids"
            raise InputError(problem, table.path, remedy="Give every shell a PSHELL, and solve again.")
        raise mismatch(structure, table.path, evidence)


def bending_patterns(recovery: Floats) -> Floats:
    """(3, 4, n) orthonormal or nil: the stresses at the offsets (n, 4, 3) that bending can give."""
    basis: list[Floats] = []
    size = np.abs(recovery).max(axis=(1, 2))[:, None]
    for column in np.moveaxis(recovery.astype(float), -1, 0):  # Gram-Schmidt
        for earlier in basis:
            column = column - dot(column, earlier)[:, None] * earlier
        basis.append(unit(column) * (np.abs(column).max(axis=1, keepdims=True) > 1e-4 * size))
    return np.stack([each.T for each in basis]).astype(np.float32, order="C")


def off_their_points(patterns: Floats, values: Numbers) -> Flags:
    """Bars whose bending stress is not linear in their offsets, so was taken at other points.

    MYSTRAN 18 does this for the library shapes CHAN, BOX and I1.
    """
    # With the bars last, each step is one long loop. Single precision does for a test at 1%.
    values = values.T.astype(np.complex64 if np.iscomplexobj(values) else np.float32, order="C")
    rest = values[:4] - values[4]
    for pattern in patterns:
        rest -= (pattern * rest).sum(axis=0) * pattern
    return np.abs(rest).max(axis=0) > 0.01 * np.abs(values).max(axis=0)


def difference(first: Structure, second: Structure) -> str:
    """How the shells of two models differ; empty if they are the same to single precision."""
    a, b = first.model, second.model
    only = np.setxor1d(a.shells.ids, b.shells.ids, assume_unique=True)
    if len(only):
        if np.isin(only, a.shells.ids[~np.isin(first.shell_kinds, second.shell_kinds)]).all() and b.skipped:
            return ""  # the second has that card under a key that is not known
        return f"shells {some(only)} are in only one of them"
    if not len(a.shells):
        return ""
    corners = [np.where(m.shells.corners < 0, 0, m.node_ids[m.shells.corners]) for m in (a, b)]
    changed = a.shells.ids[(corners[0] != corners[1]).any(axis=1)]
    if len(changed):
        return f"shells {some(changed)} have other corner grids"
    used = np.flatnonzero(np.bincount(a.shells.corners[a.shells.corners >= 0]))
    ours, theirs = a.coordinates[used], b.coordinates[IdLookup(b.node_ids).rows(a.node_ids[used])]
    moved = a.node_ids[used[np.abs(ours - theirs).max(axis=1) > 1e-5 * np.abs(ours).max()]]
    if len(moved):
        return f"grids {some(moved)} lie elsewhere"
    changed = a.shells.ids[np.abs(a.shells.thickness / b.shells.thickness - 1) > 1e-4]
    if len(changed):
        return f"shells {some(changed)} have another thickness"
    return ""
