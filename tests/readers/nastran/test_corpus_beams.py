"""CBEAM stress in public files that MSC and NX Nastran wrote. MYSTRAN 18 cannot solve a CBEAM."""

import re

import h5py
import numpy as np
import pytest

from hotspot.readers.nastran import open_files
from hotspot.readers.results import Quantity
from tests.readers.nastran.support import everything
from tests.readers.nastran.test_corpus import files
from tests.shared import needs_shared

pytestmark = needs_shared


def beam_stress(run, id):
    return everything(run)[Quantity.BEAM][run.model.beams.ids.tolist().index(id)]


@pytest.mark.parametrize("form", ["op2", "f06"])
@pytest.mark.parametrize(
    ("case", "id"), [("op2/nx85_static_mixed", 12), ("op2/msc2005_all_elements_sol200", 200)]
)
def test_it_is_the_mean_of_the_two_ends_that_the_solver_printed(case, id, form):
    (printout,) = files(case, "f06")
    table = re.split("S T R E S S E S +I N +B E A M", printout.read_text())[1].splitlines()
    assert table[3].split() == ["0", str(id)]
    ends = np.array([line.split()[2:6] for line in table[4:6]], float)
    assert beam_stress(open_files(files(case, "deck", form)), id) == pytest.approx(
        ends.mean(axis=0), rel=1e-6
    )


def test_it_is_the_mean_of_the_two_ends_in_an_hdf5_file():
    (path,) = files("h5/msc2020_static", "HDF5")
    with h5py.File(path, locking=False) as file:
        row = file["NASTRAN/RESULT/ELEMENTAL/STRESS/BEAM"][0]
    expected = [row[point][[0, -1]].mean() for point in ("XC", "XD", "XE", "XF")]
    assert np.abs(expected).min() > 1
    assert beam_stress(open_files([path]), row["EID"]) == pytest.approx(expected, rel=1e-6)


def test_each_stress_lies_at_its_recovery_point():
    """By beam theory, from the movement of the ends. A point on the wrong side would be 20% out or more."""
    run = open_files(files("op2/nx85_static_mixed", "deck", "op2"))
    beams = run.model.beams
    row = beams.ids.tolist().index(12)
    (axis,) = np.diff(run.model.coordinates[beams.ends[row]], axis=0)
    (moved,) = np.diff(everything(run)[Quantity.DISPLACEMENT][beams.ends[row]], axis=0)
    strain = (moved[:3] + np.cross(moved[3:], beams.recovery[row])) @ axis / (axis @ axis)
    stress = beam_stress(run, 12)
    # This deck has other points at end B than at end A, which costs about 1%.
    assert np.ptp(stress) > 0.5 * stress.mean() and stress == pytest.approx(2.9e7 * strain, rel=0.015)
