"""What 20,000 ends of longitudinals add to the run of their model: python -m benchmarks.longitudinals

The model is a double bottom's outer shell with floors, and four beams in each span. Its stresses are made up.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import compile_packages, hardware, in_turn, measure

LONGITUDINALS, SPANS, BEAMS, CASES = 100, 101, 4, 24
SPAN, SPACING, CONNECTION = 4000.0, 850.0, 3
_FACTORS = (1.0, -0.67, 0.86, -0.56)


def write(folder: Path, level: float, connection: int = CONNECTION) -> None:
    """`level` is the typical stress amplitude in MPa."""
    import numpy as np

    from benchmarks.grillage.__main__ import job_text
    from hotspot.readers.files import open_run
    from tests.readers.nastran.writers import Op2

    bottom = np.arange((SPANS * BEAMS + 1) * (LONGITUDINALS + 2)).reshape(-1, LONGITUDINALS + 2) + 1
    floors = bottom.size + 1 + np.arange(bottom[::BEAMS].size * 2).reshape(SPANS + 1, 2, -1)
    cards = [f"GRID,{n},,{i * SPAN / BEAMS},{j * SPACING},0." for (i, j), n in np.ndenumerate(bottom)]
    cards += [
        f"GRID,{n},,{i * SPAN},{j * SPACING},{900.0 * (k + 1)}" for (i, k, j), n in np.ndenumerate(floors)
    ]
    plates = [
        bottom,
        *(np.vstack([foot, floor]) for foot, floor in zip(bottom[::BEAMS], floors, strict=True)),
    ]
    quads = np.vstack(
        [np.stack([p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]], -1).reshape(-1, 4) for p in plates]
    )
    bars = np.stack([bottom[:-1, 1:-1], bottom[1:, 1:-1]], -1).reshape(-1, 2)
    shell_ids, bar_ids = np.arange(len(quads)) + 1, np.arange(len(bars)) + len(quads) + 1
    cards += [
        f"CQUAD4,{n},1,{a},{b},{c},{d}" for n, (a, b, c, d) in zip(shell_ids, quads.tolist(), strict=True)
    ]
    cards += [
        f"CBAR,{n},2,{a},{b},0.,0.,1.\n,,,0.,0.,281.,0.,0.,281."
        for n, (a, b) in zip(bar_ids, bars.tolist(), strict=True)
    ]
    head = "SOL 101\nCEND\nBEGIN BULK\nMAT1,1,2.06+5,,.3\nPSHELL,1,1,16.,1,,1\n"
    head += "PBARL,2,1,,T\n,150.,416.,16.,11.\n"
    (folder / "hull.bdf").write_text(head + "\n".join(cards) + "\nENDDATA\n")

    random, op2 = np.random.default_rng(0), Op2()
    shells, beams = random.normal(0, 30, (len(quads), 1, 2, 3)), np.zeros((len(bars), 16), "<f4")
    heights = open_run([folder / "hull.bdf"]).model.beams.recovery[:, :, 2]
    beams[:, 1:5] = beams[:, 9:13] = random.normal(0, level / 6, (len(bars), 1)) * heights / 150
    beams[:, 5] = level * np.tile(random.lognormal(0, 0.3, LONGITUDINALS), SPANS * BEAMS)
    for case in range(CASES):
        factor, label = _FACTORS[case % 4], f"wave {case // 2 + 1}-{case % 2 + 1}"
        record, width = op2.shells(shell_ids, [-8.0, 8.0], factor * shells, None)
        words = (factor * beams).astype("<f4")
        words[:, 0] = (10 * bar_ids + 1).astype("<i4").view("<f4")
        headers = (op2.header(kind, size, case + 1, label=label) for kind, size in ((33, width), (34, 16)))
        op2.table("OES1X1", [next(headers), record, next(headers), words.tobytes()])
    op2.save(folder / "hull.op2")
    job = job_text(["hull.bdf", "hull.op2"], CASES)
    (folder / "without.toml").write_text(job)
    length = "attachment_length = 150\n" * (connection in (1, 2, 25))
    (folder / "with.toml").write_text(f"{job}connection = {connection}\n{length}point_a = [1, 0, 0]\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--level", type=float, default=22.0, help="stress amplitude, MPa; 60 fails most ends")
    parser.add_argument(
        "--connection", type=int, default=CONNECTION, help="ID; with 1, passes are assessed twice"
    )
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--write", type=Path, help="only write the model into this folder")
    given = parser.parse_args()
    if given.write:
        write(given.write, given.level, given.connection)
        return
    compile_packages()
    with tempfile.TemporaryDirectory() as scratch:
        choices = ["--level", given.level, "--connection", given.connection]
        measure([sys.executable, "-m", __spec__.name, "--write", scratch, *choices])
        os.sync()  # or the first run would wait for these files when it writes its own
        run = [sys.executable, "-m", "hotspot", "run", "--fresh"]
        without, both = in_turn(
            [[*run, Path(scratch, f"{job}.toml")] for job in ("without", "with")], given.repeats
        )
    print(hardware())
    print(both.printed.splitlines()[-1])
    print(f"the model alone: {without}\nwith its ends:   {both}")
    print(
        f"added: {both.seconds / without.seconds - 1:.0%} of the time, {both.cpu / without.cpu - 1:.0%} of "
        "the CPU"
    )


if __name__ == "__main__":
    main()
