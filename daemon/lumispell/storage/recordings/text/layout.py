"""Works out which column of a text recording holds what, and at what rate."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.signal_names import is_trigger, may_be_eeg, name_and_scale
from lumispell.storage.recordings.source import Hints
from lumispell.storage.recordings.text.board_columns import (
    BoardColumns,
    at_rate,
    board_named,
    likely_boards,
)
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.timing import (
    even_rate,
    in_seconds,
    rough_rate,
    unix_time_column,
)

_OPENBCI_CHANNELS = (16, 8, 4)
_USUAL_RATES = {8: (250, 1000), 16: (125, 1000), 4: (200, 1600)}
"""Of the OpenBCI boards, by their number of channels."""
_SLOWEST_INFERRED = 20


@dataclass(frozen=True)
class ColumnLayout:
    """Which column of a text recording holds what."""

    format: str
    rate: float
    eeg: tuple[int, ...]
    channels: tuple[str, ...]
    counter: int | None = None
    timestamp: int | None = None
    marker: int | None = None
    aux_from: int | None = None
    """Where the auxiliary columns start, in the GUI's old layouts, whose width may change."""
    microvolts: tuple[float, ...] = (1.0,)
    """In one unit of every channel, or of each."""
    time_unit: float = 1.0
    """In seconds."""

    def seconds(self, times: Floats) -> Floats:
        return in_seconds(times * self.time_unit)


def find_layout(rows: SampleRows, head: Floats, hints: Hints) -> ColumnLayout:
    """A rate or board in `hints` fills in only what the file leaves unsaid."""
    stated_rate = _setting(rows.comments, r"sampl\w* rate")
    from_gui = stated_rate is not None or any(
        re.search("(?i)openbci|obci", c) for c in rows.comments
    )
    # A spreadsheet or pandas may have put its row numbers in front.
    shift = int(rows.names[:2] == ("index", ""))
    if any(rows.names[shift:]):
        layout = _by_names(rows.names, head)
    elif from_gui:
        layout = _of_gui(head, _setting(rows.comments, "number of channels"), hints)
    else:
        layout = _shifted(_of_brainflow(head[:, shift:], hints), shift)
    if from_gui:
        layout = replace(layout, format="OpenBCI GUI text")
    rate = stated_rate or layout.rate or hints.rate or _rate_of_unnamed_board(layout, head, hints)
    return replace(layout, rate=rate)


def _setting(comments: list[str], name: str) -> float | None:
    found = re.search(rf"(?i){name}\s*[=:]\s*(\d{{1,6}}(?:[.,]\d+)?)", "\n".join(comments))
    return float(found[1].replace(",", ".")) or None if found else None


def _by_names(names: tuple[str, ...], head: Floats) -> ColumnLayout:
    plain = [unicodedata.normalize("NFKC", name).lower().replace("_", " ") for name in names]

    def column(pattern: str) -> int | None:
        return next((at for at, name in enumerate(plain) if re.fullmatch(pattern, name)), None)

    numbered = {
        at: int(found[1])
        for at, name in enumerate(plain)
        if (found := re.fullmatch(r"e[ex]g(?: ?channel)? ?(\d{1,3})", name))
    }
    numeric = np.isfinite(head).sum(axis=0) > 0
    eeg = sorted(numbered, key=numbered.__getitem__) or [
        at for at, name in enumerate(names) if name and may_be_eeg(name) and numeric[at]
    ]
    if not eeg:
        raise InputError("no column is named as EEG; check that it is the right file")
    timestamp = column(r"times? ?(stamps?)?( ?[(\[]?(m?s|sec|seconds)[)\]]?)?")
    marker = next((at for at, name in enumerate(plain) if is_trigger(name) and numeric[at]), None)
    if marker is None and timestamp is not None and plain[timestamp + 1 :][:1] == ["other"]:
        marker = timestamp + 1  # Version 5 of the GUI has no name for it.
    if timestamp is not None and not numeric[timestamp]:
        timestamp = None
    channels, microvolts = zip(*(name_and_scale(names[at]) for at in eeg), strict=True)
    in_milliseconds = timestamp is not None and plain[timestamp].rstrip(")]").endswith("ms")
    return ColumnLayout(
        "text",
        0,
        tuple(eeg),
        channels,
        column("sample ?index"),
        timestamp,
        marker,
        microvolts=microvolts,
        time_unit=1e-3 if in_milliseconds else 1.0,
    )


def _of_gui(head: Floats, stated: float | None, hints: Hints) -> ColumnLayout:
    """Up to version 4: a counter, the EEG, up to five other values, and one or two times."""
    numeric = np.isfinite(head).sum(axis=0) > 0
    numbers = (len(numeric) if numeric.all() else int(numeric.argmin())) - 1
    if stated is None and hints.board:
        stated = len(board_named(hints.board).eeg)
    count = int(stated or next((n for n in _OPENBCI_CHANNELS if n <= numbers), numbers))
    if not 1 <= count <= numbers:
        raise InputError(
            f"it should have {count} channels but has {numbers} columns for them; export it again"
        )
    timestamp = unix_time_column(head, count + 1)
    marked = timestamp is not None and timestamp + 1 <= numbers
    marker = timestamp + 1 if timestamp is not None and marked else None
    aux_from = count + 1 if 2 < head.shape[1] - count - 1 <= 7 else None
    eeg = tuple(range(1, count + 1))
    return ColumnLayout("text", 0, eeg, _numbered(count), 0, timestamp, marker, aux_from)


def _of_brainflow(head: Floats, hints: Hints) -> ColumnLayout:
    columns = head.shape[1]
    if not hints.board and len(hints.channels) == columns:
        return ColumnLayout("text", 0, tuple(range(columns)), _numbered(columns))
    board = board_named(hints.board) if hints.board else _inferred_board(head, hints.rate)
    if not board.wrote(columns):
        raise InputError(
            f"it has {columns} columns, and a {board.name} writes {board.columns}; correct --board"
        )
    named = len(board.electrodes) == len(board.eeg)
    return ColumnLayout(
        f"BrainFlow CSV ({board.name})",
        hints.rate or board.rate,
        board.eeg,
        board.electrodes if named else _numbered(len(board.eeg)),
        None if 0 in board.eeg else 0,
        board.timestamp,
        board.marker if board.marker < columns else None,
    )


def _inferred_board(head: Floats, given_rate: float | None) -> BoardColumns:
    timestamp = unix_time_column(head, 1)
    fitting = likely_boards(head.shape[1], timestamp)
    rate = given_rate or (None if timestamp is None else rough_rate(in_seconds(head[:, timestamp])))
    boards = at_rate(fitting, rate) if rate else []
    if given_rate and not boards:
        boards = fitting
    if len({(b.eeg, b.electrodes, given_rate or b.rate) for b in boards}) == 1:
        return boards[0]
    if not fitting:
        raise InputError(
            f"its {head.shape[1]} unnamed columns match no board; give --board, or else "
            "--rate and a name for every column with --channels"
        )
    choices = " or ".join(f"--board {board.name}" for board in (boards or fitting)[:4])
    raise InputError(f"it does not say its board or rate; give {choices}, and --rate if it differs")


def _shifted(layout: ColumnLayout, shift: int) -> ColumnLayout:
    def moved(column: int | None) -> int | None:
        return None if column is None else column + shift

    return replace(
        layout,
        eeg=tuple(column + shift for column in layout.eeg),
        counter=moved(layout.counter),
        timestamp=moved(layout.timestamp),
        marker=moved(layout.marker),
    )


def _rate_of_unnamed_board(layout: ColumnLayout, head: Floats, hints: Hints) -> float:
    if hints.board:
        return board_named(hints.board).rate
    if layout.timestamp is not None:
        seconds = layout.seconds(head[:, layout.timestamp])
        if (rate := even_rate(seconds)) and rate > _SLOWEST_INFERRED:
            return rate
        rate = rough_rate(seconds)
        usual = _USUAL_RATES.get(len(layout.eeg), ())
        for nominal in usual if layout.counter is not None else ():
            if rate and abs(rate / nominal - 1) < 0.1:
                return nominal
    raise InputError("it does not say its sampling rate; give it with --rate")


def _numbered(count: int) -> tuple[str, ...]:
    """The GUI's own names, so that one session reads alike in every layout."""
    return tuple(f"EXG Channel {number}" for number in range(count))
