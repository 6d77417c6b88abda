"""The cells of a CSV file or a workbook, as text."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path

from hotspot.readers.errors import InputError
from hotspot.readers.spreadsheet_numbers import Numerals, Stored
from hotspot.readers.text import code_page_warning, read_bytes, read_text

LARGEST_WORKBOOK = 1 << 30  # bytes, unpacked
MOST_ROWS, MOST_CELLS = 1 << 20, 20_000_000  # of a sheet, as in Excel; of a workbook, with the empty ones
DELIMITERS = "\t;|, "
_BLANKS = " \t\n\u00a0\u202f\u3000\u200b\ufeff\x1a\x00"


@dataclass(frozen=True)
class CellGrid:
    """Rows that are not empty. Cells are stripped; rows may differ in length."""

    path: Path
    rows: list[list[str]]
    lines: list[int]  # of each row in the file, from 1
    delimiter: str = ""  # empty for a workbook
    sheet: str = ""
    warnings: tuple[str, ...] = ()
    unended: bool = False  # the last row has no line break after it

    @cached_property
    def numerals(self) -> Numerals:
        usual = "," if self.delimiter == ";" else "." if self.delimiter else ""
        return Numerals.seen_in(chain.from_iterable(self.rows), usual)

    def place(self, row: int) -> str:
        return f"sheet {self.sheet}, row {self.lines[row]}" if self.sheet else f"line {self.lines[row]}"

    def number(self, row: int, column: int, heading: str = "") -> float:
        """Raises InputError for a cell that is empty, not a number, or ambiguous."""
        cells = self.rows[row]
        try:
            return self.numerals.read(cells[column] if column < len(cells) else "")
        except ValueError as error:
            raise InputError(
                str(error),
                self.path,
                f"{self.place(row)}, column {heading or column + 1}",
                "Write a plain number, with one kind of decimal mark in the file and no digit groups.",
            ) from None

    def is_number(self, row: int, column: int) -> bool:
        """True for an ambiguous number too, so that `number` gets to refuse it."""
        try:
            Numerals(".", grouped=True).read(self.rows[row][column])
        except (ValueError, IndexError):
            return False
        return True


def is_workbook(path: Path) -> bool:
    start = read_bytes(path, 8)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an .xls or an encrypted workbook", path, remedy="Save it as .xlsx or CSV.")
    return start.startswith(b"PK\x03\x04")


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else str(value).strip(_BLANKS)


def workbook_grids(path: Path) -> list[CellGrid]:
    """One grid for each sheet that is neither empty nor marked as notes by a # before its name.

    Formulas give the values that were saved with them.
    """
    import openpyxl

    grids, cells = [], 0
    data = io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(data) as archive, warnings.catch_warnings(action="ignore"):
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_WORKBOOK:
                raise InputError("unpacks to more than 1 GiB", path, remedy="Save the table as CSV.")
            for sheet in openpyxl.load_workbook(data, read_only=True, data_only=True).worksheets:
                if sheet.title.startswith("#") and len(sheet.parent.worksheets) > 1:
                    continue
                sheet.reset_dimensions()  # some writers state them wrongly
                stored = []
                for values in sheet.iter_rows(values_only=True):
                    stored.append(values)
                    cells += len(values)
                    if len(stored) > MOST_ROWS or cells > MOST_CELLS:
                        problem = f"has over {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
                        raise InputError(problem, path, f"sheet {sheet.title}", "Save the table as CSV.")
                rows = ([_cell(value) for value in row] for row in stored)
                kept = {line: row for line, row in enumerate(rows, 1) if any(row)}
                if kept:
                    grids.append(CellGrid(path, list(kept.values()), list(kept), sheet=sheet.title))
    except InputError:
        raise
    except Exception as error:  # a damaged archive surfaces as any of a dozen types
        raise InputError(
            f"is not a readable workbook ({error})", path, remedy="Save it again as .xlsx or CSV."
        ) from None
    return grids


def _is_padded(text: str, delimiter: str) -> bool:
    """Whether a cell may start or end with a blank. To strip each cell takes longer than to read it."""
    blanks = [blank for blank in _BLANKS if blank not in (delimiter, "\n") and blank in text]
    if '"' in text or delimiter == " " or text[:1] in blanks or text[-1:] in blanks:
        return True
    return any(blank + end in text or end + blank in text for blank in blanks for end in (delimiter, "\n"))


def text_grids(path: Path, limit: int | None = None) -> Iterator[CellGrid]:
    """The file split at each delimiter that occurs in it, likeliest first; at most `limit` lines."""
    text, assumed = read_text(path)
    lines = [line + "\n" for line in text.split("\n", limit or -1)[:limit]]
    notes = (code_page_warning(path, text, assumed),) if assumed else ()
    sample = [line for line in lines[:200] if line.strip()]
    counts = {mark: sum(mark in line.strip() for line in sample) for mark in DELIMITERS}
    present = [mark for mark in DELIMITERS if counts[mark]] or [","]
    for delimiter in sorted(present, key=lambda mark: 2 * counts[mark] <= len(sample)):
        source = [line.strip() + "\n" for line in lines] if delimiter == " " else lines
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
        padded, kept = limit or _is_padded(text, delimiter), {}
        try:
            for row in reader:
                cells = [cell.strip(_BLANKS) for cell in row] if padded else row
                if any(cells):
                    kept[reader.line_num] = cells
        except csv.Error as error:
            raise InputError(
                f"is not a table ({error})", path, f"line {reader.line_num}", "Look for an unclosed quote."
            ) from None
        yield CellGrid(
            path,
            list(kept.values()),
            list(kept),
            delimiter,
            warnings=notes,
            unended=bool(lines[-1].strip(_BLANKS)),
        )
