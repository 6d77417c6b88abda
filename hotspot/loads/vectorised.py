"""What lets a compiled loop use the processor's vector instructions. Import this only where it is called."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from hotspot.readers.compiled import compiled


def vectorised(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `compiled`, but sums may be taken in any order, and a division by zero gives inf or NaN."""
    return compiled(function, fastmath={"contract", "reassoc"}, error_model="numpy")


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


def _add_powers(typing: Any, table: Any, starts: Any, amounts: Any, x: Any, first: Any) -> Any:
    """`table[starts[k] : starts[k] + 4] += amounts[k] * x[k] ** [0, 1, 2, 3]`, for four k from `first`.

    Numba would make sixteen additions of it. These are four, and they take a third of a spectral run.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table, starts, amounts, x = (
            context.make_array(kind)(context, builder, array).data
            for kind, array in zip(signature.args[:4], arguments[:4], strict=True)
        )
        first, four = arguments[4], ir.VectorType(ir.DoubleType(), 4)

        def four_at(array: Any, index: Any) -> Any:
            return builder.bitcast(builder.gep(array, [index]), four.as_pointer())

        def mixed(one: Any, other: Any, *lanes: int) -> Any:
            return builder.shuffle_vector(
                one, other, ir.Constant(ir.VectorType(ir.IntType(32), 4), list(lanes))
            )

        base = builder.load(four_at(x, first), align=8)
        powers = [builder.load(four_at(amounts, first), align=8)]
        for _ in range(3):
            powers.append(builder.fmul(powers[-1], base))
        # From a vector for each power to one for each k: the transpose of a 4 × 4 matrix.
        even = mixed(powers[0], powers[1], 0, 4, 2, 6), mixed(powers[2], powers[3], 0, 4, 2, 6)
        odd = mixed(powers[0], powers[1], 1, 5, 3, 7), mixed(powers[2], powers[3], 1, 5, 3, 7)
        terms = [mixed(*pair, *lanes) for lanes in ((0, 1, 4, 5), (2, 3, 6, 7)) for pair in (even, odd)]
        for k, own in enumerate(terms):
            start = builder.load(builder.gep(starts, [builder.add(first, first.type(k))]))
            address = four_at(table, builder.zext(start, first.type))
            builder.store(builder.fadd(builder.load(address, align=8), own), address, align=8)
        return context.get_dummy_value()

    floats = numba.float64[::1]
    return numba.void(floats, numba.int32[::1], floats, floats, numba.intp), generate


add_powers: Any = intrinsic(_add_powers)
