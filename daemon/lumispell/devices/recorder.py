"""Keeps the EEG, the marks and the LED box's edges as BDF+ in the BIDS-EEG layout."""

import re
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from lumispell.core.events import Event, Mark
from lumispell.core.scene import Scene
from lumispell.core.signals import Samples
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.storage.recordings.bdf_file import BdfFile
from lumispell.storage.recordings.conventions import (
    BEGIN,
    CYTON_FULL_SCALE,
    RECONNECTED,
    TRIAL,
    VOID,
    StatusBits,
)
from lumispell.storage.recordings.frequency_meter import FrequencyMeter
from lumispell.storage.recordings.onset_alignment import SYNC_REACH_SECONDS, OnsetAligner
from lumispell.storage.recordings.record_buffer import RecordBuffer
from lumispell.storage.recordings.sidecar import encode_sidecar

_NOMINAL_RATES = (50, 125, 128, 160, 200, 250, 256, 500, 512, 1000, 1024, 1600, 2000, 2048, 4096)
"""In hertz: the usual rates of EEG boards, to which a measured rate is rounded."""
_WIDEST_FULL_SCALE = 4 * CYTON_FULL_SCALE
_LINES = {"photodiode": StatusBits.PHOTODIODE, "sync": StatusBits.SYNC_AT_BOX}
_OF_A_LIGHT = re.compile(f"({BEGIN}|{VOID})?ssvep |(non)?target|{TRIAL}")
_MOST_WAITING_MARKS = 1000
"""Minutes of flashes. It bounds the memory used while no samples come."""
_SIDECAR_SECONDS = 60.0
"""Between rewrites. A judgement: few writes to the card, and little lost in a power cut."""
_CLOSING_SECONDS = 1.0
"""The longest wait for the card at the end, so that a stuck one cannot hang the loop."""


class Recorder(Device):
    """Records a session to a file.

    The file is made when the first samples come. A fault of the card darkens no light.
    """

    def __init__(
        self,
        root: Path,
        subject: str,
        task: str,
        channels: Sequence[str],
        facts: Callable[[], Mapping[str, object]],
        board: str = "cyton",
    ) -> None:
        # At this scale a Cyton's counts are stored exactly. Some other boards reach further.
        is_openbci = re.fullmatch(r"(?i)(cyton|ganglion).*|[0-2]", board.strip())
        self._full_scale = CYTON_FULL_SCALE if is_openbci else _WIDEST_FULL_SCALE
        self._file = BdfFile(root, subject, task, channels, self._full_scale)
        self._task = task
        self._channels = len(channels)
        self._facts = facts
        self._running: tuple[RecordBuffer, OnsetAligner] | None = None
        self._marks: deque[Mark] = deque(maxlen=_MOST_WAITING_MARKS)
        self._last_place = 0.0
        self._photodiode = FrequencyMeter()
        self._sync_wired = False
        self._sidecar_due = -float("inf")
        self._closed = False

    @property
    def path(self) -> Path:
        return self._file.path

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._marks.extend(event for event in events if isinstance(event, Mark))
        if tick.samples is not None and tick.samples.count:
            self._take(tick.samples)
        if self._running is None:
            return
        buffer, clock = self._running
        for edge in tick.edges:
            buffer.add_edge(clock.place_of(edge.time), _LINES[edge.line], edge.high)
            if edge.line == "sync":
                clock.note_box_edge(edge.time, edge.high)
        self._photodiode.take(tick.edges, scene)
        # A mark waits for the samples that may hold its edges.
        self._place_marks(buffer, clock, clock.end - SYNC_REACH_SECONDS)
        if tick.now >= self._sidecar_due:
            self._sidecar_due = tick.now + _SIDECAR_SECONDS
            buffer.scribe.set_sidecar(self._sidecar(buffer, clock))

    def status(self) -> Mapping[str, object]:
        buffer = self._running[0] if self._running else None
        return {
            "path": str(self.path),
            "seconds": self._file.records,
            "waiting_bytes": buffer.scribe.waiting_bytes if buffer else 0,
            "lost_samples": buffer.lost if buffer else 0,
            "fault": buffer.scribe.fault if buffer else "",
        }

    def close(self) -> None:
        if self._running is None or self._closed:
            return
        self._closed = True
        buffer, clock = self._running
        self._place_marks(buffer, clock, float("inf"))
        buffer.finish(self._last_place)
        buffer.scribe.set_sidecar(self._sidecar(buffer, clock))
        buffer.scribe.close(_CLOSING_SECONDS)

    def _take(self, samples: Samples) -> None:
        if self._running is None:
            buffer = RecordBuffer(
                self._file, _nominal(samples.rate), self._channels, self._full_scale
            )
            self._running = buffer, OnsetAligner(samples)
        buffer, clock = self._running
        if (missing := clock.break_before(samples)) is not None:
            buffer.skip(missing)
            buffer.annotate(clock.count + missing, clock.count + missing, RECONNECTED)
        self._sync_wired |= samples.sync is not None
        clock.advance(samples)
        buffer.add(samples)

    def _place_marks(self, buffer: RecordBuffer, clock: OnsetAligner, until: float) -> None:
        for _ in range(len(self._marks)):
            mark = self._marks.popleft()
            end = mark.time + mark.duration
            if end > until:
                self._marks.append(mark)
                continue
            start, stop = clock.place_of(mark.time), clock.place_of(end)
            if _OF_A_LIGHT.match(mark.text):
                start = clock.synced(mark.time, high=True)
                stop = max(start, clock.synced(end, high=False)) if mark.duration else start
            buffer.annotate(start, stop, mark.text)
            self._last_place = max(self._last_place, np.ceil(stop), start + 1)

    def _sidecar(self, buffer: RecordBuffer, clock: OnsetAligner) -> bytes:
        facts = {
            **self._facts(),
            "closed": self._closed,
            "measured_rate": clock.measured_rate,
            "measured_frequencies": self._photodiode.measured(),
            "sync_wired": self._sync_wired,
            "lost_samples": buffer.lost,
            "clipped_values": buffer.clipped,
        }
        return encode_sidecar(self._task, buffer.rate, self._channels, buffer.seconds, facts)


def _nominal(rate: float) -> int:
    nearest = min(_NOMINAL_RATES, key=lambda nominal: abs(nominal - rate))
    return nearest if abs(nearest / rate - 1) < 0.03 else max(1, round(rate))
