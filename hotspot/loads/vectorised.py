"""What lets a compiled loop use the processor's vector instructions. Import this only where it is called."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic


def vectorised(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `readers.compiled`, but sums may be taken in any order, and a division by zero gives inf or NaN."""
    options: dict[str, Any] = {"nogil": True, "fastmath": {"contract", "reassoc"}, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no folder to keep the compiled code in
        return numba.njit(**options)(function)


_ROOT_HALF = int(np.float64(0.5**0.5).view(np.int64))  # its bits


@vectorised
def logarithm(x: float) -> float:
    """ln x, to rounding, for x from 1e-307 up; about -709 below that. A call of np.log stops vectorising.

    With x = 2ⁿ·y and y from √½ to √2, ln y = 2 artanh((y − 1) / (y + 1)), whose series is short.
    """
    bits = np.float64(x).view(np.int64)
    n = (bits - _ROOT_HALF) >> 52
    y = np.int64(bits - (n << 52)).view(np.float64)
    z = (y - 1) / (y + 1)
    series = 0.0
    for term in range(9, -1, -1):
        series = series * (z * z) + 2 / (2 * term + 1)
    return np.int32(n) * np.log(2.0) + z * series


def _add_powers(typing: Any, table: Any, row: Any, amount: Any, x: Any) -> Any:
    """`table[row] += amount * x ** [0, 1, 2, 3]`, for a contiguous table (n, 4) of float64.

    Numba would make four additions of it. This is one, and it is most of the time of a spectral run.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, row, amount, x = arguments
        four = ir.VectorType(ir.DoubleType(), 4)

        def ones_with(value: Any, *lanes: int) -> Any:
            vector = ir.Constant(four, [1.0] * 4)
            for lane in lanes:
                vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
            return vector

        upper = ones_with(x, 2, 3)
        powers = builder.fmul(builder.fmul(upper, upper), ones_with(x, 1, 3))
        terms = builder.fmul(powers, ones_with(amount, 0, 1, 2, 3), flags=["contract"])
        start = context.make_array(signature.args[0])(context, builder, table).data
        address = builder.gep(builder.bitcast(start, four.as_pointer()), [row])
        total = builder.fadd(builder.load(address, align=8), terms, flags=["contract"])
        builder.store(total, address, align=8)
        return context.get_dummy_value()

    return numba.void(numba.float64[:, ::1], numba.intp, numba.float64, numba.float64), generate


add_powers: Any = intrinsic(_add_powers)
