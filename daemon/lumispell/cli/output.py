"""What a command prints: its outcome on stdout, and progress and warnings on stderr."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Outcome:
    """A command's result, as text for a person and as fields for `--json`."""

    text: str = ""
    """For a person."""
    fields: Mapping[str, object] = field(default_factory=dict)
    """For `--json`."""
    status: int = 0


_BAR_WIDTH = 24
"""Characters, which leaves room for a title on a narrow terminal."""


def printable(text: str) -> str:
    """One line with no control characters, so that a user's text cannot steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def warn(text: str) -> None:
    print(f"lumispell: warning: {printable(text)}", file=sys.stderr)


class ProgressBar:
    """Shows how far a long command has got.

    Call it with the share done. It draws only on a terminal, and wipes itself at the end.
    """

    def __init__(self, label: str) -> None:
        self._label = label
        self._percent = -1

    def __call__(self, share: float) -> None:
        percent = int(100 * share)
        if percent == self._percent or not sys.stderr.isatty():
            return
        self._percent = percent
        bar = ("#" * int(_BAR_WIDTH * share)).ljust(_BAR_WIDTH, ".")
        line = "" if percent >= 100 else f"{self._label} [{bar}] {percent}%"
        print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
