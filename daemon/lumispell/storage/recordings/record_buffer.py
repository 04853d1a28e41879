"""Cuts a stream into one-second records, with its gaps and the levels of the box's lines."""

from collections import deque

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.core.signals import Annotation, Samples
from lumispell.storage.recordings.bdf_file import BdfFile, encode_samples
from lumispell.storage.recordings.conventions import GAP, StatusBits
from lumispell.storage.recordings.writer_thread import WriterThread

_HOLD_SECONDS = 0.25
"""A record waits this long for edges, which come by another wire."""
_MOST_WAITING_EDGES = 2048
"""It bounds the memory: 17 s of both edges at 60 Hz."""
_GAPS_MERGE_SECONDS = 0.25
"""Closer gaps share an annotation. The Status channel has each sample's own state."""


class RecordBuffer:
    """Collects samples and edges into one-second records, and hands them to the writer."""

    def __init__(self, file: BdfFile, rate: int, channels: int, full_scale: float) -> None:
        self.rate = rate
        self.lost = 0
        self.clipped = 0
        self._full_scale = full_scale
        self._eeg: Floats = np.zeros((channels, 0))
        self._status: Ints = np.zeros(0, np.int64)
        self._held: Floats = np.zeros((channels, 1))
        self._cut = 0
        self._skipped = 0
        self._gap: tuple[int, int] | None = None
        self._lines = 0
        self._edges: deque[tuple[float, StatusBits, bool]] = deque(maxlen=_MOST_WAITING_EDGES)
        self.scribe = WriterThread(file, rate, self._blank())

    @property
    def seconds(self) -> float:
        return (self._cut + len(self._status) + self._skipped) / self.rate

    def skip(self, count: int) -> None:
        self._skipped += count

    def add(self, samples: Samples) -> None:
        """While the card is too far behind, samples are lost rather than kept in memory."""
        if self.scribe.full:
            self.skip(samples.count)
            return
        self._fill_skipped()
        sync = np.zeros(samples.count, np.int64) if samples.sync is None else samples.sync
        self._extend(samples.eeg, sync * int(StatusBits.SYNC_AT_HEADSET))
        self._cut_records(round(_HOLD_SECONDS * self.rate))

    def add_edge(self, place: float, line: StatusBits, high: bool) -> None:
        self._edges.append((place, line, high))

    def annotate(self, start: float, stop: float, text: str) -> None:
        if stop >= 0:
            start = max(0.0, start)
            self.scribe.add_annotation(
                Annotation(start / self.rate, (stop - start) / self.rate, text)
            )

    def finish(self, at_least: float) -> None:
        """Fill the last record, and go on to the place of the last annotation, as a gap."""
        length = self._cut + len(self._status) + self._skipped
        wanted = max(length, round(at_least))
        filling = wanted - length + -wanted % self.rate
        self.skip(filling)
        self._fill_skipped()
        self._cut_records(0)
        self._close_gap()
        self.lost -= filling

    def _extend(self, eeg: Floats, status: Ints) -> None:
        self._eeg = np.hstack([self._eeg, eeg])
        self._status = np.concatenate([self._status, status])

    def _extend_lost(self, count: int) -> None:
        self._extend(np.full((len(self._eeg), count), np.nan), np.zeros(count, np.int64))

    def _fill_skipped(self) -> None:
        """Hours may be missing, so whole records are handed over as one with a count."""
        if not self._skipped:
            return
        to_boundary = min(self._skipped, -len(self._status) % self.rate)
        records, rest = divmod(self._skipped - to_boundary, self.rate)
        self._skipped = 0
        self._extend_lost(to_boundary)
        if records:
            self._cut_records(0)
            self._note_gap(self._cut, self._cut + records * self.rate)
            self.scribe.add_records(self._blank(), records)
            self._cut += records * self.rate
        self._extend_lost(rest)

    def _blank(self) -> bytes:
        held = np.repeat(self._held, self.rate, axis=1)
        return encode_samples(held, np.full(self.rate, int(StatusBits.LOST)), self._full_scale)

    def _cut_records(self, hold: int) -> None:
        while len(self._status) >= self.rate + hold:
            eeg, self._eeg = self._eeg[:, : self.rate], self._eeg[:, self.rate :]
            status, self._status = self._status[: self.rate], self._status[self.rate :]
            lost = ~np.isfinite(eeg).all(axis=0)
            if lost.any():
                eeg = self._bridged(eeg, np.flatnonzero(lost))
                status |= lost * int(StatusBits.LOST)
            self._held = eeg[:, -1:]
            self.clipped += int((np.abs(eeg) > 1.001 * self._full_scale).sum())
            status |= self._line_levels()
            self._cut += self.rate
            if self._gap and self._cut - self._gap[1] > _GAPS_MERGE_SECONDS * self.rate:
                self._close_gap()
            self.scribe.add_records(encode_samples(eeg, status, self._full_scale))

    def _bridged(self, eeg: Floats, lost: Ints) -> Floats:
        """A lost sample repeats the last good one, which upsets other programs' filters least."""
        for run in np.split(lost, np.flatnonzero(np.diff(lost) > 1) + 1):
            self._note_gap(self._cut + int(run[0]), self._cut + int(run[-1]) + 1)
        source = np.arange(1, self.rate + 1)
        source[lost] = 0
        return np.hstack([self._held, eeg])[:, np.maximum.accumulate(source)]

    def _line_levels(self) -> Ints:
        levels = np.full(self.rate, self._lines)
        while self._edges and self._edges[0][0] < self._cut + self.rate:
            place, line, high = self._edges.popleft()
            self._lines = self._lines | int(line) if high else self._lines & ~int(line)
            levels[max(0, int(np.ceil(place)) - self._cut) :] = self._lines
        return levels

    def _note_gap(self, start: int, stop: int) -> None:
        self.lost += stop - start
        if self._gap and start - self._gap[1] <= _GAPS_MERGE_SECONDS * self.rate:
            start = self._gap[0]
        else:
            self._close_gap()
        self._gap = start, stop

    def _close_gap(self) -> None:
        if self._gap:
            self.annotate(*self._gap, GAP)
        self._gap = None
