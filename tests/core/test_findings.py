import numpy as np

from hotspot.core.findings import findings_where


def test_a_value_too_large_for_single_precision_is_infinite_and_raises_no_warning():
    (finding,) = findings_where(np.array([False, True]), "long", "{value:g} years", "", value=1e95)
    assert finding.about(1) == "inf years."
