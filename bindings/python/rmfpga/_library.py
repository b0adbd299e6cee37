"""Loads librmfpga, whose interface is rmfpga.h. ctypes lets other threads run during each call."""

import ctypes
import functools
import os
from collections.abc import Callable
from pathlib import Path

_FORKED = (
    "rmfpga cannot run in a process that was forked after its parent had made a Decoder. Start the workers with "
    'multiprocessing.get_context("spawn"), or make every Decoder in the workers, or use threads.'
)


@functools.cache
def _load() -> tuple[ctypes.CDLL, int]:
    library = ctypes.CDLL(str(Path(__file__).with_name("librmfpga.so")))
    address, text, count, status = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_size_t, ctypes.c_int
    library.rmfpga_open.argtypes, library.rmfpga_open.restype = [text], address
    library.rmfpga_close.argtypes, library.rmfpga_close.restype = [address], None
    library.rmfpga_get.argtypes, library.rmfpga_get.restype = [address, text], status
    library.rmfpga_encode.argtypes = [address, count, address, address]
    library.rmfpga_decode.argtypes = [address, count, address, ctypes.c_double, address, address, address, address]
    library.rmfpga_error.restype = text
    return library, os.getpid()


def call(function: str, *arguments: object) -> int:
    """Calls rmfpga_<function>, and raises ValueError if it fails.

    The library is loaded on first use and not on import, so that a process that has only imported it can still fork.
    """
    library, owner = _load()
    if owner != os.getpid():
        raise RuntimeError(_FORKED)
    answer: int | None = getattr(library, "rmfpga_" + function)(*arguments)
    if answer is None or answer < 0:
        raise ValueError(library.rmfpga_error().decode())
    return answer


def closer() -> Callable[[int], None]:
    """Returns rmfpga_close, which is safe in any process."""
    return _load()[0].rmfpga_close
