"""model.html, driven in Chromium. Markers are found in the picture, not asked of the page."""

import base64
import json
import zlib
from dataclasses import replace

import numpy as np
import pytest

import hotspot
from hotspot.core.findings import Finding
from hotspot.present.report.model.structure import Structure, coarsened
from tests.made import rows_of


def red_pixels(browser):
    """(k, 2) x and y of failing markers, between the list, the legend and the card."""
    red, green, blue = np.moveaxis(np.asarray(browser.picture().convert("RGB"), int), -1, 0)
    found = (red > green + 35) & (red > blue + 35)
    for box in browser.each("aside, #legend, #card, #tools", "e.getBoundingClientRect().toJSON()"):
        found[int(box["top"]) : int(box["bottom"]) + 1, int(box["left"]) : int(box["right"]) + 1] = False
    return np.argwhere(found)[:, ::-1]


def open_off_the_middle(browser, folder, right=60):
    """So that turning moves the markers."""
    browser.open(folder / "model.html")
    browser.wait_for('document.body.dataset.drawn === ""')
    browser.use_even_frames()
    browser.drag(700, 120, right=right, down=-20, button="right")


def test_it_turns_and_a_click_on_a_marker_tells_of_it(browser, toe, tmp_path):
    name = "<img src=x onerror=alert(1)></script> 선체"
    results = hotspot.open_results(toe)
    results = replace(results, names=tuple(name if each else "" for each in results.names))
    hotspot.report(results, tmp_path, passing=0, sketches=True)
    worst = rows_of(toe / "hotspots.csv")[0]
    open_off_the_middle(browser, tmp_path)
    before = red_pixels(browser)
    assert len(before) > 20
    browser.drag(700, 120, right=200, down=40)
    after = red_pixels(browser)
    assert np.linalg.norm(after.mean(axis=0) - before.mean(axis=0)) > 30
    browser.click_at(1200, 700)
    assert browser.each("#card", "e.hidden") == [True]

    browser.click_at(*after.mean(axis=0).tolist())
    browser.wait_for("!!document.body.dataset.drawn")
    assert browser.each("#card h2, #card p") == [worst["id"], name]
    facts = dict(zip(browser.each("#card dt"), browser.each("#card dd"), strict=True))
    assert (facts["Result"], facts["Damage"]) == ("FAIL", f"{float(worst['damage']):.3f}")
    assert browser.each("#card a", "e.getAttribute('href')") == ["report.html#sheet-1"]

    browser.click("#search")
    browser.call("Input.insertText", text="선체")
    assert set(browser.each("#list small")) == {name} and browser.each("img") == []
    asked = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
    assert [url for url in asked if not url.startswith("data:")] == [(tmp_path / "model.html").as_uri()]
    assert [each for each in browser.seen("Log.entryAdded") if each["entry"]["level"] == "error"] == []
    assert browser.seen("Runtime.exceptionThrown") == []


@pytest.mark.parametrize(("y", "right", "down"), [(60, 260, 600), (730, 330, -650)], ids=["above", "below"])
def test_a_click_finds_its_marker_in_a_plan_view(browser, toe, tmp_path, y, right, down):
    hotspot.report(hotspot.open_results(toe), tmp_path, passing=0, sketches=True)
    open_off_the_middle(browser, tmp_path, right=180)
    browser.drag(700, y, right=right, down=down)  # as far as it tilts
    browser.click_at(*red_pixels(browser).mean(axis=0).tolist())
    browser.wait_frames(2)
    assert browser.each("#card h2") == [rows_of(toe / "hotspots.csv")[0]["id"]]
    browser.wait_for("!!document.body.dataset.drawn")
    assert len(red_pixels(browser)) > 20


def test_the_page_gives_no_advice_for_the_command_line(toe, tmp_path):
    results = hotspot.open_results(toe)
    failing = np.flatnonzero(~results.fatigue.passed)
    listed = results.listed.copy()
    listed[failing] = False  # so that the verdict points to the other points
    every = np.arange(len(listed))
    findings = (
        Finding("one", every, "it is worse beside", "--all lists it; check it."),
        Finding("two", every, "it is odd", "Check it; `hotspot explain` lists them."),
    )
    results = replace(results, listed=listed, findings=findings)
    assert "--all" in str(hotspot.verdict(results))
    hotspot.report(results, tmp_path, passing=0, sketches=True)
    shown, _, rest = (
        (tmp_path / "model.html").read_text("utf-8").partition('<script id="data" type="text/plain">')
    )
    assert "--all" not in shown and "; the table of all points lists them)" in shown
    spots = json.loads(zlib.decompress(base64.b64decode(rest.partition("<")[0])))["spots"]
    expected = ["It is worse beside. The table of all points lists it; check it.", "It is odd. Check it."]
    assert spots and all(spot["warnings"] == expected for spot in spots)


def test_a_stress_table_has_no_model_page(awkward):
    assert not (awkward[0] / "model.html").exists()


def test_a_large_mesh_is_drawn_coarser_but_not_at_the_hot_spot():
    x, y = np.mgrid[:101, :101].reshape(2, -1)
    first = np.flatnonzero((x < 100) & (y < 100))
    shells = first[:, None] + [0, 101, 102, 1]
    points, none = np.column_stack([x, y, 0 * x]).astype(float), np.zeros((0, 2), int)
    plate = Structure(points, shells, np.zeros(len(shells), bool), none, none)
    drawn = coarsened(plate, np.array([[50.0, 50, 0]]), 3, 1000)
    corners = points[drawn.shells]
    area = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2].sum() / 2
    assert len(drawn.shells) <= 1000 and 0.9 * 100**2 < area <= 100**2 and "10,000 shells" in drawn.note
    assert shells[50 * 100 + 50].tolist() in drawn.shells.tolist()
