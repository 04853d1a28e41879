"""A BDF+ file that is valid after every record, with its BIDS files beside it."""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.core.signals import Annotation
from lumispell.storage.durable import append_durably, make_folder, write_atomically
from lumispell.storage.recordings import bids
from lumispell.storage.recordings.conventions import EQUIPMENT, FORMAT_VERSION
from lumispell.storage.recordings.edf.annotations import encode_annotation, encode_record_time
from lumispell.storage.recordings.edf.header import (
    RECORD_COUNT_AT,
    EdfHeader,
    Signal,
    encode_field,
    encode_header,
)

_LARGEST_COUNT = (1 << 23) - 1
_WHOLE_RANGE = (-_LARGEST_COUNT - 1, _LARGEST_COUNT)
_ANNOTATION_BYTES = 600
"""Of each record: room for a trial's few notes. More wait for the next record."""
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"


def bytes_a_second(channels: int, rate: int) -> int:
    return 3 * (channels + 1) * rate + _ANNOTATION_BYTES


def encode_samples(eeg: Floats, status: Ints, full_scale: float) -> bytes:
    """One record's signals. `eeg` is finite, and `full_scale` maps to the largest count."""
    counts = np.rint(np.clip(eeg / full_scale, -1, 1) * _LARGEST_COUNT)
    wide = np.vstack([counts, status]).astype("<i4", order="C")
    return wide.view(np.uint8).reshape(-1, 4)[:, :3].tobytes()


class BdfFile:
    """Writes one BDF+ recording, in records of one second.

    Any method may block, and may raise OSError and be tried again.
    """

    def __init__(
        self, root: Path, subject: str, task: str, channels: Sequence[str], full_scale: float
    ) -> None:
        self.path = bids.next_run(root, subject, task)
        self.records = 0
        self._names = root, subject, task
        self._channels = channels
        self._full_scale = full_scale
        self._descriptor: int | None = None
        self._end = 0
        self._event_rows = bids.EVENTS_HEADER

    def start(self, rate: int, started: time.struct_time) -> None:
        if self._end:
            return
        if self._descriptor is None:
            self._descriptor = self._create()
        header = self._header(rate, started)
        self._write(self._descriptor, header, 0)
        labels = [encode_field(name, 16).decode().strip() for name in self._channels]
        write_atomically(bids.beside(self.path, "channels.tsv"), bids.channels_table(labels))
        for name, content in bids.dataset_files().items():
            if not (self._names[0] / name).exists():
                write_atomically(self._names[0] / name, content)
        self._end = len(header)

    def append(self, signals: Sequence[bytes], waiting: Sequence[Annotation]) -> int:
        """Write records, and as many of the annotations as fit in them. Says how many did."""
        assert self._descriptor is not None
        pieces, taken = [], 0
        for number, samples in enumerate(signals, self.records):
            lists = encode_record_time(number)
            while taken < len(waiting):
                more = encode_annotation(waiting[taken])
                if len(lists) + len(more) > _ANNOTATION_BYTES:
                    break
                lists, taken = lists + more, taken + 1
            pieces += [samples, lists.ljust(_ANNOTATION_BYTES, b"\0")]
        data = b"".join(pieces)
        self._write(self._descriptor, data, self._end)
        # Only now, so that the header never counts a record that a power cut could take.
        os.pwrite(self._descriptor, encode_field(self.records + len(signals), 8), RECORD_COUNT_AT)
        self._end, self.records = self._end + len(data), self.records + len(signals)
        self._event_rows += b"".join(map(bids.event_row, waiting[:taken]))
        return taken

    def write_events(self) -> None:
        """Bring the table up to date with the annotations in the file."""
        if not self._event_rows:
            return
        table = bids.beside(self.path, "events.tsv")
        size = table.stat().st_size if table.exists() else 0
        try:
            append_durably(table, self._event_rows)
        except OSError:
            with suppress(OSError):
                os.truncate(table, size)
            raise
        self._event_rows = b""

    def write_sidecar(self, content: bytes) -> None:
        write_atomically(bids.beside(self.path, "eeg.json"), content)

    def close(self) -> None:
        if self._descriptor is not None:
            with suppress(OSError):
                os.fsync(self._descriptor)
            os.close(self._descriptor)
            self._descriptor = None
            # A span is marked when it ends, and BIDS wants the rows by their start.
            with suppress(OSError, ValueError):
                table = bids.beside(self.path, "events.tsv")
                write_atomically(table, bids.in_order_of_onset(table.read_bytes()))

    def _create(self) -> int:
        make_folder(self.path.parent)
        try:
            return os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        except FileExistsError:
            self.path = bids.next_run(*self._names)
            return os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)

    @staticmethod
    def _write(descriptor: int, data: bytes, start: int) -> None:
        """All of it reaches the card, or none."""
        try:
            done = 0
            while done < len(data):
                done += os.pwrite(descriptor, data[done:], start + done)
            os.fsync(descriptor)
        except OSError:
            with suppress(OSError):
                os.ftruncate(descriptor, start)
            raise

    def _header(self, rate: int, started: time.struct_time) -> bytes:
        volts, counts = (-self._full_scale, self._full_scale), (-_LARGEST_COUNT, _LARGEST_COUNT)
        signals = (
            *(Signal(name, "uV", volts, counts, rate) for name in self._channels),
            Signal("Status", "", _WHOLE_RANGE, _WHOLE_RANGE, rate),
            Signal("BDF Annotations", "", (-1, 1), _WHOLE_RANGE, _ANNOTATION_BYTES // 3),
        )
        day = f"{started.tm_mday:02d}-{_MONTHS.split()[started.tm_mon - 1]}-{started.tm_year}"
        header = EdfHeader(
            3, f"Startdate {day} X X {EQUIPMENT}{FORMAT_VERSION}", "BDF+C", 0, 1, signals
        )
        date, clock = time.strftime("%d.%m.%y", started), time.strftime("%H.%M.%S", started)
        return encode_header(header, f"{bids.label(self._names[1])} X X X", date, clock)
