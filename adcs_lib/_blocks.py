"""Feed a long stack to a function in blocks, so that its formula need not care about speed.

A block fits in the processor's cache. It is also stored component by component, so that NumPy's
inner loops run along the stack, and not along each vector's three numbers.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from inspect import signature
from math import prod
from typing import Any, ParamSpec

import numpy as np

from adcs_lib._arrays import Array
from adcs_lib.errors import InputError

_Arguments = ParamSpec("_Arguments")
BLOCK = 4000


def in_blocks(
    block_size: int = BLOCK, /, **item_axes: int
) -> Callable[[Callable[_Arguments, Array]], Callable[_Arguments, Array]]:
    """Decorate a function that treats each item of a stack alone, and returns one array.

    ``item_axes`` names its leading arguments, in order, with the number of axes in one item.
    """

    def decorate(function: Callable[_Arguments, Array]) -> Callable[_Arguments, Array]:
        bind = signature(function).bind

        @wraps(function)
        def blockwise(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Array:
            for value in (*args, *kwargs.values()):
                if type(value) is np.ndarray and value.size > block_size:
                    # Bad input goes on to the plain call, which names its place in the whole stack.
                    with suppress(InputError):
                        arguments = bind(*args, **kwargs).arguments
                        return _block_by_block(function, arguments, item_axes, block_size)
                    break
            return function(*args, **kwargs)

        return blockwise

    return decorate


def _block_by_block(
    function: Callable[..., Array], arguments: dict[str, Any], item_axes: dict[str, int], size: int
) -> Array:
    stacks = {
        name: value.shape[: max(value.ndim - axes, 0)]
        for name, axes in item_axes.items()
        if type(value := arguments.get(name)) is np.ndarray
    }
    others = [arguments.get(name) for name in item_axes if name not in stacks]
    longest = max(stacks.values(), key=len, default=())
    # Only the plain cases are split: whole stacks of one shape, and items that they all share.
    alike = all(stack in (longest, ()) for stack in stacks.values())
    if not (longest and alike and all(v is None or np.isscalar(v) for v in others)):
        return function(**arguments)

    rows, result = max(size // max(prod(longest[1:]), 1), 1), None
    for start in range(0, longest[0], rows):
        own = slice(start, start + rows)
        block = {name: np.asfortranarray(arguments[name][own]) for name in stacks if stacks[name]}
        answer = function(**arguments | block)
        if result is None:
            result = np.empty((longest[0], *answer.shape[1:]))
        result[own] = answer
    return function(**arguments) if result is None else result
