"""The quick forms of array work, against NumPy's own and against plain loops."""

import numpy as np
import pytest

from hotspot.core.records import best_of_each, distinct_and_positions
from hotspot.readers.arrays import cross, unit


@pytest.mark.parametrize("seed", range(20))
def test_the_best_of_each_group_is_the_first_of_its_highest(seed):
    random = np.random.default_rng(seed)
    group = random.integers(-3, 12, 3 * seed)
    score = random.choice([np.nan, -np.inf, -1.0, 0.0, 2.0, np.inf], len(group))
    expected = []
    for each in sorted(set(group.tolist())):
        rows = [row for row in range(len(group)) if group[row] == each]
        known = [row for row in rows if not np.isnan(score[row])]
        expected.append(max(known, key=score.__getitem__) if known else rows[0])
    assert best_of_each(group, score).tolist() == expected


@pytest.mark.parametrize("low, high, count", [(0, 9, 50), (-5, 9, 50), (0, 10**12, 50), (0, 9, 0)])
def test_distinct_values_and_their_positions(low, high, count):
    values = np.random.default_rng(0).integers(low, high, count)
    found, expected = distinct_and_positions(values), np.unique(values, return_inverse=True)
    assert [each.tolist() for each in found] == [each.tolist() for each in expected]


@pytest.mark.parametrize("one, two", [((3,), (3,)), ((5, 3), (3,)), ((5, 1, 3), (5, 4, 3)), ((0, 3), (0, 3))])
def test_vector_products_and_unit_vectors(one, two):
    random = np.random.default_rng(0)
    first, second = random.normal(size=one), random.normal(size=two)
    np.testing.assert_allclose(cross(first, second), np.cross(first, second), rtol=1e-14, strict=True)
    np.testing.assert_allclose(
        unit(first), first / np.linalg.norm(first, axis=-1, keepdims=True), strict=True
    )
    assert unit(np.array([[0, 0, 0], [0, 3, 4]])).tolist() == [[0, 0, 0], [0, 0.6, 0.8]]
