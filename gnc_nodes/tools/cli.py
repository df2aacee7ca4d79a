"""The `gnc` command. Each module in `commands/` is a subcommand, imported only when called."""

import argparse
import ast
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from gnc_nodes.scenario.errors import InputError

_COMMANDS = Path(__file__).with_name("commands")
BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 mission met, 1 flown but not met, 2 bad input."""
    # Before NumPy loads. Our matrices are small, and threads would make sums depend on the machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every locale has Δ
    argv = sys.argv[1:] if argv is None else argv
    parser = _parser(argv[0] if argv else "")
    args = parser.parse_args(argv)
    try:
        status = int(args.main(args))
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `gnc schema | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes at exit
        return BROKEN_PIPE
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gnc", description="Guidance, navigation and control for rendezvous and formations."
    )
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for path in sorted(_COMMANDS.glob("[a-z]*.py")):
        about = ast.get_docstring(ast.parse(path.read_bytes())) or ""
        headline = about.partition("\n")[0].replace("%", "%%")
        command = commands.add_parser(path.stem, help=headline, description=about)
        if path.stem == chosen:
            module = importlib.import_module(f"gnc_nodes.tools.commands.{chosen}")
            module.configure(command)
            command.set_defaults(main=module.main)
    return parser
