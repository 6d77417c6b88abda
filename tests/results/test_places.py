"""The places of the table, against a plain loop over its rows."""

from dataclasses import replace

import numpy as np
import pytest

from hotspot.core.kinds import Status
from tests.made import made_results


@pytest.mark.parametrize("extent", [300, 2_000, 20_000])  # mm: crowded, so in batches, to sparse
def test_the_worst_row_that_is_left_takes_those_around_it(extent):
    random, assessed, count = np.random.default_rng(extent), 1_100, 1_200
    damage = np.sort(random.uniform(0.1, 3, assessed))[::-1]
    points, thickness = random.uniform(0, extent, (count, 3)), random.uniform(3, 20, count)
    points[7], name = np.nan, random.choice([0, 0, 0, 1, 2], count)
    results = made_results(damage, [Status.COARSE] * (count - assessed), name=name, names=("", "a", "b"))
    spots = replace(results.spots, position=points, thickness=thickness)
    results = replace(results, spots=spots, listed=np.ones(count, bool))

    expected, like = np.zeros(count, int), np.arange(count) < assessed
    for row in range(count):
        if not expected[row]:
            near = np.linalg.norm(points - points[row], axis=1) <= 1.001 * min(40 * thickness[row], 500)
            taken = near & (expected == 0) & (like == like[row]) & np.isin(name, (0, name[row]))
            expected[taken] = expected[row] = expected.max() + 1
    assert results.place.tolist() == expected.tolist()
