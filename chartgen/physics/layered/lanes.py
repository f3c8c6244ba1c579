"""The innermost sum of Cholesky's method, for eight matrices at once in vector registers.

numba keeps a sum in a register only if it is a single number, which is five times slower here.
"""

from typing import Any

from chartgen.support.compiled import instruction

LANES = 8
ROWS = 4
"""They share each load of the pivot's row."""


@instruction
def eliminate(_: Any, matrix: Any, first: Any, column: Any, scale: Any) -> Any:
    """One column of `ROWS` rows, in a contiguous `matrix` [row, column, lane]. It does this:

    for row in range(first, first + ROWS):
        products = matrix[row, :column] * matrix[column, :column]
        matrix[row, column] = (matrix[row, column] - products.sum(axis=0)) * scale[column]
    """
    from llvmlite import ir  # noqa: PLC0415 (it comes with numba, which loads late)
    from numba import types  # noqa: PLC0415
    from numba.core import cgutils  # noqa: PLC0415

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        entries = context.make_array(matrix)(context, builder, arguments[0])
        scales = context.make_array(scale)(context, builder, arguments[3])
        first_row, pivot = arguments[1:3]
        width = builder.extract_value(entries.shape, 1)
        vectors = ir.VectorType(ir.DoubleType(), LANES).as_pointer()

        def address(array: Any, index: Any) -> Any:
            return builder.gep(builder.bitcast(array.data, vectors), [index])

        def at(row: Any, column: Any) -> Any:
            return address(entries, builder.add(builder.mul(row, width), column))

        def load(place: Any) -> Any:
            return builder.load(place, align=8)

        rows = [builder.add(first_row, first_row.type(n)) for n in range(ROWS)]
        sums = [cgutils.alloca_once_value(builder, load(at(row, pivot))) for row in rows]
        with cgutils.for_range(builder, pivot) as loop:
            of_pivot = load(at(pivot, loop.index))
            for row, total in zip(rows, sums, strict=True):
                product = builder.fmul(load(at(row, loop.index)), of_pivot, flags=["contract"])
                builder.store(builder.fsub(builder.load(total), product, flags=["contract"]), total)
        factor = load(address(scales, pivot))
        for row, total in zip(rows, sums, strict=True):
            builder.store(builder.fmul(builder.load(total), factor), at(row, pivot), align=8)
        return context.get_dummy_value()

    return types.void(matrix, types.intp, types.intp, scale), emit
