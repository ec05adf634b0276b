"""Progress on standard error: a bar on a terminal, and a line for each step in a log."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from beltbook_app.output import printable, warn

_BAR_WIDTH = 20


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function to tell what is being done, and the steps done and in all."""
    is_terminal = sys.stderr.isatty()
    last_done = -1

    # Drawn without a thread, which would keep the build from forking its workers.
    def show(doing: str, done: int, total: int) -> None:
        nonlocal last_done
        if is_terminal:
            bar = ("#" * (_BAR_WIDTH * done // total)).ljust(_BAR_WIDTH, ".")
            print(f"\r\x1b[K[{bar}] {printable(doing)[-55:]}", end="", file=sys.stderr, flush=True)
        elif done != last_done:
            warn(f"[{done}/{total}] {doing}")
        last_done = done

    try:
        yield show
    finally:
        if is_terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


@contextmanager
def page_progress(file_name: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function to tell a file's pages read and in all. A file of one page shows nothing."""
    with progress() as show:

        def on_page(done: int, total: int) -> None:
            if total > 1:
                show(f"reading {file_name}", done, total)

        yield on_page
