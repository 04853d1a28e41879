"""The Cyton's serial port and its commands."""

import errno
import os
import re
import select
import termios
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

import serial

from lumispell.devices.headsets.driver import HeadsetError
from lumispell.devices.headsets.ports import UNPLUGGED

SWITCHED_OFF = (
    "The headset does not answer. Check that it is switched to PC, "
    "that its battery is charged, and that it is near the dongle."
)
GARBLED = "The headset's signal is garbled. Switch the headset off and on again."
NO_DAISY = "The Daisy board is not found. Switch the headset off and press the Daisy into place."
IN_USE = "Another program is using the headset. Close that program."
FORBIDDEN = "The headset's port may not be opened. Add this user to the group 'dialout'."
OLD_FIRMWARE = "The Cyton needs firmware 3 for the sync line. Update it, or turn off 'sync'."
INPUT_NAMES = "12345678QWERTYUI"
"""How commands spell the number of each input."""
MOST_BYTES = 1 << 16
"""In one read, and kept of one reply."""

_BAUD_RATE = 115200
_END_OF_REPLY = b"$$$"
_FIRMWARE_WITH_MODES = re.compile(rb"Firmware: v(?![012]\.)")
_REPLY_SECONDS = 2.0
"""Well over the slowest command, a reset, which takes 0.7 s."""
_QUIET_SECONDS = 0.15
"""Dozens of packets long, so silence for this long means that the stream has stopped."""
_HAND_OVER_SECONDS = 2.0
"""After a reload, the connection before this one takes a moment to let go."""


@contextmanager
def _while_plugged_in() -> Iterator[None]:
    try:
        yield
    except (OSError, termios.error) as error:
        raise HeadsetError(UNPLUGGED) from error


class CytonPort:
    """Sends the Cyton's commands and reads its bytes.

    Holds the port for this process alone.
    """

    def __init__(self, name: str) -> None:
        deadline = time.monotonic() + _HAND_OVER_SECONDS
        while True:
            try:
                self._serial = serial.Serial(name, _BAUD_RATE, write_timeout=1, exclusive=True)
                return
            except (OSError, termios.error) as error:
                code = getattr(error, "errno", None)
                if code not in (errno.EAGAIN, errno.EBUSY):
                    forbidden = code in (errno.EACCES, errno.EPERM)
                    raise HeadsetError(FORBIDDEN if forbidden else UNPLUGGED) from error
                if time.monotonic() > deadline:
                    raise HeadsetError(IN_USE) from error
            time.sleep(0.1)

    def reset(self, daisy: bool, sync: bool) -> bool:
        """Bring the board from any state to a quiet one. Says whether it has a Daisy."""
        self.hush("s")
        banner = self.ask("v")
        if b"OpenBCI" not in banner:
            raise HeadsetError(GARBLED if banner and b"Failure" not in banner else SWITCHED_OFF)
        if daisy and b"Daisy" not in banner:
            raise HeadsetError(NO_DAISY)
        # The mode outlives a reset. Firmware without modes would take the 3 as "input 3 off".
        if _FIRMWARE_WITH_MODES.search(banner):
            if b"Failure" in self.ask("/3" if sync else "/0"):
                raise HeadsetError(SWITCHED_OFF)
        elif sync:
            raise HeadsetError(OLD_FIRMWARE)
        return b"Daisy" in banner

    def switch_off(self, inputs: Collection[int]) -> None:
        """Inputs, counted from 0. One that is left on with no electrode puts noise on the bias."""
        if inputs:
            self.hush("".join(INPUT_NAMES[place].lower() for place in inputs))

    def send(self, command: str) -> None:
        with _while_plugged_in():
            self._serial.write(command.encode())

    def ask(self, command: str) -> bytes:
        self.send(command)
        reply, deadline = b"", time.monotonic() + _REPLY_SECONDS
        while _END_OF_REPLY not in reply and (left := deadline - time.monotonic()) > 0:
            reply = (reply + self.read(left))[-MOST_BYTES:]
        return reply

    def hush(self, command: str) -> None:
        """Send a command, and throw away what comes until the line is quiet."""
        self.send(command)
        deadline = time.monotonic() + _REPLY_SECONDS
        while self.read(_QUIET_SECONDS):
            if time.monotonic() > deadline:
                raise HeadsetError(GARBLED)

    def read(self, wait: float = 0.0) -> bytes:
        data = b""
        with _while_plugged_in():
            while len(data) < MOST_BYTES and select.select([self._serial], [], [], wait)[0]:
                more = os.read(self._serial.fileno(), MOST_BYTES - len(data))
                if not more:
                    raise HeadsetError(UNPLUGGED)
                data, wait = data + more, 0.0
        return data

    def check(self) -> None:
        """Raises if the dongle has gone. It takes no bytes from another reader."""
        with _while_plugged_in():
            termios.tcgetattr(self._serial)

    def close(self) -> None:
        with suppress(HeadsetError):
            self.send("s")
        with suppress(OSError):
            self._serial.close()
