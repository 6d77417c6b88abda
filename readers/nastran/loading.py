"""Loading one case from its tables, whatever their format."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.readers.nastran.axes import to_shell_axes
from hotspot.readers.nastran.bulk import SHELLS
from hotspot.readers.nastran.faces import on_faces
from hotspot.readers.nastran.matching import bending_patterns, check_shells, off_their_points, rows_of_batch
from hotspot.readers.nastran.shear import load_shear
from hotspot.readers.nastran.structure import Structure
from hotspot.readers.nastran.systems import directions
from hotspot.readers.nastran.tables import Batch, ResultTable, ShearTable
from hotspot.readers.results import SHAPES, LoadCase, Quantity, ResultFile

_SECOND_ORDER = ("CQUAD8", "CTRIA6")


class NastranResults(ResultFile):
    def __init__(
        self,
        structure: Structure,
        cases: Sequence[tuple[LoadCase, Sequence[ResultTable]]],
        first_edge: bool,
        mystran: bool,
    ) -> None:
        self.structure, self.first_edge, self.mystran = structure, first_edge, mystran
        self.cases = tuple(case for case, _ in cases)
        self.tables = tuple(tuple(tables) for _, tables in cases)
        self.shear: Sequence[Sequence[ShearTable]] = [()] * len(cases)

    @cached_property
    def _bending_patterns(self) -> Floats:
        return bending_patterns(self.structure.model.beams.recovery)

    def load(self, case: int, wanted: Mapping[Quantity, Integers]) -> dict[Quantity, Numbers]:
        loaded = self.load_tables(self.tables[case], self.cases[case].frequency is not None, wanted)
        if Quantity.SHEAR in wanted:
            shear = load_shear(self.structure, self.shear[case], wanted[Quantity.SHEAR], self.first_edge)
            if np.can_cast(shear.dtype, loaded[Quantity.SHEAR].dtype):
                loaded[Quantity.SHEAR][:] = np.where(np.isfinite(shear), shear, np.nan)
        return loaded

    def load_tables(
        self, tables: Sequence[ResultTable], is_complex: bool, wanted: Mapping[Quantity, Integers]
    ) -> dict[Quantity, Numbers]:
        model = self.structure.model
        counts = {Quantity.BEAM: len(model.beams), Quantity.DISPLACEMENT: len(model.node_ids)}
        results: dict[Quantity, Numbers] = {}
        slots: dict[Quantity, Integers] = {}
        for quantity, rows in wanted.items():
            results[quantity] = np.full(
                (len(rows), *SHAPES[quantity]), np.nan, complex if is_complex else float
            )
            if len(rows):  # the place of each model row in the result; row -1 finds the spare -1 at the end
                slots[quantity] = np.full(counts.get(quantity, len(model.shells)) + 1, -1, np.int32)
                slots[quantity][rows] = np.arange(len(rows))
        with np.errstate(all="ignore"):  # damaged numbers end as NaN
            for table in tables:
                needed = {quantity: slots[quantity] for quantity in table.quantities & slots.keys()}
                if needed:
                    for batch in table.batches():
                        self._store(table, batch, needed, results)
        for values in results.values():
            endless = np.isinf(values)
            if endless.any():
                values[endless] = np.nan
        return results

    def _store(
        self,
        table: ResultTable,
        batch: Batch,
        slots: dict[Quantity, Integers],
        results: dict[Quantity, Numbers],
    ) -> None:
        rows = rows_of_batch(self.structure, table, batch.ids)
        places = {quantity: slot[rows] for quantity, slot in slots.items()}
        # Corners cost four times the centre, and most jobs want them of a few shells only.
        groups = [places] if table.card in _SECOND_ORDER else [{key: place} for key, place in places.items()]
        for wanted in groups:
            picks = np.flatnonzero(np.logical_or.reduce([place >= 0 for place in wanted.values()]))
            if len(picks):
                values = self.values(table, batch, rows, picks, Quantity.CORNER in wanted)
                self._place(values, picks, wanted, results)

    @staticmethod
    def _place(
        values: Numbers, picks: Integers, places: dict[Quantity, Integers], results: dict[Quantity, Numbers]
    ) -> None:
        if np.iscomplexobj(values) and not np.iscomplexobj(next(iter(results.values()))):
            return
        for quantity, place in places.items():
            place, part = place[picks], values
            if quantity is Quantity.CENTRE:
                part = values[:, 0]
            elif quantity is Quantity.CORNER:
                part = values[:, 1:]
            kept = place >= 0
            if not kept.all():
                place, part = place[kept], part[kept]
            in_order = len(place) and place[-1] - place[0] == len(place) - 1 and (np.diff(place) == 1).all()
            results[quantity][slice(place[0], place[-1] + 1) if in_order else place, : part.shape[1]] = part

    def values(
        self, table: ResultTable, batch: Batch, rows: Integers, picks: Integers, corners: bool
    ) -> Numbers:
        """The picked entries of a batch, in the conventions of `Quantity`."""
        structure, rows = self.structure, rows[picks]
        values = batch.take(picks, table.corners and (corners or table.card in _SECOND_ORDER))
        numbers = values.numbers
        if table.card in SHELLS and values.fibres is not None:
            check_shells(structure, table, rows, values)
            stress = on_faces(structure.plating, rows, numbers, values.fibres)
            first_edge = self.first_edge and table.card == "CQUAD4"
            return to_shell_axes(structure, rows, stress, table.material_axes, first_edge, self.mystran)
        if table.card != "GRID":
            known = structure.points_known[rows]
            stress = np.where(known[:, None], numbers[:, :4], numbers[:, 4:])
            if table.card == "CBAR":
                stress[known & off_their_points(self._bending_patterns.take(rows, axis=2), numbers)] = np.nan
            return stress
        if not table.in_basic and len(local := np.flatnonzero(structure.output_systems[rows] > 0)):
            nodes = rows[local]
            axes = directions(
                structure.systems, structure.output_systems[nodes], structure.model.coordinates[nodes]
            )
            numbers = numbers.astype(np.result_type(numbers, float))
            numbers[local] = (numbers[local].reshape(-1, 2, 3) @ axes).reshape(-1, 6)
        return numbers
