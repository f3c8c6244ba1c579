"""Four single-precision numbers in one vector register, for the spline's innermost sums.

numba vectorises long loops only, and these have four turns.
"""

from typing import Any

import numpy as np

from chartgen.support.compiled import instruction, kernel

_LANES = 4
_ZERO = np.float32(0)


@kernel
def zeros() -> Any:
    return _ZERO, _ZERO, _ZERO, _ZERO


@instruction
def four_at(_: Any, flat: Any, index: Any) -> Any:
    """`flat[index : index + 4]`, in one load and with no check of the bounds."""
    from llvmlite import ir  # noqa: PLC0415 (it comes with numba, which loads late)
    from numba import types  # noqa: PLC0415

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(flat)(context, builder, arguments[0])
        vector = ir.VectorType(ir.FloatType(), _LANES)
        start = builder.bitcast(builder.gep(array.data, [arguments[1]]), vector.as_pointer())
        return _as_tuple(context, builder, signature, builder.load(start, align=4))

    return types.UniTuple(types.float32, _LANES)(flat, types.intp), emit


@instruction
def plus_times(_: Any, total: Any, weight: Any, four: Any) -> Any:
    """`total + weight * four`, in one fused multiply-add."""
    from llvmlite import ir  # noqa: PLC0415
    from numba import types  # noqa: PLC0415

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def as_vector(values: Any) -> Any:
            vector = ir.Constant(ir.VectorType(ir.FloatType(), _LANES), None)
            for lane, value in enumerate(values):
                vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
            return vector

        before, added = (
            as_vector(builder.extract_value(arguments[n], lane) for lane in range(_LANES))
            for n in (0, 2)
        )
        product = builder.fmul(as_vector([arguments[1]] * _LANES), added, flags=["contract"])
        after = builder.fadd(before, product, flags=["contract"])
        return _as_tuple(context, builder, signature, after)

    return total(total, types.float32, four), emit


def _as_tuple(context: Any, builder: Any, signature: Any, vector: Any) -> Any:
    from llvmlite import ir  # noqa: PLC0415

    lanes = [builder.extract_element(vector, ir.IntType(32)(lane)) for lane in range(_LANES)]
    return context.make_tuple(builder, signature.return_type, lanes)
