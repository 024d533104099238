"""Sets how this process gets and frees memory, for the commands that work through large files."""

import ctypes
import gc
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_REUSED_BYTES = 2**24
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def prepare_for_large_files() -> None:
    """By default glibc keeps spare memory for each thread, and asks the kernel afresh for each large array."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(_M_ARENA_MAX, 1)
        set_option(_M_MMAP_THRESHOLD, _REUSED_BYTES)
        set_option(_M_TRIM_THRESHOLD, 2 * _REUSED_BYTES)
