"""Where the rule's factors of a connection are known to be low. docs/validation.md has the comparison."""

import numpy as np

from hotspot.readers.arrays import Integers
from hotspot.sources.contract import Margin
from hotspot.sources.longitudinals.ends import Connections

_FLAT_BAR = 1
# A solid model gave up to 2.08 where the table has K_b = 1.40, and 1.60 where it has K_a = 1.28.
_EXCESS = 0.50


def flat_bar_margin(rows: Integers, connections: Connections) -> Margin:
    """`rows` are those of the connections among the hot spots."""
    flat_bars = rows[connections.from_table & (connections.connection == _FLAT_BAR)]
    return Margin(
        "flat-bar",
        "the standard factors for connection 1, which gave less stress than a solid model of one flat bar",
        "IRS and BV accept these factors. For more certainty, find k_a and k_b from a fine model.",
        flat_bars,
        np.full(len(flat_bars), _EXCESS),
    )
