"""Checks on the read-out that need the governing stresses."""

from collections.abc import Mapping

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Method
from hotspot.core.records import take
from hotspot.fatigue.contract import Fatigue
from hotspot.readers.arrays import Flags, Floats
from hotspot.readers.axes import turn
from hotspot.readers.results import Quantity
from hotspot.readout.matrix import as_triples, columns_of, rotations
from hotspot.readout.terms import ReadOut, Terms, ValueKind
from hotspot.results import Samples
from hotspot.sources.shells.screening import difference

_STEEPEST = 1.3  # BV Sec 5 [3.2.5]
_ROUNDING_SHARE = 0.02  # of the range


def governing_differences(terms: Terms, fatigue: Fatigue, samples: Mapping[str, Samples]) -> Floats:
    """(k, 3) each term's value in the first state of the governing pair, less that in the second."""
    cases = next(iter(samples.values())).values.shape[0]
    factors = np.zeros((len(fatigue.pairs), cases))
    for index, weights in enumerate(map(difference, fatigue.pairs)):
        for case, factor in weights.items():
            factors[index, case] = factor
    column = columns_of(terms, {Quantity(name): each.rows for name, each in samples.items()})[0]
    pair, result = fatigue.pair[terms.spot], np.zeros((len(column), 3))
    for case in range(cases):
        if len(rows := np.flatnonzero((factors[:, case] != 0).take(pair))):
            held = {Quantity(name): each.values[case] for name, each in samples.items()}
            # Centre stresses alone are triples already, and need no copy in double precision.
            alone = list(held) == [Quantity.CENTRE]
            values = held[Quantity.CENTRE].reshape(-1, 3) if alone else as_triples(held)
            own = factors[:, case].take(pair[rows])[:, None] * values.take(column[rows], axis=0)
            result[rows] = result.take(rows, axis=0) + own
    return result


def gradient_findings(
    readout: ReadOut, on_edge: Flags, fatigue: Fatigue, samples: Mapping[str, Samples]
) -> list[Finding]:
    """The single-point method is unsafe where the near point's range is over 1.3 times the far point's."""
    count, terms = len(readout.method), readout.terms
    checked = (readout.method == Method.SINGLE_POINT) & ~np.isnan(readout.distances[:, 1] + fatigue.damage)
    if not checked.any() or fatigue.ranges is None:
        return []
    terms = take(terms, checked[terms.spot] & (terms.side == fatigue.side[terms.spot]))
    tensors = np.einsum(
        "kij,kj->ki", rotations(terms, on_edge), governing_differences(terms, fatigue, samples)
    )
    angle = fatigue.ranges.angle[np.arange(count), fatigue.pair, fatigue.side % 2] + 90 * (fatigue.sector - 1)
    along = turn(tensors, np.radians(angle[terms.spot]))[:, 0]
    near, far = (np.bincount(terms.spot, along * terms.weights[:, point], count) for point in (0, 1))
    far = np.where(near < 0, -far, far)
    return steep_findings(checked, np.abs(near).astype(float), far.astype(float))


def steep_findings(checked: Flags, near: Floats, far: Floats) -> list[Finding]:
    """From the ranges at the two points. `far` is negative where it moves against `near`."""
    return findings_where(
        checked & (near > _STEEPEST * far) & (near > 0),
        "steep-gradient",
        "the range at the near read-out point is {value:.3g} times that at the far one; "
        "above {limit:.2g} the single-point method may be unsafe",
        'Check it with method = "extrapolate".',
        "BV NI 611 Sec 5 [3.2.5]",
        value=np.divide(near, far, out=np.full(len(near), np.inf), where=far > 0),
        limit=_STEEPEST,
    )


def rounding_findings(
    readout: ReadOut, fatigue: Fatigue, samples: Mapping[str, Samples], megapascals: float
) -> list[Finding]:
    """Strain from printed displacements is lost in their rounding where the edge also moves as a whole."""
    nodes = samples.get(Quantity.DISPLACEMENT)
    if nodes is None or not fatigue.pairs:
        return []
    terms = take(readout.terms, readout.terms.source == ValueKind.DISPLACEMENT)
    largest, step = np.zeros((len(nodes.rows), 6)), 0.0
    for case in range(nodes.values.shape[0]):
        values = np.nan_to_num(nodes.values[case])
        largest, step = np.maximum(largest, np.abs(values)), max(step, last_digit(values))
    size = largest.reshape(-1, 2, 3)[np.searchsorted(nodes.rows, terms.row), terms.slot]
    weight = (terms.weights * readout.coefficients[terms.spot]).sum(axis=1)
    # A value is off by up to half of its last digit, in each of a pair's two states.
    error = np.abs(weight) * (np.abs(terms.turn) * size).sum(axis=1) * step * megapascals
    error = np.sqrt(np.bincount(terms.spot, error**2, len(readout.method)) / 2)
    return findings_where(
        error > np.maximum(_ROUNDING_SHARE * fatigue.range, 1.0),
        "rounded-displacements",
        "the displacements have so few digits that the edge's range may be {value:.2g} MPa out; "
        "{limit:.2g} MPa would do",
        "Use a binary result file, or dummy beams on the edge.",
        value=error,
        limit=np.maximum(_ROUNDING_SHARE * fatigue.range, 1.0),
    )


def last_digit(values: Floats) -> float:
    """One unit in the last digit, relative to the value: as printed, or in single precision."""
    values = values[values != 0][:1000]
    mantissa = np.abs(values) / 10 ** np.floor(np.log10(np.abs(values)))
    for digits in range(3, 7):
        scaled = mantissa * 10 ** (digits - 1)
        if len(values) > 10 and np.allclose(scaled, scaled.round(), rtol=2e-7, atol=0):
            return 10.0 ** (1 - digits)
    return float(np.finfo(np.float32).eps)
