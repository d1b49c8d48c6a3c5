"""How search loops are compiled with numba, and where the compiled code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import numpy.typing as npt
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])
# An array of named fields. In compiled code a field reads as `array[index].name`.
Records = npt.NDArray[Any]
Record = Any


def _sources_digest(department: str) -> str:
    digest, root = hashlib.sha256(), Path(__file__).parent
    for path in sorted([*root.glob("*.py"), *(root / department).rglob("*.py")]):
        source = path.read_bytes()
        if b"planning.jit" in source or path.name in ("arrays.py", "byref.py", "worktime.py"):
            digest.update(source)
    return digest.hexdigest()[:16]


@cache
def _cache_folder(department: str) -> str:
    """One folder per version of the sources: numba misses changes to a callee in another file."""
    root = os.environ.get("MILLPLAN_CACHE") or platformdirs.user_cache_dir("millplan", False)
    folder = Path(root) / f"{department}-{_sources_digest(department)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return tempfile.mkdtemp(prefix="millplan-")
    return str(folder)


# Without numba's runtime, compiled code cannot allocate, and counts no references to arrays.
# Counting them would take most of the time of a search step.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the interpreter lock."""
    numba.config.CACHE_DIR = _cache_folder(function.__module__.split(".")[1])
    return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def routine(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return cast(Function, _compile_inner(function, forceinline=False))


def inlined(function: Function) -> Function:
    """Compile a small function into each of its compiled callers."""
    return cast(Function, _compile_inner(function, forceinline=True))


def _compile_inner(function: Callable[..., Any], forceinline: bool) -> Any:
    """numba would compile it anew, with all that it calls, for each width of integer argument."""
    dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    for_exact_types = dispatcher.get_call_template

    def for_wide_types(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = map(numba.types.unliteral, arguments)
        wide = [numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in plain]
        return for_exact_types(tuple(wide), keywords)

    dispatcher.get_call_template = for_wide_types
    return dispatcher


def records(count: int | tuple[int, int], /, **fields: str) -> Records:
    return np.zeros(count, np.dtype(list(fields.items()), align=True))
