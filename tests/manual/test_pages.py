"""The manual's links lead somewhere, and its examples work as they stand."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import hotspot
from hotspot.job.load import load_toml
from hotspot.job.springing import SpringingJob
from hotspot.readers.files import open_run
from tests.made import KEYS
from tests.manual.pages import PAGES, blocks, prose
from tests.shared import ROOT


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "fixtures/README.md"], ids=lambda page: page.relative_to(ROOT).as_posix()
)
def test_links_resolve(page):
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


@pytest.mark.parametrize(
    ("page", "text"),
    [(page.name, text) for page in PAGES for text in blocks(page, "toml")],
    ids=lambda value: value if value.endswith(".md") else "",
)
def test_a_toml_example_is_valid(page, text, tmp_path):
    """A fragment is completed from a plain job."""
    given = tomllib.loads(text)
    if "springing" in given:
        (tmp_path / page).write_text(text, "utf-8")
        assert load_toml(tmp_path / page, SpringingJob).ship.length == given["ship"]["length"]
        return
    job = KEYS | given | {"model": KEYS["model"] | given.get("model", {})}
    if isinstance(job["condition"], dict):  # tables within a condition
        job["condition"] = [{"name": "any", "fraction": 1} | job["condition"]]
    loaded = hotspot.load_job(job)
    assert all(name in loaded.model_fields_set for name in given)


def test_no_python_example_is_left_out():
    """Those of python.md and outputs.md run in tests/test_api.py."""
    pages = {page.name for page in PAGES if blocks(page, "python")}
    assert pages <= {"python.md", "outputs.md", "stress-table.md", "vtk.md"}


def test_damage_from_arrays():
    names = {}
    exec(*blocks(ROOT / "docs/stress-table.md", "python"), names)
    assert names["ranges"][0, 0] == pytest.approx(55.1 + np.hypot(15.3, 10.7))  # Mohr's circle
    assert names["damage"] == pytest.approx(20 * names["yearly"][0] + 5 * names["yearly"][1])


def test_writing_a_vtk_file(tmp_path, monkeypatch):
    import pyvista

    monkeypatch.chdir(tmp_path)
    grid = pyvista.Plane(i_resolution=2, j_resolution=1).cast_to_unstructured_grid()
    names = {"grid": grid, "thickness": [10.0, 12.0], "top": np.ones((2, 6)), "bottom": np.zeros((2, 6))}
    exec(*blocks(ROOT / "docs/vtk.md", "python"), names)
    run = open_run([Path("hold.vtu")])
    assert run.model.shells.thickness.tolist() == [10, 12] and run.cases[0].label == "HSM-1"


def test_the_tables_of_a_longitudinal_run_with_their_job(tmp_path):
    page = ROOT / "docs/longitudinals.md"
    for name, text in zip(("connections.csv", "loads.csv"), blocks(page, "csv"), strict=True):
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "job.toml").write_text(blocks(page, "toml")[0], "utf-8")
    verdict = hotspot.verdict(hotspot.run(tmp_path / "job.toml"))
    assert verdict.complete and verdict.details == 1


def test_a_crack_with_its_own_loads_is_a_whole_job():
    job = tomllib.loads(*blocks(ROOT / "docs/cracks.md", "toml"))
    table = hotspot.crack_table(hotspot.crack(job))
    assert list(table["name"]) == ["deck, frame 85"] and table["length"][0] > job["crack"][0]["length"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_row_of_a_table_has_the_cells_of_its_header(page):
    for table in re.findall(r"(?:^\|.*\n)+", prose(page), re.MULTILINE):
        rows = table.replace("\\|", "").splitlines()
        assert [row for row in rows if row.count("|") != rows[0].count("|")] == []
