"""The `beltbook` command. Each module of `commands` has a Typer `app` that is merged in here."""

import sys
from importlib import import_module

import typer

from beltbook.errors import BeltbookError
from beltbook_app.output import warn

# Command -> its module. Only the module of the command being run is imported, to start quickly.
COMMANDS = {
    "build": "build",
    "sql": "sql",
    "select": "select",
    "check": "select",
    "machines": "select",
    "extract": "extract",
    "audit": "audit",
    "draft": "audit",
    "serve": "serve",
}


def make_app(command: str | None = None) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

    @app.callback()
    def beltbook() -> None:
        """Checked belt-drive catalogs, and a selector on top of them."""

    for module in [COMMANDS[command]] if command in COMMANDS else dict.fromkeys(COMMANDS.values()):
        app.add_typer(import_module(f"beltbook_app.commands.{module}").app)
    return app


def main() -> None:
    try:
        make_app(sys.argv[1] if sys.argv[1:] else None)(prog_name="beltbook")
    except BeltbookError as error:
        warn(f"error: {error}")
        sys.exit(2)
