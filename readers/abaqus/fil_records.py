"""The records of a .fil, binary or ASCII, a block at a time. A record is a length, a key and items."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from readers.arrays import Floats, Integers

MAX_RECORD = 100_000  # words


class Damaged(Exception):
    """Raised with nothing: the caller knows the file and the place."""


class Records(ABC):
    """Whole records. `items` takes those at `which`, and gives `count` items from attribute `first` on."""

    starts: Integers  # bytes into the block, with the end of the last record appended
    keys: Integers
    sizes: Integers  # attributes, after the length and the key

    @abstractmethod
    def _items(self, which: Integers, first: int, count: int, kind: str) -> np.ndarray: ...

    def _checked(self, which: Integers, first: int, count: int, kind: str) -> np.ndarray:
        if (self.sizes[which] < first + count).any():
            raise Damaged
        if not (len(which) and count):
            return np.zeros((len(which), count), {"I": "i8", "D": "f8", "A": "S8"}[kind])
        return self._items(which, first, count, kind)

    def integers(self, which: Integers, first: int, count: int) -> Integers:
        return self._checked(which, first, count, "I")

    def reals(self, which: Integers, first: int, count: int) -> Floats:
        return self._checked(which, first, count, "D")

    def words(self, which: Integers, first: int, count: int) -> np.ndarray:
        return self._checked(which, first, count, "A")


class BinaryRecords(Records):
    def __init__(self, data: bytes, order: str) -> None:
        self._data, self._order = data, order
        # Only the low half of an integer word is written.
        halves = np.frombuffer(data, f"{order}i4")
        self._low = (
            halves[::2] if order == "<" and halves.dtype.isnative else halves[order == ">" :: 2].astype("i4")
        )
        words = _walk(self._low)
        self.starts, self._words = words * 8, words[:-1]
        self.keys, self.sizes = self._low[self._words + 1], np.diff(words) - 2

    def _items(self, which: Integers, first: int, count: int, kind: str) -> np.ndarray:
        words = (
            self._low
            if kind == "I"
            else np.frombuffer(self._data, f"{self._order}f8" if kind == "D" else "S8")
        )
        items = sliding_window_view(words[2 + first :], count)[self._words[which]]
        return items.astype(np.int64) if kind == "I" else items


def _walk(low: Integers) -> Integers:
    """The first word of each whole record, and the word after the last. Repeating runs are taken at once."""
    words, size = low.data, len(low)
    pieces: list[Integers] = []
    loose: list[int] = []
    at = 0
    while at < size:
        length = words[at]
        if not 2 <= length <= MAX_RECORD:
            raise Damaged
        if at + length > size:
            break
        loose.append(at)
        at += length
        if len(loose) % 48 == 0 and (run := _run(low, loose[-48:], at)) is not None:
            pieces += [np.array(loose), run[:-1]]
            loose, at = [], int(run[-1])
    return np.concatenate([*pieces, np.array([*loose, at])])


def _run(low: Integers, recent: list[int], at: int) -> Integers | None:
    """The starts of the records from `at` that repeat the lengths of the recent ones, and their end."""
    lengths = low[recent].tolist()
    period = next((p for p in range(1, 17) if lengths[p:] == lengths[:-p]), None)
    if period is None:
        return None
    pattern, span = np.array(recent[-period:]) - recent[-period], at - recent[-period]
    most, count = (len(low) - at) // span, 0
    while count < most:  # in growing steps, so that a short run costs little
        tried = low[at + span * count : at + span * min(4 * count + 64, most)]
        same = np.ones(len(tried) // span, bool)
        for offset, length in zip(pattern, lengths[-period:], strict=True):
            same &= tried[offset::span] == length
        count += len(same) if same.all() else int(same.argmin())
        if not same.all():
            break
    return np.append(at + span * np.arange(count)[:, None] + pattern, at + span * count)


class AsciiRecords(Records):
    """An integer is I, two columns for its count of digits, and the digits; D has 22 columns and A has 8."""

    def __init__(self, data: bytes, final: bool) -> None:
        self._text = text = np.frombuffer(data + b" " * 32, np.uint8)
        stars = np.flatnonzero(text == 42)
        stars = stars[
            (text[1:][stars] == 73) & (text[2:][stars] == 32) & (text[3:][stars] - np.uint8(49) < 6)
        ]
        second = stars + 4 + (text[3:][stars] - 48)
        stars = stars[(text[second] == 73) | (second >= len(data))]  # a title may hold a star too
        self.starts = np.append(stars, len(data)) if final or not len(stars) else stars
        if data[: self.starts[0]].strip():
            raise Damaged
        lengths, after = self._integer(self.starts[:-1] + 1)
        self.keys, self._first = self._integer(after)
        self.sizes = lengths - 2
        if (self.sizes > MAX_RECORD).any():
            raise Damaged

    def _integer(self, at: Integers) -> tuple[Integers, Integers]:
        text = self._text
        digits = text[2:][at] - np.uint8(48) + np.uint8(10) * (text[1:][at] == 49)
        if (text[at] != 73).any() or (digits > 18).any():
            raise Damaged
        digit = text[3:][at] - np.uint8(48)
        value, negative = np.where(digit < 10, digit, 0).astype(np.int64), digit == 253
        longer = np.flatnonzero(digits > 1)
        for k in range(1, digits.max(initial=0)):
            value[longer] = value[longer] * 10 + (text[3 + k :][at[longer]] & 15)
            longer = longer[digits[longer] > k + 1]
        value[negative] *= -1
        return value, at + 3 + digits

    def _items(self, which: Integers, first: int, count: int, kind: str) -> np.ndarray:
        text, at, ends = self._text, self._first[which], self.starts[which + 1]
        columns: list[np.ndarray] = []
        for k in range(first + count):
            if (at >= ends).any():
                raise Damaged
            if k < first:
                digits = text[at + 2].astype(int) - 48 + 10 * (text[at + 1] == 49)
                at = at + np.select([text[at] == 68, text[at] == 65], [23, 9], 3 + np.clip(digits, 0, 18))
            elif kind == "I":
                value, at = self._integer(at)
                columns.append(value)
            else:
                width = 22 if kind == "D" else 8
                if (text[at] != ord(kind)).any() or (at + width >= ends).any():
                    raise Damaged
                field = sliding_window_view(text, width)[at + 1]
                columns.append(_reals(field) if kind == "D" else field.view("S8")[:, 0])
                at = at + width + 1
        return np.stack(columns, axis=1)


def _reals(field: np.ndarray) -> Floats:
    """(n, 22) characters such as -1.234567890123456D+02."""
    digits = field - np.uint8(48)
    figures = digits[:, [1, *range(3, 18), 20, 21]]
    plain = (figures < 10).all(axis=1) & (field[:, 2] == 46) & (field[:, 18] | 1 == 69)
    exponent = (figures[:, 16] * 10.0 + figures[:, 17]) * np.where(field[:, 19] == 45, -1, 1)
    # Dividing keeps 0.1 exact to the last bit, since 10**16 is a float and its inverse is not.
    values = figures[:, :16] @ 10.0 ** np.arange(15, -1, -1) / 10.0 ** (15 - np.clip(exponent, -99, 99))
    values = np.where(field[:, 0] == 45, -values, values)
    for row in np.flatnonzero(~plain):  # NaN, or an exponent of three digits
        item = field[row].tobytes().replace(b"D", b"E")
        try:
            values[row] = float(item[:18] + b"E" + item[18:] if item[18:19] in b"+-" else item)
        except ValueError:
            raise Damaged from None
    return values
