"""Where shell stress is known to be low, and by how much. docs/validation.md has the comparisons."""

import numpy as np

from hotspot.details import of_kind
from hotspot.mesh.audit import SIZE_AT_A_TOE
from hotspot.sources.contract import Margin
from hotspot.sources.shells.readout_plan import ReadOutPlan, at_corner

# With f_W·f_S, shells gave 0.91 of a solid model's stress at t × t, and 0.88 at 0.5 t.
_CRUCIFORM, _FINER_CRUCIFORM = 0.10, 0.14
# A corrugation's corner: t × t gave up to 1.20 times the stress of other sizes, which is 1.73 in life.
_CORNER = 0.20


def shell_margins(plan: ReadOutPlan) -> list[Margin]:
    sites, count = plan.sites, len(plan.readout.method)
    flanges = np.flatnonzero(of_kind(sites.kind[:count], lambda kind: kind.support_factor < 1))
    finer = plan.size[flanges] * SIZE_AT_A_TOE < sites.thickness[flanges]
    unlike = [each.spots for each in plan.findings if each.code == "mesh-dependent"]
    corners = np.concatenate([np.zeros(0, np.int32), *unlike])
    corners = corners[at_corner(sites, plan.tags)[corners]]
    return [
        Margin(
            "cruciform",
            "the rule's read-out of a web-stiffened cruciform joint, which gave less stress than a solid "
            "model with the weld",
            "The rule accepts this joint. For more certainty, lower its stress or check it with solids.",
            flanges,
            np.where(finer, _FINER_CRUCIFORM, _CRUCIFORM),
        ),
        Margin(
            "mesh",
            "elements that are not t × t at a corner such as a corrugation's, where t × t gave more stress",
            "Remesh the corner with square elements of t.",
            corners,
            np.full(len(corners), _CORNER),
        ),
    ]
