"""The flags that every command takes for what a recording does not say itself."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.output import warn

if TYPE_CHECKING:
    from lumispell.core.signals import Recording
    from lumispell.storage.recordings.source import Source


def add_recording_arguments(parser: ArgumentParser, single: bool = False) -> None:
    """Only a command that reads a `single` recording can be told its event table."""
    group = parser.add_argument_group(
        "what a recording does not say itself",
        "A table NAME_events.tsv or NAME_events.csv beside a recording supplies its events.",
    )
    group.add_argument("--board", default="", help="the BrainFlow board, by name or number")
    group.add_argument(
        "--rate", type=number_within(1, 20_000), metavar="HZ", help="samples a second"
    )
    group.add_argument(
        "--channels",
        type=names,
        default=(),
        metavar="O1,Oz,...",
        help="a name for each EEG channel, where an empty one leaves it out; "
        "or the file's own names of the signals to use",
    )
    group.add_argument(
        "--trigger",
        default="",
        metavar="COLUMN",
        help="the column or signal that holds the events, by name or number from 1; or 'none'",
    )
    group.add_argument(
        "--stream", default="", metavar="NAME", help="the EEG stream, if an XDF file has several"
    )
    group.add_argument(
        "--label",
        type=_renaming,
        action="append",
        default=[],
        metavar="CODE=TEXT",
        help="what a trigger code or event means, such as '1=ssvep 13'; may be repeated",
    )
    group.add_argument(
        "--trial-seconds",
        type=number_within(0.01, 86_400),
        metavar="S",
        help="the duration of events that have none",
    )
    if single:
        group.add_argument("--events", type=Path, metavar="TABLE", help="a table of its events")
    else:
        parser.set_defaults(events=None)


@contextmanager
def opened_recording(path: Path, arguments: Namespace) -> Iterator["Source"]:
    """For streaming. Whatever was unusual about the file is printed as a warning."""
    from lumispell.storage.recordings.opening import open_recording
    from lumispell.storage.recordings.source import Hints

    hints = Hints(
        arguments.board,
        arguments.rate,
        arguments.channels,
        arguments.events,
        dict(arguments.label),
        arguments.trial_seconds,
        # A program may have made its own Namespace, without the later flags.
        getattr(arguments, "trigger", ""),
        getattr(arguments, "stream", ""),
    )
    with open_recording(Path(path), hints) as source:
        yield source
        # Afterwards, so that a refusal stays one line.
        for warning in source.warnings:
            warn(f"{path}: {warning}")


def load_recording(path: Path, arguments: Namespace) -> "Recording":
    from lumispell.storage.recordings.opening import in_memory

    with opened_recording(path, arguments) as source:
        return in_memory(source, path)


def number_within(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = float(text)
        if not low <= value <= high:
            raise ArgumentTypeError(f"must be from {low:g} to {high:g}")
        return value

    return number


def names(text: str) -> tuple[str, ...]:
    given = tuple(name.strip() for name in text.split(","))
    used = [name.lower() for name in given if name]
    if len(set(used)) < len(used):
        raise ArgumentTypeError("names a channel twice")
    return given


def _renaming(text: str) -> tuple[str, str]:
    old, _, new = text.rpartition("=")
    if not old.strip() or not new.strip():
        raise ArgumentTypeError("must be written as CODE=TEXT, such as '1=ssvep 13'")
    return old.strip(), new.strip()
