"""K_a and K_b of a flat-bar connection that MYSTRAN solved. The generator describes the model."""

import lzma

import numpy as np
import pytest

import hotspot
from hotspot.readers.files import open_run
from tests.shared import FIXTURES
from tests.sources.longitudinals.made import section

SIZES = {
    "profile": "tee",
    "web_height": 240,
    "web_thickness": 10,
    "flange_width": 100,
    "flange_thickness": 10,
}
SIZES |= {"plate_thickness": 10, "spacing": 600, "span": 2400}
UNIT = {"axial_case": "stretched", "axial_stress": 100, "pressure_case": "pressed", "pressure": -100}
BREADTH = 600 * 1.04 / (1 + 3 * (4 * (1 - 3**-0.5)) ** -1.35)  # BV Sec 3 [2.3.3]
# The stress of a beam with its whole plating, over the rule's nominal stress.
WHOLE = section(BREADTH, 10, 240, 10, 100, 10)[1] / section(600, 10, 240, 10, 100, 10)[1]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("connection")
    for packed in (FIXTURES / "unit_loads").glob("*.xz"):
        (folder / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    return sorted(map(str, folder.iterdir()))


def factors(files, rule, place, **unit):
    job = {
        "model": {"files": files, "units": "mm-MPa"},
        "assessment": {"rule": rule, "ship_length": 230},
        "condition": [{"name": "all", "fraction": 1.0, "pairs": {"unit": [1, 2]}}],
        "defaults": {"yield_stress": 315, "weld_leg": 7, "corrosive_years": 0},
        "detail": [place | SIZES | {"unit_loads": UNIT | unit}],
    }
    table = hotspot.table(hotspot.run(job), all=True)
    (row,) = np.flatnonzero(np.isfinite(table["k_a"]))
    return table["k_a"][row], table["k_b"][row], table["doubts"][row]


def toe(x):
    return {"near": [x, 0, 0], "radius": 1, "kinds": ["weld-end"], "toe_distance": x}


@pytest.mark.parametrize(("rule", "read_out"), [("bv", 1.0), ("csr", 1.12)])
def test_a_plain_flange_has_the_stress_of_beam_theory(files, rule, read_out):
    """The flat bar lies on one side of the frame, so one span's moment gains what the other's loses."""
    model, found = open_run(files).model, []
    for x in (-1100, 1100):
        node = int(model.node_ids[(model.coordinates == [x, 0, 0]).all(axis=1)].item())
        place = {"nodes": [node], "kind": "weld-line", "direction": [1, 0, 0], "face": [0, 0, 1]}
        found.append(factors(files, rule, place | {"toe_distance": 1100})[:2])
    k_a, k_b = np.mean(found, axis=0)
    assert k_a == pytest.approx(read_out, rel=0.01)
    assert k_b == pytest.approx(read_out * WHOLE, rel=0.01)


@pytest.mark.parametrize(("x", "axial", "bending"), [(140, 1.58, 2.08), (0, 1.60, 1.74)])
def test_toe_and_heel_agree_with_a_solid_model_that_has_the_weld(files, x, axial, bending):
    """CalculiX solved the solid, and none of our read-out touched it: see docs/validation.md."""
    k_a, k_b, doubts = factors(files, "csr", toe(x))
    assert (k_a, k_b) == pytest.approx((axial, bending * WHOLE), rel=0.03)
    assert "unit-factor" not in doubts


def test_a_pressure_from_the_wrong_side_is_told(files):
    _, k_b, doubts = factors(files, "csr", toe(140), pressure=100)
    assert k_b < 0 and "unit-factor-sign" in doubts
