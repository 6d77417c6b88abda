"""IRS and CSR, clause by clause. Expected values are worked from the printed formulas."""

from math import log10

import numpy as np
import pytest
from pytest import approx

from hotspot.readers.errors import InputError
from tests.rules.made import assess, codes, cycle, make_job, miner, used

CYCLES = 31.557e6 * 0.85 / (4 * log10(230))


def rates(fatigue_range):
    return CYCLES * miner(fatigue_range, 1.52e12, 3, 53.4, 5), CYCLES * miner(fatigue_range, 7.6e11, 3)


@pytest.mark.parametrize(
    ("kind", "mean", "factor"),
    [
        ("weld-end", 0, 0.9),
        ("weld-end", 50, 0.95),
        ("weld-end", 200, 1.0),
        ("weld-end", -50, 0.7),
        ("weld-end", -200, 0.3),
        ("free-edge", 50, 0.9),
        ("free-edge", 200, 1.0),
        ("free-edge", -50, 0.55),
        ("free-edge", -200, 0.3),
    ],
)
def test_mean_stress(kind, mean, factor):
    assert used(assess(make_job("csr"), cycle(100, mean), kind=kind), "f_mean") == approx(factor)
    plain = make_job("csr", {"mean_stress": False})
    assert used(assess(plain, cycle(100, mean), kind=kind), "f_mean") == 1


@pytest.mark.parametrize(("yield_stress", "factor"), [(235, 0.56), (315, 0.56), (355, 0.72), (390, 0.86)])
def test_shakedown_in_one_condition_relieves_another(yield_stress, factor):
    job = make_job("csr", groups=[["a"], ["a"]], yield_stress=yield_stress)
    fatigue = assess(job, np.concatenate([cycle(100, 300), cycle(100, 0)]))  # σ_max = 400
    assert used(fatigue, "f_mean", pair=1) == approx(factor)


@pytest.mark.parametrize("rule", ["csr", "bv"])
@pytest.mark.parametrize(
    ("place", "keys", "thickness", "exponent"),
    [
        ({"kind": "weld-line", "attached": 40.0}, {"weld_leg": 10}, 30, 0.25),
        ({"kind": "weld-line", "attached": 90.0}, {"weld_leg": 10}, 40, 0.25),
        ({"kind": "weld-line", "attached": 12.0}, {"weld_leg": 6}, 12, 0.25),
        ({"kind": "weld-line", "attached": 12.0}, {}, 40, 0.25),
        ({"kind": "cruciform-flange"}, {"weld_leg": 10, "attached_thickness": 36}, 28, 0.25),
        ({"kind": "weld-line", "joint": "butt", "attached": 12.0}, {"weld_leg": 6}, 40, 0.2),
        ({"attached": 12.0}, {"weld_leg": 6}, 40, 0.2),
        ({"backing": 12.0}, {}, 40, 0.1),
        ({"kind": "plate-edge-toe"}, {}, 40, 0.1),
        ({"kind": "free-edge"}, {}, 40, 0.1),
        ({}, {"joint_category": "flat-bar-end"}, 40, 0),
        ({}, {"joint_category": "longitudinal-end"}, 40, 0.1),
        ({}, {"thickness_exponent": 0.3}, 40, 0.3),
        ({}, {"treatment": "ground"}, 40, 0.1),
        ({"kind": "plate-edge-toe"}, {"treatment": "ground"}, 40, 0.1),
        ({}, {"joint_category": "flat-bar-end", "treatment": "ground"}, 40, 0),
        ({"backing": 12.0}, {"treatment": "ground"}, 40, 0),
        ({"kind": "weld-line"}, {"treatment": "ground"}, 40, 0.2),
        ({"kind": "weld-line", "joint": "butt"}, {"treatment": "ground"}, 40, 0.1),
    ],
)
def test_thickness(rule, place, keys, thickness, exponent):
    job = make_job(rule, corrosive_years=0, **keys)
    fatigue, reference = assess(job, cycle(30), t=40, **place), 22 if rule == "csr" else 25
    assert used(fatigue, "f_thick") == approx(max(1, thickness / reference) ** exponent)
    assert used(fatigue, "f_thick", sector=1) == approx((40 / reference) ** 0.1)


@pytest.mark.parametrize(
    ("edge", "curve", "finish", "exponent"),
    [
        ("rolled", "B", 0.94, 0),
        ("polished", "B", 1.0, 0.1),
        ("ground", "B", 1.0, 0.1),
        ("rounded", "B", 1.07, 0.1),
        (None, "C", 1.0, 0.1),
        ("hand-cut", "C", 1.24, 0.1),
    ],
)
def test_edges_take_no_route_factor(edge, curve, finish, exponent):
    job = make_job("irs", {"route": "worldwide"}, edge=edge, yield_stress=355)
    fatigue = assess(job, cycle(100), kind="free-edge", t=44)
    assert used(fatigue, "curve") == curve
    assert used(fatigue, "Δσ_FS") == approx(100 * 0.8 * finish * 1200 / 1320 * 2**exponent * 0.95)


@pytest.mark.parametrize(
    ("rule", "keys", "along", "factor"),
    [
        ("csr", {}, False, 0.95),
        ("csr", {}, True, 0.95 * 0.9),
        ("csr", {"scantlings": "net", "route": "worldwide"}, False, 0.95),
        ("irs", {}, False, 0.95),
        ("irs", {"scantlings": "gross"}, False, 1),
        ("irs", {"route": "worldwide"}, False, 0.95 * 0.8),
    ],
)
def test_damage_and_life(rule, keys, along, factor):
    fatigue, (air, wet) = assess(make_job(rule, keys), cycle(70, 0, along)), rates(70 * 0.9 * factor)
    assert fatigue.damage[0] == approx(20 * air + 5 * wet)
    assert fatigue.life[0] == approx(20 + (1 / air - 20) * air / wet)
    assert fatigue.sector[0] == 1 + along


def test_each_condition_takes_its_largest_corrected_range():
    stress = np.concatenate([cycle(100, -200), cycle(60, 100), cycle(40, 100), cycle(20)])
    fatigue = assess(make_job("csr", groups=["ab", "ab"], corrosive_years=0), stress)
    assert fatigue.damage[0] == approx(12.5 * (rates(57)[0] + rates(38)[0]))
    assert (fatigue.condition[0], fatigue.pair[0], fatigue.range[0], fatigue.mean[0]) == (0, 1, 60, 100)


@pytest.mark.parametrize(
    ("keys", "protected", "code"),
    [
        ({"compartment": "ballast-tank"}, 15, None),
        ({"compartment": "cargo-oil-tank"}, 15, None),
        ({"compartment": "bulk-hold-lower"}, 15, None),
        ({"compartment": "bulk-hold"}, 20, None),
        ({"compartment": "void"}, 20, None),
        ({"compartment": "other"}, 20, None),
        ({"compartment": "ballast-tank", "corrosive_years": 2}, 23, "short-corrosion"),
        ({}, 15, "no-corrosive-years"),
    ],
)
def test_time_in_corrosion(keys, protected, code):
    fatigue = assess(make_job("irs", **{"corrosive_years": None} | keys), cycle(50))
    assert used(fatigue, "T_prot") == protected and codes(fatigue) == {code} - {None}


def test_a_longer_design_life_does_not_lengthen_the_coating():
    usual, longer = (assess(make_job("irs", {"design_life": years}), cycle(70)) for years in (25, 40))
    air, wet = rates(70 * 0.9 * 0.95)
    assert longer.life == approx(usual.life) and usual.passed[0] and not longer.passed[0]
    assert longer.damage[0] == approx(20 * air + 20 * wet)
    with pytest.raises(InputError, match="under 25 years"):
        assess(make_job("irs", {"design_life": 20}), cycle(70))


def test_grinding_divides_the_damage_in_air():
    air, wet = rates(80 * 0.9 * 0.95)
    ground = assess(make_job("csr", treatment="ground"), cycle(80))
    assert ground.damage[0] == approx(20 * air + 5 * wet)  # 2.6.1: no credit with corrosive years
    assert codes(ground) == {"treated-corrosive"}
    protected = assess(make_job("csr", treatment="ground", corrosive_years=0), cycle(80))
    assert protected.damage[0] == approx(25 * air / 2.2)


@pytest.mark.parametrize(
    ("rule", "design_life", "size", "place", "keys", "credited"),
    [  # untreated lives: 23 years at 90 MPa, 29 at 80 and 11 at 110
        ("csr", 25, 90, {}, {}, True),
        ("csr", 25, 110, {}, {}, False),
        ("irs", 25, 90, {}, {}, False),
        ("irs", 35, 80, {}, {}, True),
        ("irs", 45, 80, {}, {}, False),
        ("csr", 25, 90, {"t": 5}, {}, False),
        ("csr", 25, 75, {"t": 51}, {}, False),
        ("csr", 25, 90, {}, {"joint_category": "longitudinal-end"}, False),
    ],
)
def test_conditions_for_grinding(rule, design_life, size, place, keys, credited):
    plain, ground = (
        assess(
            make_job(rule, {"design_life": design_life}, treatment=treatment, corrosive_years=0, **keys),
            cycle(size),
            **place,
        )
        for treatment in (None, "ground")
    )
    assert not plain.passed[0]
    assert (ground.life[0] > plain.life[0]) == credited == ("no-credit" not in codes(ground))
    assert plain.life_if_ground[0] == approx(ground.life[0] if credited else np.nan, nan_ok=True)
    assert ("ground-under-25" in codes(ground)) == (credited and rule == "csr")


@pytest.mark.parametrize(
    ("size", "thickness", "told"),
    [
        (300, 20, "because its untreated life is under 25 years (IRS 2.6)"),
        (20, 51, "because its plate is not 6 to 50 mm thick (IRS 2.6)"),
        (300, 51, "because its plate is not 6 to 50 mm thick, and its untreated life is under 25 years ("),
    ],
)
def test_a_toe_without_credit_is_told_only_the_terms_that_it_fails(size, thickness, told):
    ground = assess(make_job("irs", treatment="ground", corrosive_years=0), cycle(size), t=thickness)
    (finding,) = (each for each in ground.findings if each.code == "no-credit")
    assert told in finding.message(0)


@pytest.mark.parametrize("curve", [{"fat": 80}, {"log_k": log10(2e6 * 80**3)}])
def test_own_curve(curve):
    k, size = 2e6 * 80**3, 70 * 0.9 * 0.95
    expected = CYCLES * (20 * miner(size, k, 3, (k / 1e7) ** (1 / 3), 5) + 5 * miner(size, k / 2, 3))
    assert assess(make_job("csr", curve=curve), cycle(70)).damage[0] == approx(expected)


def test_a_missing_yield_stress_is_safe_both_ways():
    stress = np.random.default_rng(3).normal(0, 150, (4, 200, 2, 3))
    lives = {
        given: assess(make_job("csr", groups=["ab"], yield_stress=given), stress, kind=np.arange(200) % 7)
        for given in (None, 235, 315, 390)
    }
    assert "no-yield-stress" in codes(lives[None])
    assert all((lives[None].life <= other.life).all() for other in lives.values())
