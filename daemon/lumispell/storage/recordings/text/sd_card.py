"""Opens the hexadecimal text that a Cyton writes to its SD card.

The layout is that of `writeDataToSDcard` and `stampSD` in the board's firmware: a counter of 2
digits, 8 or 16 channels of 6, and on some rows 3 auxiliary values of 4. Each start and stop is a
line that begins with %, and then a line of the milliseconds since the board was switched on.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import IO, BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.conventions import CYTON_FULL_SCALE, RAILED_SHARE
from lumispell.storage.recordings.gaps import after_gaps, gap_warnings, with_gaps
from lumispell.storage.recordings.signal_choice import choose_signals
from lumispell.storage.recordings.signal_names import SignalKind
from lumispell.storage.recordings.signal_values import ValueSummary
from lumispell.storage.recordings.source import (
    HIGHEST_RATE,
    MOST_EVENTS,
    NO_SAMPLES,
    Hints,
    Source,
    check_size,
)
from lumispell.storage.recordings.spool import SpooledRows
from lumispell.storage.recordings.text.cells import lines_of
from lumispell.storage.recordings.timestamps import LONGEST_PAUSE_SECONDS, RATE_TOLERANCE
from lumispell.storage.recordings.triggers import events_of_triggers

SD_ROW = re.compile(
    r"([0-9A-F]{2})((?:,[0-9A-F]{6}){8}|(?:,[0-9A-F]{6}){16})((?:,[0-9A-F]{4}){3})?"
)

_RATES = (250, 500, 1000, 2000, 4000, 8000, 16_000)
"""Of the ADS1299. The card gets 250 Hz unless told otherwise, with a Daisy too."""
_MICROVOLTS_A_COUNT = CYTON_FULL_SCALE / ((1 << 23) - 1)
_BATCH_ROWS = 4096
_AUX = 3


def plain_row(text: str) -> str:
    """As the board wrote it, whatever separator and letter case it was saved with since."""
    return re.sub(r'[ \t;,"]+', ",", text.strip().upper()).strip(",")


def open_sd_card(file: BinaryIO, spool: IO[bytes], hints: Hints) -> Source:
    """The file does not say its gain, which is taken to be the board's usual 24."""
    card = _Card(file)
    table, aux = None, [ValueSummary() for _ in range(_AUX)]
    for batch in card.batches():
        table = table or SpooledRows(spool, batch.shape[1])
        table.append(batch)
        for summary, values in zip(aux, batch.T[-_AUX:], strict=True):
            summary.feed(values)
        check_size(hints.rate or card.rate() or HIGHEST_RATE, 1, table.count)
    if table is None:
        raise InputError(NO_SAMPLES)
    rate = card.rate() or hints.rate or _RATES[0]
    names = ["Sample Index", *(f"EXG Channel {n}" for n in range(card.channels))]
    names += [f"Aux {n + 1}" for n in range(_AUX)]
    kinds = [SignalKind.COUNTER, *[SignalKind.EEG] * card.channels, *[SignalKind.PIN] * _AUX]
    # The accelerometer leaves most rows empty, while a trigger's pin is on every row.
    pins = {at: found for at, found in enumerate(aux, card.channels + 1) if not found.empty}
    choice = choose_signals(names, kinds, pins, hints, in_volts=True)
    gaps = _gaps(table, card.pauses(rate))
    length = table.count + sum(missing for _, missing in gaps)
    check_size(rate, len(choice.eeg), length)
    triggers = [names[at] for at in choice.triggers]
    events, warnings = events_of_triggers(triggers, table.blocks(choice.triggers), rate)
    rows = table
    return Source(
        format="Cyton SD card",
        rate=float(rate),
        channels=choice.channels,
        length=length,
        stored=table.count,
        read=with_gaps(
            lambda start, stop: rows.read(choice.eeg, start, stop),
            len(choice.eeg),
            rows.count,
            gaps,
        ),
        rails=np.tile([-1.0, 1.0], (len(choice.eeg), 1)) * RAILED_SHARE * CYTON_FULL_SCALE,
        annotations=tuple(after_gaps(events, gaps, rate)),
        left_out=choice.left_out,
        warnings=(*card.warnings, *choice.warnings, *gap_warnings(gaps), *warnings),
        gaps=tuple(gaps),
    )


class _Card:
    def __init__(self, file: BinaryIO) -> None:
        self.channels = 0
        self.warnings: list[str] = []
        self._lines = lines_of(file)
        self._count = 0
        self._stamps: list[tuple[int, float]] = []
        """The sample that follows each start or stop, and its time in seconds."""

    def batches(self) -> Iterator[Floats]:
        """(rows, counter + channels + auxiliary values)."""
        rows: list[re.Match[str]] = []
        damaged, is_stamp = 0, False
        for number, text in self._lines:
            found = SD_ROW.fullmatch(text.rstrip()) or SD_ROW.fullmatch(text := plain_row(text))
            if text.startswith("%TOTAL"):
                break  # The rest is about the card, and then whatever it held before.
            if text.startswith("%"):
                is_stamp = text.endswith(",AT")
            elif is_stamp and re.fullmatch("[0-9A-F]{1,8}", text):
                is_stamp = False
                self._stamp(int(text, 16) / 1000)
            elif damaged:
                raise InputError(
                    f"line {damaged} is not a sample of a Cyton's; correct or remove it"
                )
            elif found is None or len(found[2]) // 7 != (self.channels or len(found[2]) // 7):
                damaged = number
            else:
                self.channels, self._count = len(found[2]) // 7, self._count + 1
                rows.append(found)
                if len(rows) == _BATCH_ROWS:
                    yield _decoded(rows)
                    rows = []
        if damaged:
            self.warnings.append(f"line {damaged} is unfinished, and was left out")
        if rows:
            yield _decoded(rows)

    def rate(self) -> float | None:
        """By the first run that lasts a second between two stamps."""
        for (first, start), (last, stop) in pairwise(self._stamps[:100]):
            if last > first and stop - start >= 1:
                measured = (last - first) / (stop - start)
                return next((r for r in _RATES if abs(measured / r - 1) < RATE_TOLERANCE), None)
        return None

    def pauses(self, rate: float) -> dict[int, int]:
        """The samples that fit between a stop and the next start, by the sample that follows.

        The words are ignored, since some firmware has them the wrong way round.
        """
        seconds: dict[int, float] = {}
        for (first, start), (last, stop) in pairwise(self._stamps):
            if 0 < first == last < self._count:
                seconds[first] = seconds.get(first, 0.0) + max(0.0, stop - start)
        return {at: round(min(s, LONGEST_PAUSE_SECONDS) * rate) for at, s in seconds.items()}

    def _stamp(self, seconds: float) -> None:
        self._stamps.append((self._count, seconds))
        if len(self._stamps) > MOST_EVENTS:
            raise InputError(f"it has over {MOST_EVENTS:,} gaps; split it")


def _decoded(rows: list[re.Match[str]]) -> Floats:
    def signed(digits: str, size: int) -> Floats:
        data = np.frombuffer(bytes.fromhex(digits.replace(",", "")), np.uint8).reshape(-1, size)
        values = data @ 256.0 ** np.arange(size - 1, -1, -1)
        return np.where(data[:, 0] > 127, values - 256.0**size, values)

    aux = np.full((len(rows), _AUX), np.nan)
    aux[[bool(row[3]) for row in rows]] = signed("".join(r[3] or "" for r in rows), 2).reshape(
        -1, _AUX
    )
    eeg = signed("".join(row[2] for row in rows), 3).reshape(len(rows), -1)
    return np.column_stack([[int(row[1], 16) for row in rows], eeg * _MICROVOLTS_A_COUNT, aux])


def _gaps(table: SpooledRows, pauses: dict[int, int]) -> list[tuple[int, int]]:
    """The counter shows the samples that came while the card was busy. A start resets it."""
    gaps: dict[int, int] = {}
    done, last = 0, np.nan
    for (counter,) in table.blocks([0]):
        jumps = np.nan_to_num(np.diff(counter, prepend=last) - 1) % 256
        lost = np.flatnonzero((jumps > 0) & (jumps < 128) & (counter != 0))
        gaps |= dict(zip((done + lost).tolist(), map(int, jumps[lost]), strict=True))
        done, last = done + len(counter), counter[-1]
        if len(gaps) > MOST_EVENTS:
            raise InputError(f"it has over {MOST_EVENTS:,} gaps; split it")
    return sorted(gap for gap in (gaps | pauses).items() if gap[1])
