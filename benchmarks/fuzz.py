"""Does any damaged file end `add` or `audit` in a traceback?

Usage: python -m benchmarks.fuzz [--rounds 10] [--first 0] [--commands add audit] [--keep DIR] [FILE...]

Each round damages every seed file in its own way, and runs the commands on it in this process. Round 0 is the
file as it is. The seeds are those in tests/formats, and the small files of ../shared/faults if it is there.
Each place that crashes or hangs is named once. `--keep` saves the shortest file found to crash there.
It needs Unix.
"""

import argparse
import io
import os
import re
import signal
import tempfile
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from random import Random
from typing import NamedTuple

from beltbook_app.cli import run
from benchmarks.mutations import is_text, mutated

ROOT = Path(__file__).parents[1]
SEEDS = sorted(
    path for name in ("samples", "seeds") for path in (ROOT / "tests" / "formats" / name).iterdir()
)
FAULTS = ROOT.parent / "shared" / "faults"
COMMANDS = ("audit", "add")
_NO_SOURCES = (".json", ".toml")
_HANG_CPU_S = 60
_PACKAGE = re.compile(r"/(selector|pipeline|app)/beltbook")


class Hang(BaseException):
    """Not an Exception, which a reader might take for a library's and report as a damaged file."""


@contextmanager
def hang_guard(cpu_s: float = _HANG_CPU_S) -> Iterator[None]:
    def stop(*_: object) -> None:
        raise Hang

    usual = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, cpu_s)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, usual)


class Crash(NamedTuple):
    command: str
    seed: Path
    round: int
    content: bytes
    place: str  # the type of the exception, and the last line of Beltbook's that it passed


def crash_place(command: str, name: str, content: bytes) -> str | None:
    """Run a command on a file, and say where it crashed. An answer and a refusal are both None."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "raw").mkdir()
        (folder / name).write_bytes(content)
        adding = ["--catalog", "x", "--raw", folder / "raw", "--out", folder / "curated", "--jobs", 1]
        arguments = [command, folder / name, *(adding if command == "add" else [])]
        try:
            with hang_guard(), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                run(list(map(str, arguments)))
        except (Exception, Hang) as error:  # what a user would see as a traceback is the finding here
            frames = traceback.extract_tb(error.__traceback__)
            last = [frame for frame in frames if _PACKAGE.search(frame.filename)][-1]
            return f"{type(error).__name__} at {os.path.relpath(last.filename, ROOT)}:{last.lineno}"
    return None


def crashes(
    seeds: Sequence[Path], rounds: Iterable[int], commands: Sequence[str] = COMMANDS
) -> Iterator[Crash]:
    for number in rounds:
        for seed in seeds:
            content = seed.read_bytes()
            if number:
                content = mutated(content, Random(f"{seed.name} {len(content)} {number}"))
            for command in commands:
                if place := crash_place(command, seed.name, content):
                    yield Crash(command, seed, number, content, place)


def shortened(crash: Crash) -> bytes:
    """Drop runs of lines from a text file for as long as it crashes in the same place."""
    if not is_text(crash.content) or crash.place.startswith("Hang"):
        return crash.content
    lines = crash.content.splitlines(keepends=True)
    step = len(lines) // 2
    while step:
        for start in reversed(range(0, len(lines), step)):
            fewer = lines[:start] + lines[start + step :]
            if crash_place(crash.command, crash.seed.name, b"".join(fewer)) == crash.place:
                lines = fewer
        step //= 2
    return b"".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    faults = [path for path in sorted(FAULTS.glob("*/**/*.*")) if path.suffix not in _NO_SOURCES]
    parser.add_argument("files", nargs="*", type=Path, default=SEEDS + faults)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--first", type=int, default=0, help="the number of the first round")
    parser.add_argument("--commands", nargs="+", choices=COMMANDS, default=COMMANDS)
    parser.add_argument("--keep", type=Path, help="save a file for each crash here")
    given = parser.parse_args()
    seeds = list({path.read_bytes(): path for path in given.files}.values())
    places = set()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["BELTBOOK_CACHE"] = cache
        for crash in crashes(seeds, range(given.first, given.first + given.rounds), given.commands):
            if crash.place in places:
                continue
            places.add(crash.place)
            name = f"{crash.round}-{len(places)}-{crash.seed.name}"
            print(f"{crash.command} {name}: {crash.place}", flush=True)
            if given.keep:
                given.keep.mkdir(parents=True, exist_ok=True)
                (given.keep / name).write_bytes(shortened(crash))
    print(f"{len(seeds) * given.rounds} files, and {len(places)} places that crash.")
    raise SystemExit(bool(places))


if __name__ == "__main__":
    main()
