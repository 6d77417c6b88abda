"""Printed result files, read a block of whole lines at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from readers.arrays import Integers
from readers.errors import InputError
from readers.nastran.deck.source import plain
from readers.nastran.op2.records import open_binary
from readers.nastran.tables import BATCH_BYTES, SOLVE_AGAIN
from readers.numbers import BLANK, Text, columns, line_bounds
from readers.text import read_bytes, wide_encoding


class Lines:
    def __init__(self, data: bytes, offset: int, last: bool) -> None:
        self.data, self.offset, self.last = data, offset, last
        self.text: Text = np.frombuffer(data, np.uint8)
        self.starts, self.ends = line_bounds(self.text)
        if not last and not data.endswith(b"\n"):
            self.starts, self.ends = self.starts[:-1], self.ends[:-1]
        self.used = len(
            self.starts
        )  # a reader lowers this to get the remaining lines again in the next block

    def __len__(self) -> int:
        return len(self.starts)

    def line(self, k: int) -> str:
        data = self.data[self.starts[k] : self.ends[k]] if 0 <= k < len(self) else b""
        try:
            return data.decode()
        except UnicodeDecodeError:
            return data.decode("cp1252", errors="replace")

    def column(self, k: int) -> Text:
        """Character k of every line; blank where the line is shorter."""
        at = self.starts + k
        return (self.text.take(at, mode="clip") - np.uint8(BLANK)) * (at < self.ends) + np.uint8(BLANK)

    def cut(self, lines: Integers, start: int, stop: int) -> Text:
        return columns(self.text, self.starts[lines] + start, max(stop - start, 1), self.ends[lines])

    def position(self, k: int) -> int:
        """Of line k in the file; for k past the last line, of whatever follows that."""
        if k < len(self):
            return self.offset + int(self.starts[k])
        return self.offset + (len(self.data) if self.last else self.data.rfind(b"\n") + 1)


@dataclass(frozen=True)
class Printout:
    path: Path

    @cached_property
    def _converted(self) -> bytes | None:
        """The whole text, for a file that an editor saved as UTF-16 or with other line ends or tabs."""
        start = read_bytes(self.path, 1 << 16)
        odd = (
            wide_encoding(start)
            or start.startswith(b"\xef\xbb\xbf")
            or (b"\r" in start and b"\n" not in start)
        )
        return plain(read_bytes(self.path)) if odd else None

    def read(self, start: int, count: int) -> bytes:
        if self._converted is not None:
            return self._converted[start : start + count]
        with open_binary(self.path) as file:
            file.seek(start)
            return file.read(count)

    def blocks(self, start: int = 0, stop: int | None = None) -> Iterator[Lines]:
        while True:
            count = BATCH_BYTES if stop is None else min(BATCH_BYTES, stop - start)
            data = self.read(start, count)
            if stop is not None and len(data) < count:
                raise InputError("has become shorter since it was opened", self.path, remedy=SOLVE_AGAIN)
            lines = Lines(data, start, last=len(data) < count or start + count == stop)
            yield lines
            if lines.last:
                return
            if lines.position(lines.used) == start:
                raise self.fault(start, f"a line or an element's entry is longer than {BATCH_BYTES >> 20} MB")
            start = lines.position(lines.used)

    def fault(self, position: int, problem: str, remedy: str = SOLVE_AGAIN) -> InputError:
        steps = range(0, position, BATCH_BYTES)
        line = 1 + sum(self.read(k, min(BATCH_BYTES, position - k)).count(b"\n") for k in steps)
        return InputError(problem, self.path, f"line {line}", remedy)
