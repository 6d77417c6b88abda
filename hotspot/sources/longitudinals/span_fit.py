"""Nominal stresses at the end of a span, from the stresses at mid-length of its beams.

The plating of a shell model works as a flange only at an element's mid-length, so the stress at a beam's end
is far from the truth. The beams are read in the middle, and beam theory's own shapes are fitted to them.
"""

from dataclasses import dataclass

import numpy as np

from hotspot.mesh.stiffener_ends import PlatedBeams
from hotspot.readers.arrays import Flags, Floats, Integers, cross, dot, unit
from hotspot.readers.model import Model
from hotspot.rules.stiffeners import moment_shape

FEWEST_BEAMS = 3  # in a span, for its pressure stress to be fitted


@dataclass(frozen=True)
class BeamReading:
    """How k beams are read. Heights are from the node line along `normal`, in the model's unit."""

    normal: Floats  # (k, 3) from the plating to the flange
    centroid: Floats  # (k,) its height
    heights: Floats  # (k, 4) of the recovery points; the greatest is the flange's
    weights: Floats  # (k, 2, 4) on the recovery points' stresses, for the flange and for the plating
    readable: Flags  # its recovery points tell how the stress changes with height
    inertia: Floats  # for bending along `normal`; NaN where unknown


def _slope_weights(arms: Floats) -> Floats:
    """(k, 2, 4) of least squares on points (k, 4, 2) about their mean. A line has no slope across it."""
    up, across = np.moveaxis(arms, 2, 0)
    mixed, first, second = dot(up, across), dot(up, up), dot(across, across)
    damping = 1e-9 * (first + second) + 1e-100
    first, second = first + damping, second + damping
    adjugate = np.moveaxis(np.array([[second, -mixed], [-mixed, first]]), 2, 0)
    return adjugate @ arms.swapaxes(1, 2) / (first * second - mixed**2)[:, None, None]


def beam_reading(model: Model, beams: PlatedBeams) -> BeamReading:
    """A plane through the recovery points' stresses gives the value at the centroid, and the slope."""
    every, count = model.beams, len(beams.row)
    offset = every.offsets[beams.row].mean(axis=1, dtype=float) if every.described else np.zeros((count, 3))
    points = every.recovery[beams.row].astype(float)
    reach = dot(points + offset[:, None], beams.normal[:, None])
    normal = beams.normal * np.where(reach.max(axis=1) >= -reach.min(axis=1), 1.0, -1.0)[:, None]
    along = unit(np.diff(model.coordinates[every.ends[beams.row]], axis=1)[:, 0])
    local = np.stack([dot(points, axis[:, None]) for axis in (normal, cross(normal, along))], axis=2)
    middle = local.mean(axis=1, keepdims=True)
    arms = local - middle
    slopes = _slope_weights(arms)
    at_centroid = 0.25 - (middle @ slopes)[:, 0]
    centroid = dot(offset, normal)
    heights = centroid[:, None] + local[:, :, 0]
    from_centroid = np.stack([heights.max(axis=1) - centroid, -centroid], axis=1)
    weights = at_centroid[:, None] + from_centroid[:, :, None] * slopes[:, :1]
    readable = (np.abs((slopes @ arms)[:, 0] - [1, 0]) < 0.02).all(axis=1)
    inertia = np.full(count, np.nan)
    if every.described:
        y_axis = every.y_axis[beams.row]
        y, z = dot(normal, y_axis), dot(normal, cross(along, y_axis))
        inertia = (every.sections_of(beams.row).inertia * np.stack([y * y, z * z, 2 * y * z], axis=1)).sum(
            axis=1
        )
    return BeamReading(normal, centroid, heights, weights, readable, inertia)


@dataclass(frozen=True)
class SpanFit:
    """An entry for each beam of each span. u runs from 0 at the span's own end to 1."""

    begins: Floats  # u
    ends: Floats
    line: Floats  # the beam's weight in a straight line's value at the toe
    parabola: Floats  # its weight in c, the factor of P = 1 − 6u + 6u²; 0 with too few beams


def span_fit(count: Integers, lengths: Floats, toe: Floats) -> SpanFit:
    """Least squares weighted by length. n spans have `count` beams each, and their toes at u = `toe`."""
    span, start = np.repeat(np.arange(len(count)), count), np.cumsum(count) - count

    def total(values: Floats) -> Floats:
        """Over each beam's span."""
        return np.bincount(span, values, len(count)).astype(float)[span]

    share = lengths / total(lengths)
    before = np.cumsum(share) - share
    begins = before - before[start][span]
    arm = begins + share / 2 - 0.5  # the weighted mean of the middles is always 1/2
    spread = np.where(count[span] > 1, total(share * arm**2), np.inf)
    line = share * (1 + arm * (toe[span] - 0.5) / spread)
    # The part of P that no straight line explains is all that tells c.
    shape = (moment_shape(begins) + moment_shape(begins + share)) / 2
    shape -= total(share * shape) + arm * total(share * arm * shape) / spread
    parabola = share * shape / np.where(count[span] >= FEWEST_BEAMS, total(share * shape**2), np.inf)
    return SpanFit(begins, begins + share, line, parabola)
