"""A pass by the table's factors of connection 1 that the solid model's factors would fail.

The expected damage is that of a plain run with 1.5 times the table's K_a = 1.28 and K_b = 1.60.
"""

import numpy as np
import pytest

import hotspot
from hotspot.results.reservations import narrow_passes
from tests.mesh.meshes import findings_at
from tests.sources.longitudinals.made import PANEL, TEE, job_of, rows_of, write

CODE = "pass-rests-on-flat-bar"
FLAT_BAR = {"connection": 1, "attachment_length": 150, "point": "B"}
LOADS = [{"axial_stress": 25, "pressure": 50}, {"axial_stress": -15, "pressure": 30}]


def run(folder, ends, rule, limit=1.0):
    places = [TEE | PANEL | each for each in ends]
    return hotspot.run(job_of(folder, places, LOADS, rule, {"damage_limit": float(limit)}))


def told(results):
    return [results.ids[k].decode() for k in range(len(results.ids)) if CODE in findings_at(results, k)]


@pytest.mark.parametrize("rule", ["csr", "irs", "bv", "abs"])
def test_it_is_told_only_where_the_higher_factors_fail(tmp_path, rule):
    damage = run(tmp_path, [{"k_a": 1.92, "k_b": 2.4}], rule).fatigue.damage[0]
    results = run(tmp_path, [FLAT_BAR], rule, 0.99 * damage)
    assert results.fatigue.passed[0] and results.fatigue.damage[0] < damage / 3
    assert findings_at(results, 0)[CODE]["damage"] == pytest.approx(damage, rel=1e-5)
    assert any("At L1" in text and "connection 1" in text for text in narrow_passes(results))
    assert "solid model" in rows_of(results)["L1"]["warnings"]
    for limit in (1.01 * damage, 0.99 * results.fatigue.damage[0]):  # it passes widely; it fails anyway
        assert not told(run(tmp_path, [FLAT_BAR], rule, limit))


def test_the_users_own_factors_and_other_connections_have_no_margin(tmp_path):
    own = {"k_a": 1.28, "k_b": 1.6}
    ends = [FLAT_BAR | own, {"connection": 7}, own, FLAT_BAR | {"k_a": 1.28}, FLAT_BAR]
    worst = run(tmp_path, ends, "bv").fatigue.damage.max()
    assert told(run(tmp_path, ends, "bv", 1.01 * worst)) == ["L4", "L5"]


def test_a_spectral_job_is_told_too(tmp_path):
    waves = [
        {"heading": heading, "frequency": round(w, 2), "case": 1, "real": 0.12 * np.exp(-w * w), "imag": 0}
        for heading in range(0, 360, 30)
        for w in np.arange(0.2, 1.9, 0.1)
    ]
    condition = {"waves": write(tmp_path / "waves.csv", waves), "still_water": 2, "speed": 0}

    def spectral(end, **defaults):
        places = [TEE | PANEL | end]
        return hotspot.run(job_of(tmp_path, places, LOADS, "bv", defaults, condition, approach="spectral"))

    damage = float(spectral({"k_a": 1.92, "k_b": 2.4}).fatigue.damage[0])
    results = spectral(FLAT_BAR, damage_limit=0.99 * damage)
    assert findings_at(results, 0)[CODE]["damage"] == pytest.approx(damage, rel=1e-5)
