"""A grillage's corner stresses as a .fil, without the displacements that the op2 lacks too."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.grillage.mesh import Grillage
from fixtures.writers.abaqus import shell_keys
from fixtures.writers.fil import Writer


def write_fil(made: Grillage, path: Path, binary: bool) -> Path:
    first, normals = made.projected_x(), made.normals
    stress = made.stress(np.stack([first, np.cross(normals, first), normals], axis=1)).astype(float)
    elements, nodes = (np.repeat(keys, 2) for keys in shell_keys(made, "nodes", 4))
    count = len(elements)
    with path.open("wb") as file:
        out = Writer(file, binary)
        record, put = out.record, out.put
        put(record(1, 1921, "6.23-1", "05-Jan-2026", "10:00:00", len(made.ids), len(made.points), 15.0))
        put(record(len(made.ids), 1900, made.ids, made.kind, made.node_ids[made.nodes]))
        put(record(len(made.points), 1901, made.node_ids, made.points))
        out.end()
        header = record(count, 1, elements, nodes, np.tile([1, 5], count // 2), 2, "", 2, 1, 0, 0)

        @cache
        def values(factor: float) -> np.ndarray:
            parts = np.array_split(stress.reshape(-1, 3) * factor, count // 5000 + 1)
            return np.vstack([record(len(part), 11, part) for part in parts])

        for k, case in enumerate(made.cases, 1):
            put(record(1, 2000, 1.0, 1.0, 0.0, 0.0, 1, case.step, k, 0, 0.0, 0.0, 1.0, case.label.ljust(80)))
            put(record(1, 1911, 0, "", made.kind))
            for at in range(0, count, 10_000):
                put(header[at : at + 10_000], values(case.factor)[at : at + 10_000])
            out.end()
    return path
