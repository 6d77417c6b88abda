"""Loops that do not vectorise, compiled on first use. Numba is slow to load: import this only when needed."""

from collections.abc import Callable
from typing import Any

import numba


def compiled(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """It runs beside other threads, and does not check its indices. `options` are numba's."""
    try:
        return numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # no folder to keep the compiled code in
        return numba.njit(nogil=True, **options)(function)
