"""A weld whose range is factors times nominal ranges (ABS App 1 5.2.3, RS App 2)."""

from hotspot.details.contract import Traits

TRAITS = Traits(
    prefix="NO",
    welded=True,
    on_edge=True,
    sectors=(1, 1),
    joint_category=lambda joint, backed: "attachment",
    along_line=False,
    shifted=False,
    averages_sides=False,
    support_factor=1.0,
    may_be_simple=False,
    shell=None,
)
