"""From hot spot stress to principal ranges and their means (BV NI 611 Sec 5 [7.2], IRS 2.3.4.4)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from hotspot.details import of_kind, values_by_kind
from hotspot.fatigue.contract import Joints, Pair, Ranges, Reading
from hotspot.readers.arrays import Flags, Floats, Numbers


def _principal(change: Floats, middle: Floats) -> tuple[Floats, Floats, Floats]:
    """Of tensors (3, ...): ranges (2 sectors, ...), means (2 sectors, ...) and the angle in degrees."""
    centre, half, shear = (change[0] + change[1]) / 2, (change[0] - change[1]) / 2, change[2]
    # Signing the radius of Mohr's circle keeps cos 2θ positive, and so θ within 45° of line A-A.
    radius = np.sqrt(half * half + shear * shear) * np.where(half < 0, -1.0, 1.0)
    round_ = radius == 0
    cosine, sine = (half + round_) / (radius + round_), shear / (radius + round_)
    level = (middle[0] + middle[1]) / 2
    offset = (middle[0] - middle[1]) / 2 * cosine + middle[2] * sine
    ranges = np.abs(np.stack([centre + radius, centre - radius]))
    return ranges, np.stack([level + offset, level - offset]), np.arctan2(sine, cosine) * (90 / np.pi)


def principal_ranges(first: ArrayLike, second: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Principal stress ranges between two stress states, and their mean stresses. Arguments broadcast.

    Sector 1 is the principal direction within 45° of x, and sector 2 the one square to it.

    Args:
        first: (..., 3) xx, yy and xy in MPa, with x across the weld.
        second: (..., 3) the other state.

    Returns:
        The ranges (..., 2) of sectors 1 and 2 in MPa, their mean stresses (..., 2) in MPa, and the angle
        (...) in degrees from x to the direction of sector 1.

    From no stress to a state whose Mohr's circle has its centre at 40 MPa and a radius of 50 MPa:

    >>> ranges, means, angle = principal_ranges([80, 0, 30], [0, 0, 0])
    >>> ranges.tolist(), means.round(1).tolist(), round(float(angle), 1)
    ([90.0, 10.0], [45.0, -5.0], 18.4)
    """
    one, two = (np.moveaxis(state, -1, 0) for state in np.broadcast_arrays(first, second))
    ranges, means, angle = _principal(1.0 * one - two, (one + two) / 2)
    return np.moveaxis(ranges, 0, -1), np.moveaxis(means, 0, -1), angle


def averaged_sides(joints: Joints, reading: Reading) -> Flags:
    shifted = of_kind(joints.kind, lambda kind: kind.averages_sides)
    return shifted & (joints.from_model and reading.cruciform != "none")


def flange_factor(joints: Joints) -> Floats:
    """f_W·f_S at the cruciform flanges of a model, else 1."""
    return np.where(joints.from_model, values_by_kind(joints.kind, lambda kind: kind.support_factor), 1.0)


def read_out_factors(joints: Joints, reading: Reading) -> Floats:
    """(2 sectors, n): what the rule puts on range and mean beyond the read-out itself."""
    factors = np.ones((2, len(joints.kind)))
    if reading.cruciform == "tensors":
        factors *= flange_factor(joints)
    simple = joints.simple & of_kind(joints.kind, lambda kind: kind.may_be_simple) & joints.from_model
    factors[0, simple] *= reading.simple_joint_factor
    return factors


def mean_of_sides(left: Numbers, right: Numbers) -> Numbers:
    """A side that is absent takes no part."""
    return np.where(np.isnan(left), right, np.where(np.isnan(right), left, (left + right) / 2))


def pair_ranges(stress: Floats, pairs: Sequence[Pair], joints: Joints, reading: Reading) -> Ranges:
    """`stress` is as Approach.assess takes it. A hot spot that lacks part of a side's stress is all NaN.

    The arrays are views with the hot spots last in memory, the order in which the rules work.
    """
    count = stress.shape[1]
    both = np.flatnonzero(averaged_sides(joints, reading))
    # Edges and ends of longitudinals have one side, and half the work.
    sides = 2 if len(both) or not all(np.isnan(case[:, 1]).all() for case in stress) else 1
    tensors = np.empty((len(stress), 3, sides, count))
    for case, own in enumerate(stress):  # one at a time, which stays in the processor's cache
        tensors[case] = own[:, :sides].T
    known = np.isfinite(tensors)
    whole, some = known.all(axis=(0, 1)), known.any(axis=(0, 1))
    tensors[:, :, ~whole | (some & ~whole).any(axis=0)] = np.nan
    if reading.cruciform == "tensors" and len(both):
        tensors[..., both] = mean_of_sides(tensors[:, :, :1, both], tensors[:, :, 1:, both])
    ranges, means = np.empty((2, len(pairs), 2, 2, count))
    angles = np.empty((len(pairs), 2, count))
    ranges[:, sides:] = means[:, sides:] = angles[:, sides:] = np.nan
    factors = read_out_factors(joints, reading)
    for k, pair in enumerate(pairs):
        one, two = (
            sum((factor * tensors[case] for case, factor in state[1:]), state[0][1] * tensors[state[0][0]])
            for state in (pair.first, pair.second)
        )
        spread, level, angles[k, :sides] = _principal(one - two, (one + two) / 2)
        ranges[k, :sides], means[k, :sides] = spread.swapaxes(0, 1) * factors, level.swapaxes(0, 1) * factors
    if reading.cruciform == "ranges":
        for values in (ranges, means):
            values[..., both] = mean_of_sides(values[:, :1, :, both], values[:, 1:, :, both])
    return Ranges(*(np.moveaxis(values, -1, 0) for values in (ranges, means, angles)))
