"""Finds the command, runs it, and prints its outcome or one line of error.

A command's module has `add_arguments(parser)` and `run(arguments) -> Outcome`.
"""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lumispell import __version__
from lumispell.cli.output import printable
from lumispell.core.errors import InputError, suggest
from lumispell.core.json_values import json_value

COMMANDS = {
    "demo": "watch a simulated person calibrate and spell",
    "run": "spell live with a headset",
    "calibrate": "run cued trials and save a profile",
    "ctl": "ask or tell the running speller something",
    "page": "serve the carer's page",
    "doctor": "check the installation and the hardware",
    "flash": "load the firmware into the LED box",
    "wiring": "try each light and button of a newly built LED box",
    "card": "make the printable card for LEDs without a display",
    "study": "run or analyse a study",
    "inspect": "describe a recording",
    "evaluate": "score a decoder on recordings",
    "replay": "spell from recorded trials",
    "simulate": "spell with a modelled user",
    "model": "train or score a language model",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def main(argv: Sequence[str] | None = None) -> int:
    # Must precede numpy's import: idle BLAS threads cost memory and spin on a small board.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print(f"lumispell: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _dispatch(words: list[str]) -> int:
    # Taken out here so that it may stand anywhere, also after a subcommand.
    options_end = words.index("--") if "--" in words else len(words)
    as_json = "--json" in words[:options_end]
    words = [word for word in words[:options_end] if word != "--json"] + words[options_end:]
    if not words or words[0] in ("-h", "--help"):
        print(_overview())
        return 0
    if words[0] == "--version":
        print(f"lumispell {__version__}")
        return 0
    name = words[0]
    if name not in COMMANDS:
        raise InputError(f"there is no command '{name}'; {suggest(name, COMMANDS)}")
    command = import_module(f"lumispell.cli.{name}")
    parser = _Parser(
        prog=f"lumispell {name}",
        description=COMMANDS[name],
        epilog="With --json the result is one JSON object.",
    )
    command.add_arguments(parser)
    outcome = command.run(parser.parse_args(words[1:]))
    if as_json:
        print(json.dumps(json_value(outcome.fields)))
    elif outcome.text:
        print("\n".join(map(printable, outcome.text.split("\n"))))
    return int(outcome.status)


def _overview() -> str:
    rows = "\n".join(f"  {name:<10} {purpose}" for name, purpose in COMMANDS.items())
    return f"usage: lumispell COMMAND [--json] [--help]\n\n{rows}"
