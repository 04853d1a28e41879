"""A Cyton and its dongle on a pseudo-terminal, in real time, with the faults of a real one."""

import os
import pty
import re
import select
import threading
import time
import tty
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.devices.headsets.cyton_packets import (
    D12_BYTE,
    MICROVOLTS_PER_COUNT,
    PACKET_BYTES,
    PACKET_RATE,
    READINGS,
)
from lumispell.devices.headsets.cyton_port import INPUT_NAMES
from lumispell.devices.headsets.impedance import DAISY_GAIN, PROBE_AMPERES, PROBE_HERTZ, SERIES_OHMS

RESET_SECONDS = 0.7
"""The sum of the delays in the firmware's reset."""
_COMMAND = re.compile(r"z...Z|/.|[^z/]", re.DOTALL)
_NO_BOARD = b"Failure: Communications timeout - Device failed to poll Host$$$"
_FULL_SCALE = 2**23 - 1


def encode_packets(counters: Ints, microvolts: Floats, d12: Bools | None = None) -> list[bytes]:
    """A packet for each column of `microvolts`, (8, n). With `d12`, as in the digital mode."""
    counts = np.clip(np.round(microvolts.T / MICROVOLTS_PER_COUNT), -_FULL_SCALE, _FULL_SCALE)
    rows = np.zeros((len(counters), PACKET_BYTES), np.uint8)
    rows[:, 0], rows[:, 1], rows[:, -1] = 0xA0, counters % 256, 0xC0 if d12 is None else 0xC1
    rows[:, READINGS] = (counts.astype(np.int64)[..., None] >> [16, 8, 0] & 0xFF).reshape(-1, 24)
    rows[:, D12_BYTE] = 0 if d12 is None else d12
    return [row.tobytes() for row in rows]


class EmulatedCyton:
    """Use it as a context manager, with `link` as the port.

    `source(count)` gives the next microvolts at the scalp, (channels, count), at 250 Hz or, with a
    Daisy, at 125 Hz.
    `sync(times)` gives the level on D12 at moments of the monotonic clock. A `clock_error`
    of 0.005 runs 0.5% fast. With `streaming` it is as a killed program left it.
    """

    def __init__(
        self,
        source: Callable[[int], Floats],
        link: Path,
        *,
        daisy: bool = False,
        clock_error: float = 0.0,
        sync: Callable[[Floats], Bools] | None = None,
        streaming: bool = False,
    ) -> None:
        self.link = link
        self.streaming = streaming
        self.silent = False
        """Out of range: the board goes on, and nothing passes either way."""
        self.garbage = False
        """Random bytes take the place of all that it sends."""
        self.drop = 0.0
        """The share of packets that are lost."""
        self.burst_seconds = 0.01
        self.reset_seconds = 0.0
        """How long it is busy after `v`. A real one takes `RESET_SECONDS`."""
        self.firmware = "3.1.2"
        self.ohms = np.full(16, 5000.0)
        """Each electrode's impedance."""
        self.off: set[int] = set()
        """The inputs that have been switched off, counted from 0."""
        self.commands: list[str] = []
        self._source, self._sync = source, sync
        self._daisy_fitted = self._daisy = daisy
        self._packet_rate = PACKET_RATE * (1 + clock_error)
        self._random = np.random.default_rng(0)
        self._on, self._digital = True, False
        self._probed: set[int] = set()
        self._began, self._made = time.monotonic(), 0
        self._ends: tuple[int, int] | None = None
        self._lock = threading.Lock()
        self._leaving = False
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self) -> Self:
        self.plug()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving = True
        self._thread.join()
        self.unplug()

    def plug(self) -> None:
        with self._lock:
            self._ends = master, slave = pty.openpty()
            tty.setraw(slave)
            os.set_blocking(master, False)
            self.link.symlink_to(os.ttyname(slave))

    def unplug(self) -> None:
        """Takes the dongle away. The board has a battery, and goes on as it was."""
        with self._lock:
            if self._ends:
                self.link.unlink()
                for end in self._ends:
                    os.close(end)
            self._ends = None

    def switch_off(self) -> None:
        with self._lock:
            self._on = self.streaming = self._digital = False

    def switch_on(self) -> None:
        with self._lock:
            self._on = True
            self._obey("v")

    def _serve(self) -> None:
        burst_at = 0.0
        while not self._leaving:
            with suppress(OSError):  # unplugged meanwhile
                wait = max(0.0, burst_at - time.monotonic()) if self.streaming else 0.05
                select.select((self._ends or ())[:1], [], [], wait)
            with self._lock:
                self._listen()
                if self.streaming and time.monotonic() >= burst_at:
                    burst_at = time.monotonic() + self.burst_seconds
                    self._stream()

    def _listen(self) -> None:
        typed = ""
        with suppress(OSError):
            typed = os.read(self._ends[0], 256).decode("latin-1") if self._ends else ""
        for command in _COMMAND.findall(typed):
            self.commands = [*self.commands[-99:], command]
            if not self._on:
                self._send(_NO_BOARD)
            elif not self.silent:
                self._obey(command)

    def _obey(self, command: str) -> None:
        reply = ""
        if command == "b" and not self.streaming:
            self.streaming, self._began, self._made = True, time.monotonic(), 0
        elif command == "s":
            self.streaming = False
        elif command == "v":
            time.sleep(self.reset_seconds)
            self._daisy, self._probed, self.off = self._daisy_fitted, set(), set()
            daisy = "On Daisy ADS1299 Device ID: 0x3E\n" if self._daisy else ""
            reply = f"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n{daisy}"
            reply += f"LIS3DH Device ID: 0x33\nFirmware: v{self.firmware}\n"
        elif command == "d":
            self.off, reply = set(), "updating channel settings to default"
        elif command in INPUT_NAMES.lower():
            self.off = self.off | {INPUT_NAMES.lower().index(command)}
        elif command == "c" and self._daisy:
            self._daisy, reply = False, "daisy removed"
        elif command[0] == "/" and self.firmware >= "3":
            self._digital = command == "/3"
            reply = "Success: digital" if self._digital else "Success: default"
        elif command[0] == "z" and command[1] in INPUT_NAMES:
            probed = {INPUT_NAMES.index(command[1])}
            self._probed = self._probed | probed if "1" in command[2:] else self._probed - probed
            reply = f"Success: Lead off set for {command[1]}"
        if reply and not self.streaming:
            self._send(reply.encode() + b"$$$")

    def _stream(self) -> None:
        share = 2 if self._daisy else 1
        count = (int((time.monotonic() - self._began) * self._packet_rate) - self._made) // share
        if count <= 0:
            return
        numbers = self._made + np.arange(count * share)
        self._made += count * share
        given = self._source(count)[: 8 * share]
        eeg = np.zeros((8 * share, count))
        # The electrodes are on the negative inputs.
        eeg[: len(given)] = -given
        eeg[[place for place in self.off if place < len(eeg)]] = 0
        for place in self._probed & set(range(len(eeg))):
            wave = np.sin(2 * np.pi * PROBE_HERTZ * numbers[::share] / PACKET_RATE)
            wave *= DAISY_GAIN if self._daisy else 1
            eeg[place] += 1e6 * PROBE_AMPERES * (self.ohms[place] + SERIES_OHMS) * wave
        if self._daisy:
            eeg = np.stack((eeg[8:], eeg[:8]), axis=2).reshape(8, -1)
        times = self._began + (numbers + 1) / self._packet_rate
        d12 = self._sync(times) if self._sync else np.zeros(len(times), bool)
        packets = encode_packets(numbers, eeg, d12 if self._digital else None)
        self._send(b"".join(packet for packet in packets if self._random.random() >= self.drop))

    def _send(self, data: bytes) -> None:
        if self._ends and not self.silent:
            with suppress(OSError):  # nobody is reading, and the buffer is full
                os.write(self._ends[0], self._random.bytes(len(data)) if self.garbage else data)
