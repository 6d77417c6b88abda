"""Passes that are narrower than a known error of the stress.

Each expected damage is that of a plain run whose loads are higher by the margin. A damage limit just above or
below it then decides whether the pass is narrow.
"""

import lzma
import shutil
from importlib.resources import files

import numpy as np
import pytest

import hotspot
from fixtures.generators import coarse as models
from fixtures.generators.coarse_solution import KEYS, as_run, assessed, at_spot, solved
from hotspot.core.findings import Concern
from hotspot.core.kinds import Kind, Status
from hotspot.fatigue.contract import RESTS_ON
from hotspot.results.reservations import reservations
from hotspot.results.verdict import overruled
from hotspot.submodel import cutting
from tests.mesh.meshes import Mesh, Placement, Solution, X, Y, Z, assess, findings_at, knuckle, only, steps
from tests.shared import FIXTURES

DEFAULTS = KEYS["defaults"]


def pulled(stress, direction=Y):
    return lambda points, normals: np.tile(stress * np.outer(direction, direction), (len(points), 1, 1))


def narrow(results, spot):
    """The values of each finding about a margin there, by the end of its code."""
    found = findings_at(results, spot)
    return {code.removeprefix(RESTS_ON): values for code, values in found.items() if "margin" in values}


def limited(limit, **keys):
    return DEFAULTS | {"damage_limit": float(limit)} | keys


def flange(results):
    return only(results.spots, "cruciform-flange", 0 * X, -Y)


@pytest.mark.parametrize(
    ("rule", "size", "margin"), [("csr", 20, 0.10), ("irs", 20, 0.10), ("bv", 20, 0.10), ("bv", 10, 0.14)]
)
def test_a_cruciform_joint_that_the_solids_stress_would_fail(rule, size, margin):
    model = knuckle(size=size, reach=6).model()
    keys = {"rule": rule} | ({"scantlings": "gross"} if rule == "irs" else {})
    higher = assess(model, pulled(40 * (1 + margin)), **keys)
    spot = flange(higher)
    damage = higher.fatigue.damage[spot]

    results = assess(model, pulled(40), defaults=limited(0.99 * damage), **keys)
    life = assess(model, pulled(40 * (1 + margin)), defaults=limited(0.99 * damage), **keys).fatigue.life[
        spot
    ]
    assert results.fatigue.passed[spot] and results.flagged(Concern.DOUBT)[spot]
    assert narrow(results, spot) == {
        "cruciform": pytest.approx({"margin": margin, "damage": damage, "value": life}, rel=1e-5)
    }
    assert any(f"with {margin:.1%} more stress it fails" in text for text in reservations(results))
    told = [each.spots for each in results.findings if "margin" in each.values]
    assert set(results.spots.kind[np.concatenate(told)]) == {Kind.CRUCIFORM_FLANGE}

    for limit in (1.01 * damage, 0.99 * results.fatigue.damage[spot]):  # it passes widely; it fails anyway
        assert not narrow(assess(model, pulled(40), defaults=limited(limit), **keys), spot)


def under(rule, model, field, defaults=DEFAULTS):
    """ABS asks for four pairs by name."""
    pairs = {name: [1, 2] for name in ("1-2", "3-4", "5-6", "7-8")}
    return assessed(
        as_run(model, Solution(model, field, Placement())),
        assessment={"rule": rule, "ship_length": 230},
        condition=[{"name": "full load", "fraction": 1.0, "pairs": pairs}],
        defaults=defaults,
    )


def test_a_rule_with_no_shifted_read_out_has_no_such_margin():
    model = knuckle(reach=6).model()
    worst = np.nanmax(under("abs", model, pulled(40)).fatigue.damage)
    results = under("abs", model, pulled(40), limited(1.001 * worst))
    assert not any("margin" in each.values for each in results.findings)


def test_a_pass_that_survives_the_margin_and_a_default_but_not_both():
    model = knuckle(reach=6).model()
    both = assess(model, pulled(44), rule="irs", scantlings="gross")
    spot = flange(both)
    results = assess(model, pulled(40), rule="irs", defaults=limited(0.99 * both.fatigue.damage[spot]))
    assert [code for code in findings_at(results, spot) if code.startswith(RESTS_ON)] == [
        RESTS_ON + "several"
    ]
    assert narrow(results, spot)["several"]["damage"] == pytest.approx(both.fatigue.damage[spot], rel=1e-5)
    assert any("10.0% more stress" in text and "gross scantlings" in text for text in reservations(results))


def test_the_margin_can_cost_a_ground_toe_its_credit():
    """IRS 2.6.3 needs an untreated life of 25 / 1.47 = 17 years, so the damage takes a step."""
    model, dry = knuckle(reach=6).model(), DEFAULTS | {"corrosive_years": 0}
    plain = assess(model, pulled(100), rule="csr", defaults=dry)
    spot = flange(plain)
    stress = 100 * (plain.fatigue.life[spot] / 21) ** (1 / 3.5)
    results = assess(model, pulled(stress), rule="csr", defaults=dry | {"treatment": "ground"})
    untreated = assess(model, pulled(1.1 * stress), rule="csr", defaults=dry)
    assert results.fatigue.damage[spot] < 0.6 and untreated.fatigue.life[spot] < 17
    assert narrow(results, spot)["cruciform"]["damage"] == pytest.approx(untreated.fatigue.damage[spot], 1e-5)


def test_under_waves_and_through_the_store(tmp_path, cli):
    for packed in (FIXTURES / "solved/heel").glob("*.xz"):
        (tmp_path / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    demo = files("hotspot.demo") / "spectral"
    (tmp_path / "waves.csv").write_bytes(lzma.decompress((demo / "waves.csv.xz").read_bytes()))
    shutil.copy(demo / "job.toml", tmp_path)
    job = (tmp_path / "job.toml").read_text().partition("[[detail]]")[0].replace("still_water", "# ")
    job = job.replace("[assessment]", "[assessment]\nmean_stress = false")
    (tmp_path / "job.toml").write_text(job)
    plain = hotspot.run(tmp_path / "job.toml")
    flanges = np.flatnonzero(plain.spots.kind == Kind.CRUCIFORM_FLANGE)
    spot = flanges[plain.fatigue.damage[flanges].argmax()]
    damage = plain.fatigue.damage[spot]

    (tmp_path / "job.toml").write_text(f"{job}damage_limit = {1.05 * damage}\n")
    said = cli("run", tmp_path / "job.toml", "--out", tmp_path / "out")
    assert f"At {plain.ids[spot].decode()}" in said and "10.0% more stress it fails" in " ".join(said.split())
    found = narrow(hotspot.open_results(tmp_path / "out"), spot)["cruciform"]
    assert 1.1**3 <= found["damage"] / damage <= 1.1**5  # the two slopes of the curve


def corrugation(size):
    """A square corner of 10 mm plates on a stool top, with a plate under each of its two sides."""
    out, both = steps(size, 0, 6), steps(size, -6, 6)
    mesh = Mesh().plate(X, both, Y, both, 10).plate(X, out, Z, out, 10).plate(X, both, -Z, out, 10)
    return mesh.plate(Y, out, Z, both, 10).model()


@pytest.mark.parametrize("rule", ["csr", "bv", "abs"])
@pytest.mark.parametrize(("size", "in_doubt"), [(5, True), (10, False), (12, False), (15, True)])
def test_a_corrugations_corner_depends_on_the_size_of_its_elements(rule, size, in_doubt):
    model = corrugation(size)
    higher = under(rule, model, pulled(40 * 1.2, Z))
    toes = [only(higher.spots, "weld-line", 0 * X, Z, outside) for outside in (-X, -Y)]
    damage = higher.fatigue.damage[toes]
    results = under(rule, model, pulled(40, Z), limited(0.99 * damage.min()))
    for toe, expected in zip(toes, damage, strict=True):
        assert results.fatigue.passed[toe]
        assert ("mesh-dependent" in findings_at(results, toe)) == in_doubt
        found = {name: values["damage"] for name, values in narrow(results, toe).items()}
        assert found == ({"mesh": pytest.approx(expected, rel=1e-5)} if in_doubt else {})
    along = only(results.spots, "weld-line", 2 * size * X, Z, -Y)
    assert "mesh-dependent" not in findings_at(results, along) and not narrow(results, along)


def in_a_sub_model(coarse, kind, monkeypatch):
    """A function of the factor on the loads and of the damage limit. The cut stops short of the whole."""
    monkeypatch.setattr(cutting, "_FEW_SHELLS", 0)
    monkeypatch.setattr(cutting, "_MOST_STEPS", 1)
    run, detail = solved(coarse), [at_spot(coarse, kinds=[kind.label])]

    def assess_with(factor, limit=1.0):
        pairs = {"HSM": [{"1": factor}, {"2": factor}], "BSP": [{"3": factor}, {"4": factor}]}
        condition = [{"name": "full load", "fraction": 1.0, "pairs": pairs}]
        return assessed(run, coarse.loading, detail=detail, condition=condition, defaults=limited(limit))

    return assess_with


def worst(results, kind):
    rows = np.flatnonzero((results.spots.kind == kind) & (results.status == Status.ASSESSED))
    return rows[results.fatigue.damage[rows].argmax()]


def test_a_pass_by_less_than_the_sub_models_remainder(monkeypatch):
    assess_with = in_a_sub_model(models.toe(size=500), Kind.WELD_END, monkeypatch)
    plain = assess_with(0.5)
    spot = worst(plain, Kind.WELD_END)
    remainder = plain.columns["remainder"][spot]
    assert 0 < remainder < 0.02 and "not-settled" not in findings_at(plain, spot)
    damage = assess_with(0.5 * (1 + remainder)).fatigue.damage[spot]

    results = assess_with(0.5, (plain.fatigue.damage[spot] + damage) / 2)
    assert results.fatigue.passed[spot] and results.fatigue.damage[spot] == plain.fatigue.damage[spot]
    assert narrow(results, spot)["remainder"]["damage"] == pytest.approx(damage, rel=1e-5)
    assert any(results.ids[spot].decode() in text and "remainder" in text for text in reservations(results))
    assert not narrow(assess_with(0.5, 1.001 * damage), spot)


def test_the_remainder_adds_to_a_cruciform_joints_margin(monkeypatch):
    assess_with = in_a_sub_model(models.hold(across=3), Kind.CRUCIFORM_FLANGE, monkeypatch)
    plain = assess_with(0.3)
    spot = worst(plain, Kind.CRUCIFORM_FLANGE)
    results = assess_with(0.3, 1.0001 * plain.fatigue.damage[spot])
    margin = 1.1 * (1 + plain.columns["remainder"][spot]) - 1
    assert margin > 0.1001
    assert narrow(results, spot)["cruciform-and-remainder"]["margin"] == pytest.approx(margin, rel=1e-5)

    # A point that the verdict leaves out has no pass to put in doubt.
    beside = np.flatnonzero(overruled(plain) & (plain.status == Status.ASSESSED))
    spot = beside[plain.fatigue.damage[beside].argmax()]
    results = assess_with(0.3, 1.0001 * plain.fatigue.damage[spot])
    assert overruled(results)[spot] and results.fatigue.passed[spot] and not narrow(results, spot)
