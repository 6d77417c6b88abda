"""The records of a .fil, binary or ASCII, a block at a time. A record is a length, a key and items."""

import re
from abc import ABC, abstractmethod

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from readers.arrays import Flags, Floats, Integers

MAX_RECORD = 100_000  # words
_ZEROS = np.uint64(0x3030303030303030)
_OPENING = re.compile(rb"\*(I 1\d|I 2\d\d)(?:I 1\d|I 2\d\d)")  # a short length and key
_POWERS = 10.0 ** (15 - np.arange(-99, 100))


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
        self._fours, self._eights = (np.ndarray(len(text) - 7, k, text, strides=(1,)) for k in ("<u4", "<u8"))
        stars = np.flatnonzero(text == 42)
        if not final and self._alternating(data, stars):
            return
        opening = self._fours[stars] - np.uint32(int.from_bytes(b"*I 1", "little"))
        stars = stars[(opening & 0xFFFFFF == 0) & (opening < 6 << 24)]
        second = stars + 4 + (text[3:].take(stars) - 48)
        stars = stars[(text.take(second) == 73) | (second >= len(data))]  # a title may hold a star too
        self.starts = np.append(stars, len(data)) if final or not len(stars) else stars
        if data[: self.starts[0]].strip():
            raise Damaged
        lengths, after = self._integer(self.starts[:-1] + 1)
        self.keys, self._first = self._integer(after)
        self.sizes = lengths - 2
        if (self.sizes > MAX_RECORD).any():
            raise Damaged

    def _alternating(self, data: bytes, stars: Integers) -> bool:
        """The short way through most of a large file: two kinds of record in turn, which open alike."""
        if len(stars) < 4 or data[: stars[0]].strip():
            return False
        at, (keys, sizes, first) = stars[:-1], np.empty((3, len(stars) - 1), np.int64)
        for turn in (0, 1):
            if not (opening := _OPENING.match(data, at[turn])) or not 8 <= len(opening[0]) <= 16:
                return False
            these, width = at[turn::2], len(opening[0])
            for part in (self._eights, self._eights[width - 8 :]):
                if (part[these] != part[at[turn]]).any():
                    return False
            (length, key), after = self._integer(at[turn] + np.array([1, opening.end(1) - at[turn]]))
            keys[turn::2], sizes[turn::2], first[turn::2] = key, length - 2, these + (after[1] - at[turn])
        if not _OPENING.match(data, stars[-1]) and len(data) - stars[-1] > 16:
            return False
        self.starts, self.keys, self.sizes, self._first = stars, keys, sizes, first
        return True

    def _integer(self, at: Integers) -> tuple[Integers, Integers]:
        """The values, and where the next items start."""
        opening = self._fours[at]
        digits = (opening >> 16 & 0xFF) - np.uint32(48)
        if len(at) and (opening & 0xFFFF == int.from_bytes(b"I ", "little")).all() and digits.min() > 0:
            if (most := digits.max()) == 1 and (opening >> 24 ^ 48).max() < 10:
                return (opening >> 24 ^ 48).astype(np.int64), at + 4
            if most == 2:
                first, second = (opening >> 24) - np.uint32(48), self._text[4:].take(at) & 15
                if first.max() < 10:
                    return (first + (digits - 1) * (9 * first + second)).astype(np.int64), at + 3 + digits
            elif most <= 8:
                value, plain = _eight_digits((self._eights[3:][at] ^ _ZEROS) << (64 - 8 * digits))
                if plain.all():
                    return value, at + 3 + digits
        return self._any_integer(at)

    def _any_integer(self, at: Integers) -> tuple[Integers, Integers]:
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
                if (text.take(at) != ord(kind)).any() or (at + width >= ends).any():
                    raise Damaged
                columns.append(self._reals(at) if kind == "D" else self._eights[at + 1].view("S8"))
                at = at + width + 1
        return np.stack(columns, axis=1)

    def _reals(self, at: Integers) -> Floats:
        """Items such as D-1.234567890123456D+02."""
        opening, closing = self._fours[at], self._fours[19:][at]
        # The first digit takes the place of the point.
        leading = self._eights[3:][at] & ~np.uint64(0xFF) | opening >> 16 & 0xFF
        high, plain = _eight_digits(leading ^ _ZEROS)
        low, also = _eight_digits(self._eights[11:][at] ^ _ZEROS)
        tens, ones = (closing >> 16 & 0xFF) ^ 48, (closing >> 24) ^ 48
        plain &= also & (opening >> 24 == 46) & (closing & 0xFE == 68) & (tens < 10) & (ones < 10)
        exponent = (10 * tens + ones).astype(np.int32) * (1 - 2 * (closing >> 8 & 0xFF == 45).view(np.int8))
        # Dividing keeps 0.1 exact to the last bit, since 10**16 is a float and its inverse is not.
        values = (high * 10**8 + low) / _POWERS.take(exponent + 99, mode="clip")
        values *= 1 - 2 * (opening >> 8 & 0xFF == 45).view(np.int8)
        for row in np.flatnonzero(~plain):  # NaN, or an exponent of three digits
            item = self._text[at[row] + 1 : at[row] + 23].tobytes().replace(b"D", b"E")
            try:
                values[row] = float(item[:18] + b"E" + item[18:] if item[18:19] in b"+-" else item)
            except ValueError:
                raise Damaged from None
        return values


def _eight_digits(words: Integers) -> tuple[Integers, Flags]:
    """The number whose digits are a word's bytes, the lowest byte first; and whether all are 0 to 9."""
    plain = (words | words + np.uint64(0x0606060606060606)) & np.uint64(0xF0F0F0F0F0F0F0F0) == 0
    for bits, mask in ((8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)):
        words = words * np.uint64((10 ** (bits // 8) << bits) + 1) >> np.uint64(bits) & np.uint64(mask)
    return words.view(np.int64), plain
