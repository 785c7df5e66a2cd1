"""The command line: arguments in, text out."""

import sys
from importlib import import_module

import click

from qcyt import __version__
from qcyt.problem.errors import InputError

# Each is `command` in the module of its name. Modules import their heavy parts when they run.
COMMANDS = [
    "solve",
]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"qcyt.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except InputError as error:
            click.echo(f"qcyt: {error}", err=True)
            sys.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="qcyt")
def main() -> None:
    """Schedule a quay crane and its yard trucks, and benchmark the solvers that do so."""
