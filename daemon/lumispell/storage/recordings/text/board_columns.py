"""Where each board's values lie in BrainFlow's rows, and which board wrote a file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError, suggest
from lumispell.storage.recordings.signal_values import ValueSummary
from lumispell.storage.recordings.source import Hints
from lumispell.storage.recordings.text.timing import in_seconds, rough_rate, unix_time_column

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


def is_usual(board: BoardColumns) -> bool:
    """It is one of OpenBCI's."""
    return board in _USUAL and board.number >= 0


def find_board(head: Floats, values: Sequence[ValueSummary], hints: Hints) -> BoardColumns:
    """The board that wrote these unnamed columns. Their number alone is never enough."""
    if not hints.board:
        return _inferred(head, values, hints.rate)
    board = board_named(hints.board)
    if not board.wrote(len(values)):
        raise InputError(
            f"it has {len(values)} columns, and a {board.name} writes {board.columns}; "
            f"correct --board, or leave it out and {_by_hand(values)}"
        )
    if 0 not in board.eeg and _is_like_eeg(values[0]):
        raise InputError(
            f"its first column is not a {board.name}'s packet counter; "
            f"leave out --board, and {_by_hand(values)}"
        )
    return board


def _inferred(
    head: Floats, values: Sequence[ValueSummary], given_rate: float | None
) -> BoardColumns:
    timestamp = unix_time_column(head, 1)
    fitting = [b for b in likely_boards(len(values), timestamp) if _fits(b, values, timestamp)]
    rate = given_rate or (None if timestamp is None else rough_rate(in_seconds(head[:, timestamp])))
    boards = at_rate(fitting, rate) if rate else []
    # Only OpenBCI's boards can be set to other rates.
    adjustable = [board for board in fitting if is_usual(board) or not rate]
    if given_rate and not boards:
        boards = adjustable
    if len({(b.eeg, b.electrodes, given_rate or b.rate) for b in boards}) == 1:
        return boards[0]
    if not (boards or adjustable):
        raise InputError(
            f"its {len(values)} unnamed columns match no board; {_by_hand(values)}"
            + ("; or name its BrainFlow board with --board" if timestamp else "")
        )
    choices = " or ".join(f"--board {board.name}" for board in (boards or adjustable)[:4])
    raise InputError(
        f"it does not say its board or rate; if BrainFlow wrote it, give {choices}, and --rate if "
        f"it differs; if not, {_by_hand(values)}"
    )


def _fits(board: BoardColumns, values: Sequence[ValueSummary], timestamp: int | None) -> bool:
    """Its counter, time and marker are where they should be, and no EEG lies outside its own."""
    is_counted = 0 in board.eeg or (values[0].whole and not values[0].is_wave)
    if not is_counted or (timestamp is None and not is_usual(board)):
        return False
    if any(2 * found.empty > found.count for found in values):
        return False
    if any(found.is_wave for found in values[board.marker :][:1]):
        return False
    others = (found for at, found in enumerate(values) if at not in board.eeg)
    return not is_usual(board) or not any(map(_is_like_eeg, others))


def _is_like_eeg(values: ValueSummary) -> bool:
    """An accelerometer in g moves less, and auxiliary bytes and resistances are whole."""
    return values.is_wave and values.usual_step > 1 and (not values.whole or values.lowest < 0)


def _by_hand(values: Sequence[ValueSummary]) -> str:
    advice = "give --rate, and with --channels a name for every column, or an empty one"
    codes = [str(at + 1) for at, found in enumerate(values) if found.is_codes and found.whole]
    if codes:
        advice += f"; column {codes[-1]} looks like events, and is read so if named Trigger"
    return advice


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
