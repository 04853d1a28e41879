"""Works out which column of a text recording holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.signal_choice import MAY_BE_EEG
from lumispell.storage.recordings.signal_names import SignalKind, kind_of, name_and_scale
from lumispell.storage.recordings.signal_values import ValueSummary
from lumispell.storage.recordings.source import NO_SAMPLES, Hints
from lumispell.storage.recordings.text.board_columns import (
    BoardColumns,
    board_named,
    find_board,
    is_usual,
)
from lumispell.storage.recordings.text.preamble import ROW_NUMBERS, stated_rate
from lumispell.storage.recordings.text.rates import SLOWEST_INFERRED, with_rate
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.timing import (
    UNIX_SECONDS,
    even_rate,
    in_seconds,
    unix_time_column,
)
from lumispell.storage.recordings.text.vendors import (
    ENOBIO,
    ENOBIO_CHANNELS,
    OPENBCI,
    PLAIN,
    Vendor,
    squeezed,
    vendor_of,
)

_OPENBCI_CHANNELS = (16, 8, 4)
_LEAST_NANOVOLT_STEP = 200
"""EEG in nanovolts moves more than this from sample to sample, and EEG in microvolts less."""
_INPUT = re.compile(r"e[ex]g(channel)?[0-9]{1,3}")
"""A file that numbers its EEG in this way has named all of it, and in its true order."""
_MAY_BE_CLOCK = (SignalKind.UNKNOWN, SignalKind.SPARE, SignalKind.PIN, SignalKind.OTHER)


@dataclass(frozen=True)
class ColumnLayout:
    """Which column holds what, by the header and the first rows. The whole file may overrule it."""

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
    names: tuple[str, ...] = ()
    """Of every column. It is empty for one that has none."""
    kinds: tuple[SignalKind, ...] = ()
    vendor: Vendor = PLAIN
    warnings: tuple[str, ...] = ()

    def seconds(self, times: Floats) -> Floats:
        return in_seconds(times * self.time_unit)


def find_layout(rows: SampleRows, head: Floats, hints: Hints) -> ColumnLayout:
    """A rate or board in `hints` fills in only what the file leaves unsaid."""
    if not len(head):
        raise InputError(NO_SAMPLES)
    values = [ValueSummary(column) for column in head.T]
    # A spreadsheet or pandas may have put its row numbers in front.
    shift = int(rows.names[:2] == (ROW_NUMBERS, ""))
    is_named = any(rows.names[shift:])
    from_gui = any(re.search("(?i)openbci|obci", text) for text in rows.comments) or bool(
        stated_rate(rows.comments) and not is_named and values[0].is_count and len(values) > 4
    )
    if is_named:
        layout = _by_names(rows, rows.names, head, values)
    elif from_gui:
        layout = _of_gui(rows, head, hints)
    else:
        layout = _unnamed(rows, head, values, shift, hints)
    if not layout.eeg and not hints.channels:
        raise InputError(
            "no column is named as EEG; check that it is the right file, or name the EEG with "
            "--channels"
        )
    if from_gui:
        layout = replace(layout, format="OpenBCI GUI text", vendor=OPENBCI)
    elif hints.board and is_usual(board_named(hints.board)) and layout.vendor is PLAIN:
        layout = replace(layout, vendor=OPENBCI)
    return with_rate(layout, rows, head, hints)


def _assembled(
    format: str, names: Sequence[str], kinds: Sequence[SignalKind], vendor: Vendor = PLAIN
) -> ColumnLayout:
    def first(kind: SignalKind) -> int | None:
        return kinds.index(kind) if kind in kinds else None

    eeg = tuple(at for at, kind in enumerate(kinds) if kind in MAY_BE_EEG)
    if all(_INPUT.fullmatch(squeezed(names[at])) for at in eeg):
        eeg = tuple(sorted(eeg, key=lambda at: int(re.sub(r"\D", "", squeezed(names[at])))))
    return ColumnLayout(
        format,
        0,
        eeg,
        tuple(name_and_scale(names[at])[0] for at in eeg),
        first(SignalKind.COUNTER),
        first(SignalKind.TIME),
        first(SignalKind.TRIGGER),
        microvolts=tuple(vendor.microvolts * name_and_scale(names[at])[1] for at in eeg),
        names=tuple(names),
        kinds=tuple(kinds),
        vendor=vendor,
    )


def _by_names(
    rows: SampleRows, names: Sequence[str], head: Floats, values: Sequence[ValueSummary]
) -> ColumnLayout:
    vendor = vendor_of(names)
    kinds = [
        vendor.kind_of(name) if name else _by_value(values[at]) for at, name in enumerate(names)
    ]
    has_inputs = any(_INPUT.fullmatch(squeezed(name)) for name in names)
    last_named = max(at for at, name in enumerate(names) if name)
    kinds[last_named + 1 :] = [SignalKind.TRIGGER] * (len(names) - last_named - 1)
    for at, kind in enumerate(kinds):
        if (
            kind is SignalKind.COUNTER
            and not (names[at] and values[at].is_count)
            and vendor is not OPENBCI
        ):
            kinds[at] = SignalKind.OTHER
        elif kind is SignalKind.UNKNOWN and has_inputs and not _is_clock(head[:, at]):
            kinds[at] = SignalKind.SPARE
    kinds = _with_one_clock(rows, head, kinds)
    after_time = kinds.index(SignalKind.TIME) + 1 if SignalKind.TIME in kinds else len(names)
    if SignalKind.TRIGGER not in kinds and [n.lower() for n in names[after_time:][:1]] == ["other"]:
        kinds[after_time] = SignalKind.TRIGGER  # Version 5 of the GUI has no name for it.
    return _assembled("text", names, kinds, vendor)


def _by_value(values: ValueSummary) -> SignalKind:
    """Of a column with no name, among others that are known to be the EEG."""
    if values.is_wave:
        return SignalKind.SPARE if not values.whole and values.usual_step > 1 else SignalKind.OTHER
    return SignalKind.OTHER if values.is_count or not values.whole else SignalKind.PIN


def _with_one_clock(
    rows: SampleRows, head: Floats, kinds: Sequence[SignalKind]
) -> list[SignalKind]:
    """The best of the columns that hold times is the only TIME. Numbers beat times of day."""
    ranked = []
    for at, kind in enumerate(kinds):
        is_number = bool(np.isfinite(head[:, at]).any())
        if kind is SignalKind.TIME or (kind in _MAY_BE_CLOCK and not is_number):
            if np.isfinite(rows.head_times(at)).any():
                ranked.append((kind is not SignalKind.TIME, not is_number, at))
        elif kind is SignalKind.UNKNOWN and _is_clock(head[:, at]):
            ranked.append((True, False, at))
    settled: list[SignalKind] = [
        SignalKind.OTHER if kind is SignalKind.TIME else kind for kind in kinds
    ]
    for rank, (*_, at) in enumerate(sorted(ranked)):
        settled[at] = SignalKind.OTHER if rank else SignalKind.TIME
    return settled


def _is_clock(column: Floats) -> bool:
    is_unix = unix_time_column(column[:, None], 0) is not None
    return is_unix or (len(column) > 32 and (even_rate(column) or 0) > SLOWEST_INFERRED)


def _of_gui(rows: SampleRows, head: Floats, hints: Hints) -> ColumnLayout:
    """Up to version 4: a counter, the EEG, up to five other values, and one or two times."""
    numeric = np.isfinite(head).sum(axis=0) > 0
    numbers = (len(numeric) if numeric.all() else int(numeric.argmin())) - 1
    found = re.search(r"(?i)number of channels\s*[=:]\s*(\d{1,6})", "".join(rows.comments))
    stated = int(found[1]) if found else 0
    if not stated and hints.board:
        stated = len(board_named(hints.board).eeg)
    count = stated or next((n for n in _OPENBCI_CHANNELS if n <= numbers), numbers)
    if not 1 <= count <= numbers:
        raise InputError(
            f"it should have {count} channels but has {numbers} columns for them; export it again"
        )
    kinds = [
        SignalKind.COUNTER,
        *[SignalKind.EEG] * count,
        *[SignalKind.PIN] * (rows.width - count - 1),
    ]
    if (timestamp := unix_time_column(head, count + 1)) is not None:
        kinds[timestamp] = SignalKind.TIME
        if timestamp + 1 <= numbers:
            kinds[timestamp + 1] = SignalKind.TRIGGER
    kinds = _with_one_clock(rows, head, kinds)
    if SignalKind.TIME not in kinds and rows.width - count - 1 in (0, 3):
        # Converted from the SD card, where only some rows have the three auxiliary values.
        rows.unread_from = rows.fewest_cells = count + 1
    layout = _assembled("text", _numbered(kinds), kinds)
    return replace(layout, aux_from=count + 1 if 2 < rows.width - count - 1 <= 7 else None)


def _unnamed(
    rows: SampleRows, head: Floats, values: Sequence[ValueSummary], shift: int, hints: Hints
) -> ColumnLayout:
    front, columns = [SignalKind.OTHER] * shift, rows.width - shift
    if _is_enobio(head[:, shift:], values[shift:]):
        eeg = ENOBIO_CHANNELS[columns]
        kinds = [*front, *[SignalKind.EEG] * eeg, *[SignalKind.OTHER] * (columns - eeg - 2)]
        kinds += [SignalKind.TRIGGER, SignalKind.TIME]
        unused = ("it has the layout of a Neuroelectrics file, so --board is unused",)
        layout = _assembled("text", _numbered(kinds), kinds, ENOBIO)
        rate = hints.rate or even_rate(in_seconds(head[:, -1])) or ENOBIO.rates[0]
        return replace(layout, warnings=unused if hints.board else (), rate=float(rate))
    if not hints.board and len(hints.channels) in (columns, rows.width):
        given = ("",) * (rows.width - len(hints.channels)) + hints.channels
        kinds = [kind_of(name) if name else SignalKind.UNKNOWN for name in given]
        kinds = _with_one_clock(rows, head, kinds)
        for at, name in enumerate(given):
            if kinds[at] not in (SignalKind.TIME, SignalKind.COUNTER, SignalKind.TRIGGER):
                kinds[at] = SignalKind.EEG if name else _by_value(values[at])
        return _assembled("text", [""] * rows.width, kinds)
    is_counted = not shift and len(values) > 2 and values[0].is_count and values[1].is_count
    try:
        board = find_board(head[:, shift + is_counted :], values[shift + is_counted :], hints)
    except InputError:
        kinds = [SignalKind.EEG if found.is_wave else _by_value(found) for found in values]
        if hints.board or kinds.count(SignalKind.EEG) != len(hints.channels) or not hints.channels:
            raise
        if (timestamp := unix_time_column(head, 0)) is not None:
            kinds[timestamp] = SignalKind.TIME
        return _assembled("text", [""] * rows.width, _with_one_clock(rows, head, kinds))
    return _of_board(board, values, shift + is_counted, hints)


def _is_enobio(head: Floats, values: Sequence[ValueSummary]) -> bool:
    eeg = values[: ENOBIO_CHANNELS.get(len(values), 0)]
    return (
        bool(eeg)
        and bool((head[:, -1] > 1000 * UNIX_SECONDS[0]).all())
        and values[-2].is_held
        and all(found.whole and not found.is_count for found in eeg)
        and max(found.usual_step for found in eeg) > _LEAST_NANOVOLT_STEP
    )


def _of_board(
    board: BoardColumns, values: Sequence[ValueSummary], shift: int, hints: Hints
) -> ColumnLayout:
    kinds = [SignalKind.OTHER if found.is_wave else _by_value(found) for found in values[shift:]]
    kinds[0], kinds[board.timestamp] = SignalKind.COUNTER, SignalKind.TIME
    if board.marker < len(kinds):
        kinds[board.marker] = SignalKind.TRIGGER
    for column in board.eeg:
        kinds[column] = SignalKind.EEG
    kinds[:0] = [SignalKind.OTHER] * shift
    names = _numbered(kinds)
    if len(board.electrodes) == len(board.eeg):
        for column, name in zip(board.eeg, board.electrodes, strict=True):
            names[shift + column] = name
    vendor = OPENBCI if board.name.startswith(("cyton", "ganglion")) else PLAIN
    guessed = (
        f"its columns and rate fit a {board.name}; if that is wrong, give --board or --channels"
    )
    return replace(
        _assembled(f"BrainFlow CSV ({board.name})", names, kinds, vendor),
        rate=hints.rate or board.rate,
        warnings=() if hints.board or is_usual(board) else (guessed,),
    )


def _numbered(kinds: Sequence[SignalKind]) -> list[str]:
    """The GUI's own names for the EEG, so that one session reads alike in every layout."""
    numbers = np.cumsum([kind is SignalKind.EEG for kind in kinds]) - 1
    return [
        f"EXG Channel {n}" if k is SignalKind.EEG else ""
        for n, k in zip(numbers, kinds, strict=True)
    ]
