"""Numbers as spreadsheets write them: decimal commas, digit groups, typographic minus signs."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_TIDY = str.maketrans("−–‒－．，dD", "----.,ee")
_SPACED_GROUP = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is a fraction in London and a thousand in Bonn
_WRITTEN = {
    point: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\{group}\d{{3}})+)(?:\{point}\d*)?|\{point}\d+)(?:[eE][-+]?\d+)?"
    )
    for point, group in (".,", ",.")
}


class Stored(str):
    """A workbook's numeric cell, which no locale has touched."""


def _tidy(cell: str) -> str:
    text = _SPACED_GROUP.sub("", cell.translate(_TIDY)).removeprefix("'")
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


@dataclass(frozen=True)
class Numerals:
    """How one file writes its numbers."""

    point: str  # the decimal mark; empty where the file does not show it
    grouped: bool = False  # the other mark is seen to group digits

    @classmethod
    def seen_in(cls, cells: Iterable[str], usual: str) -> "Numerals":
        """From the cells that can be read in one way only; `usual` where there are none."""
        points, grouped = set(), False
        for text in (_tidy(cell) for cell in cells if not isinstance(cell, Stored)):
            if ("." in text or "," in text) and not _EITHER.fullmatch(text):
                fitting = [point for point, pattern in _WRITTEN.items() if pattern.fullmatch(text)]
                points.update(fitting)
                grouped |= bool(fitting) and text.count(".") + text.count(",") > 1
        return cls(usual if not points else points.pop() if len(points) == 1 else "", grouped)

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
