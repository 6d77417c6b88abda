"""Tables that people saved, as CSV or xlsx: columns by name, or the bare grid.

Nothing with content is passed over in silence. It is used, refused, or named in `SavedTable.warnings`.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from hotspot.readers.arrays import Floats
from hotspot.readers.errors import InputError
from hotspot.readers.sheets import CellGrid, is_workbook, text_grids, workbook_grids
from hotspot.readers.table_header import HEADER_WITHIN, find_columns, find_header, heading_key
from hotspot.readers.table_leftovers import is_remark, refuse_rows_above, unused_columns, unused_sheets
from hotspot.readers.table_units import (
    ANGLES,
    LENGTHS,
    NO_UNIT,
    UNIT_WORD,
    is_unit,
    unit_key,
    units_in_cell,
    units_in_title,
)
from hotspot.readers.text import plain_name, read_bytes

__all__ = ["CellGrid", "SavedTable", "has_columns", "read_grid", "read_table"]

_NO_VALUE = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—"}
_UNIT_HEADING = re.compile(rf"{UNIT_WORD}(?:of)?(.*)|(.*?){UNIT_WORD}")


@dataclass(frozen=True)
class SavedTable:
    """The rows under a header. `row` arguments count these, from 0."""

    grid: CellGrid
    rows: list[int]  # of the grid
    columns: dict[str, int]
    units: dict[str, str]  # as the header, or a row above or below it, states them; else empty
    header: int = 0  # row of the grid
    unit_columns: dict[int, str] = field(default_factory=dict)  # the column that each is for; empty for any
    title_units: dict[str, int] = field(default_factory=dict)  # stated in free text, with the grid's row
    # Of the columns read so far, by their set of units: the first with no unit, and the first converted.
    _alike: dict[object, dict[str, str]] = field(default_factory=dict, repr=False, compare=False)
    _applied: set[str] = field(default_factory=set, repr=False, compare=False)  # of the columns of units

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    @property
    def warnings(self) -> tuple[str, ...]:
        """Ask after reading the numbers: only then is it known which units apply to nothing."""
        cells = {
            cell for column, owner in self.unit_columns.items() if not owner for cell in self.cells(column)
        }
        idle = sorted(cell for cell in cells if not self._applied.issuperset(units_in_cell(cell)))
        if not idle:
            return self.grid.warnings
        return (
            *self.grid.warnings,
            f'{self.grid.path.name}: the unit "{idle[0]}" in its column of units is not used, since it fits '
            "no column. Convert the values, or write the unit in their heading.",
        )

    def error(self, row: int, problem: str, remedy: str) -> InputError:
        return InputError(problem, self.grid.path, self.grid.place(self.rows[row]), remedy)

    def cells(self, column: int) -> list[str]:
        rows = self.grid.rows
        return [rows[row][column] if column < len(rows[row]) else "" for row in self.rows]

    def text(self, name: str) -> list[str]:
        cells = self.cells(self.columns[name])
        if name not in ("name", "case"):  # others may be paths, which must stay as they are
            return cells
        plain = {cell: plain_name(cell) for cell in set(cells)}
        return [plain[cell] for cell in cells]

    def on_its_own(self, name: str) -> "SavedTable":
        """For a column that has a fixed unit: only a unit that is stated for this very column counts."""
        own = {column: owner for column, owner in self.unit_columns.items() if owner == name}
        return replace(self, unit_columns=own, title_units={}, _alike={})

    def numbers(self, name: str, units: Mapping[str, float] | None = None, gaps: bool = False) -> Floats:
        """A column's values. `units` has a factor for each unit that the table may state for it.

        Any other unit is refused. So is a cell without a value, unless `gaps` makes it NaN.
        """
        factors = {unit_key(known): size for known, size in (units or {}).items()}
        stated = np.full(len(self), np.nan)
        if self.units[name] not in NO_UNIT:
            stated[:] = self._factor(name, self.units[name], units)
        cells = self.cells(self.columns[name])
        values = self.grid.numerals.read_plain(cells)
        for k in np.flatnonzero(np.isnan(values)).tolist():
            if not gaps or (cells[k] and cells[k].casefold() not in _NO_VALUE):
                values[k] = self.grid.number(self.rows[k], self.columns[name], name)
        for column, owner in self.unit_columns.items():
            if owner == name or (not owner and self.units[name] in NO_UNIT):
                stated = self._with_unit_column(name, column, stated, units or {})
            elif not owner and not factors.keys() & LENGTHS:  # "thickness [mm]" may stand beside a unit "m"
                self._with_unit_column(name, column, stated, units or {})
        unstated = np.isnan(stated) & (np.nan_to_num(values) != 0)
        if unstated.any():
            self._refuse_title_unit(name, factors)
        self._refuse_lone_unit(name, factors, stated, bool(unstated.any()))
        return values * np.nan_to_num(stated, nan=1.0)

    def _factor(self, name: str, unit: str, units: Mapping[str, float] | None) -> float:
        for known, size in (units or {}).items():
            if unit_key(known) == unit_key(unit):
                return size
        raise InputError(
            f'the unit "{unit}" is not known here',
            self.grid.path,
            f"column {name}",
            f"Use {', '.join(units)}, or state no unit." if units else "State no unit in this heading.",
        )

    def _with_unit_column(self, name: str, column: int, stated: Floats, units: Mapping[str, float]) -> Floats:
        """The factor of each row, NaN where none is stated, with what this column of units adds."""
        cells, factors = self.cells(column), {unit_key(known): size for known, size in units.items()}
        sizes = {}
        self._applied.update(factors)
        for cell in dict.fromkeys(cells):
            if self.unit_columns[column] and cell not in NO_UNIT:
                sizes[cell] = self._factor(name, cell, units)
            else:
                sizes[cell] = next((factors[key] for key in units_in_cell(cell) if key in factors), np.nan)
        given = np.array([sizes[cell] for cell in cells])
        for row in np.flatnonzero(np.abs(given / stated - 1) > 1e-9)[:1].tolist():
            raise self.error(row, f"{name} has two units, one of them {cells[row]}", "State its unit once.")
        return np.where(np.isnan(given), stated, given)

    def _refuse_title_unit(self, name: str, factors: Mapping[str, float]) -> None:
        """Free text does not say for certain which columns it is about."""
        stated = [unit for unit in self.title_units if unit in factors]
        foreign = [unit for unit in stated if not np.isclose(factors[unit], 1)]
        # "Positions in m, thicknesses in mm" agrees with a column of either.
        if foreign and not (len(foreign) < len(stated) and foreign[0] in LENGTHS):
            row = self.title_units[foreign[0]]
            text = " ".join(filter(None, self.grid.rows[row]))[:80]
            raise InputError(
                f'"{text}" states a unit, but the column {name} has none',
                self.grid.path,
                self.grid.place(row),
                f'Write the unit in each heading, as in "{name} [unit]".',
            )

    def _refuse_lone_unit(self, name: str, factors: Mapping[str, float], stated: Floats, bare: bool) -> None:
        """A unit on one of several like columns, or in some rows only, may be meant for all."""
        if not factors or factors.keys() & ANGLES:  # a phase in radians says nothing about headings
            return
        seen = self._alike.setdefault(frozenset(factors.items()), {})
        if bare:
            seen.setdefault("bare", name)
        if (np.abs(stated - 1) > 1e-9).any():
            seen.setdefault("converted", name)
        if len(seen) == 2:
            lacking = "some of its rows have" if seen["bare"] == seen["converted"] else f"{seen['bare']} has"
            raise InputError(
                f"the column {seen['converted']} has a unit, but {lacking} none",
                self.grid.path,
                self.grid.place(self.header),
                "State the unit of each, since it could be meant for all of them.",
            )


def _is_comment(grid: CellGrid, row: int, width: int, needed: int) -> bool:
    """Of a row that starts with #. A hot spot may be named "#3 bracket", so one with values is no comment."""
    cells = grid.rows[row]
    if len(cells) < needed:
        return True
    return not any(cells[1:]) or (
        len(cells) < width and not any(grid.is_number(row, k) for k in range(width))
    )


def _unit_rows(grid: CellGrid, header: int, rows: Sequence[int], columns: Mapping[str, int]) -> list[int]:
    """The rows of units: any above the header, and the first below it."""
    if not rows:
        return []
    sample = [*rows[:200], rows[-1]] if header else []
    numeric = [column for column in columns.values() if any(grid.is_number(k, column) for k in sample)]
    found = []
    for row in range(header):
        over = [
            cell for column, cell in enumerate(grid.rows[row]) if column in numeric and cell not in NO_UNIT
        ]
        lone_title = not any(grid.rows[row][1:]) and not is_unit(grid.rows[row][0])
        if not lone_title and any(is_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in over):
            found.append(row)
    if len(rows) > 1 and not any(grid.is_number(rows[0], k) for k in range(len(grid.rows[header]))):
        under = dict(enumerate(grid.rows[rows[0]]))
        # Only a row of units has no number above rows that have, and no text where they have text.
        texts = [under.get(k, "") for k in columns.values() if not grid.is_number(rows[1], k)]
        if len(texts) < len(columns) and all(_is_blank_unit(text) or is_unit(text) for text in texts):
            found.append(rows[0])
    return found


def _is_blank_unit(cell: str) -> bool:
    return unit_key(cell) in NO_UNIT or re.fullmatch(rf"#?{UNIT_WORD}:?", unit_key(cell)) is not None


def _units(grid: CellGrid, found: Mapping[str, tuple[int, str]], unit_rows: Sequence[int]) -> dict[str, str]:
    units = {name: unit for name, (_, unit) in found.items()}
    for row in unit_rows:
        cells = dict(enumerate(grid.rows[row]))
        for name, (column, _) in found.items():
            cell = cells.get(column, "").strip("()[]{} ")
            if _is_blank_unit(cell):
                continue
            if units[name] not in NO_UNIT and unit_key(units[name]) != unit_key(cell):
                problem = f"the column {name} has two units, {units[name]} and {cell}"
                raise InputError(problem, grid.path, grid.place(row), "State its unit once.")
            units[name] = cell
    return units


def _unit_columns(headings: Sequence[str], wanted: Sequence[str]) -> dict[int, str]:
    """Columns headed "unit", "stress unit" or "sxx unit", and the wanted column that each is for, if one."""
    names = {heading_key(name): name for name in wanted}
    found = {}
    for position, heading in enumerate(headings):
        match = _UNIT_HEADING.fullmatch(heading_key(heading))
        if match and heading_key(heading) not in names and not is_remark(heading):
            subject = match[1] or match[2] or ""
            if subject in names or subject in ("", "stress", "length", "force", "moment", "pressure", "load"):
                found[position] = names.get(subject, "")
    return found


def _refuse_unknown_units(table: SavedTable) -> None:
    for column in (column for column, owner in table.unit_columns.items() if not owner):
        cells = table.cells(column)
        for cell in dict.fromkeys(cells):
            if not all(is_unit(key) for key in units_in_cell(cell)):
                remedy = "Correct it. If the column holds no units of measure, start its heading with #."
                raise table.error(cells.index(cell), f'the unit "{cell}" is not known here', remedy)


def _table(grid: CellGrid, header: int, required: Sequence[str], optional: Sequence[str]) -> SavedTable:
    headings, wanted = grid.rows[header], [*required, *optional]
    # With one column wanted, the others are the caller's: a load case may be labelled "unit".
    unit_columns = _unit_columns(headings, wanted) if len(wanted) > 1 else {}
    named = ["" if position in unit_columns else cell for position, cell in enumerate(headings)]
    found = find_columns(["" if is_remark(cell) else cell for cell in named], wanted)
    # A header may be written as a comment, as NumPy does: "# time".
    found = find_columns(named[:1], wanted) | find_columns(headings, set(required) - found.keys()) | found
    for name, places in found.items():
        if len(places) > 1:
            raise InputError(
                f"{len(places)} columns are headed {name}", grid.path, grid.place(header), "Keep one of them."
            )
    columns = {name: places[0][0] for name, places in found.items()}
    needed = max(columns[name] for name in required) + 1
    below = [row for row in range(header + 1, len(grid.rows)) if grid.rows[row] != headings]
    marked = [row for row in below if grid.rows[row][0].startswith("#")]
    comments = {row for row in marked if _is_comment(grid, row, len(headings), needed)}
    rows = [row for row in below if row not in comments]
    unit_rows = _unit_rows(grid, header, rows, columns)
    rows = [row for row in rows if row not in unit_rows]
    if not rows:
        raise InputError("has a header but no rows", grid.path, remedy="Fill in the table.")
    refuse_rows_above(grid, header, rows[0], [columns[name] for name in required])
    units = _units(grid, {name: places[0] for name, places in found.items()}, unit_rows)
    titles = {row: grid.rows[row] for row in (*range(header), *sorted(comments)) if row not in unit_rows}
    titles[header] = [cell for cell in named if re.match(rf"(?i)\W*{UNIT_WORD}\s*[:：=]", cell)]
    title_units = {unit: row for row, cells in titles.items() for unit in units_in_title(cells)}
    table = SavedTable(grid, rows, columns, units, header, unit_columns, title_units)
    for k, cells in enumerate(grid.rows[row] for row in rows if grid.delimiter):
        if len(cells) < needed or any(cells[len(headings) :]):
            raise table.error(
                k,
                f"the row has {len(cells)} cells and the header {len(headings)}",
                "Look for a cut-off line, a note among the rows, or decimal commas between commas.",
            )
    _refuse_unknown_units(table)
    return _unended(table) if grid.unended else table


def _other_columns(table: SavedTable) -> dict[int, str]:
    """The heading of each column that has content, is not wanted and is not marked as a note."""
    headings = dict(enumerate(table.grid.rows[table.header]))
    width = max(len(table.grid.rows[row]) for row in table.rows)
    used = {*table.columns.values(), *table.unit_columns}
    others = {column: headings.get(column, "") for column in range(width) if column not in used}
    return {k: heading for k, heading in others.items() if not is_remark(heading) and any(table.cells(k))}


def _warned(table: SavedTable, notes: Sequence[str]) -> SavedTable:
    if not notes:
        return table
    return replace(table, grid=replace(table.grid, warnings=(*table.grid.warnings, *notes)))


def _unended(table: SavedTable) -> SavedTable:
    """Without a line break at its end, a file may have been cut off inside its last value."""
    last = table.grid.rows[-1]
    name = next((name for name, column in table.columns.items() if column == len(last) - 1), None)
    if name is None or table.rows[-1] != len(table.grid.rows) - 1:
        return table
    *above, own = (re.sub(r"\d", "0", re.sub(r"^[-+]?\d*", "", cell)) for cell in table.text(name)[-50:])
    remedy = "If the value is whole, add a line break after it. If not, copy the file again."
    shapes = {shape.replace("-", "+") for shape in above}
    if len(above) >= 5 and len(shapes) == 1:
        shape = shapes.pop()
        if len(own) < len(shape) and shape.startswith((".", ",")):
            problem = f'the file seems cut off: its last value, "{last[-1]}", is shorter than those above it'
            raise table.error(len(table) - 1, problem, remedy)
        if len(own) == len(shape) > 0:
            return table
    note = f'{table.grid.path.name} ends at "{last[-1]}" with no line break, as a cut-off file does. {remedy}'
    return _warned(table, [note])


def has_columns(path: Path, required: Sequence[str], lacking: int = 0) -> bool:
    """Whether the file has a header with all these columns but at most `lacking`."""
    grids = workbook_grids(path) if is_workbook(path) else text_grids(path, 2 * HEADER_WITHIN)
    return any(len(find_header(grid, required)[1]) <= lacking for grid in grids)


def read_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    open_ended: bool = False,
    beside: Sequence[str] = (),
) -> SavedTable:
    """Columns by name, in any order and letter case, under any title.

    Other columns and sheets are refused, or named in the table's warnings, which the caller must pass on.
    With `open_ended`, or with one column named in all, the caller reads the other columns itself.
    A sheet that has all the columns `beside` is another table, which the caller reads too.
    """
    path = Path(path)
    fitting, fewest = [], list(required)
    sheets = workbook_grids(path) if is_workbook(path) else None
    for grid in text_grids(path) if sheets is None else sheets:
        header, lacking = find_header(grid, required)
        fewest = min(fewest, lacking, key=len)
        if not lacking:
            fitting.append((grid, header))
            if grid.delimiter:
                break
    if not fitting and not read_bytes(path, 4096).strip():
        raise InputError("is empty", path, remedy="Export or copy the table again.")
    if not fitting:
        raise InputError(
            f"has no column {', '.join(fewest)}", path, remedy=f"Head the columns {', '.join(required)}."
        )
    _refuse_several([grid for grid, _ in fitting])
    grid, header = fitting[0]
    table = _table(grid, header, required, optional)
    unread = [sheet for sheet in sheets or [] if not beside or find_header(sheet, beside)[1]]
    notes = unused_sheets(grid, unread, required)
    if not open_ended and len(required) + len(optional) > 1:
        absent = [name for name in optional if name not in table]
        notes += unused_columns(grid, header, _other_columns(table), absent, "name" in required)
    return _warned(table, notes)


def read_grid(path: Path) -> CellGrid:
    """Every cell, for a table that has no column names, such as a scatter diagram."""
    path = Path(path)
    grids = workbook_grids(path) if is_workbook(path) else [next(text_grids(path))]
    if not grids or not grids[0].rows:
        raise InputError("is empty", path, remedy="Fill in the table.")
    _refuse_several(grids)
    return grids[0]


def _refuse_several(grids: Sequence[CellGrid]) -> None:
    if len(grids) > 1:
        raise InputError(
            f"the table could be on any of the sheets {', '.join(grid.sheet for grid in grids)}",
            grids[0].path,
            remedy="Save each sheet that is wanted as a file of its own, or start the others' names with #.",
        )
