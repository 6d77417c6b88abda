"""The most severe stress direction of each sector (BV NI 611 Sec 11 [3.3.6] and [4.2.6]).

Ranges are counted every 15°, as the clause's second procedure does. They vary smoothly with direction, but
the mean stress factor can swing from 0.4 to 1 within a few degrees. So it is the ranges, and not the damage,
that are interpolated to every 2°. The direction that this finds is then counted in full.
"""

import numpy as np

from hotspot.loads.cycles import Cycles, Response, by_series, resolved
from hotspot.loads.spectral.bandwidth import ratio
from hotspot.readers.arrays import Floats

COUNTED = np.arange(-45.0, 135.0, 15.0)
_SECTOR = np.array([0.0, *(sign * angle for angle in (*range(2, 45, 2), 45) for sign in (1, -1))])
SWEEP = np.stack([_SECTOR, 90 + _SECTOR])  # the middle first, so that it wins a tie

_APART = (SWEEP.reshape(-1, 1) - COUNTED + 90) % 180 - 90
_LINEAR = np.maximum(1 - np.abs(_APART) / 15, 0)
# Trigonometric interpolation is exact for the fourth power of a normal stress.
_HARMONICS = np.cos(np.radians(2 * _APART)[..., None] * np.arange(7)) @ np.array([1, 2, 2, 2, 2, 2, 1]) / 12

_STEP, _LOWEST = 0.125, -2.0
_LADDER = np.exp(_LOWEST + _STEP * np.arange(41))
_USUAL_RATE = 0.1  # Hz; it centres the ladder


def sweep(response: Response, slope: Floats) -> Cycles:
    """An estimate of the cycles in each direction of SWEEP, flattened. `slope` is (rows, 1)."""
    counted = response.cycles(np.tile(COUNTED, (len(slope), 1)), [slope])
    return _interpolated(counted, resolved(response.mean, np.tile(SWEEP.ravel(), (len(slope), 1))))


def _interpolated(counted: Cycles, mean: Floats) -> Cycles:
    from hotspot.loads.direct import kernels

    rows, ranges, rates = len(mean), by_series(counted.ranges), by_series(counted.rates[0])
    power, shape = np.empty((rows, len(COUNTED))), np.zeros((len(ranges), len(_LADDER)))
    kernels.fourth_powers(ranges, rates, power.reshape(-1))
    scale = (power / _USUAL_RATE) ** 0.25
    with np.errstate(divide="ignore"):
        kernels.onto_ladder(ranges, rates, np.log(scale.ravel()) + _LOWEST, _STEP, shape)

    blended = power @ _LINEAR.T
    shape *= _USUAL_RATE / _LADDER**4
    rates = ratio(_LINEAR, blended[..., None]) @ shape.reshape(rows, len(COUNTED), -1)
    swept = (np.maximum(power @ _HARMONICS.T, 0) / _USUAL_RATE) ** 0.25
    extreme, reference = (
        swept * ratio((ratio(level, scale) * power) @ _LINEAR.T, blended)
        for level in (counted.extreme, counted.reference)
    )
    simulation = None
    if counted.simulation:
        simulation = _interpolated(counted.simulation[0], mean), _interpolated(counted.simulation[1], mean)
    return Cycles(swept[..., None] * _LADDER, (rates,), mean, extreme, reference, simulation)
