"""What holds under every rule."""

import pickle

import numpy as np
import pytest
from pytest import approx

from hotspot.fatigue.blocks import join
from hotspot.job.fatigue import PairKeys, RuleKeys, SpotKeys
from hotspot.job.service import AgeKeys, CriterionKeys, PastKeys
from hotspot.loads import prepare
from hotspot.readers.errors import InputError
from hotspot.rules import RULE_NAMES, rule_named
from hotspot.rules.conditions import time_fractions
from tests.rules.made import CASES, PAIRS, assess, codes, cycle, make_job, make_joints

pytestmark = pytest.mark.filterwarnings("error")


def crowd(rule, n=300, **keys):
    job = make_job(rule, groups=PAIRS.get(rule, ["ab", "ab"]), **keys)
    random = np.random.default_rng(4)
    stress = (
        random.normal(0, 1, (len(prepare(job, CASES).cases), n, 2, 3))
        * np.geomspace(3, 300, n)[:, None, None]
    )
    stress += random.normal(0, 120, (n, 2, 3))
    stress[:, ::4, 1] = np.nan
    return job, stress, {"kind": np.arange(n) % 7, "t": random.uniform(8, 60, n)}


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("treatment", [None, "ground"])
def test_the_stress_reduction_just_passes(rule, treatment):
    job, stress, place = crowd(rule, treatment=treatment)
    fatigue = assess(job, stress, **place)
    assert 30 < fatigue.passed.sum() < 270
    assert (fatigue.passed == (fatigue.life >= fatigue.design_life)).all()
    assert (np.isnan(fatigue.stress_reduction) == fatigue.passed).all()
    reduced = stress / np.nan_to_num(fatigue.stress_reduction, nan=1)[:, None, None]
    assert assess(job, reduced, **place).passed.all()
    assert (assess(job, reduced * 1.0001, **place).passed == fatigue.passed).all()


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("treatment", [None, "ground"])
def test_a_trial_gives_the_lives_of_the_full_assessment(rule, treatment):
    job, stress, place = crowd(rule, treatment=treatment)
    life, passed = prepare(job, CASES).lives(make_joints(job, 300, **place), stress)
    fatigue = assess(job, stress, **place)
    assert life.tolist() == fatigue.life.tolist() and passed.tolist() == fatigue.passed.tolist()


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("kinds", [1, 7])  # the last include those whose sides are averaged
def test_one_sided_hot_spots_are_assessed_alone_as_among_others(rule, kinds):
    job, stress, place = crowd(rule)
    place["kind"] %= kinds
    stress[0, 8, 0, 1] = np.inf
    whole = assess(job, stress, **place)
    alone = assess(job, stress[:, ::4], **{key: value[::4] for key, value in place.items()})
    assert np.flatnonzero(np.isnan(alone.damage)).tolist() == [2]
    np.testing.assert_allclose(alone.damage, whole.damage[::4], rtol=1e-12)
    for name in ("range", "mean", "angle"):
        np.testing.assert_array_equal(getattr(alone.ranges, name), getattr(whole.ranges, name)[::4])


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_blocks_join_to_the_whole(rule):
    job, stress, place = crowd(rule, yield_stress=None, treatment="ground")
    approach = pickle.loads(pickle.dumps(prepare(job, CASES)))
    whole, parts = assess(job, stress, **place), []
    for rows in (slice(0, 0), slice(0, 101), slice(101, 102), slice(102, 300)):
        joints = make_joints(
            job, rows.stop - rows.start, **{key: value[rows] for key, value in place.items()}
        )
        parts.append(approach.assess(joints, stress[:, rows]))
    joined = join(parts)
    for name in ("damage", "life", "pair", "side", "sector", "range", "stress_reduction", "life_if_ground"):
        np.testing.assert_allclose(getattr(joined, name), getattr(whole, name), rtol=1e-9)
    np.testing.assert_array_equal(joined.ranges.mean, whole.ranges.mean)
    for one, other in zip(joined.factors, whole.factors, strict=True):
        np.testing.assert_allclose(one.values, other.values, rtol=1e-6)
    for spot in range(300):
        assert {f.about(spot) for f in joined.findings} == {f.about(spot) for f in whole.findings}
    assert (joined.warnings, joined.assumptions) == (whole.warnings, whole.assumptions)


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_mirroring_and_swapping_change_nothing(rule):
    job, stress, place = crowd(rule)
    swapped = stress[np.arange(len(stress)) ^ 1][:, :, ::-1] * [1, 1, -1]
    assert assess(job, swapped, **place).damage == approx(assess(job, stress, **place).damage)


def test_a_member_may_be_a_sum_of_cases():
    pairs = {"HSM": [{"7": 1.0, "3": 0.5}, {"7": 1.0, "3": -0.5}]}
    job = make_job("csr", conditions=[{"name": "full", "pairs": pairs}])
    assert prepare(job, CASES).cases == (2, 6)
    fatigue = assess(job, [[60, 0, 0], [25, 0, 0]])
    assert (fatigue.range[0], fatigue.mean[0]) == (60, 25)


def conditions(*fractions, pair=(1, 2)):
    names = ("Ballast", "full load", "third")
    return [
        {"name": n, "fraction": f, "pairs": {"HSM": pair}} for n, f in zip(names, fractions, strict=False)
    ]


@pytest.mark.parametrize(
    ("ship_type", "irs", "rs"),
    [  # IRS Table 1.9.1, RS Table 5.1.1
        *((name, 0.5, 0.6) for name in ("tanker", "bulk-carrier", "ore-carrier", "gas-carrier")),
        ("general-cargo", 0.6, 0.75),
        *((name, 0.75, 0.75) for name in ("container-ship", "passenger-ship", "ro-ro")),
    ],
)
def test_time_fractions_by_ship_type(ship_type, irs, rs):
    job = make_job("irs", {"ship_type": ship_type}, conditions(None, None))
    assert time_fractions(job) == approx((1 - irs, irs))
    draughts = [{"name": names, "pairs": {name: [1, 2] for name in names}} for names in ("abcd", "abc")]
    assert time_fractions(make_job("rs", {"ship_type": ship_type}, draughts)) == approx((rs, 1 - rs))


def test_one_condition_has_all_the_time_and_thirds_may_be_rounded():
    assert time_fractions(make_job("csr", conditions=conditions(None))) == (1,)
    assert time_fractions(make_job("csr", conditions=conditions(0.333, 0.333, 0.333))) == (0.333,) * 3


@pytest.mark.parametrize(
    ("fractions", "unused"), [((None, None), False), ((0.5, 0.5), True), ((None,), True)]
)
def test_ship_type_is_unused_unless_it_gives_the_fractions(fractions, unused):
    job = make_job("csr", {"ship_type": "tanker"}, conditions(*fractions))
    assert bool(assess(job, cycle(50)).warnings) == unused


def test_only_a_failing_hot_spot_is_given_its_life_if_ground():
    fatigue = assess(make_job("bv"), cycle(30))
    assert fatigue.passed[0] and np.isnan(fatigue.life_if_ground[0])


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (make_job("csr", conditions=conditions(0.5, 0.35)), "sum to 0.85"),
        (make_job("csr", conditions=conditions(0.5, 0.49897)), "sum to 0.99897"),
        (make_job("csr", conditions=conditions(1.0, None)), "full load.*no fraction"),
        (make_job("csr", conditions=conditions(None, None)), "fractions are missing"),
        (make_job("csr", conditions=conditions(1.0, pair=(1, 99))), "Ballast.*pair HSM.*no load case 99"),
        (make_job("csr", conditions=conditions(1.0, pair=(1, "1"))), "both members are the same"),
        (make_job("csr", conditions=[{"name": "full"}]), "no pairs"),
        (make_job("csr", curve="BP"), "no S-N curve.*B, C, D"),
        (make_job("bv", edge="rough"), "no rough edge"),
        (make_job("abs", zone="by-height"), "needs the depth"),
    ],
)
def test_refusals(job, message):
    with pytest.raises(InputError, match=message):
        prepare(job, CASES)


def test_unused_keys_are_reported():
    job = make_job(
        "csr", {"route": "worldwide", "ship_type": "tanker", "scatter": "abs"}, toe_angle=30, weld_leg=7
    )
    (warning,) = assess(job, cycle(50)).warnings
    assert all(key in warning for key in ("route", "ship_type", "scatter", "toe_angle in [defaults]"))
    assert "weld_leg" not in warning
    assert "no-credit" in codes(assess(make_job("rs", treatment="ground"), cycle(50)))


def test_every_key_has_a_rule_that_uses_it():
    keys = {*RuleKeys.model_fields, *PairKeys.model_fields, *SpotKeys.model_fields}
    general = {"rule", "ship_length", "design_life", "name", "fraction", "pairs", "treatment", "wetting_zone"}
    general |= {*AgeKeys.model_fields, *PastKeys.model_fields, *CriterionKeys.model_fields}
    assert keys - general == set().union(*(rule_named(name).uses for name in RULE_NAMES))


@pytest.mark.parametrize(
    ("rule", "limit"), [("csr", 390), ("irs", 390), ("bv", 500), ("abs", 460), ("rs", 390)]
)
def test_scope_and_better_curves_are_warned_of(rule, limit):
    for strength in (limit, limit + 1):
        found = codes(assess(make_job(rule, yield_stress=strength), cycle(50)))
        assert ("yield-scope" in found) == (strength > limit)
    assert "better-curve" in codes(assess(make_job(rule, curve={"fat": 112}), cycle(50)))


@pytest.mark.parametrize(
    ("rule", "keys", "usual"),
    [
        ("csr", {}, 91.3),  # IRS Table 2.4.1.1
        ("bv", {}, 91.25),  # BV Sec 9 Tab 5
        ("bv", {"toe_angle": 30}, 100),
        ("bv", {"material": "aluminium"}, 36),  # BV App 2 Tab 3
        ("rs", {}, 77.4),  # ∛(5.802e12 / 2e6) / (0.7 × 2.15 × √1.5)
    ],
)
def test_a_curve_is_better_than_the_rules_own_for_that_weld(rule, keys, usual):
    for fat, warned in ((0.99 * usual, False), (1.01 * usual, True)):
        fatigue = assess(make_job(rule, curve={"fat": fat}, **keys), cycle(50))
        assert ("better-curve" in codes(fatigue)) == warned


def test_damage_at_the_limit_passes(monkeypatch):
    job = make_job("bv")
    monkeypatch.setattr(rule_named("bv"), "damage_limit", assess(job, cycle(90)).damage[0])
    fatigue = assess(job, cycle(90))
    assert fatigue.passed[0] and np.isnan(fatigue.life_if_ground[0])
