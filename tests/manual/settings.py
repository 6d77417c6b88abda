"""What a reader of each page has at hand, and the commands that no test can run."""

import lzma
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import hotspot
from fixtures.writers.abaqus import write_inp
from fixtures.writers.fil import write_fil
from fixtures.writers.known import plates
from hotspot.demo import files_of
from hotspot.job.reference import MARK
from hotspot.pipeline.refining import sub_models
from tests.made import JOB, edit
from tests.manual.pages import blocks
from tests.readers.nastran.writers import Op2
from tests.shared import FIXTURES, ROOT

# By the start of the command. A file of the project that one of these names must still exist.
NOT_RUN = {
    "python3 -m venv ": "it installs from the network; .ci/run does it",
    "pip install ": "it installs from the network",
    ". .venv/bin/activate": "it changes the user's shell",
    "pytest ": "it is the tests themselves",
    ".ci/": "it is the check that runs these tests",
    "mkdocs build": "MkDocs is no part of the test extra; .ci/run does it",
    "python -m benchmarks.": "a benchmark takes minutes, and some need a solver",
    "python benchmarks/": "the same",
    "ulimit ": "a benchmark sets it",
    "abaqus python ": "it needs Abaqus; tests/readers/abaqus runs the script against a stand-in",
    "#!/bin/bash #SBATCH ": "it needs Slurm and several machines",
}


def demo(name, folder="."):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for file, data in files_of(name).items():
        Path(folder, file).write_bytes(data)


def model():
    """hold.bdf and hold.op2: a bracket toe that MYSTRAN solved, as a small model of the reader's own."""
    for suffix in ("bdf", "op2"):
        packed = FIXTURES / f"solved/toe-regular/model.{suffix}.xz"
        Path(f"hold.{suffix}").write_bytes(lzma.decompress(packed.read_bytes()))


def job():
    model()
    Path("job.toml").write_text(JOB + '[[detail]]\nname = "lower hopper knuckle"\nkinds = ["weld-end"]\n')


def run():
    job()
    hotspot.run("job.toml", "results")


def two_runs():
    """In the second, one detail has a worse S-N curve."""
    run()
    Path("changed.toml").write_text(Path("job.toml").read_text() + 'curve = "F"\n')
    hotspot.run("changed.toml", "changed")


def abaqus_files():
    known = plates()
    write_inp(known, Path("hold.inp"))
    write_fil(known, Path("hold.fil"))
    Path("hold.odb").write_bytes(b"only its name is looked at")


def design_wave():
    """The page's own entry, on the transfer function of the spectral demo."""
    Path("bending.csv").write_bytes(files_of("spectral")["waves.csv"].replace(b",case,", b",note,"))
    Path("waves.toml").write_text(
        '[assessment]\nrule = "bv"\nship_length = 350\napproach = "spectral"\n'
        '[[condition]]\nname = "design"\nfraction = 1\nspeed = 16\n'
        + blocks(ROOT / "docs/design-waves.md", "toml")[0],
        "utf-8",
    )


def fatigue_tests():
    ranges = np.linspace(80, 200, 12)
    cycles = 10 ** (12.6 + np.random.default_rng(0).normal(0, 0.2, 12)) / ranges**3
    rows = "".join(f"{size:.0f},{count:.0f}\n" for size, count in zip(ranges, cycles, strict=True))
    Path("tests.csv").write_text("range,cycles\n" + rows)


def one_knuckle(folder="."):
    """The coarse hold, refined at its middle frame only."""
    demo("coarse-hold", folder)
    frames = "[[2400, 8000, 1600], [16800, 8000, 1600]]"
    edit(Path(folder, "job.toml"), frames, "[[9600, 8000, 1600], [9600, 8000, 1600]]")


def solve_the_knuckle(deck):
    """Stands in for Nastran: an op2 with hotspot's own solution. benchmarks/exported.py uses real solvers."""
    assert Path(deck).is_file()
    (place,) = sub_models(hotspot.load_job("../job.toml"))
    shells, op2 = place.outcome.model.shells, Op2()
    triangle = shells.corners[:, 3] < 0
    for subcase, stress in enumerate(place.outcome.stress, 1):
        for kind, own in ((33, ~triangle), (74, triangle)):
            if own.any():
                fibres = shells.thickness[own, None, None] * [-0.5, 0.5]
                record, width = op2.shells(shells.ids[own], fibres, stress[own, None])
                op2.table("OES1X1", [op2.header(kind, width, subcase), record])
    op2.save(Path(deck).with_suffix(".op2"))


def everything():
    two_runs()
    Path("job.toml").rename("mine.toml")  # `init` wants that name
    design_wave()
    fatigue_tests()
    one_knuckle("coarse")
    demo("crack", "crack")
    demo("springing", "springing")


def sources():
    """docs/job.md without the part that is generated, and the script that draws the sketches."""
    Path("docs/pictures").mkdir(parents=True)
    Path("docs/job.md").write_text((ROOT / "docs/job.md").read_text("utf-8").partition(MARK)[0], "utf-8")
    shutil.copy(ROOT / "docs/pictures/draw.py", "docs/pictures")


@dataclass(frozen=True)
class Setting:
    files: Callable[[], None] = lambda: None  # writes them into the current folder
    words: dict[str, str] = field(default_factory=dict)  # for those in capitals; "run JOB" for one command
    solved: tuple[str, ...] = ()  # folders that get the coarse hold's sub-models, which are solved only once
    added_to: str = ""  # the job to which the reader adds the page's TOML blocks
    refused: dict[str, str] = field(default_factory=dict)  # commands that exit 2, and what they must say
    stand_ins: dict[str, Callable[..., None]] = field(default_factory=dict)  # for other programs


_COARSE = "hotspot-demo/coarse-hold"
_ODB = Setting(abaqus_files, refused={"hotspot info hold.odb": 'odb_export.py" "hold.odb"'})
# fmt: off
_USAGE = {
    "ADDRESS": "loopback", "CSV": "table.csv", "DIR": "out", "FILE...": "hold.*", "JOB": "mine.toml",
    "ID": "'lower hopper knuckle'", "LIST": "csr,bv", "M": "fit", "N": "1", "NEW": "changed",
    "OLD": "results", "PAGE": "cp949", "PNG": "toe.png", "TESTS": "tests.csv", "VTU": "converted.vtu",
    "WHAT": "thickness", "WxH": "900x600",
    "demo NAME": "tubular", "demo DIR": "sample", "init JOB": "new.toml",
    "refine JOB": "coarse/job.toml", "refine NAME": "nastran-spcd",
    "view DIR": "results", "explain DIR": "results", "report DIR": "results",
    "crack JOB": "crack/job.toml", "design-waves JOB": "waves.toml", "springing JOB": "springing/job.toml",
}
# fmt: on
# A page that is not here is followed in an empty folder.
SETTINGS = {
    "README.md": Setting(model, solved=(_COARSE,)),
    "abaqus.md": _ODB,
    "architecture.md": Setting(sources, solved=("coarse",)),
    "cluster.md": Setting(job),
    "commands.md": Setting(everything, _USAGE),
    "cracks.md": Setting(words={"DIR": ".", "NAME": "'notch in a manhole edge'"}),
    "design-waves.md": Setting(design_wave, {"JOB": "waves.toml"}),
    "diff.md": Setting(two_runs, {"OLD": "results", "NEW": "changed"}),
    "export.md": Setting(one_knuckle, stand_ins={"nastran": solve_the_knuckle}),
    "fine-mesh.md": Setting(added_to="mine.toml"),
    "fit-curve.md": Setting(fatigue_tests, {"TESTS": "tests.csv"}),
    "report.md": Setting(run, {"DIR": "results"}),
    "rules.md": Setting(job),
    "solvers.md": _ODB,
    "springing.md": Setting(lambda: demo("springing"), {"JOB": "job.toml"}),
    "tutorial.md": Setting(solved=(_COARSE, f"{_COARSE}/job-results")),
    "vtk.md": Setting(abaqus_files),
    "window.md": Setting(run, {"DIR": "results"}),
}
