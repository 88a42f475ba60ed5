"""The `xlcarbon` command. A subcommand's module is imported only when it runs, to start quickly."""

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.errors import XlcarbonError
from xlcarbon.version import __version__

# Each name is a module of this package that defines `command`.
COMMANDS = {
    "check": "Recalculate workbooks and cross-check them against the equations.",
    "explain": "Trace a figure down to its inputs and sources.",
    "run": "Calculate a model from monitoring data.",
    "invest": "Calculate the investment analysis of the boiler project.",
    "uncertainty": "Give the 95 % interval of the reductions, and rank the inputs.",
    "functions": "List the equations with their Excel names, arguments and units.",
    "build": "Write a live calculation workbook.",
    "udf": "Set up and diagnose the spreadsheet functions.",
    "recalc": "Set inputs, recalculate, and save with fresh results.",
    "diff": "Show what changed between two workbooks.",
    "snapshot": "Record, or check against, a text baseline of a workbook.",
    "convert": "Convert a legacy model, and prove the result equal.",
    "sweep": "Run many scenarios through one workbook.",
}


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"xlcarbon.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            if close := get_close_matches(args[0], COMMANDS, n=1):
                ctx.fail(f"No such command {args[0]!r}; did you mean {close[0]}?")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        # Click would end an interrupt or a closed pipe with 1, which here means a finding.
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            click.echo("\nInterrupted", err=True)
            ctx.exit(ExitCode.INTERRUPTED)
        except BrokenPipeError:
            # Or Python would complain of the pipe again as it flushes on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(ExitCode.CLOSED_PIPE)
        except XlcarbonError as error:
            problem = str(error)
        except OSError as error:
            problem = f"{error.filename}: " * bool(error.filename) + (error.strerror or str(error))
        except MemoryError:
            problem = "out of memory"
        click.echo(f"Error: {problem}", err=True)
        raise click.exceptions.Exit(ExitCode.BAD_INPUT)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="xlcarbon")
def cli() -> None:
    """Check, calculate and convert the spreadsheets behind carbon credits, without Excel.

    Exit codes: 0 passed; 1 an error finding or a difference; 2 bad usage or unreadable input;
    3 nothing wrong found, but some cells could not be checked.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Greek symbols and Cyrillic sheet names must not crash a console with a legacy code page.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="xlcarbon")
