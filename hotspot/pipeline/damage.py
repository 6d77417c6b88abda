"""Damage, a block of hot spots at a time, so that memory stays bounded."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hotspot.core.workers import LOCAL, Workers
from hotspot.fatigue.blocks import join
from hotspot.fatigue.contract import Approach, Fatigue, Joints, Ranges
from hotspot.readers.arrays import Flags, Numbers
from hotspot.results import Sliceable
from hotspot.sources.contract import Progress

_BLOCK_BYTES = 25e6
_BLOCK_SPOTS = 10_000


def assess_blocks(
    approach: Approach,
    joints: Joints,
    stress: Sliceable,
    lacking: Flags,
    progress: Progress,
    workers: Workers = LOCAL,
) -> Fatigue:
    cases, count = stress.shape[:2]
    size = int(np.clip(_BLOCK_BYTES / (cases * 6 * 16), 1, _BLOCK_SPOTS))

    def blocks() -> Iterator[tuple[Joints, Numbers]]:
        for start in range(0, max(count, 1), size):
            rows = slice(start, min(start + size, count))
            values = np.array(stress[:, rows])
            values[:, lacking[rows]] = np.nan  # one missing case must not leave the others to give a life
            yield joints.of_rows(rows), values

    assessed, ranges = [], dict[str, Numbers]()
    progress("Damage", 0, count)
    for index, fatigue in enumerate(workers.map(_assess, approach, blocks())):
        # The ranges grow with the pairs. Joined at the end, they would be held twice.
        for name, part in vars(fatigue.ranges).items() if fatigue.ranges else ():
            if name not in ranges:
                ranges[name] = np.empty((count, *part.shape[1:]), part.dtype)
            ranges[name][index * size : (index + 1) * size] = part
        assessed.append(replace(fatigue, ranges=None))
        progress("Damage", min((index + 1) * size, count), count)
    return replace(join(assessed), ranges=Ranges(**ranges) if ranges else None)


def _assess(approach: Approach, block: tuple[Joints, Numbers]) -> Fatigue:
    return approach.assess(*block)
