"""Repeated look-up of solver labels, which an assembly numbers afresh in each instance."""

import numpy as np

from readers.arrays import Integers

PER_INSTANCE = 1 << 32  # key = instance * PER_INSTANCE + label


class Labels:
    """Keys in row order, sorted once."""

    def __init__(self, keys: Integers) -> None:
        self.keys = np.asarray(keys, np.int64)
        self._order = np.argsort(self.keys, kind="stable")
        self._sorted = self.keys[self._order]

    def __len__(self) -> int:
        return len(self.keys)

    def rows(self, keys: Integers) -> Integers:
        """The row of each key; -1 where it is absent."""
        if not len(self):
            return np.full(np.shape(keys), -1, np.int64)
        places = np.minimum(np.searchsorted(self._sorted, keys), len(self) - 1)
        return np.where(self._sorted[places] == keys, self._order[places], -1)

    def repeated(self) -> Integers:
        """Rows whose key an earlier row has."""
        return self._order[1:][self._sorted[1:] == self._sorted[:-1]]
