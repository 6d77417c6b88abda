"""Ends of longitudinals in solved models, against beam theory. The generators describe the strips."""

import lzma
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hotspot
from fixtures.generators.stiffened_strips import PITCH, STRIPS, card
from hotspot.readers.files import open_run
from hotspot.readers.results import Quantity
from hotspot.sources.longitudinals.span_fit import span_fit
from tests.mesh.meshes import findings_at
from tests.shared import FIXTURES
from tests.sources.longitudinals.made import TEE, rows_of, section, write

LOAD = 0.1 * 850 * 4200**2 / 12  # the moment of 100 kPa at a clamped end
WHOLE_PLATE = LOAD / section(850)[1]
BY_FORMULA = LOAD / section(850 * 1.04 / (1 + 3 * (4200 / 850 * (1 - 3**-0.5)) ** -1.35))[1]
PLAIN = {"k_a": 1, "k_b": 1}


@pytest.fixture
def strips(tmp_path, monkeypatch):
    for packed in (FIXTURES / "longitudinals").glob("*.xz"):
        (tmp_path / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def strip(name, /, **keys):
    y = PITCH * list(STRIPS).index(name)
    return {"kinds": ["stiffener-end"], "box": [[0, y - 1, 0], [20_000, y + 1, 0]], **keys}


def assess(defaults, *detail, files=("strips.bdf", "strips.op2"), out=None):
    job = {
        "model": {"files": list(files), "units": "mm-MPa"},
        "assessment": {"rule": "bv", "ship_length": 230},
        "condition": [{"name": "full", "pairs": {"wave": [1, 2]}}],
        "defaults": {"yield_stress": 315, "corrosive_years": 0} | defaults,
        "detail": list(detail),
    }
    return hotspot.run(job, out)


def middle_end(results, name, way=1):
    """The row of the end at the middle frame of this strip, in the span on that side."""
    spots, at = results.spots, [8400, PITCH * list(STRIPS).index(name), 0]
    ends = np.char.startswith(results.ids, b"SE")
    (row,) = np.flatnonzero(ends & (spots.position == at).all(axis=1) & (spots.direction[:, 0] == way))
    return row


def stress_at(results, name, way=1):
    own, row = results.home(middle_end(results, name, way))
    return own.stress[:, row, 0, 0]


def table_row(results, name):
    return rows_of(results)[results.ids[middle_end(results, name)].decode()]


def test_the_fit_gives_beam_theory_on_any_mesh_of_three_beams_or_more(strips):
    results = assess(TEE | PLAIN)
    for name in ("three", "four", "uneven", "plating in the inertia"):
        for way in (1, -1):
            stretched, pressed = stress_at(results, name, way)
            assert stretched == pytest.approx(100, rel=0.015) and pressed == pytest.approx(
                WHOLE_PLATE, rel=0.035
            )
    assert hotspot.table(results, all=True)["kind"].tolist().count("stiffener-end") == 6 * len(STRIPS)


def test_a_frame_that_moves_gives_the_stress_of_a_clamped_beam(strips):
    # Two spans each side, both clamped at their far end: M = 9/2 EIδ/ℓ², less a little for shear.
    inertia, modulus = section(850)
    slender = 4.5 * 206_000 * inertia / modulus / 4200**2
    assert 0.8 * slender < stress_at(assess(TEE | PLAIN), "moved")[0] < slender


def test_calculix_beams_give_beam_theory(strips):
    results = assess(PLAIN, files=("flat-bar.inp", "flat-bar.dat"))
    stress = results.homes[-1][0].stress[:, :, 0, 0]
    assert stress[0] == pytest.approx([100, 100], rel=1e-3)
    assert stress[1] == pytest.approx([LOAD / section(850, 16, 380, 24, 0, 0)[1]] * 2, rel=0.05)
    assert results.spots.thickness[-2:].tolist() == [24, 24]


def test_the_bending_of_a_calculix_flat_bar_has_the_right_signs(tmp_path):
    # CalculiX printed these for a bar of 12 mm along z and 3 along y, under 3600 N, 720 N·mm about y, and 18
    # about z. Here its axis 1 is y.
    printed = [106.3509, 106.3509, 94.80385, 94.80385, 105.1962, 105.1962, 93.64915, 93.64915]
    deck = (
        "*NODE\n1,0,0,0\n2,100,0,0\n*ELEMENT,TYPE=B31,ELSET=B\n1,1,2\n*MATERIAL,NAME=S\n*ELASTIC\n206000,0\n"
    )
    deck += "*BEAM SECTION,ELSET=B,MATERIAL=S,SECTION=RECT\n3,12\n0,1,0\n"
    deck += "*STEP\n*STATIC\n*EL PRINT,ELSET=B\nS\n*END STEP\n"
    title = "\n stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set B and time  0.1000000E+01\n\n"
    rows = (f"{1:10}{k + 1:4}{sxx:14.6E}" + f"{0:14.6E}" * 5 + "\n" for k, sxx in enumerate(printed))
    (tmp_path / "bar.inp").write_text(deck)
    (tmp_path / "bar.dat").write_text(title + "".join(rows))
    run = open_run([tmp_path / "bar.inp", tmp_path / "bar.dat"])
    _, y, z = run.model.beams.recovery[0].T
    stress = run.load(0, {Quantity.BEAM: np.zeros(1, int)})[Quantity.BEAM][0]
    assert stress == pytest.approx(100 + 720 * z / 432 - 18 * y / 27, abs=1e-3) and np.abs(z).min() == 6


def test_each_factor_meets_its_own_stress(strips):
    keys = {"connection": 3, "point_a": [1, 0, 0], "k_n": 1.5, "span": 3600, "toe_distance": 180}
    results, pressed = assess(TEE | keys), 1.5 * WHOLE_PLATE * (3600 / 4200) ** 2 * (1 - 0.3 + 0.015)
    assert stress_at(results, "four", 1) == pytest.approx([128, 1.34 * pressed], rel=0.03)
    assert stress_at(results, "four", -1) == pytest.approx([152, 1.67 * pressed], rel=0.03)


def test_a_library_profile_needs_no_sizes_and_other_ends_are_counted(strips):
    results = assess({}, {"properties": [12], "connection": 5}, strip("three", **TEE))
    assert table_row(results, "four")["thickness"] == 16 and hotspot.verdict(results).points == 6
    assert any(text.startswith("48 ends of longitudinals") for text in results.warnings)
    with pytest.raises(hotspot.InputError, match="property 11: profile is missing"):
        assess({"connection": 5})
    with pytest.raises(hotspot.InputError, match="no shell or beam has the property 99"):
        assess({}, {"properties": [12, 99], "connection": 5})


def test_a_job_without_a_connection_is_told_what_to_add(strips, cli):
    results = assess({})
    assert not results.joined and any(
        "54 ends" in text and "give connection" in text for text in results.warnings
    )
    assert "54 ends of longitudinals" in cli("init", "strips.bdf", "strips.op2")
    with pytest.raises(hotspot.InputError, match="only where connection or k_a is set"):
        assess({}, strip("four", name="L4"))


def test_what_cannot_be_read_is_said(strips):
    results = assess(TEE | PLAIN)
    for name, words in (("one", "no pressure loads"), ("two", "no pressure loads"), ("rod", "has a rod")):
        row = table_row(results, name)
        assert row["status"] == "coarse" and words in row["warnings"]
    assert "has no offset" in table_row(results, "bare")["warnings"]
    assert "has no offset" not in table_row(results, "plating in the inertia")["warnings"]


def test_a_load_table_replaces_the_fitted_pressure(strips):
    rows = [
        {"name": name, "case": case, "pressure": p} for name in "AB" for case, p in ((1, 0), ("pressed", 50))
    ]
    files = (
        "strips.bdf",
        "strips.op2",
        write(strips / "loads.csv", [*rows, {"name": "C", "case": 1, "pressure": 0}]),
    )
    named = (strip("one", name="A"), strip("four", name="B"), strip("two", name="C"))
    results = assess(TEE | PLAIN | {"spacing": 850}, *named, files=files)
    for name in ("one", "four"):
        assert stress_at(results, name)[1] == pytest.approx(BY_FORMULA / 2, abs=0.2)
    assert table_row(results, "two")["status"] == "no-stress"
    with pytest.raises(hotspot.InputError, match='"C" has loads'):
        assess(TEE | PLAIN, *named[:2], files=files)


def test_the_decks_pressure_serves_one_or_two_beams(strips):
    """The forces that MYSTRAN solved are put back as the pressure that they stood for."""
    text = (strips / "strips.bdf").read_text()
    plating = re.findall(r"(?m)^CQUAD4\* +(\d+) +1 ", text)
    text = re.sub(r"(?m)^FORCE\* +2 .*\n.*\n", "", text)
    pressures = "".join(card("PLOAD4", 2, int(shell), -0.1) + "\n" for shell in plating)
    (strips / "strips.bdf").write_text(text.replace("ENDDATA", pressures + "ENDDATA"))
    results = assess(TEE | PLAIN | {"spacing": 850}, strip("one", bulkhead=True))
    for name in ("one", "two"):
        assert stress_at(results, name) == pytest.approx([100, BY_FORMULA], rel=0.02)
        assert "times a fine mesh's" in table_row(results, name)["warnings"]


@pytest.mark.parametrize("kept_with_the_shells", [True, False])
def test_the_hand_calculation_adds_up_from_the_store(strips, monkeypatch, kept_with_the_shells):
    if not kept_with_the_shells:
        monkeypatch.setattr("hotspot.sources.longitudinals.from_model._kept", lambda *_: None)
    assess(TEE | {"k_a": 1.3, "k_b": 1.6}, out="out")
    results = hotspot.open_results("out")
    assert ("beam_stress" not in results.joined[0].trail) == kept_with_the_shells
    spot = middle_end(results, "uneven")
    sheets = {sheet.title: sheet.rows for sheet in hotspot.explain(results, results.ids[spot].decode())}
    line, parabola = np.array([row[3:5] for row in sheets["Beams of the span"]], float).T
    flange, plating = np.array([row[-2:] for row in sheets["Beam stresses at mid-length"][5:]], float).T
    by_hand = 1.3 * line @ plating + 1.6 * (line @ (flange - plating) + parabola @ flange)
    assert float(sheets["Hot spot stress"][1][1]) == pytest.approx(by_hand, rel=1e-4)


def test_another_connection_reuses_the_stored_beams(strips):
    first = stress_at(assess(TEE | PLAIN, out="out"), "four")
    again = assess(TEE | {"k_a": 2, "k_b": 2}, out="out")
    assert again.reused and stress_at(again, "four") == pytest.approx(2 * first)


def test_a_model_in_which_no_end_can_be_read_still_lists_them(strips):
    results = assess({}, strip("one", connection=5), strip("two", connection=5, ignore=True), out="out")
    assert (hotspot.verdict(results).points, hotspot.verdict(results).ignored) == (0, 6)
    assert "no pressure loads" in str(hotspot.explain(results, table_row(results, "one")["id"]))


@settings(max_examples=25)
@given(st.lists(st.lists(st.floats(0.2, 1), min_size=3, max_size=9), min_size=1, max_size=3), st.randoms())
def test_the_weights_are_those_of_least_squares(spans, random):
    lengths, toe = np.concatenate(spans), np.array([random.uniform(0, 0.3) for _ in spans])
    fit, start = span_fit(np.array([len(each) for each in spans]), lengths, toe), 0
    for own, at in zip(spans, toe, strict=True):
        edges, stress = np.cumsum([0, *own]) / sum(own), np.array([random.uniform(-99, 99) for _ in own])
        middle, shape, root = (edges[1:] + edges[:-1]) / 2, 1 - 6 * edges + 6 * edges**2, np.sqrt(own)
        columns = np.array([root, root * middle, root * (shape[1:] + shape[:-1]) / 2]).T
        rows, start = slice(start, start + len(own)), start + len(own)
        line = np.polyval(np.polyfit(middle, stress, 1, w=root), at)
        assert fit.line[rows] @ stress == pytest.approx(line, abs=1e-7)
        assert fit.parabola[rows] @ stress == pytest.approx(
            np.linalg.lstsq(columns, root * stress)[0][2], abs=1e-6
        )


def test_a_narrow_pass_of_a_flat_bar_connection_is_told(strips):
    higher = assess(TEE | {"k_a": 1.5 * 1.28, "k_b": 1.5 * 1.60})
    row = middle_end(higher, "four")
    damage = float(higher.fatigue.damage[row])
    results = assess(TEE | {"connection": 1, "attachment_length": 150, "damage_limit": 0.99 * damage})
    assert findings_at(results, row)["pass-rests-on-flat-bar"]["damage"] == pytest.approx(damage, rel=1e-5)
