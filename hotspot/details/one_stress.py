"""What tubular joints, weld roots and bolts share: one stress, and S-N curves of their own in BV NI 611."""

from hotspot.details.contract import Traits


def one_stress(prefix: str, *, welded: bool) -> Traits:
    """`hotspot.sources.joints` finds their stress, and `hotspot.rules.bv.joints` their strength."""
    return Traits(
        prefix=prefix,
        welded=welded,
        on_edge=True,
        sectors=(1, 2),
        joint_category=None,
        along_line=False,
        shifted=False,
        averages_sides=False,
        support_factor=1.0,
        may_be_simple=False,
        shell=None,
    )
