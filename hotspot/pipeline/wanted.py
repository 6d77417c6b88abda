"""Which of the solver's values are loaded in each case, and which turn out to be missing."""

import numpy as np

from hotspot.extraction.matrix import rows_needed
from hotspot.geometry.ids import shell_name, some
from hotspot.geometry.places import EDGE_KINDS
from hotspot.geometry.rings import elements_around
from hotspot.kinds import Status
from hotspot.pipeline.layout import Layout
from hotspot.pipeline.loading import SAMPLE_BUDGET, Cases, Values, sample_bytes
from hotspot.records import distinct
from readers.arrays import Integers
from readers.cases import case_name
from readers.results import Quantity
from readers.run import Run

Rows = dict[Quantity, Integers]
_CONTOUR_RINGS = 12  # of elements round each hot spot, whose stresses are kept for the close-ups


def wanted_rows(
    layout: Layout, screened: Integers, cases: Cases, direct: bool
) -> tuple[Rows, Integers, bool]:
    """What to load; the shells among it that this job has a use for; and whether there is room to keep it."""
    needed = {quantity: rows for quantity, rows in rows_needed(layout.readout.terms).items() if len(rows)}
    needed[Quantity.CENTRE] = distinct(needed.get(Quantity.CENTRE, screened), screened)
    nodes = layout.places.node[layout.status == Status.ASSESSED]
    around = elements_around(layout.surface.shapes, nodes, len(layout.surface.model.node_ids), _CONTOUR_RINGS)
    shown = {**needed, Quantity.CENTRE: distinct(needed[Quantity.CENTRE], around)}
    budget = SAMPLE_BUDGET / 10 if direct else SAMPLE_BUDGET
    if sample_bytes(cases, ample := _for_any_job(layout, needed)) < budget:
        return ample, shown[Quantity.CENTRE], True
    if not direct or sample_bytes(cases, shown) < budget:
        return shown, shown[Quantity.CENTRE], True
    return needed, needed[Quantity.CENTRE], sample_bytes(cases, needed) < SAMPLE_BUDGET


def _for_any_job(layout: Layout, needed: Rows) -> Rows:
    """Also what another rule, method or weld leg would need, so that such a run finds it in the store."""
    model, places = layout.surface.model, layout.places
    on_edge = places.element[np.isin(places.kind, EDGE_KINDS)]
    quadratic = np.flatnonzero(model.shells.midsides.max(axis=1) >= 0)
    nodes = np.concatenate([model.shells.corners[on_edge], model.shells.midsides[on_edge]])
    more = {
        Quantity.CENTRE: np.arange(len(model.shells)),
        Quantity.CORNER: np.concatenate([on_edge, quadratic]),
        Quantity.BEAM: np.arange(len(model.beams)),
        Quantity.DISPLACEMENT: nodes[nodes >= 0],
    }
    return {quantity: distinct(rows, more[quantity]) for quantity, rows in needed.items()}


class Gaps:
    """Watches the load cases go by for elements without stress."""

    def __init__(self, watched: Integers, loaded: Integers) -> None:
        self._rows, self._at = watched, np.searchsorted(loaded, watched)
        self._missing, self._cases = np.zeros(len(watched), bool), list[int]()

    def __call__(self, case: int, values: Values) -> None:
        finite = np.isfinite(values[Quantity.CENTRE])
        if not finite.all() and (missing := ~finite[self._at].all(axis=(1, 2))).any():
            self._missing |= missing
            self._cases.append(case)

    def warnings(self, run: Run, cases: Cases) -> list[str]:
        if not self._cases:
            return []
        rows = self._rows[self._missing]
        elements = some([shell_name(run.model, row) for row in rows[:5]], len(rows))
        names = some([case_name(run.cases, cases.chosen[each]) for each in self._cases[:3]], len(self._cases))
        return [
            f"Stress is missing or NaN in elements {elements}, in load cases {names}. Hot spots that need "
            "them are not assessed, and coarse places there are not ranked. Request stress for every shell."
        ]
