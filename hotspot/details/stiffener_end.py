"""The toe of a longitudinal's connection to a web frame or bulkhead (IRS Sec 3, BV Sec 3, RS 3.3.1.1)."""

from hotspot.core.kinds import Joint
from hotspot.details.contract import Traits


def joint_category(joint: Joint, backed: bool) -> str:
    """The flange of a tee or angle has the web behind it. A flat bar or bulb has no flange (IRS 2.3.5.2)."""
    return "longitudinal-end" if backed else "flat-bar-end"


TRAITS = Traits(
    prefix="SE",
    welded=True,
    on_edge=True,
    sectors=(1, 1),
    joint_category=joint_category,
    along_line=False,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=None,
)
