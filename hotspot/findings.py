"""Warnings about hot spots: one record for all the places that share a cause."""

from dataclasses import dataclass, field

import numpy as np

from readers.arrays import Floats, Integers


@dataclass(frozen=True)
class Finding:
    """`text` and `remedy` are format strings over `values`, such as "elements are {value:.3g} t"."""

    code: str  # short and stable, such as "too-coarse"
    spots: Integers  # (k,) ascending hot spot rows
    text: str
    remedy: str
    clause: str = ""
    values: dict[str, Floats] = field(default_factory=dict)  # each (k,); "value" and "limit" where they exist

    def message(self, position: int) -> str:
        """The warning for `spots[position]`."""
        values = {name: column[position] for name, column in self.values.items()}
        clause = f" ({self.clause})" if self.clause else ""
        return f"{self.text.format(**values)}{clause}. {self.remedy.format(**values)}".strip()

    def about(self, spot: int) -> str | None:
        position = int(np.searchsorted(self.spots, spot))
        return self.message(position) if position < len(self.spots) and self.spots[position] == spot else None
