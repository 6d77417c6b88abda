"""The CSR screening assessment: η × the membrane stress at a toe, on a 50 × 50 mm mesh (TSCF 3.2.4)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hotspot.damage.contract import Approach
from hotspot.extraction.faces import mix_faces
from hotspot.extraction.frames import Frames, picks_of, shell_terms
from hotspot.extraction.matrix import build_matrix
from hotspot.extraction.readout import ReadOut
from hotspot.job.schema import Job
from hotspot.kinds import Kind, Status
from hotspot.pipeline.fatigue import joints_of
from hotspot.pipeline.layout import Layout
from hotspot.pipeline.loading import Values
from hotspot.pipeline.selection import entries
from hotspot.records import take
from readers.arrays import Floats, Integers, Numbers
from readers.results import Quantity

_MESH_SIZE = (40.0, 55.0)  # mm that pass for the mesh on which η was calibrated


class Magnified:
    """Watches the load cases go by, and keeps the magnified stress at the toes that the job names."""

    def __init__(
        self, job: Job, layout: Layout, loaded: Mapping[Quantity, Integers], megapascals: float
    ) -> None:
        on_mesh = (layout.size >= _MESH_SIZE[0]) & (layout.size <= _MESH_SIZE[1])
        fit = (layout.status == Status.COARSE) & on_mesh & (layout.places.kind == Kind.WELD_END)
        fit &= job.assessment.rule in ("csr", "irs") and job.assessment.approach == "rule"
        self.warnings = [
            f"{entry.title}: screening is not applied. It needs rule csr or irs, and a weld end on a "
            "50 × 50 mm mesh that is too coarse for a hot spot read-out (TSCF 3.2.4)."
            for entry in entries(job)
            if entry.detail.screening and not fit[layout.selections[entry.index]].any()
        ]
        self.toes = np.flatnonzero(fit & ~np.isnan(layout.settings.magnification))
        self._layout, self._factor = layout, layout.settings.magnification[self.toes]
        self._stress: list[Numbers] = []

        places = take(layout.places, self.toes)
        half, weights = np.stack([places.left, places.right], axis=1), np.zeros((len(places), 2, 3))
        weights[..., 0] = self._factor[:, None] * (half >= 0) / (half >= 0).sum(axis=1, keepdims=True)
        frames = Frames(places.position, places.direction, places.normal)
        terms = mix_faces(shell_terms(layout.surface, frames, picks_of(half, weights)), 1.0, 0.0)
        terms = take(terms, np.argsort(terms.spot, kind="stable"))
        ones = np.ones((len(places), 3))
        readout = ReadOut(np.zeros(len(places), int), ones, ones, terms)
        self._matrix = build_matrix(readout, np.zeros(len(places), bool), loaded, megapascals)

    def __call__(self, case: int, values: Values) -> None:
        if len(self.toes):
            self._stress.append(self._matrix.apply(values))

    def outcome(self, approach: Approach) -> Floats:
        """(3, toes): η, damage and life. Adds a warning if a toe does not pass."""
        if not len(self.toes):
            return np.zeros((3, 0))
        layout = self._layout
        profile = layout.settings.profile[self.toes]
        joints = joints_of(
            take(layout.places, self.toes), layout.surface.millimetres, layout.profiles, profile
        )
        fatigue = approach.assess(replace(joints, from_model=False), np.array(self._stress))
        if failing := int((~fatigue.passed).sum()):
            self.warnings.append(
                f"Toes that do not pass the CSR screening: {failing}; see screening.csv. "
                "Assess them on a t × t mesh (TSCF 3.2.4)."
            )
        return np.stack([self._factor, fatigue.damage, fatigue.life])
