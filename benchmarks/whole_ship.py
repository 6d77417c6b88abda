"""The whole of `hotspot run` on hull-like grillages, with pyNastran measured in the same run.

    python -m benchmarks.whole_ship [PART ...]

Prints a Markdown table, and exits 1 if a target is missed. It needs 9 GB of disk.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from benchmarks.measure import Cost, compile_packages, hardware, in_turn, measure, median, reading_once

PARTS = ("peer", "rerun", "hold", "scaling", "cases", "cap", "formats", "meshes", "start")
FORMS = {
    "large-field": "Large-field deck, op2",
    "hdf5": "Deck, HDF5",
    "f06": "Deck, f06",
    "fil": ".inp, binary .fil",
    "ascii-fil": ".inp, ASCII .fil",
    "vtu": "VTU",
}
PEER = "pyNastran==1.4.1"
PEER_LOAD = """
import sys, pyNastran
from pyNastran.bdf.bdf import read_bdf
from pyNastran.op2.op2 import read_op2
deck = read_bdf(sys.argv[1], debug=None)
stress = read_op2(sys.argv[2], debug=None, build_dataframe=False).op2_results.stress.cquad4_stress
assert len(stress) == 12 and all(each.data.shape[1] == 10 * len(deck.elements) for each in stress.values())
print(pyNastran.__version__)
"""
HOT_SPOT_VALUES = """
import sys, h5py
store = h5py.File(sys.argv[1])
sizes = [store["stress"].nbytes]
store["fatigue"].visititems(lambda _, item: sizes.append(getattr(item, "nbytes", 0)))
print(sum(sizes))
"""
NUMERICAL = re.compile(r"\| +(numpy|scipy|h5py|numba|pyvista|matplotlib|dask)$", re.M)
HOTSPOT = (sys.executable, "-m", "hotspot")
Row = tuple[str, object, str, str, bool | None]  # what, cost, outcome, target, whether it is met


class Table:
    def __init__(self, folder: Path, shells: int, repeats: int, python: Path | None) -> None:
        self.folder, self.shells, self.repeats, self.python = folder, shells, repeats, python

    def make(self, name: str, shells: int, **options: object) -> Path:
        flags = [f"--{key}={value}" for key, value in {"shells": shells, **options}.items()]
        measure([sys.executable, "-m", "benchmarks.grillage", self.folder / name, *flags])
        os.sync()  # or the run would wait for these files when it writes its own
        return self.folder / name / "job.toml"

    @contextmanager
    def made(self, shells: int, **options: object) -> Iterator[Path]:
        job = self.make(f"other-{shells}", shells, **options)
        yield job
        shutil.rmtree(job.parent)

    def run(self, job: Path) -> Cost:
        return measure(fresh_run(job))

    @cached_property
    def job(self) -> Path:
        return self.make("reference", self.shells)

    @cached_property
    def reference(self) -> Cost:
        return self.run(self.job)

    def variant(self, **options: object) -> tuple[Cost, str, float, float]:
        """Its cost and size, and its time over the reference's and over that of a quarter of it.

        A quadratic step would take 16 times as long on the whole as on the quarter.
        """
        with self.made(self.shells, **options) as job, self.made(self.shells // 4, **options) as small:
            cost, plain, quarter = in_turn([fresh_run(each) for each in (job, self.job, small)], self.repeats)
            return cost, size(job), cost.seconds / plain.seconds, cost.seconds / quarter.seconds

    def peer(self) -> Iterator[Row]:
        files = inputs(self.job)
        load = [self.python or peer_environment(), "-c", PEER_LOAD, *files]
        ours, theirs = in_turn([fresh_run(self.job), load], self.repeats)
        yield f"pyNastran {theirs.printed.split()[-1]}, only loading deck and op2", theirs, "", "", None
        speed, memory = theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes
        yield "`hotspot run`", ours, f"{speed:.1f} times faster", "10, toward 15", speed >= 10
        yield "", "", f"{memory:.2f} of its memory", "0.15", memory < 0.155
        once = min(reading_once(files) for _ in range(3))
        yield (
            "Reading the bytes once",
            f"{once:.2f} s",
            f"the run takes {ours.seconds / once:.0f} × that",
            "",
            None,
        )

    def rerun(self) -> Iterator[Row]:
        yield self.again(self.job)[1]

    def hold(self) -> Iterator[Row]:
        with self.made(self.shells, mesh="hold") as job:
            fresh, again = self.again(job)
            yield f"A coarse hold with beams ({size(job)})", fresh, f"{points(fresh):,} points", "", None
            yield again

    def again(self, job: Path) -> tuple[Cost, Row]:
        """The cost of the first run, and the row of the second."""
        changed = job.with_name("changed.toml")
        changed.write_text(job.read_text().replace("corrosive_years = 10", "corrosive_years = 5"))
        again = [*HOTSPOT, "run", changed, "--out", job.with_name("job-results")]
        fresh, cost = in_turn([fresh_run(job), again], self.repeats)
        reused, share = "Reused" in cost.printed, cost.seconds / fresh.seconds
        outcome = f"{share:.2f} × the first run; {'nothing' if reused else 'all'} parsed"
        return fresh, ("Again, with another coating life", cost, outcome, "0.35", reused and share <= 0.35)

    def scaling(self) -> Iterator[Row]:
        small = self.shells * 5 // 12
        with self.made(small) as job, self.made(10 * small) as large:
            costs = in_turn([fresh_run(job), fresh_run(large)], self.repeats)
            again = self.again(large)[1]
        time, memory = costs[1].seconds / costs[0].seconds, costs[1].megabytes / costs[0].megabytes
        yield f"{small:,} shells", costs[0], "", "", None
        outcome = f"{time:.1f} × the time, {memory:.1f} × the memory"
        yield f"{10 * small:,} shells", costs[1], outcome, "12 ×", max(time, memory) <= 12
        yield again

    def cases(self) -> Iterator[Row]:
        shells, costs, values = self.shells * 5 // 12, [], []
        for cases in (12, 120):
            with self.made(shells, cases=cases) as job:
                costs.append(self.run(job))
                store = job.parent / "job-results/results.h5"
                values.append(int(measure([sys.executable, "-c", HOT_SPOT_VALUES, store]).printed) / 1e6)
        more, allowed = costs[1].megabytes - costs[0].megabytes, values[1] - values[0]
        target = f"the added hot spot stresses, ranges and factors: {allowed:,.0f} MB"
        outcome = f"{more:,.0f} MB more than with 12"
        yield f"{shells:,} shells, 120 subcases", costs[1], outcome, target, more <= allowed

    def cap(self) -> Iterator[Row]:
        with self.made(self.shells, cases=62) as job:
            what = f"62 subcases ({size(job)}) under `ulimit -v` of 2 GB"
            try:
                yield what, measure([*HOTSPOT, "run", job], cap=2 * 10**9), "completes", "completes", True
            except subprocess.CalledProcessError as error:
                yield what, "", error.output.strip()[-80:], "completes", False

    def formats(self) -> Iterator[Row]:
        for form, name in FORMS.items():
            cost, gigabytes, ratio, growth = self.variant(form=form)
            if (points(cost), life(cost)) != (points(self.reference), life(self.reference)):
                raise SystemExit(f"{name} gives another verdict:\n{cost.printed}")
            outcome = f"{ratio:.1f} × the op2; {growth:.1f} × a quarter of it"
            yield f"{name} ({gigabytes})", cost, outcome, "5 ×; 4.8 ×", ratio <= 5 and growth <= 4.8

    def meshes(self) -> Iterator[Row]:
        for mesh, name in (
            ("coarse", "Mostly coarse"),
            ("irregular", "Distorted, with triangles, in random order"),
        ):
            cost, _, ratio, growth = self.variant(mesh=mesh)
            screened = re.search(r"([\d,]+) points too coarse", cost.printed)
            name += f": {points(cost):,} points assessed" + (f", {screened[1]} screened" if screened else "")
            outcome = f"{ratio:.1f} × the regular mesh; {growth:.1f} × a quarter of it"
            yield name, cost, outcome, "4.8 × a quarter", growth <= 4.8

    def start(self) -> Iterator[Row]:
        for flag in ("--help", "--version"):
            loaded = NUMERICAL.findall(
                measure([sys.executable, "-X", "importtime", *HOTSPOT[1:], flag]).printed
            )
            cost = median([*HOTSPOT, flag], self.repeats)
            outcome = f"loads {', '.join(loaded) or 'no numerical library'}"
            yield f"`hotspot {flag}`", f"{cost.seconds:.2f} s", outcome, "none", not loaded


def fresh_run(job: Path) -> list[object]:
    return [*HOTSPOT, "run", job, "--fresh"]


def inputs(job: Path) -> list[Path]:
    return sorted(job.parent.glob("hull.*"))


def size(job: Path) -> str:
    return f"{sum(path.stat().st_size for path in inputs(job)) / 1e9:.1f} GB"


def points(cost: Cost) -> int:
    return int(re.findall(r"([\d,]+) points\)", cost.printed)[-1].replace(",", ""))


def life(cost: Cost) -> str:
    return re.findall(r"shortest life (.+?) years", cost.printed)[-1]


def peer_environment() -> Path:
    """pyNastran needs NumPy 1, so it has an environment of its own, which is kept for the next time."""
    folder = Path(__file__).parents[1] / "build" / "pynastran"
    if not (folder / "bin/python").exists():
        venv.create(folder, with_pip=True)
    subprocess.run([folder / "bin/python", "-m", "pip", "install", "--quiet", PEER], check=True)
    return folder / "bin/python"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--peer", type=Path, help=f"a Python that has {PEER}; default: made in build/")
    parser.add_argument("--folder", type=Path, help="where the files are made, and removed again")
    parser.add_argument("--shells", type=int, default=240_000, help="the reference size; the others follow")
    parser.add_argument(
        "--repeats", type=int, default=3, help="of each run that gives a ratio of times; the median counts"
    )
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    compile_packages()
    load, missed = os.getloadavg()[0], False
    with tempfile.TemporaryDirectory(dir=given.folder) as folder:
        table = Table(Path(folder), given.shells, given.repeats, given.peer)
        sizes = " and ".join(
            f"{path.stat().st_size / 1e6:,.0f} MB {path.suffix}" for path in inputs(table.job)
        )
        print(f"{hardware()}; load average {load:.1f} at the start.")
        print(
            f"Reference: {given.shells:,} CQUAD4, 12 subcases, {sizes}; "
            f"{points(table.reference):,} hot spots.\n"
        )
        print("| Run | Time (CPU), peak memory | Outcome | Target | Met |\n|---|---|---|---|---|")
        for part in given.parts or PARTS:
            for *cells, met in getattr(table, part)():
                missed |= met is False
                print(
                    "|",
                    " | ".join([*map(str, cells), {None: "", True: "yes", False: "**no**"}[met]]),
                    "|",
                    flush=True,
                )
    return missed


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as failure:
        sys.exit(f"{failure}\n{failure.output or ''}")
