"""Where each board's values lie in BrainFlow's rows, and which board wrote a file."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from lumispell.core.errors import InputError, suggest

_RATE_TOLERANCE = 0.2
"""Timestamps come in bursts, so a short file gives only a rough rate."""


@dataclass(frozen=True)
class BoardColumns:
    """The columns in which BrainFlow writes one board's values."""

    name: str
    number: int
    columns: int
    rate: float
    eeg: tuple[int, ...]
    timestamp: int
    marker: int
    electrodes: tuple[str, ...] = ()
    """Given only where the headset fixes them."""

    def wrote(self, columns: int) -> bool:
        """Files from before BrainFlow had markers lack that last column."""
        return columns == self.columns or columns == self.marker == self.columns - 1


def _plain(name: str, number: int, columns: int, rate: float, channels: int) -> BoardColumns:
    eeg = tuple(range(1, channels + 1))
    return BoardColumns(name, number, columns, rate, eeg, columns - 2, columns - 1)


# Listed here because BrainFlow's own library does not load on a Raspberry Pi.
_USUAL = (
    _plain("cyton", 0, 24, 250, 8),
    _plain("ganglion", 1, 15, 200, 4),
    _plain("cyton-daisy", 2, 32, 125, 16),
    _plain("synthetic", -1, 32, 250, 16),
    _plain("ganglion-wifi", 4, 25, 1600, 4),
    _plain("cyton-wifi", 5, 24, 1000, 8),
    _plain("cyton-daisy-wifi", 6, 32, 1000, 16),
)


def board_named(name: str) -> BoardColumns:
    wanted = _plain_name(name)
    for boards in (lambda: _USUAL, _other_boards):
        for board in boards():
            if wanted in (board.name, str(board.number)):
                return board
    known = [board.name for board in _USUAL + _other_boards()]
    raise InputError(f"--board cannot be '{name:.40}'; {suggest(wanted[:40], known)}")


def likely_boards(columns: int, timestamp: int | None) -> list[BoardColumns]:
    """The boards whose files have this many columns, and the time in that one if it is known."""
    for boards in (lambda: _USUAL, _other_boards):
        fitting = [b for b in boards() if b.wrote(columns) and timestamp in (None, b.timestamp)]
        if fitting:
            return sorted(fitting, key=lambda board: board.columns)
    return []


def at_rate(boards: list[BoardColumns], rate: float) -> list[BoardColumns]:
    return [board for board in boards if abs(rate / board.rate - 1) < _RATE_TOLERANCE]


def _plain_name(name: str) -> str:
    words = name.strip().lower().replace("_", " ").replace("+", " ").split()
    return "-".join(words).removesuffix("-board")


@cache
def _other_boards() -> tuple[BoardColumns, ...]:
    try:
        from brainflow.board_shim import BoardIds, BoardShim, BrainFlowError

        BoardShim.disable_board_logger()
    except (ImportError, OSError):
        return ()
    boards = []
    for known in BoardIds:
        with suppress(BrainFlowError, KeyError):
            facts = BoardShim.get_board_descr(known.value)
            boards.append(
                BoardColumns(
                    _plain_name(known.name),
                    known.value,
                    facts["num_rows"],
                    facts["sampling_rate"],
                    tuple(facts["eeg_channels"]),
                    facts["timestamp_channel"],
                    facts["marker_channel"],
                    tuple(filter(None, facts.get("eeg_names", "").split(","))),
                )
            )
    return tuple(board for board in boards if all(board.number != b.number for b in _USUAL))
