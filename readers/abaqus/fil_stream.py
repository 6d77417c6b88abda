"""A .fil read a block at a time, from any position."""

from bisect import bisect_right
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from readers.abaqus.fil_records import MAX_RECORD, AsciiRecords, BinaryRecords, Damaged, Records
from readers.errors import InputError
from readers.source import Source

_FRAMED = 4104  # a binary block: 512 words between two markers
_STRIDE = 16 * _FRAMED  # the file can be entered at multiples of this
_READ = 24 * _STRIDE  # small enough to stay in the processor's cache


def _without_feeds(raw: bytes) -> tuple[list[bytes | memoryview], list[int]] | None:
    """As `Stream._bare`, by one copy, where every line has 80 columns and a line feed."""
    text, first = np.frombuffer(raw, np.uint8), raw.find(b"\n")
    if not 0 <= first <= 80 or b"\r" in raw or (text[first::81] != 10).any():
        return None
    lines = (len(raw) - first - 1) // 81
    end = first + 1 + 81 * lines
    middle = text[first + 1 : end].reshape(lines, 81)[:, :80].copy()
    if b"\n" in raw[end:] or middle.min(initial=32) < 32:
        return None
    bounds = np.minimum(np.arange(0, len(raw) + _STRIDE, _STRIDE), len(raw))
    sizes = np.diff(bounds - (bounds - first + 80) // 81)
    return [raw[:first], middle.ravel().data, raw[end:]], sizes.tolist()


class Stream:
    """A .fil without its framing or line breaks. Positions count the bytes that remain."""

    def __init__(self, path: Path) -> None:
        marker = Source(path, text=False).read(0, 4)
        self._order = {b"\x00\x10\x00\x00": "<", b"\x00\x00\x10\x00": ">"}.get(marker, "")
        self.source = Source(path, text=not self._order)
        self._entries = [0]  # the position at each multiple of _STRIDE in the file, as far as it was read
        if self._order and self.source.size % _FRAMED:
            raise self.cut_off()

    def cut_off(self) -> InputError:
        remedy = "Check that the solver finished, and copy the file again."
        return InputError("is cut off", self.source.path, f"byte {self.source.size}", remedy)

    def damaged(self, position: int) -> InputError:
        place = f"after byte {(bisect_right(self._entries, position) - 1) * _STRIDE}"
        return InputError("has a damaged record", self.source.path, place, "Copy it again, in binary mode.")

    def _bare(self, raw: bytes) -> tuple[list[bytes | memoryview], list[int]]:
        """The content in pieces, and its length in each stride."""
        strides = range(0, len(raw), _STRIDE)
        if not self._order:
            if whole := _without_feeds(raw):
                return whole
            pieces = [raw[at : at + _STRIDE].replace(b"\n", b"").replace(b"\r", b"") for at in strides]
            return [*pieces], [len(piece) for piece in pieces]
        if (np.frombuffer(raw, f"{self._order}i4").reshape(-1, _FRAMED // 4)[:, [0, -1]] != 4096).any():
            raise Damaged
        view, sizes = memoryview(raw), [min(_STRIDE, len(raw) - at) // _FRAMED * 4096 for at in strides]
        return [view[at : at + 4096] for at in range(4, len(raw), _FRAMED)], sizes

    def records(self, start: int = 0, stop: int | None = None) -> Iterator[tuple[int, Records, int]]:
        """Position, records, and how many of them to use: an element's header stays with its values."""
        entry = bisect_right(self._entries, start) - 1
        skip, held, position, final = start - self._entries[entry], b"", start, False
        while not final:
            last = entry + _READ // _STRIDE
            last = last if stop is None else min(last, bisect_right(self._entries, stop - 1))
            raw = self.source.read(entry * _STRIDE, last * _STRIDE)
            try:
                pieces, sizes = self._bare(raw)
                for size in sizes[len(self._entries) - 1 - entry :]:
                    self._entries.append(self._entries[-1] + size)
                data, skip, entry = b"".join([held, *pieces])[skip:], 0, last
                final = last * _STRIDE >= self.source.size or (
                    stop is not None and position + len(data) >= stop
                )
                data = data if stop is None else data[: stop - position]
                records = BinaryRecords(data, self._order) if self._order else AsciiRecords(data, final)
            except Damaged:
                raise (self.cut_off() if final and stop is None else self.damaged(position)) from None
            count = len(records.keys)
            headers = np.flatnonzero(records.keys[-64:] == 1)
            if len(headers) and not final:
                count = max(count - 64, 0) + int(headers[-1])
            held = data[records.starts[count] :]
            if final and held.strip():
                raise self.cut_off()
            if len(held) > 32 * MAX_RECORD:
                raise self.damaged(position)
            yield position, records, count
            position += int(records.starts[count])
