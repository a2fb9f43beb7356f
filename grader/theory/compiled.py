"""Compiles functions with numba. That import takes 0.4 s, so only the kernels use this, and only for large jobs."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on the first call, and keep the machine code on disk for later processes where a folder allows it."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, numba.njit(nogil=True)(function))


def kernel_parts(*functions: Callable[..., Any]) -> None:
    """Let kernels call these functions, which stay plain Python for every other caller.

    They may not allocate: they are compiled without counting references to arrays, which would take most of their time.
    """
    for function in functions:
        register_jitable(_nrt=False, forceinline=True)(function)
