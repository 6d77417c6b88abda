"""Load cases through the read-out matrix, one at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hotspot.extraction.matrix import Matrix
from hotspot.results import Samples, Sliceable
from readers.arrays import Flags, Integers, Numbers
from readers.results import SHAPES, Quantity
from readers.run import Run

Allocate = Callable[[str, tuple[int, ...], np.dtype[Any]], Sliceable]
Progress = Callable[[str, int, int], None]
Values = dict[Quantity, Numbers]
SAMPLE_BUDGET = 1e9  # bytes of solver values kept for a direct calculation's many cases


@dataclass(frozen=True)
class Cases:
    """The load cases that the job needs, out of a run."""

    run: Run
    chosen: Sequence[int]

    @cached_property
    def complex(self) -> bool:
        return any(self.run.cases[case].frequency is not None for case in self.chosen)

    def dtype(self, quantity: Quantity) -> np.dtype[Any]:
        """Single precision does for stress. Strain is a small difference of displacements."""
        size = 8 if quantity == Quantity.DISPLACEMENT else 4
        return np.dtype(f"c{2 * size}" if self.complex else f"f{size}")

    def load(self, case: int, wanted: Mapping[Quantity, Integers]) -> Values:
        """Rounded as they will be stored, so that the stored numbers are the ones that were used."""
        with np.errstate(over="ignore"):
            return {q: v.astype(self.dtype(q), copy=False) for q, v in self.run.load(case, wanted).items()}

    def holds(self, quantity: Quantity, rows: Integers) -> Flags:
        """Judged by the first case. A value that only a later case lacks marks its hot spot instead."""
        held = np.zeros((len(rows), 2), bool)
        if len(rows) and all(quantity in self.run.cases[case].quantities for case in self.chosen):
            distinct, again = np.unique(rows, return_inverse=True)
            values = self.run.load(self.chosen[0], {quantity: distinct})[quantity]
            held = np.isfinite(values.reshape(len(distinct), 2, -1).sum(axis=2))[again]
        return held if quantity == Quantity.DISPLACEMENT else held[:, 0] & held[:, 1]

    def each(self, wanted: Mapping[Quantity, Integers]) -> Iterator[Values]:
        """In order, reading one case ahead on a second thread."""
        with ThreadPoolExecutor(2) as pool:
            pending: deque[Future[Values]] = deque()
            for case in self.chosen:
                pending.append(pool.submit(self.load, case, wanted))
                if len(pending) > 1:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()


def sample_bytes(cases: Cases, wanted: Mapping[Quantity, Integers]) -> float:
    numbers = sum(len(rows) * int(np.prod(SHAPES[quantity])) for quantity, rows in wanted.items())
    return numbers * len(cases.chosen) * (8 if cases.complex else 4)


def extract(
    cases: Cases,
    matrix: Matrix,
    wanted: Mapping[Quantity, Integers],
    keep_samples: bool,
    watchers: Iterable[Callable[[int, Values], None]],
    allocate: Allocate,
    progress: Progress,
) -> tuple[Sliceable, dict[str, Samples], Flags]:
    """Hot spot stress per case, the solver's values behind it, and which hot spots lack one of those."""
    count, spots = len(cases.chosen), len(matrix.absent)
    stress = allocate("stress", (count, spots, 2, 3), np.dtype(complex if cases.complex else float))
    samples = {}
    for quantity, rows in wanted.items() if keep_samples else ():
        shape = (count, len(rows), *SHAPES[quantity])
        samples[str(quantity)] = Samples(rows, allocate(f"samples/{quantity}", shape, cases.dtype(quantity)))
    lacking = np.zeros(spots, bool)
    for position, values in enumerate(cases.each(wanted)):
        progress("Reading load cases", position, count)
        result = matrix.apply(values)
        missing = (~np.isfinite(result).all(axis=2) & ~matrix.absent).any(axis=1)
        result[missing] = np.nan
        stress[position], lacking = result, lacking | missing
        for name, kept in samples.items():
            kept.values[position] = values[Quantity(name)]
        for watch in watchers:
            watch(position, values)
    progress("Reading load cases", count, count)
    return stress, samples, lacking
