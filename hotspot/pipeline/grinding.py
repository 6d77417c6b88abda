"""Which of the rule's terms deny a failing toe the credit for grinding."""

import numpy as np

from hotspot.details import of_kind
from hotspot.fatigue.contract import Fatigue, Joints
from hotspot.fatigue.settings import SpotSettings
from hotspot.job.schema import Job
from hotspot.readers.arrays import Integers
from hotspot.rules import rule_named


def unmet_terms(job: Job, joints: Joints, fatigue: Fatigue) -> dict[str, Integers]:
    """Each term, with the failing hot spots that have no life if ground and do not meet it."""
    rows = np.flatnonzero(~fatigue.passed & ~np.isnan(fatigue.damage) & np.isnan(fatigue.life_if_ground))
    # Tubular joints and roots have terms of their own, and no joint category.
    rows = rows[of_kind(joints.kind[rows], lambda kind: kind.joint_category is not None)]
    if not len(rows):
        return {}
    spots = SpotSettings.of(joints.of_rows(rows))
    terms = rule_named(job.assessment.rule).unmet_terms(spots, fatigue.life[rows], fatigue.design_life)
    return {text: rows[unmet].astype(np.int32) for text, unmet in terms.items() if unmet.any()}
