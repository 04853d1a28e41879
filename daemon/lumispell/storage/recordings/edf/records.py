"""Random access to the data records of an EDF or BDF file, in bounded memory."""

import os
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.edf.header import EdfHeader
from lumispell.storage.textfile import MEGABYTE

Bytes = NDArray[np.uint8]

_BATCH_BYTES = 1 << 21
"""Enough to read quickly, and little for a small board."""
_LARGEST_RECORD_BYTES = 32 * MEGABYTE
"""A record is read whole, so this bounds the memory."""


class Records:
    """Reads the data records of an EDF or BDF file, a batch at a time."""

    def __init__(self, file: BinaryIO, header: EdfHeader) -> None:
        if not 0 < header.record_size <= _LARGEST_RECORD_BYTES:
            raise InputError(
                f"its records are empty or over {_LARGEST_RECORD_BYTES // MEGABYTE} MB each; "
                "export it with records of 1 s"
            )
        self._file = file
        self.header = header
        self._spans = [header.span_of(index) for index in range(len(header.signals))]
        self._size = header.record_size
        self.present = (os.fstat(file.fileno()).st_size - header.size) // self._size

    def read(self, first: int, stop: int) -> Bytes:
        """(records, bytes)."""
        self._file.seek(self.header.size + first * self._size)
        data = self._file.read((stop - first) * self._size)
        if len(data) < (stop - first) * self._size:
            raise InputError("the recording shrank while it was being read; try again")
        return np.frombuffer(data, np.uint8).reshape(-1, self._size)

    def batches(self, count: int) -> Iterator[Bytes]:
        step = max(1, _BATCH_BYTES // self._size)
        return (self.read(first, min(first + step, count)) for first in range(0, count, step))

    def raw(self, records: Bytes, signal: int) -> Bytes:
        return records[:, self._spans[signal]]

    def digital(self, records: Bytes, signal: int) -> NDArray[np.int32]:
        width = self.header.width
        samples = self.raw(records, signal).reshape(-1, width)
        # In the top bytes of a 32-bit number, so that shifting down extends the sign.
        wide = np.zeros((len(samples), 4), np.uint8)
        wide[:, 4 - width :] = samples
        return np.asarray(wide.view("<i4")[:, 0] >> (8 * (4 - width)))

    def physical(self, records: Bytes, signal: int) -> Floats:
        facts = self.header.signals[signal]
        counts = self.digital(records, signal) - float(facts.digital[0])
        return np.asarray(counts * facts.gain + facts.physical[0], np.float64)
