"""Ctrl-C ends a run without waiting for the work in hand, and leaves the earlier results whole."""

import subprocess
import sys

import pytest

import hotspot
from tests.app.made import files

# The named function is interrupted, and then never returns: a run that waited for it would hang.
CHILD = """
import importlib, signal, sys, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
module, name = importlib.import_module(sys.argv[1]), sys.argv[2]
first = threading.Lock()
def stuck(*arguments, **keys):
    if first.acquire(blocking=False):
        signal.raise_signal(signal.SIGINT)
    threading.Event().wait()
setattr(module, name, stuck)
sys.argv[1:] = ["run", "job.toml", "--out", "out", "--fresh"]
from hotspot.cli import main
main()
"""


@pytest.mark.parametrize(
    "stage",
    [
        "pipeline.inputs._digest",
        "pipeline.from_files.open_run",
        "extraction.weights.read_faces",
        "pipeline.loading._read",
        "pipeline.fatigue._assess",
        "output.csv.write_hotspots",
    ],
)
def test_ctrl_c_at_any_stage(hull, stage):
    hotspot.run("job.toml", "out")
    before = files(hull / "out")
    command = [sys.executable, "-c", CHILD, *f"hotspot.{stage}".rsplit(".", 1)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")
    assert files(hull / "out") == before
