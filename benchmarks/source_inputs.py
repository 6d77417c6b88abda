"""Made-up inputs of any size for each source of stress: python -m benchmarks.source_inputs SOURCE SIZE FOLDER

Each function writes job.toml and its files. Sizes and loads vary from row to row, and some places fail.
"""

import csv
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from benchmarks import cracks as crack_entries
from benchmarks import longitudinals
from benchmarks.grillage.__main__ import job_text
from hotspot.readers.arrays import Floats, Integers
from tests.readers.nastran.writers import Op2

CASES = 24
Row = Mapping[str, Any]
RANDOM = np.random.default_rng(0)
_HULL = "vertical_inertia = 372\nhorizontal_inertia = 1050\nneutral_axis = 9.6\n"


def _write(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)


def _loads(places: Sequence[Row], amplitudes: Sequence[Mapping[str, float]]) -> list[Row]:
    """A row for each place and load case. The two cases of a pair have opposite signs."""
    rows = []
    for place, own in zip(places, amplitudes, strict=True):
        sizes = RANDOM.lognormal(0, 0.3) * RANDOM.uniform(0.3, 1, (CASES, len(own))) * list(own.values())
        sizes[1::2] *= -1
        rows += [
            {"name": place["name"], "case": case, **dict(zip(own, values, strict=True))}
            for case, values in enumerate(sizes.round(2).tolist(), 1)
        ]
    return rows


def _job(folder: Path, files: list[str], rule: str, more: str = "", units: str = "mm-MPa") -> None:
    text = job_text(files, CASES).replace('"csr"', f'"{rule}"').replace("mm-MPa", units)
    if rule == "abs":  # it has one condition, with four pairs
        pairs = ", ".join(f'"{k}-{k + 1}" = [{k}, {k + 1}]' for k in (1, 3, 5, 7))
        condition = f'[[condition]]\nname = "design"\npairs = {{ {pairs} }}\n\n'
        text = text[: text.index("[[condition]]")] + condition + text[text.index("[defaults]") :]
    (folder / "job.toml").write_text(text + more, encoding="utf-8")


def _tables(folder: Path, places: Sequence[Row], amplitudes: Sequence[Mapping[str, float]]) -> list[str]:
    _write(folder / "places.csv", places)
    _write(folder / "loads.csv", _loads(places, amplitudes))
    return ["places.csv", "loads.csv"]


def _pick(*choices: Any) -> Any:
    return choices[RANDOM.integers(len(choices))]


def stress_table(folder: Path, size: int) -> None:
    kinds = ("weld-line", "weld-end", "cruciform-flange", "free-edge")
    places = [
        {"name": f"spot {k}", "kind": kinds[k % 4], "thickness": 12 + k % 21, "yield_stress": _pick(315, 355)}
        for k in range(size)
    ]
    loads = _loads(places, [{"sxx": 45, "syy": 15, "sxy": 10}] * size)
    _write(folder / "stresses.csv", [{**places[k // CASES], **row} for k, row in enumerate(loads)])
    _job(folder, ["stresses.csv"], "csr")


def ends_from_tables(folder: Path, size: int) -> None:
    """Two toes of 100 longitudinals at each frame. Scantlings change along the ship."""
    places = []
    for k in range(size):
        frame, number, point = k // 200, k // 2 % 100, "AB"[k % 2]
        place = {"name": f"L{number}/{frame}/{point}", "kind": "stiffener-end", "point": point}
        place |= {"longitudinal": f"L{number}", "frame": f"Fr {frame}", "x": 20 + 1.9 * frame}
        place |= {"y": 0.84 * min(number, 60) - 25, "z": 0.5 * max(number - 60, 0)}
        place |= {"profile": "tee" if number < 60 else "angle", "web_height": 500 - 2 * number}
        place |= {
            "web_thickness": 11 + frame % 4 / 2,
            "flange_width": 150,
            "flange_thickness": 16 + number % 5,
        }
        place |= {"plate_thickness": 15 + frame // 4 / 2, "connection": 3 + number % 9, "toe_distance": 150}
        places.append(place)
    amplitudes = {"vertical_moment": 9e5, "horizontal_moment": 3e5, "pressure": 25}
    files = _tables(folder, places, [amplitudes] * size)
    _job(folder, files, "csr", f"span = 4000\nspacing = 840\n{_HULL}", "m-MPa")


def ends_from_a_model(folder: Path, size: int) -> None:
    """The double bottom of benchmarks/longitudinals.py, with as many frames as give these ends."""
    longitudinals.SPANS = size // (2 * longitudinals.LONGITUDINALS) + 1
    longitudinals.write(folder, 22.0)
    (folder / "with.toml").replace(folder / "job.toml")


def hatch_corners(folder: Path, size: int) -> None:
    """Half are hatch corners of three shapes, and half are nominal stress details."""
    shapes: list[Row] = [{}, {"minor_radius": 300}, {"minor_radius": 300, "arc_angle": 35}]
    corner = {"kind": "hatch-corner", "insert_thickness": 64, "cross_deck_thickness": 40, "deck_width": 2000}
    places: list[Row] = [
        {"name": f"place {k}", "x": 30 + 180 * k / size, "y": _pick(-18, 18), "z": 22}
        | {"plate_thickness": RANDOM.integers(35, 60)}
        | (
            {**corner, **shapes[k % 3], "corner_radius": RANDOM.integers(450, 900)}
            if k % 2
            else {"kind": "nominal", "k_a": round(RANDOM.uniform(1, 1.6), 2), "k_b": 0.5, "curve": "E"}
        )
        for k in range(size)
    ]
    amplitudes = {"vertical_moment": 2e6, "horizontal_moment": 6e5, "axial_stress": 20, "cross_stress": 30}
    _job(folder, _tables(folder, places, [amplitudes] * size), "abs", _HULL, "m-MPa")


def joint_tables(folder: Path, size: int) -> None:
    """Of ten rows, five are braces and two are butts. The rest are a fillet, a bolt and a bolted plate."""
    places, amplitudes = [], []
    for k in range(size):
        tubes = {"chord_diameter": 700 + k // 10 % 40 * 10, "chord_thickness": 25, "thickness": 12}
        tubes |= {"diameter": RANDOM.integers(300, 500), "angle": RANDOM.integers(40, 90)}
        brace = {"axial": 3, "in_plane": 3, "out_of_plane": 1.5}
        plate = {
            "width": 300,
            "thickness": 20,
            "hole": 26,
            "holes": 3,
            "fit": "preloaded",
            "overlap": "double",
        }
        kind, sizes, loads = [
            ("tubular-k", tubes | {"joint": f"K{k}", "gap": 75}, brace),
            ("tubular-k", tubes | {"joint": f"K{k - 1}"}, brace | {"axial": -3}),
            ("tubular-y", tubes, brace),
            ("tubular-y", tubes | {"root_factor": 0.7}, brace),
            ("tubular-x", tubes, brace),
            ("tubular-butt", {"diameter": 762, "thickness": 15 + k % 9, "offset": 2}, brace | {"axial": 15}),
            ("butt-root", {"thickness": 12 + k % 17}, {"axial": 15}),
            ("fillet-root", {"leg": 8 + k % 7}, {"fx": 20, "fy": 40, "m1": 100}),
            ("bolt", {"diameter": 36, "pitch": 4}, {"force": 1e4, "shear": 1e4}),
            ("bolted-plate", plate, {"axial": 40}),
        ][k % 10]
        places.append({"name": f"joint {k}", "kind": kind, **sizes})
        amplitudes.append(loads)
    _job(folder, _tables(folder, places, amplitudes), "bv")


def _quads(grid: Integers) -> Integers:
    return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1).reshape(-1, 4)


def _model(folder: Path, points: Floats, parts: Sequence[tuple[float, Integers]], level: float) -> list[str]:
    """A deck with a property for each part, which is a thickness and its quadrilaterals; and an op2."""
    cards = ["SOL 101", "CEND", "BEGIN BULK", "MAT1,1,2.06+5,,.3"]
    cards += [f"PSHELL,{k},1,{wall:.2f},1,,1" for k, (wall, _) in enumerate(parts, 1)]
    cards += [f"GRID,{k},,{x:.3f},{y:.3f},{z:.3f}" for k, (x, y, z) in enumerate(points.tolist(), 1)]
    shells = [(k, *quad) for k, (_, quads) in enumerate(parts, 1) for quad in (quads + 1).tolist()]
    cards += [f"CQUAD4,{k},{','.join(map(str, shell))}" for k, shell in enumerate(shells, 1)]
    (folder / "model.bdf").write_text("\n".join([*cards, "ENDDATA", ""]))
    fibres = np.array([parts[shell[0] - 1][0] for shell in shells])[:, None, None] * [-0.5, 0.5]
    op2, stress = Op2(), RANDOM.normal(0, level, (len(shells), 1, 2, 3))
    for case in range(CASES):
        factor = RANDOM.uniform(0.3, 1) * (-1) ** case
        record, width = op2.shells(np.arange(len(shells)) + 1, fibres, factor * stress, None)
        op2.table("OES1X1", [op2.header(33, width, case + 1), record])
    op2.save(folder / "model.op2")
    return ["model.bdf", "model.op2"]


def shell_tubes(folder: Path, size: int) -> None:
    """T joints of 1,344 shells, ten to a chord. Each is a patch of the chord, and a stub of the brace."""
    around, rings, chord, brace = 96, 7, 300.0, 150.0
    phi, steps = np.linspace(0, 2 * np.pi, around, endpoint=False), 10.0 * np.arange(rings + 1)[:, None]
    x, arc = brace * np.cos(phi) + steps * np.cos(phi), np.arcsin(brace * np.sin(phi) / chord)
    arc = arc + steps * np.sin(phi) / chord
    patch = np.stack([x, chord * np.sin(arc), chord * np.cos(arc)], axis=-1)
    one = np.concatenate([patch[::-1], patch[0] + steps[1:, None] * [0, 0, 1]]).reshape(-1, 3)
    grid = np.arange(len(one)).reshape(-1, around)[:, np.arange(around + 1) % around]
    origins = np.array([(4000.0 * (k % 10), 3000.0 * (k // 10), 0) for k in range(size)])
    starts = len(one) * np.arange(size)[:, None, None]
    parts = [
        (wall, (starts + _quads(part)).reshape(-1, 4))
        for wall, part in ((20.0, grid[: rings + 1]), (12.0, grid[rings:]))
    ]
    files = _model(folder, (origins[:, None] + one).reshape(-1, 3), parts, 14.0)
    entries = [
        f'\n[[detail]]\nname = "node {k}"\nkind = "tubular"\nnear = [{x}, {y}, 290]\nradius = 200\n'
        for k, (x, y, _) in enumerate(origins.tolist())
    ]
    _job(folder, files, "bv", "".join(entries))


def shell_roots(folder: Path, size: int) -> None:
    """Stems that stand on plates through a fillet weld 1 m long, which has two shells from leg to leg."""
    section = [(-15, 0), (-5, 0), (5, 0), (15, 0), (25, 0), (2.5, 2.5), (0, 5), (0, 15), (0, 25), (0, 35)]
    along, welds = 100, size // 100
    points = [
        (x + 500.0 * weld, 10.0 * k, z) for weld in range(welds) for x, z in section for k in range(along + 1)
    ]
    grids = np.arange(len(points)).reshape(welds, len(section), -1)
    plates = np.concatenate(
        [_quads(grid[rows]) for grid in grids for rows in ([0, 1, 2, 3, 4], [6, 7, 8, 9])]
    )
    parts = [(12.0, plates), *((7.07, _quads(grid[[2, 5, 6]])) for grid in grids)]
    entries = [
        f'\n[[detail]]\nname = "weld {k}"\nkind = "fillet-root"\nproperties = [{k + 2}]\nweld_leg = 10\n'
        for k in range(welds)
    ]
    _job(folder, _model(folder, np.array(points), parts, 9.0), "bv", "".join(entries))


def cracks(folder: Path, size: int) -> None:
    (folder / "job.toml").write_text(tomlkit.dumps({"crack": crack_entries.entries(size)}), encoding="utf-8")


if __name__ == "__main__":
    source, count, into = sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])
    into.mkdir(parents=True, exist_ok=True)
    globals()[source](into, count)
