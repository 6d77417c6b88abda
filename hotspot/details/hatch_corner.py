"""The free edge of a hatch corner, by the formulas of ABS App 1 5.2."""

from hotspot.details.contract import Traits

TRAITS = Traits(
    prefix="HC",
    welded=False,
    on_edge=True,
    sectors=(1, 1),
    joint_category=None,
    along_line=False,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=None,
)
