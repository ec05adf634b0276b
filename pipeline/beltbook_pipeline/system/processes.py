"""What every pool of worker processes needs."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType

_STARTING = threading.Lock()
_OBJECTS_PER_COLLECTION = 100_000


class _Worker(SpawnProcess):
    def start(self) -> None:
        # A new process runs its parent's main script again, unless it is shown none.
        with _STARTING:
            main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
            try:
                super().start()
            finally:
                sys.modules["__main__"] = main


class FreshWorkers(SpawnContext):
    """Starts workers that import only Beltbook, so a calling script needs no `__main__` guard."""

    Process = _Worker


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_worker() -> None:
    """Call as a worker starts: it leaves Ctrl-C to its parent, and ends if the parent is killed."""
    # Its work makes many small objects and few cycles. These settings are the whole process's, so only a
    # process of our own may change them.
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
