"""Each source of stress at a usual size, and at ten times that: python -m benchmarks.sources [SOURCE ...]

Every run is a whole process, from the files to the results on the disk. All sizes and loads are made up.
Exits 1 if ten times the input takes over ten times the CPU time or the memory.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measure import Cost, hardware, in_turn, measure

# The usual size, and what it counts. Each has the function of its name in benchmarks/source_inputs.py.
USUAL = {
    "stress_table": (2_000, "hot spots"),
    "ends_from_tables": (2_000, "ends"),
    "ends_from_a_model": (4_000, "ends"),
    "hatch_corners": (200, "corners and nominal details"),
    "joint_tables": (500, "joints"),
    "shell_tubes": (20, "tubular joints"),
    "shell_roots": (2_000, "sections of weld"),
    "cracks": (100, "cracks"),
}
TIMES = 10


def costs(source: str, sizes: Sequence[int], scratch: Path, repeats: int) -> list[Cost]:
    commands = []
    for size in sizes:
        folder = scratch / f"{source}-{size}"
        measure([sys.executable, "-m", "benchmarks.source_inputs", source, size, folder])
        words = ["crack"] if source == "cracks" else ["run", "--fresh"]
        commands.append(
            [sys.executable, "-m", "hotspot", *words, folder / "job.toml", "--out", folder / "out"]
        )
    return in_turn(commands, repeats)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help=f"of {', '.join(USUAL)}; by default all")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--folder", type=Path, help="keep the inputs and results here")
    given = parser.parse_args()
    if unknown := set(given.sources) - set(USUAL):
        parser.error(f"there is no source {', '.join(sorted(unknown))}")
    print(hardware())
    linear = True
    for source in given.sources or USUAL:
        size, counted = USUAL[source]
        with tempfile.TemporaryDirectory() as scratch:
            try:
                usual, large = costs(
                    source, (size, TIMES * size), given.folder or Path(scratch), given.repeats
                )
            except subprocess.CalledProcessError as error:
                sys.exit(f"{source}: {error.output}")
        print(source)
        for count, cost in ((size, usual), (TIMES * size, large)):
            print(f"  {count:,} {counted}: {cost.cpu:.1f} s of CPU, {cost.megabytes:,.0f} MB")
            for line in cost.printed.splitlines():
                if line.startswith(("PASS", "FAIL", "INCOMPLETE")):
                    print(f"    {line}")
        time, memory = large.cpu / usual.cpu, large.megabytes / usual.megabytes
        print(f"  {time:.1f} times the CPU time, {memory:.1f} times the memory", flush=True)
        linear &= max(time, memory) <= TIMES
    sys.exit(not linear)


if __name__ == "__main__":
    main()
