"""The command line. Each command imports what it needs, so that `--help` loads nothing heavy."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.version import VERSION

FORMATS = {"ifc": ".checked.ifc", "xlsx": ".xlsx", "json": ".json"}
UNUSABLE = 2
_INTERRUPTED = 130
_EXIT_CODES = """exit codes:
  0  every structural element passes
  1  an element fails
  2  the input, the settings or the output folder cannot be used
  3  something is incomplete or not checked, or a finding is an error"""


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that is not UTF-8 must not stop a run
    arguments = _parser().parse_args(argv)
    try:
        if arguments.command == "check":
            from ifccheck.cli.check import check_models

            return check_models(arguments)
        from ifccheck.cli.listings import list_annexes, list_sections

        (list_annexes if arguments.command == "annexes" else list_sections)(
            arguments.name, arguments.settings
        )
    except InputError as error:
        return refuse(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def refuse(error: InputError) -> int:
    print(f"ifccheck: {error}", file=sys.stderr)
    return UNUSABLE


def _formats(typed: str) -> list[str]:
    formats = [name.strip().lstrip(".").lower() for name in typed.split(",") if name.strip()]
    for name in formats or [typed]:
        if name not in FORMATS:
            raise argparse.ArgumentTypeError(
                f"'{name}' is not one of {', '.join(FORMATS)}.{did_you_mean(name, FORMATS)}"
            )
    return list(dict.fromkeys(formats))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ifccheck",
        description="Check the structure in an IFC model to the Eurocodes.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ifccheck {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    check = commands.add_parser(
        "check",
        help="check models and write the reports",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    check.add_argument("models", nargs="+", type=Path, metavar="MODEL", help="an IFC file, plain or zipped")
    check.add_argument(
        "--annex", metavar="CODE", help="the national annex; EN, the recommended values, by default"
    )
    check.add_argument(
        "--out",
        type=Path,
        default=Path("ifccheck-results"),
        metavar="DIR",
        help="where the reports go (default: %(default)s)",
    )
    check.add_argument(
        "--formats",
        type=_formats,
        default=list(FORMATS),
        metavar="LIST",
        help=f"any of {','.join(FORMATS)} (default: all)",
    )
    check.add_argument(
        "--strict", action="store_true", help="exit 3 on any assumption that the settings could confirm"
    )

    annexes = commands.add_parser(
        "annexes", help="list the national annexes, or the values of one", allow_abbrev=False
    )
    annexes.add_argument("name", nargs="?", metavar="CODE")
    sections = commands.add_parser("sections", help="list the sections of the catalogue", allow_abbrev=False)
    sections.add_argument(
        "name", nargs="?", metavar="PATTERN", help="a name, a series, or a pattern such as 'HEB2*'"
    )
    for command in (check, annexes, sections):
        command.add_argument("--settings", type=Path, metavar="FILE", help="a settings file in TOML")
    return parser
