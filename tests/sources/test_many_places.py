"""Jobs with several places of each source, from the inputs that benchmarks/sources.py times."""

import numpy as np
import pytest

import hotspot
from benchmarks import source_inputs


def table_of(folder, source, size):
    getattr(source_inputs, source)(folder, size)
    return hotspot.table(hotspot.run(folder / "job.toml"), all=True)


# Of ten rows of joints, five braces have two sides and one a root; a tubular butt and a bolt have two parts.
@pytest.mark.parametrize(
    ("source", "rows"),
    [("stress_table", 10), ("ends_from_tables", 10), ("hatch_corners", 10), ("joint_tables", 18)],
)
def test_every_row_of_a_table_is_assessed(tmp_path, source, rows):
    assert table_of(tmp_path, source, 10)["status"].tolist() == ["assessed"] * rows


def test_each_entry_takes_its_own_tubular_joint(tmp_path):
    table = table_of(tmp_path, "shell_tubes", 3)
    for k in range(3):
        for part in ("chord", "brace"):
            own = table["name"] == f"node {k} {part}"
            assert table["status"][own].tolist() == ["assessed"] * 96
            assert np.hypot(table["x"][own] - 4000 * k, table["y"][own]) == pytest.approx(150, rel=1e-4)


def test_each_entry_takes_its_own_weld_shells(tmp_path):
    table = table_of(tmp_path, "shell_roots", 200)
    for k in range(2):
        own = table["name"] == f"weld {k}"
        assert table["status"][own].tolist() == ["assessed"] * 100
        assert table["x"][own] == pytest.approx(500 * k + 2.5)
