"""Whether an edge's displacements agree with the stress of its element.

E times strain is the stress only in a plain linear plate. Temperature, large rotations, yielding or an offset
that is not known all break that, and nothing in the displacements shows it. So the strain at the centre of
each edge element is worked out from its nodes, and set against the solver's own stress at that same point.
"""

from collections.abc import Mapping

import numpy as np

from hotspot.mesh.surface import Step, Surface
from hotspot.readers.arrays import Floats, Integers, Numbers, cross, dot, unit
from hotspot.readers.axes import angle_of, shell_axes, turn
from hotspot.readers.results import Quantity
from hotspot.readout.edge_stress import offset_of
from hotspot.readout.terms import Terms, ValueKind

_POISSON = 0.35  # at most. It hardly matters, since a free edge has no stress across it
# Shares of the element's largest stress, for membrane and bending, by which the two may differ.
_ALLOWED = np.array([0.04, 0.10])
_ALLOWED_IF_SUSPECT = np.array([0.01, 0.05])  # the deck has temperature or large rotations
_ALLOWED_FROM_THE_EDGE = 0.5  # only the edge's nodes have displacements, so the gradient is in the difference
_NOISE = 0.01  # of the largest stress at any edge
# The mean slopes of the shape functions, over four corners and four mid-side nodes, by the count of nodes.
_SLOPES = np.zeros((9, 2, 8))
_SLOPES[3, :, :3] = [[-1, 1, 0], [-1, 0, 1]]
_SLOPES[4, :, :4] = [[-1, 1, 1, -1], [-1, -1, 1, 1]]
_SLOPES[6] = [[-1, 1, 0, 0, 0, 4, -4, 0], [-1, 0, 1, 0, -4, 4, 0, 0]]
_SLOPES[8] = [[-1, 1, 1, -1, 0, 4, 0, -4], [-1, -1, 1, 1, -4, 0, 4, 0]]


class StrainCheck:
    """Watches the load cases go by, at each free edge whose displacements the `terms` use."""

    def __init__(self, surface: Surface, terms: Terms) -> None:
        model = surface.model
        half = np.flatnonzero(surface.step == Step.FREE)
        half = half[(half & 4 > 0) & (model.shells.youngs_modulus[half >> 3] > 0)]
        ends = np.stack([surface.origin(half), surface.tip(half)], axis=1)
        moved = terms.source == ValueKind.DISPLACEMENT
        used = np.stack(
            [np.isin(ends, terms.row[moved & (terms.slot == slot)]).all(axis=1) for slot in (0, 1)], axis=1
        )
        kept = used.any(axis=1)
        half, self.ends, self._used = half[kept], ends[kept], used[kept]
        self.elements, chord = half >> 3, surface.vector(half)
        self.nodes, slopes, along = _slopes_along(surface, self.elements, unit(chord))
        on_edge = (self.nodes == self.ends[:, 1:]).astype(float) - (self.nodes == self.ends[:, :1])
        on_edge[:, 4:], on_edge[surface.shapes.count[self.elements] == 3, 3] = 0, 0
        modulus = model.shells.youngs_modulus[self.elements, None]
        self._weights = modulus * slopes, modulus * on_edge / np.sqrt(dot(chord, chord))[:, None]
        self._axes = np.stack([along, cross(surface.outward(half), along)], axis=1)
        self._angle = angle_of(along, shell_axes(model, self.elements))
        self._offset, self._lever = (
            offset_of(surface, half),
            surface.thickness(half) / 2 / surface.millimetres,
        )
        self._suspect = bool(model.effects)
        self._allowed = np.tile(_ALLOWED_IF_SUSPECT if self._suspect else _ALLOWED, (len(half), 1))
        self._excess, self._largest = np.zeros((len(half), 2)), 0.0
        self._low, self._high = np.full((len(half), 8), np.inf), np.full((len(half), 8), -np.inf)
        self._rows: dict[Quantity, Integers] = {}

    def expect(self, loaded: Mapping[Quantity, Integers]) -> None:
        """`loaded` gives the rows that each load case will bring."""
        if len(self.elements):
            self._rows = {
                Quantity.CENTRE: np.searchsorted(loaded[Quantity.CENTRE], self.elements),
                Quantity.DISPLACEMENT: np.searchsorted(loaded[Quantity.DISPLACEMENT], self.nodes),
            }

    def __call__(self, case: int, values: Mapping[Quantity, Numbers]) -> None:
        if self._rows:
            stress, motion = (values[quantity][rows] for quantity, rows in self._rows.items())
            for part in (np.real, np.imag) if np.iscomplexobj(stress) else (np.real,):
                self._compare(part(stress).astype(float), part(motion))

    def _compare(self, stress: Floats, motion: Floats) -> None:
        """`stress` is (k, 2 faces, 3) and `motion` (k, 8 nodes, 6)."""
        resolved = np.einsum("knvj,kvj->knv", motion.reshape(-1, 8, 2, 3), self._axes)
        inside, on_edge = (
            np.where(weights[..., None] != 0, resolved * weights[..., None], 0).sum(axis=1)
            for weights in self._weights
        )
        if not self._suspect:
            self._allowed[np.isnan(inside)] = _ALLOWED_FROM_THE_EDGE
        stretch, curvature = np.where(np.isnan(inside), on_edge, inside).T
        from_nodes = np.stack(
            [stretch + self._offset * np.nan_to_num(curvature), self._lever * curvature], axis=1
        )
        turned = turn(stress, self._angle[:, None])
        along, across = np.moveaxis(turned[:, 1:, :2] + turned[:, :1, :2] * [[1], [-1]], 2, 0) / 2
        difference, contraction = from_nodes - along, -_POISSON * across
        difference -= np.clip(difference, np.minimum(contraction, 0), np.maximum(contraction, 0))
        difference[~self._used] = 0
        scale = np.abs(turned).max(axis=(1, 2))
        self._excess = np.fmax(self._excess, np.abs(difference) - self._allowed * scale[:, None])
        self._largest = max(self._largest, np.nanmax(scale, initial=0))
        seen = np.hstack([difference, turned.reshape(-1, 6)])
        self._low, self._high = np.fmin(self._low, seen), np.fmax(self._high, seen)

    def disagreement(self) -> Floats:
        """(k,) the largest difference, in the model's unit of stress; zero where the two agree.

        They must agree in each load case, and in their range over all cases, which may be small beside it.
        """
        spread = np.maximum(self._high - self._low, 0)
        in_range = spread[:, :2] - self._allowed * spread[:, 2:].max(axis=1, keepdims=True)
        differs = (np.fmax(self._excess, in_range) > _NOISE * self._largest).any(axis=1)
        largest = np.fmax(-self._low[:, :2], self._high[:, :2]).max(axis=1)
        return np.where(differs, largest, 0)


def _slopes_along(surface: Surface, element: Integers, direction: Floats) -> tuple[Integers, Floats, Floats]:
    """Each element's nodes (k, 8); their weights in the slope along `direction`; and that in its plane."""
    corners, midsides = surface.shapes.corners[element], surface.model.shells.midsides[element]
    count = surface.shapes.count[element]
    quadratic = (midsides >= 0).any(axis=1) & ~surface.shapes.collapsed[element]
    nodes = np.hstack([corners, np.where(quadratic[:, None], midsides, -1)])
    slopes = _SLOPES[np.where(quadratic, 2 * count, count)]
    # A side without a mid-side node is straight: its two corners share that node's weight.
    shared = np.where(nodes[:, None, 4:] < 0, slopes[..., 4:], 0)
    before = (np.arange(4) - 1) % count[:, None]
    at_corners = (shared + np.take_along_axis(shared, before[:, None], axis=2)) / 2
    slopes = slopes + np.concatenate([at_corners * (np.arange(4) < count[:, None, None]), -shared], axis=2)
    nodes = np.where(nodes < 0, nodes[:, :1], nodes)
    tangents = slopes @ surface.model.coordinates[nodes]
    shares = direction[:, None] @ np.linalg.pinv(tangents)
    along = (shares @ tangents)[:, 0]
    return nodes, (shares @ slopes)[:, 0] / np.sqrt(dot(along, along))[:, None], unit(along)
