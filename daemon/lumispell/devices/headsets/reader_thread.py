"""The thread that connects to the board, reads it, and connects again when it fails."""

import logging
import threading
import time
from collections import deque
from contextlib import closing
from typing import TYPE_CHECKING

from lumispell.core.signals import Samples
from lumispell.devices.headsets.boards import BoardSpec
from lumispell.devices.headsets.brainflow_loader import brainflow_fault
from lumispell.devices.headsets.clock_sync import ClockSync
from lumispell.devices.headsets.cyton_port import GARBLED
from lumispell.devices.headsets.direct_driver import DirectCyton
from lumispell.devices.headsets.driver import Driver, HeadsetError, Packets
from lumispell.devices.headsets.gap_filling import GapFiller
from lumispell.devices.headsets.packet_validation import PacketValidator
from lumispell.devices.headsets.ports import find_port
from lumispell.storage.config import HeadsetSettings

if TYPE_CHECKING:
    from lumispell.devices.lsl.inlet import StreamFinder

CONNECTING = "Connecting to the headset."
SILENT = (
    "The headset has stopped sending. Check that it is switched on, "
    "that its battery is charged, and that it is near the computer."
)
READ_SECONDS = 0.059
"""Out of step with any board's packets and bursts, so that some reads come just after one."""
_RETRY_SECONDS = 0.5
"""Short, so that a headset that comes back is soon found."""
_GIVE_UP_SECONDS = 2.5
"""Of silence. Reconnecting takes seconds, so a brief loss of radio is waited out."""
_FIRST_SAMPLE_SECONDS = 4.0
"""Longer, since some boards are slow to start their stream."""
_BACKLOG_READS = 256
"""About 15 s of samples, kept while the loop stands still."""
_GARBLED_PACKETS = 8
"""More rejected packets than this are noise on the line, and not silence."""

_log = logging.getLogger(__name__)


class ReaderThread(threading.Thread):
    """Reads the board in the background, and connects again after any fault.

    Not a daemon thread: the process waits for it to stop the board's stream.
    """

    def __init__(self, settings: HeadsetSettings, board: BoardSpec) -> None:
        super().__init__(name="headset")
        self.timeline = GapFiller(board, settings.sync)
        self.stretches: deque[Samples] = deque(maxlen=_BACKLOG_READS)
        self.fault = CONNECTING
        """Empty from the first samples of a connection until it is given up."""
        self.heard_at = -float("inf")
        self.connections = 0
        self.rejected = 0
        self.port = ""
        self.driver: str = settings.driver
        self.nominal_rate = board.rate
        self._streams: StreamFinder | None = None
        self._settings, self._board = settings, board
        self._inputs = [place for place, name in enumerate(settings.channels) if name]
        self._leaving = threading.Event()

    def leave(self) -> None:
        self._leaving.set()

    def run(self) -> None:
        while True:
            try:
                with closing(self._connect()) as driver:
                    self._follow(driver)
            except HeadsetError as error:
                self.fault = str(error)
            except Exception as error:
                # Nobody may be there to restart it, so even a bug leads to another try.
                if self.fault != SILENT:
                    _log.error("the headset's driver failed with %s", type(error).__name__)
                self.fault = SILENT
            if not self._rest(_RETRY_SECONDS):
                return

    def _rest(self, seconds: float) -> bool:
        """Wait, and say whether to go on."""
        return not self._leaving.wait(seconds) and threading.main_thread().is_alive()

    def _connect(self) -> Driver:
        settings, board = self._settings, self._board
        if board.is_lsl:
            return self._connect_to_stream()
        if self.driver == "auto":
            self.driver = "direct" if brainflow_fault() else "brainflow"
        self.port = find_port(settings.port, board.dongle)
        unused = [place for place in range(board.inputs) if place not in self._inputs]
        if self.driver == "direct":
            return DirectCyton(self.port, board.has_daisy, settings.sync, unused)
        from lumispell.devices.headsets.brainflow_driver import BrainFlowBoard, BrainFlowCyton

        if board.is_cyton:
            return BrainFlowCyton(board, self.port, settings.sync, unused)
        return BrainFlowBoard(board, self.port, settings.address.strip())

    def _connect_to_stream(self) -> Driver:
        from lumispell.devices.lsl.inlet import LslDriver, StreamFinder

        self.driver = "lsl"
        self._streams = self._streams or StreamFinder(self._settings.address)
        driver = LslDriver(self._streams, self._settings.channels)
        if driver.rate != self.nominal_rate:
            self.nominal_rate, self.timeline.clock = driver.rate, ClockSync(driver.rate)
        return driver

    def _follow(self, driver: Driver) -> None:
        """Read until the board falls silent. The fault is set before the slow release."""
        self.connections += 1
        self.timeline.restart()
        counter = self._board.counter if self._board.is_cyton else None
        validator = PacketValidator(counter.cycle, len(self._inputs)) if counter else None
        # A Cyton's electrodes go on its negative inputs.
        sign = -1.0 if self._board.is_cyton else 1.0
        deadline, doubtful = time.monotonic() + _FIRST_SAMPLE_SECONDS, 0
        while self._rest(READ_SECONDS):
            try:
                read = driver.read()
            except HeadsetError as error:
                self.fault = str(error)
                return
            arrival = time.monotonic()
            packets = Packets(read.counters, sign * read.eeg[self._inputs], read.sync)
            if validator:
                packets = validator.feed(packets)
                self.rejected += validator.rejected
            doubtful = 0 if len(packets) else doubtful + len(read)
            if len(packets):
                deadline = arrival + _GIVE_UP_SECONDS
                self._hand_on(packets, arrival)
            elif arrival > deadline:
                self.fault = GARBLED if doubtful > _GARBLED_PACKETS else SILENT
                return

    def _hand_on(self, packets: Packets, arrival: float) -> None:
        samples = self.timeline.place(packets, arrival)
        if samples is not None:
            self.stretches.append(samples)
            # Noise can free the one packet that the validator held back, long after it was taken.
            self.heard_at = arrival if len(packets) > 1 else min(arrival, samples.end)
            self.fault = ""
