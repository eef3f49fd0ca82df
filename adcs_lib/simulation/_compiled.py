"""Vector algebra for compiled code. Importing this module imports Numba.

Vectors are tuples, which Numba keeps in registers. Numba's cache does not notice a change here
unless the file that calls it changes too.
"""

from typing import Any, TypeAlias

import numba
from numba.extending import register_jitable

from adcs_lib._arrays import Array

Vector: TypeAlias = tuple[float, float, float]
Matrix: TypeAlias = tuple[Vector, Vector, Vector]


def compiled(function: Any) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    try:
        return numba.njit(cache=True, error_model="numpy")(function)
    except RuntimeError:
        # Numba found no folder that it may write its cache to.
        return numba.njit(error_model="numpy")(function)


def inlined(function: Any) -> Any:
    """Compile a helper into its callers. Left a call, it would copy its tuples through memory."""
    return register_jitable(forceinline=True, error_model="numpy")(function)


@inlined
def get(row: Array, start: int) -> Vector:
    return row[start], row[start + 1], row[start + 2]


@inlined
def put(row: Array, start: int, v: Vector) -> None:
    row[start], row[start + 1], row[start + 2] = v


@inlined
def plus(a: Vector, scale: float, b: Vector) -> Vector:
    return a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]


@inlined
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inlined
def clip(v: Vector, most: float) -> Vector:
    return min(max(v[0], -most), most), min(max(v[1], -most), most), min(max(v[2], -most), most)


@inlined
def rows(row: Array, start: int) -> Matrix:
    return get(row, start), get(row, start + 3), get(row, start + 6)


@inlined
def times(matrix: Matrix, v: Vector) -> Vector:
    return dot(matrix[0], v), dot(matrix[1], v), dot(matrix[2], v)


@inlined
def scaled(scale: float, v: Vector) -> Vector:
    return scale * v[0], scale * v[1], scale * v[2]
