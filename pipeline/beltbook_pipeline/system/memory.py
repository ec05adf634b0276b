"""The memory of this process."""

import ctypes
import sys


def release_free_memory() -> None:
    """Hand freed memory back to the system, where the C library is glibc.

    glibc keeps what large buffers such as pictures took, and Python's small objects never reuse it.
    """
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
