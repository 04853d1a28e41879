"""Opens XDF, which LabRecorder writes from Lab Streaming Layer, through pyxdf.

pyxdf would hold every stream in memory. Here each chunk of EEG goes to a temporary file as it is
read, and pyxdf is left with one time a second, to which it applies the file's clock offsets.
"""

import gzip
import io
import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any, BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.external.guard import library, parsing
from lumispell.storage.recordings.file_formats import GZIP_START
from lumispell.storage.recordings.gaps import after_gaps, with_gaps
from lumispell.storage.recordings.signal_choice import MAY_BE_EEG, choose_signals, summaries_of
from lumispell.storage.recordings.signal_names import SignalKind, kind_of, microvolts_in
from lumispell.storage.recordings.source import MOST_EVENTS, Hints, Source, check_size
from lumispell.storage.recordings.spool import SpooledRows
from lumispell.storage.recordings.timestamps import find_timing
from lumispell.storage.recordings.triggers import events_of_triggers
from lumispell.storage.textfile import MEGABYTE

_EEG_TYPES = ("eeg", "exg")
_LARGEST_CHUNK = 64 * MEGABYTE
"""Bytes with no chunk of samples ending in them. LabRecorder writes one about twice a second."""
_MOST_MARKER_CHARACTERS = 16 * MEGABYTE
_VOLTS_STEP = 0.01
"""EEG in microvolts moves more than this between some samples, and EEG in volts never does."""


class _Refusal(BaseException):
    """Carries an InputError out of pyxdf, which takes any Exception for damage and reads on."""


def open_xdf(file: BinaryIO, spool: IO[bytes], hints: Hints) -> Source:
    eeg, streams, is_damaged = _load(file, spool, hints.stream)
    sampled = [_text(s["info"], "name") for s in streams if _is_sampled(s["info"])]
    if eeg.table is None and len(sampled) == 1 and not hints.stream:
        # Its one regular stream is not called EEG, as OpenViBE's is not.
        eeg, streams, is_damaged = _load(file, spool, sampled[0])
    if (table := eeg.table) is None:
        if is_damaged or not sampled:
            raise InputError("it is an XDF file with no samples that can be read; copy it again")
        raise InputError(
            f"it has no EEG stream{hints.stream and f' named {hints.stream:.40}'}; "
            f"give --stream with one of: {', '.join(sampled):.200}"
        )
    own = next(stream for stream in streams if stream["info"]["stream_id"] == eeg.number)
    rate = _rate(own["info"])
    names, kinds, scales = _channels(own["info"])

    def read(start: int, stop: int) -> Floats:
        values = table.read(choice.eeg, start, stop) * scales[list(choice.eeg), None]
        return np.where(np.abs(values) < 1e18, values, np.nan)

    def times(start: int, stop: int) -> tuple[Floats, Floats]:
        stamps = table.read([len(names)], start, stop)[0]
        return stamps + np.interp(np.arange(start, stop), kept, offsets), np.zeros(stop - start - 1)

    count = min(len(eeg.kept), len(own["time_stamps"]))
    kept, stamped = np.array(eeg.kept[:count]).T
    offsets = own["time_stamps"][:count] - stamped
    choice = choose_signals(names, kinds, summaries_of(kinds, table.blocks), hints, in_volts=True)
    timing = find_timing(times, table.count, rate)
    length = table.count + sum(missing for _, missing in timing.gaps)
    check_size(rate, len(choice.eeg), length)
    coded, warnings = events_of_triggers(
        [names[at] for at in choice.triggers], table.blocks(choice.triggers), rate
    )
    moments, texts = _markers(streams)
    onsets = timing.clock.seconds_at(moments) if timing.clock else moments - times(0, 1)[0][0]
    inside = (onsets > -1 / rate) & (onsets <= length / rate)
    marked = [
        Annotation(max(0.0, onsets[at].item()), 0.0, texts[at]) for at in np.flatnonzero(inside)
    ]
    if not inside.all():
        warnings.append(
            f"{np.count_nonzero(~inside)} markers lie outside the EEG, and were left out"
        )
    if 0 < np.nanmax(np.abs(np.diff(read(0, min(table.count, 1000)))), initial=0) < _VOLTS_STEP:
        warnings.append("its values are too small for microvolts, and may be volts")
    if is_damaged:
        warnings.append("it is damaged or cut short, and only the sound parts were read")
    others = [s["info"] for s in streams if s is not own and not _is_markers(s["info"])]
    if rivals := [_text(info, "name") for info in others if _is_eeg(info) and not hints.stream]:
        warnings.append(
            f"its stream '{_text(own['info'], 'name')}' was read; "
            f"--stream picks another: {', '.join(rivals):.200}"
        )
    return Source(
        format="XDF",
        rate=rate,
        channels=choice.channels,
        length=length,
        stored=table.count,
        read=with_gaps(read, len(choice.eeg), table.count, timing.gaps),
        rails=np.tile([-np.inf, np.inf], (len(choice.eeg), 1)),
        annotations=(*after_gaps(coded, timing.gaps, rate), *marked),
        left_out=(*choice.left_out, *(f"stream {_text(info, 'name')}" for info in others)),
        warnings=(*choice.warnings, *timing.warnings, *warnings),
        gaps=timing.gaps,
        clock=timing.clock,
    )


class _EegStream:
    """Takes the chunks of the first stream that is the one wanted, and drops those of the rest."""

    def __init__(self, spool: IO[bytes], wanted: str, file: "_Metered") -> None:
        self.number: int | None = None
        self.table: SpooledRows | None = None
        self.kept: list[tuple[int, float]] = []
        """The row and the time of each sample that pyxdf is left with."""
        self._spool, self._wanted, self._file = spool, wanted.strip().casefold(), file
        self._markers = self._characters = 0
        self._nothing: dict[int, tuple[Any, Floats]] = {}

    def take(
        self, values: Any, stamps: Floats, header: Any, number: int
    ) -> tuple[Any, Floats, Any]:
        self._file.since_chunk = 0
        try:
            if _is_markers(header["info"]):
                self._count_markers(values)
                return values, stamps, header
            if len(stamps) and self._is_wanted(header["info"], number):
                self._append(values, stamps, header["info"])
                if len(self.kept) == 0 or abs(stamps[0] - self.kept[-1][1]) >= 1:
                    assert self.table is not None
                    self.kept.append((self.table.count - len(stamps), float(stamps[0])))
                    return values[:1].copy(), stamps[:1].copy(), header
        except (InputError, OSError) as error:
            raise _Refusal(error) from error
        if number not in self._nothing:
            self._nothing[number] = values[:0].copy(), np.zeros(0)
        return *self._nothing[number], header

    def _is_wanted(self, info: Any, number: int) -> bool:
        if self.number is None and _is_sampled(info):
            name = _text(info, "name").casefold()
            if name == self._wanted if self._wanted else _is_eeg(info):
                self.number = number
        return number == self.number

    def _append(self, values: Floats, stamps: Floats, info: Any) -> None:
        if self.table is None:
            check_size(_rate(info), sum(kind in MAY_BE_EEG for kind in _channels(info)[1]), 0)
            self.table = SpooledRows(self._spool, values.shape[1] + 1)
        self.table.append(np.column_stack([values, stamps]))
        check_size(_rate(info), 1, self.table.count)

    def _count_markers(self, values: Any) -> None:
        self._markers += len(values)
        self._characters += sum(len(str(cell)) for row in values for cell in row)
        if self._markers > MOST_EVENTS or self._characters > _MOST_MARKER_CHARACTERS:
            raise InputError(f"it has over {MOST_EVENTS:,} markers, or 16 MB of them; split it")


class _Metered(io.RawIOBase):
    """Stops pyxdf from reading on through gigabytes of one chunk, or of no chunks at all."""

    def __init__(self, file: IO[bytes] | gzip.GzipFile) -> None:
        self.since_chunk = 0
        self._file = file

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(min(len(buffer), MEGABYTE))
        self.since_chunk += len(data)
        if self.since_chunk > _LARGEST_CHUNK:
            raise _Refusal(
                InputError(
                    f"it is an XDF file that is damaged, or has a chunk of over "
                    f"{_LARGEST_CHUNK // MEGABYTE} MB; copy it again, or export it as EDF"
                )
            )
        buffer[: len(data)] = data
        return len(data)


def _load(file: BinaryIO, spool: IO[bytes], wanted: str) -> tuple[_EegStream, list[Any], bool]:
    pyxdf = library("pyxdf", "XDF")
    file.seek(0)
    is_packed = file.read(2) == GZIP_START
    file.seek(0)
    metered = _Metered(gzip.GzipFile(fileobj=file) if is_packed else file)
    eeg = _EegStream(spool, wanted, metered)
    try:
        with parsing("XDF"), _logged_errors() as errors:
            streams, _ = pyxdf.load_xdf(
                io.BufferedReader(metered), on_chunk=eeg.take, dejitter_timestamps=False
            )
            # Whatever is wrong with the headers is raised here, and not later.
            for stream in streams:
                _is_sampled(stream["info"])
    except _Refusal as refusal:
        raise refusal.args[0] from None
    return eeg, streams, bool(errors)


@contextmanager
def _logged_errors() -> Iterator[list[logging.LogRecord]]:
    """pyxdf reports damage only in its log, which is kept off the terminal."""
    errors: list[logging.LogRecord] = []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR and not errors:
            errors.append(record)
        return False

    log = logging.getLogger("pyxdf.pyxdf")
    log.addFilter(keep)
    try:
        yield errors
    finally:
        log.removeFilter(keep)


def _child(element: Any, name: str) -> list[Any]:
    return list(element.get(name) or ()) if isinstance(element, dict) else []


def _text(element: Any, name: str) -> str:
    return next((text.strip() for text in _child(element, name) if isinstance(text, str)), "")


def _rate(info: Any) -> float:
    return float(_text(info, "nominal_srate"))


def _is_sampled(info: Any) -> bool:
    return _rate(info) > 0 and _text(info, "channel_format") != "string" and not _is_markers(info)


def _is_eeg(info: Any) -> bool:
    return _is_sampled(info) and _text(info, "type").lower() in _EEG_TYPES


def _is_markers(info: Any) -> bool:
    """Text, or numbers that come now and then and are called events or have one channel."""
    if _text(info, "channel_format") == "string":
        return True
    is_named = kind_of(_text(info, "type")) is SignalKind.TRIGGER
    return _rate(info) == 0 and (is_named or _text(info, "channel_count") == "1")


def _channels(info: Any) -> tuple[list[str], list[SignalKind], Floats]:
    """Each channel's name, what it holds, and the microvolts in one of its units."""
    count = int(_text(info, "channel_count"))
    lists = [found for desc in _child(info, "desc") for found in _child(desc, "channels")]
    listed = [channel for channels in lists for channel in _child(channels, "channel")]
    names, kinds, scales = [], [], []
    for at, channel in enumerate((listed + [None] * count)[:count]):
        name = _text(channel, "label") or _text(channel, "name") or f"EXG Channel {at}"
        kind, type = kind_of(name), _text(channel, "type").lower()
        if kind in MAY_BE_EEG and type not in ("", *_EEG_TYPES):
            kind = kind_of(type) if kind_of(type) not in MAY_BE_EEG else SignalKind.SPARE
        names.append(name)
        kinds.append(kind)
        scales.append(microvolts_in(_text(channel, "unit")) or 1.0)
    return names, kinds, np.array(scales)


def _markers(streams: Sequence[Any]) -> tuple[Floats, list[str]]:
    moments, texts = [], []
    for stream in streams:
        if _is_markers(stream["info"]):
            for moment, row in zip(stream["time_stamps"], stream["time_series"], strict=False):
                cells = (cell.strip() if isinstance(cell, str) else f"{cell:.10g}" for cell in row)
                if text := " ".join(filter(None, cells)):
                    moments.append(moment)
                    texts.append(text)
    return np.array(moments, np.float64), texts
