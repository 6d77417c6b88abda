"""The framing of an op2: Fortran blocks, joined into records, grouped into named tables."""

import os
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import FileIO
from pathlib import Path
from typing import Any

import numpy as np

from hotspot.readers.arrays import Numbers
from hotspot.readers.errors import InputError
from hotspot.readers.nastran.tables import SOLVE_AGAIN
from hotspot.readers.text import label

NAMELESS = "(no name)"
Record = tuple[tuple[int, int], ...]  # the offset and the length in bytes of each of its blocks


@dataclass(frozen=True)
class Framing:
    order: str  # < or >
    size: int  # bytes a word

    @property
    def integer(self) -> np.dtype:
        return np.dtype(f"{self.order}i{self.size}")

    @property
    def real(self) -> np.dtype:
        return np.dtype(f"{self.order}f{self.size}")

    def text(self, data: bytes) -> str:
        """A 64-bit word holds either eight characters, or four and four blanks."""
        if self.size == 8 and not any(data[k + 4 : k + 8].strip(b" \0") for k in range(0, len(data), 8)):
            data = b"".join(data[k : k + 4] for k in range(0, len(data), 8))
        return label(data.replace(b"\0", b" "))


def framing_of(start: bytes) -> Framing | None:
    """An op2 opens with a block of one word."""
    for order in "<>":
        for size in (4, 8):
            length = struct.pack(f"{order}i", size)
            if start[:4] == length == start[4 + size : 8 + size]:
                return Framing(order, size)
    return None


def open_binary(path: Path) -> FileIO:
    try:
        return FileIO(path)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})", path, remedy="Check the path.") from None


def length_of(record: Record) -> int:
    return sum(length for _, length in record)


def fill(file: FileIO, offset: int, target: memoryview) -> None:
    file.seek(offset)
    while len(target):
        count = file.readinto(target)
        if not count:
            raise InputError("has become shorter since it was opened", str(file.name), remedy=SOLVE_AGAIN)
        target = target[count:]


def read_part(file: FileIO, record: Record, start: int = 0, count: int | None = None) -> Numbers:
    """Bytes of a record."""
    rest = max(length_of(record) - start, 0)
    data = np.empty(rest if count is None else min(count, rest), np.uint8)
    done = 0
    for offset, length in record:
        if start < length and done < len(data):
            size = min(length - start, len(data) - done)
            fill(file, offset + start, data[done : done + size].data)
            done += size
        start = max(start - length, 0)
    return data


def read_batches(file: FileIO, record: Record, size: int) -> Iterator[Numbers]:
    """A record's bytes, `size` at a time, in one buffer that is used again."""
    data, done = np.empty(min(size, length_of(record)), np.uint8), 0
    for offset, length in record:
        while length:
            count = min(length, len(data) - done)
            fill(file, offset, data[done : done + count].data)
            offset, length, done = offset + count, length - count, done + count
            if done == len(data):
                yield data
                done = 0
    if done:
        yield data[:done]


class Walker:
    """Steps through the framing without reading the data.

    A one-word block n > 0 announces a block of n words. A negative one numbers the next record, and zero
    ends a table, or the file.
    """

    def __init__(self, file: FileIO, path: Path, framing: Framing) -> None:
        self.file, self.path, self.framing = file, path, framing
        self.size, self.position = os.fstat(file.fileno()).st_size, 0
        self.marker = struct.Struct(f"{framing.order}i{'i' if framing.size == 4 else 'q'}i")
        self.length = struct.Struct(f"{framing.order}i")
        self.window, self.window_start = b"", 0
        self.name = NAMELESS  # of the table being read, or the last
        self.odd: list[str] = []  # tables that were passed over for their framing
        self.label = ""  # of the file's header: the solver's version
        self.closed = False  # whether the file has its end mark

    def fault(self, problem: str) -> InputError:
        return InputError(problem, self.path, f"byte {self.position}", SOLVE_AGAIN)

    def _unpack(self, form: struct.Struct, position: int) -> tuple[Any, ...]:
        if position + form.size > self.size:
            raise self.fault("the op2 is cut off")
        if not self.window_start <= position <= self.window_start + len(self.window) - form.size:
            self.file.seek(position)
            self.window, self.window_start = self.file.read(2048), position
        return form.unpack_from(self.window, position - self.window_start)

    def peek(self) -> int:
        before, value, after = self._unpack(self.marker, self.position)
        if not before == after == self.framing.size:
            raise self.fault("the op2 is damaged: a record marker is missing")
        return value

    def skip(self) -> int:
        value = self.peek()
        self.position += self.marker.size
        return value

    def block(self) -> tuple[int, int]:
        (length,) = self._unpack(self.length, self.position)
        if length <= 0 or length % 4 or self._unpack(self.length, self.position + 4 + length) != (length,):
            raise self.fault("the op2 is damaged: a record's length is wrong")
        self.position += length + 8
        return self.position - length - 4, length

    def record(self) -> Record:
        blocks = []
        while self.peek() > 0:
            self.position += self.marker.size
            blocks.append(self.block())
        return tuple(blocks)

    def tables(self, needed: Callable[[str], bool]) -> Iterator[tuple[str, list[Record]]]:
        """Each table's name and records, without the trailer and the name record.

        Some solvers number the records of their rarer tables wrongly. That is borne where none is `needed`.
        """
        while self.position < self.size:
            try:
                table = self._table()
            except InputError:
                if needed(self.name):
                    raise
                self.odd.append(self.name)
                self._seek_table()
                continue
            if table:
                yield table

    def _table(self) -> tuple[str, list[Record]] | None:
        self.closed = self.peek() == 0
        if self.closed:
            self.skip()
            return None
        if self._nameless():
            self.name = NAMELESS
            records: list[Record] = [(self._block_after(3),), (self._block_after(4),)]
            return NAMELESS, records + (self._records() if self.peek() < 0 else [])
        opening = self.record()
        if not opening:
            raise self.fault("the op2 is damaged: a table has no name")
        self.name = self.framing.text(read_part(self.file, opening[-1:], count=64).tobytes()).strip()
        records = self._records()
        if len(opening) > 1 and not records:  # the header: date, a text and a label
            self.label, self.name = self.name, NAMELESS
            return None
        return self.name, records[2:]

    def _seek_table(self) -> None:
        """Goes on by blocks alone, to the next run of a marker 2, a name and a marker -1."""
        size, order = self.framing.size, self.framing.order
        two, minus_one, zero = (self.marker.pack(size, n, size) for n in (2, -1, 0))
        opening = struct.Struct(f"{order}{len(two)}si{2 * size + 4}x{len(two)}s")
        self.name = NAMELESS
        while self.position < self.size:
            start = self.position
            self.block()
            self.file.seek(start)
            self.closed = self.file.read(len(zero)) == zero
            rest = self.size - self.position
            if rest >= opening.size and self._unpack(opening, self.position) == (two, 2 * size, minus_one):
                return

    def _nameless(self) -> bool:
        """MYSTRAN 18 writes CQUAD8 stress as a header and one block, with no name, and at times no end."""
        marks = (self.position + k * self.marker.size for k in range(3))
        return all(self._unpack(self.marker, at)[1] == n for at, n in zip(marks, (1, 0, 146), strict=True))

    def _block_after(self, markers: int) -> tuple[int, int]:
        for _ in range(markers):
            self.skip()
        return self.block()

    def _records(self) -> list[Record]:
        records: list[Record] = []
        while (number := self.skip()) != 0:
            if number > 0:
                raise self.fault("the op2 is damaged: a record has no number")
            if number < -1 and self.peek() == 1:  # then 0 for a table; for a matrix, whether a column follows
                self.skip()
                self.skip()
            record = self.record()
            if record:
                records.append(record)
        return records
