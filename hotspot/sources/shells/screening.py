"""Places too coarse to assess, ranked by membrane stress range to show where to refine next."""

from collections.abc import Container

import numpy as np

from hotspot.core.kinds import Status
from hotspot.core.records import best_of_each
from hotspot.details import of_kind
from hotspot.fatigue.contract import Pair
from hotspot.mesh.boundaries import Boundary, boundary_of_shells
from hotspot.mesh.sites import Sites
from hotspot.readers.arrays import Floats, Integers, Numbers
from hotspot.readers.results import Quantity
from hotspot.results import Screening
from hotspot.sources.shells.load_cases import Values
from hotspot.sources.shells.places import place_of_nodes
from hotspot.sources.shells.readout_plan import ReadOutPlan


def elements_beside(sites: Sites, rows: Integers) -> Integers:
    """(k, 2) the first element on each side of A-A; the same twice where there is one side."""
    half = np.stack([sites.left[rows], sites.right[rows]], axis=1)
    return np.where(half >= 0, half, half.max(axis=1, keepdims=True)) >> 3


def largest_principal(tensor: Numbers) -> Floats:
    xx, yy, xy = np.moveaxis(tensor, -1, 0)
    return np.abs(xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)


class MembraneRanges:
    """Watches the load cases go by, and keeps each element's largest range of principal membrane stress."""

    def __init__(
        self, elements: Integers, loaded: Integers, pairs: tuple[Pair, ...], static: Container[int] = ()
    ) -> None:
        self.elements, self._at = elements, np.searchsorted(loaded, elements)
        self.range, self.pair = np.zeros(len(elements)), np.full(len(elements), -1, np.int32)
        self._factors: list[dict[int, float]] = [difference(pair) for pair in pairs]
        self._open: dict[int, Floats] = {}  # pairs of which some case is still to come
        self._first: Numbers | None = None
        self._static = static  # cases that are no amplitude, although they come among complex ones

    def __call__(self, case: int, values: Values) -> None:
        if not len(self.elements):
            return
        faces = values[Quantity.CENTRE].take(self._at, axis=0)
        membrane = (faces[:, 0] + faces[:, 1]) / 2
        if not self._factors:
            self._without_pairs(case, membrane)
        for index, factors in enumerate(self._factors):
            if case in factors:
                self._open[index] = self._open.get(index, 0) + factors[case] * membrane
            if case == max(factors):
                found = largest_principal(self._open.pop(index))
                self.pair[found > self.range] = index
                self.range = np.maximum(self.range, found)

    def _without_pairs(self, case: int, membrane: Numbers) -> None:
        """A direct calculation has no pairs. The largest departure from its first case serves to rank."""
        if np.iscomplexobj(membrane):
            if case in self._static:
                return
            found = 2 * np.hypot(largest_principal(membrane.real), largest_principal(membrane.imag))
        else:
            found = largest_principal(membrane if self._first is None else membrane - self._first)
            if case == 0:
                self._first = membrane
            elif case == 1:  # the first case's own stress counts only while there is no other
                self.range[:] = 0
        self.range = np.maximum(self.range, found)


def difference(pair: Pair) -> dict[int, float]:
    """The factor on each load case in the pair's first state less its second."""
    factors: dict[int, float] = {}
    for sign, member in ((1, pair.first), (-1, pair.second)):
        for case, factor in member:
            factors[case] = factors.get(case, 0) + sign * factor
    return factors


def screen(
    plan: ReadOutPlan,
    boundaries: Integers,
    ranges: MembraneRanges,
    megapascals: float,
    toes: Integers,
    found: Floats,
) -> tuple[Screening, Integers]:
    """One row for each coarse place and for each of the toes, whose η, damage and life are `found` (3, k).

    `boundaries` is from `boundary_nodes`. Also returns (n,) the Boundary for which a hot spot is left out.
    """
    sites, model = plan.sites, plan.surface.model
    rows = np.flatnonzero(plan.status == Status.COARSE)
    beside = np.searchsorted(ranges.elements, elements_beside(sites, rows))
    ranked = np.nan_to_num(ranges.range, nan=-1)  # without stress: listed, but last
    # An element that touches a boundary ranks nothing, except a toe that the job names.
    touched = boundary_of_shells(model, boundaries, ranges.elements)[beside]
    touched[np.searchsorted(rows, toes)] = Boundary.NONE
    usable = np.where(touched > 0, -2, ranked[beside])
    element = np.where(usable[:, 0] >= usable[:, 1], beside[:, 0], beside[:, 1])
    left_out = np.zeros(len(sites), np.int8)
    left_out[rows] = np.minimum(touched[:, 0], touched[:, 1])
    kept = left_out[rows] == Boundary.NONE
    rows, element = rows[kept], element[kept]
    spot_range = np.full(len(sites), np.nan, np.float32)
    spot_range[rows] = ranges.range[element] * megapascals

    # A node goes by its most telling kind, but takes the highest range of any plate there.
    worst = best_of_each(sites.node[rows], ranked[element])
    telling = ~of_kind(sites.kind[rows], lambda kind: kind.along_line)
    named = best_of_each(sites.node[rows], ranked[element] + np.where(telling, ranked.max(initial=0) + 2, 0))
    nodes = sites.node[rows[worst]]
    place = place_of_nodes(plan.lines, nodes, ranked[element[worst]], telling[named], len(model.node_ids))
    size = np.bincount(place, minlength=len(nodes))
    others = (size > 0) & ~np.isin(nodes, sites.node[toes])
    spot = np.concatenate([toes, rows[named[others]]])
    element = np.concatenate([element[np.searchsorted(rows, toes)], element[worst[others]]])
    magnification, damage, life = np.pad(found, ((0, 0), (0, others.sum())), constant_values=np.nan)
    order = np.lexsort((-ranked[element], -np.nan_to_num(damage, nan=-1)))
    element = element[order]
    screening = Screening(
        spot=spot[order],
        element=ranges.elements[element],
        pair=ranges.pair[element],
        range=ranges.range[element] * megapascals,
        magnification=magnification[order],
        damage=damage[order],
        life=life[order],
        nodes=size[np.searchsorted(nodes, sites.node[spot[order]])],
        spot_range=spot_range,
    )
    # A node that one element can rank is not left out.
    left_out[np.isin(sites.node, nodes)] = Boundary.NONE
    return screening, left_out
