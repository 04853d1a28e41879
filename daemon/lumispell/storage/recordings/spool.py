"""Keeps rows of numbers in a temporary file, for formats that can only be read from the start."""

from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from lumispell.core.arrays import Floats

_BLOCK_VALUES = 1 << 19
"""Read at a time: 4 MB."""


class SpooledRows:
    """Append every row first. Any stretch of any columns can then be read."""

    def __init__(self, file: IO[bytes], width: int) -> None:
        self.count = 0
        self._file = file
        self._width = width
        self._step = max(1, _BLOCK_VALUES // width)

    def append(self, rows: Floats) -> None:
        self._file.write(np.ascontiguousarray(rows, np.float64).tobytes())
        self.count += len(rows)

    def read(self, columns: Sequence[int], start: int, stop: int) -> Floats:
        """(columns, rows)."""
        values = np.empty((len(columns), stop - start))
        self._file.seek(8 * self._width * start)
        for done in range(0, stop - start, self._step):
            count = min(self._step, stop - start - done)
            rows = np.frombuffer(self._file.read(8 * self._width * count), np.float64)
            values[:, done : done + count] = rows.reshape(count, self._width).T[list(columns)]
        return values

    def blocks(self, columns: Sequence[int]) -> Iterator[Floats]:
        for start in range(0, self.count, self._step):
            yield self.read(columns, start, min(start + self._step, self.count))
