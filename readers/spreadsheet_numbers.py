"""Numbers as spreadsheets write them: decimal commas, digit groups, typographic minus signs."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hotspot.readers.arrays import Floats

_TIDY = str.maketrans("−–‒－．，dD", "----.,ee")
_PLAIN = str.maketrans("", "", "0123456789.eE+-")
_GROUP_MARKS = " \u00a0\u202f\u2009'’"
_SPACED_GROUP = re.compile(rf"(?<=\d)[{_GROUP_MARKS}](?=\d{{3}}(?!\d))")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is a fraction in London and a thousand in Bonn
_WRITTEN = {
    point: re.compile(
        rf"[-+]?(?:(?:\d+(?:\{point}\d*)?|\{point}\d+)(?:[eE][-+]?\d+)?"
        rf"|[1-9]\d{{0,2}}(?:\{group}\d{{3}})+(?:\{point}\d*)?)"  # digit groups never have an exponent
    )
    for point, group in (".,", ",.")
}


class Stored(str):
    """A workbook's numeric cell, which no locale has touched."""


def _tidy(text: str) -> str:
    """One cell, or one on each line."""
    text = text.translate(_TIDY)
    if any(mark in text for mark in _GROUP_MARKS):
        text = re.sub(r"(?m)^'", "", _SPACED_GROUP.sub("", text))
    return re.sub(r"(?m)^\((.*)\)$", r"-\1", text) if "(" in text else text


def _lines(cells: Collection[str]) -> str:
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        text = "\n".join([cell.replace("\n", "?") for cell in cells])
    return _tidy(text)


@dataclass(frozen=True)
class Numerals:
    """How one file writes its numbers."""

    point: str  # the decimal mark; empty where the file does not show it
    grouped: bool = False  # the other mark is seen to group digits

    @classmethod
    def seen_in(cls, cells: Iterable[str], usual: str) -> "Numerals":
        """From the cells that can be read in one way only; `usual` where there are none."""
        text = _lines({cell for cell in cells if not isinstance(cell, Stored)})

        def seen(marks: str, point: str) -> bool:
            sure = rf"(?m)^(?=(?:[^.,\n]*+[.,]){{{marks}}})(?!{_EITHER.pattern}$){_WRITTEN[point].pattern}$"
            return bool(re.search(sure, text))

        points = [point for point in _WRITTEN if seen("1", point)]
        grouped = any(seen("2", point) for point in points)
        return cls(usual if not points else points[0] if len(points) == 1 else "", grouped)

    def read_plain(self, cells: Sequence[str]) -> Floats:
        """A whole column. NaN for each cell that has digit groups or may be at fault: `read` judges those."""
        values = None
        if self.point == "." and not "".join(cells).translate(_PLAIN):  # `float` judges such cells alike
            filled = cells if all(cells) else [cell or "nan" for cell in cells]
            with suppress(ValueError):
                values = np.fromiter(map(float, filled), float, len(cells))
        if values is None:
            point, unsure = (f"[{self.point}]", "") if self.point else ("[.,]", f"(?!{_EITHER.pattern}$)")
            plain = rf"{unsure}[-+]?(?:[0-9]++(?:{point}[0-9]*+)?|{point}[0-9]++)(?:[eE][-+]?[0-9]++)?"
            text = re.sub(rf"(?m)^(?!{plain}$).*", "nan", _lines(cells))
            values = np.array(text.replace(",", ".").split("\n")[: len(cells)], float)
        return np.where(np.isfinite(values), values, np.nan)

    def read(self, cell: str) -> float:
        """Raises ValueError, with the cause."""
        if isinstance(cell, Stored):
            return float(cell)
        text = _tidy(cell)
        if _EITHER.fullmatch(text):
            if not (self.point and (self.point in text or self.grouped)):
                whole = re.sub("[.,]", "", text)
                raise ValueError(f'"{cell}" could be {text.replace(",", ".")} or {whole}')
            point = self.point
        else:
            point = next((point for point, pattern in _WRITTEN.items() if pattern.fullmatch(text)), "")
        if not point:
            raise ValueError(f'"{cell[:40]}" is not a number' if cell else "the cell is empty")
        value = float(text.replace("," if point == "." else ".", "").replace(",", "."))
        if abs(value) == float("inf"):
            raise ValueError(f'"{cell[:40]}" is too large')
        return value
