"""The fast loops of a direct calculation, each against the plain formula that it stands for."""

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import lagrange

from hotspot.fatigue.curves import SNCurve
from hotspot.fatigue.mean_stress import relieved
from hotspot.loads.cycles import EXTREME_PROBABILITY, REFERENCE_PROBABILITY
from hotspot.loads.direct import approach
from hotspot.loads.direct.kernels import largest, miners_sum
from hotspot.loads.spectral import kernels
from hotspot.loads.spectral.bandwidth import crossing_rate
from hotspot.loads.spectral.rayleigh import Mixture, States, ladder_of
from hotspot.loads.vectorised import logarithm
from hotspot.readers.errors import InputError
from tests.loads import studies as s


def test_the_logarithm_is_numpys():
    values = np.append(np.exp(np.random.default_rng(0).uniform(-700, 700, 2000)), np.linspace(0.5, 2, 301))
    assert [logarithm(x) for x in values] == approx(np.log(values), rel=1e-15, abs=3e-16)
    assert logarithm(0.0) < -700


@pytest.mark.parametrize(("rule", "spreading"), [("bv", "cos-n"), ("abs", "none")])
def test_separated_weights_give_the_moments_of_the_whole_matrix(tmp_path, rule, spreading):
    condition = {"speed": 22, "speed_profile": "container-carrier"}
    matrix = s.study(tmp_path, [condition], rule=rule, spreading=spreading).loadings[0].matrix
    assert matrix.separated
    random = np.random.default_rng(1)
    squared, values = (
        random.random((3, matrix.weights.shape[-1])),
        random.random((2, *matrix.weights.shape[2:4])),
    )
    assert matrix.moments(squared) == approx(np.einsum("rn,boghn->rbogh", squared, matrix.weights), rel=1e-11)
    assert matrix.at_nodes(values) == approx(np.tensordot(values, matrix.weights[0, 0]), rel=1e-11)


@pytest.mark.parametrize("series", [1, 12, 13])
def test_cycles_go_on_the_ladder_with_lagranges_weights(series):
    random = np.random.default_rng(series)
    states = States(np.array([1, 0, 1, 2]), random.uniform(0.8, 1.5, 4), random.random(4))
    ladder, (places, rates) = ladder_of(states, 3, 2), random.uniform(-4, 30, (2, series, 6))
    polynomials = [lagrange([-1, 0, 1, 2], unit) for unit in np.eye(4)]
    weights = np.zeros((series, 4, 2, 30))
    for row, state, heading in np.ndindex(series, 4, 2):
        k = 2 * states.group[state] + heading
        whole, part = divmod(np.clip(places[row, k] + np.log(states.height[state]) / 0.05, 1, 27), 1)
        weights[row, state, heading, int(whole) - 1 : int(whole) + 3] = [
            rates[row, k] * states.probability[state] * each(part) for each in polynomials
        ]
    bins, function, back = np.zeros((series, 30)), random.random((series, 30)), np.empty((series, 4, 2))
    kernels.deposit(places, rates, ladder, bins)
    kernels.withdraw(places, rates, ladder, function, back)
    assert bins == approx(weights.sum(axis=(1, 2)), abs=1e-12)
    assert back == approx(np.einsum("rshb,rb->rsh", weights, function), abs=1e-12)


def test_narrow_bands_in_one_loop_are_those_of_the_separate_steps(tmp_path):
    loading, random = s.study(tmp_path).loadings[0], np.random.default_rng(2)
    response, angles = (
        loading.respond(random.normal(0, 20, (4, 5, 3)), [None] * 5),
        random.uniform(0, 180, (5, 7)),
    )
    moments = response.moments(angles)[0]
    mixture = Mixture(response.ladder, moments[0], crossing_rate(moments) * loading.heading_probability)
    cycles, bins = response.cycles(angles, []), mixture.gather()
    extreme, reference = mixture.levels(bins, EXTREME_PROBABILITY, REFERENCE_PROBABILITY)
    assert cycles.ranges == approx(mixture.ranges, rel=1e-12)
    assert cycles.rates[0] == approx(mixture.histogram(bins), abs=1e-15)
    assert np.array([2 * cycles.extreme, cycles.reference]) == approx(
        np.array([extreme, reference]), rel=1e-12
    )


@pytest.mark.parametrize(("m", "knee", "m2"), [(3, 53.0, 5), (4, 80.0, 7), (3, 0.0, 0), (8, 20.0, 15)])
def test_whole_powers_give_the_damage_of_the_curve(m, knee, m2):
    random, curve = np.random.default_rng(m), SNCurve(12.2, m, knee, m2)
    ranges, rates, out = random.uniform(1, 200, (4, 37)), random.random((1, 37)), np.empty(4)
    mean, misalignment, factor = np.array([-300, -20, 15, np.inf]), np.full(4, 1.2), np.full(4, 0.9)
    miners_sum(ranges, rates, misalignment, mean, factor, np.tile([[10**-12.2], [m], [knee], [m2]], 4), out)
    assert out == approx(
        (rates / curve.cycles(0.9 * relieved(1.2 * ranges, mean[:, None]))).sum(1), rel=1e-12
    )


def test_the_largest_come_in_order_and_the_first_wins_a_tie():
    values, top = np.random.default_rng(3).integers(0, 9, (50, 12)).astype(float), np.empty((50, 5), np.intp)
    largest(values, top)
    assert (top == np.argsort(-values, axis=1, kind="stable")[:, :5]).all()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("rule", "size"), [("bv", 1e80), ("bv", 1e160), ("abs", 1e160)])
def test_a_stress_that_overflows_is_refused_and_does_not_pass(tmp_path, rule, size):
    with pytest.raises(InputError, match="too large"):
        s.assess(s.study(tmp_path, rule=rule), np.full((4, 1, 3), size))


def test_results_do_not_depend_on_the_size_of_a_block(tmp_path, monkeypatch):
    random = np.random.default_rng(4)
    stress = random.normal(size=(4, 30, 2, 3)) * random.choice([0.5, 5, 40], (30, 1, 1))
    stress[:, 7, 1], stress[2, 9, 0, 0] = np.nan, np.nan
    prepared = s.study(tmp_path)
    together = s.assess(prepared, stress)
    monkeypatch.setattr(approach, "WORKING_MEMORY", 1)
    apart = s.assess(prepared, stress)
    assert np.flatnonzero(np.isnan(together.damage)).tolist() == [9]
    for first, second in zip(together.factors, apart.factors, strict=True):
        np.testing.assert_allclose(first.values, second.values, rtol=1e-6, err_msg=first.symbol)
