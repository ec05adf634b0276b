"""The `beltbook` command. Each module of `commands` has a Typer `app` that is merged in here."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from typing import Annotated, Any

import typer

from beltbook.errors import BeltbookError
from beltbook_app.output import discard, outlasting_reader, print_text, warn

# Command -> its module. Only the module of the command being run is imported, to start quickly.
COMMANDS = {
    "add": "add",
    "tables": "tables",
    "map": "tables",
    "build": "build",
    "sql": "sql",
    "validate": "validate",
    "findings": "review",
    "cell": "review",
    "correct": "correct",
    "new-edition": "editions",
    "diff": "editions",
    "current": "way_back",
    "remove": "way_back",
    "select": "select",
    "check": "select",
    "machines": "select",
    "length": "belts",
    "belt": "belts",
    "extract": "extract",
    "audit": "audit",
    "draft": "audit",
    "serve": "serve",
}
# Their exit status gives no verdict, so they stop as soon as nobody reads their output.
_ONLY_PRINT = ("sql", "extract")
_GC_THRESHOLD = 200_000


def make_app(command: str | None = None) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

    @app.callback()
    def beltbook(
        version: Annotated[
            bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
        ] = False,
    ) -> None:
        """Checked belt-drive catalogs, and a selector on top of them."""

    for module in [COMMANDS[command]] if command in COMMANDS else dict.fromkeys(COMMANDS.values()):
        app.add_typer(import_module(f"beltbook_app.commands.{module}").app)
    return app


def _untype_flags(command: Any) -> None:
    """Typer's help shows `<bool>` after a flag, as if it took a value."""
    for parameter in command.get_params(typer.Context(command)):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for each in getattr(command, "commands", {}).values():
        _untype_flags(each)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print_text(f"beltbook {version('beltbook')}")
        raise typer.Exit


def run(arguments: Sequence[str]) -> int:
    """Run one command, and return its exit status."""
    command = arguments[0] if arguments else None
    stdout = sys.stdout if command in _ONLY_PRINT else outlasting_reader(sys.stdout)
    with redirect_stdout(stdout), redirect_stderr(outlasting_reader(sys.stderr)):
        return _run(command, arguments)


def _run(command: str | None, arguments: Sequence[str]) -> int:
    try:
        try:
            root = typer.main.get_command(make_app(command))
            _untype_flags(root)
            root(list(arguments), prog_name="beltbook")
        finally:
            sys.stdout.flush()
    except SystemExit as done:
        # Typer answers a closed pipe with 1, which here means an honest "no".
        return _reader_left() if isinstance(done.__context__, BrokenPipeError) else int(done.code or 0)
    except BrokenPipeError:
        return _reader_left()
    except BeltbookError as error:
        warn(f"error: {error}")
        return 2
    except OSError as error:
        warn(f"error: {error.filename or 'output'}: {error.strerror or error}")
        _drop_output()
        return 2
    return 0


def _reader_left() -> int:
    _drop_output()
    return 0


def _drop_output() -> None:
    """Python flushes once more as it exits, and would complain again."""
    if sys.__stdout__ is not None:
        try:
            sys.__stdout__.flush()
        except OSError:
            discard(sys.__stdout__)


def main() -> None:
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()  # started closed
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    # Imports and tables are many small objects that live to the end, so collecting them is wasted time.
    gc.set_threshold(_GC_THRESHOLD)
    # The fits are tiny, and idle BLAS threads would spin on the cores that the workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
