"""The headset as a device of the loop, which must run on the real clock."""

from collections.abc import Mapping, Sequence

import numpy as np

from lumispell.core.signals import Samples
from lumispell.devices.device import Device
from lumispell.devices.headsets.boards import BoardSpec, board_for
from lumispell.devices.headsets.reader_thread import CONNECTING, SILENT, ReaderThread
from lumispell.storage.config import HeadsetSettings

WEAK_LINK = (
    "Much of the headset's signal is being lost. Move the dongle nearer to it, "
    "away from other radios, and check its battery."
)
_SILENCE_SECONDS = 0.9
"""Longer than the half second between bursts, and soon enough to be dark within 1.5 s."""
_WEAK_LOSS, _RECOVERED_LOSS = 0.3, 0.2
"""Shares of lost samples; a judgement. They differ so that the fault does not come and go."""


def open_headset(settings: HeadsetSettings) -> "Headset":
    """Refuses settings that can never work. The hardware is first touched by `poll`."""
    return Headset(settings, board_for(settings))


class Headset(Device):
    """Hands the reader thread's samples to the loop, and says what is wrong with the headset."""

    problem_source = "headset"

    def __init__(self, settings: HeadsetSettings, board: BoardSpec) -> None:
        self.board = board
        self.problem = CONNECTING
        self._reader = ReaderThread(settings, board)
        self._next = self._renumbering = 0

    def poll(self, now: float) -> Sequence[Samples]:
        reader = self._reader
        if reader.ident is None:
            reader.start()
        worst_loss = _RECOVERED_LOSS if self.problem == WEAK_LINK else _WEAK_LOSS
        if reader.fault or now - reader.heard_at > _SILENCE_SECONDS:
            self.problem = reader.fault or SILENT
        else:
            self.problem = WEAK_LINK if reader.timeline.recent_loss > worst_loss else ""
        stretches = self._take()
        return [self._joined(stretches)] if stretches else ()

    def status(self) -> Mapping[str, object]:
        reader, timeline = self._reader, self._reader.timeline
        return {
            "board": self.board.name,
            "driver": reader.driver,
            "port": reader.port,
            "connected": not reader.fault,
            "problem": self.problem,
            "connections": reader.connections,
            "inverted": self.board.is_cyton,
            "nominal_rate": reader.nominal_rate,
            "rate": timeline.clock.rate if timeline.clock.measured else None,
            "received_samples": timeline.received,
            "lost_samples": timeline.lost,
            "rejected_packets": reader.rejected,
        }

    def close(self) -> None:
        self._reader.leave()

    def wait_until_released(self) -> None:
        """After `close`, for a caller that wants the port next."""
        if self._reader.ident is not None:
            self._reader.join()

    def _take(self) -> list[Samples]:
        """The waiting stretches, back to the last break among them."""
        taken: list[Samples] = []
        for _ in range(len(self._reader.stretches)):
            stretch = self._reader.stretches.popleft()
            if stretch.first != self._next:
                # A new connection, or the loop stood still until the backlog overflowed.
                taken, self._renumbering = [], stretch.first
            taken.append(stretch)
            self._next = stretch.first + stretch.count
        return taken

    def _joined(self, stretches: Sequence[Samples]) -> Samples:
        lines = [stretch.sync for stretch in stretches if stretch.sync is not None]
        return Samples(
            np.concatenate([stretch.eeg for stretch in stretches], axis=1),
            stretches[0].first - self._renumbering,
            stretches[0].start,
            stretches[-1].rate,
            np.concatenate(lines) if lines else None,
            inverted=self.board.is_cyton,
        )
