"""A serial line that never blocks: a thread does the finding, opening and closing."""

import os
import termios
import threading
from contextlib import suppress

import serial

from lumispell.core.errors import InputError
from lumispell.devices.leds.ports import candidates, open_port

MISSING = "The LED box is not plugged in. Check its USB cable."
_SEARCH_SECONDS = 1.0
"""Between looks for the box. A judgement: prompt to a carer, and next to no CPU."""
_READ_LIMIT = 4096
"""Bytes a turn: a third of a second of a full line, so that noise cannot hold up the loop."""


class SerialLine:
    """The box's serial port, which is found, opened and used without blocking the loop."""

    def __init__(self, setting: str) -> None:
        self.name = ""
        self.trouble = "Looking for the LED box."
        """Why it is not open."""
        self._setting = setting
        self._port: serial.Serial | None = None
        self._worker: threading.Thread | None = None
        self._next_search = -float("inf")

    @property
    def is_open(self) -> bool:
        return self._port is not None

    def search(self, now: float) -> None:
        busy = self._worker and self._worker.is_alive()
        if now >= self._next_search and not busy and not self.is_open:
            self._next_search = now + _SEARCH_SECONDS
            self._worker = threading.Thread(target=self._open_next, daemon=True)
            self._worker.start()

    def read(self) -> bytes:
        if self._port is None:
            return b""
        try:
            return self._port.read(_READ_LIMIT)
        except OSError:
            self.drop(MISSING)
            return b""

    def write(self, data: bytes) -> None:
        """What does not fit is lost. Sent later, it would renew a lease that nobody wants."""
        if self._port is None:
            return
        try:
            # pyserial's own write spins while the buffer is full.
            os.write(self._port.fileno(), data)
        except BlockingIOError:
            pass
        except OSError:
            self.drop(MISSING)

    def drop(self, trouble: str) -> None:
        port, self._port, self.trouble = self._port, None, trouble
        if port is not None:
            self._worker = threading.Thread(target=_discard, args=(port,), daemon=True)
            self._worker.start()

    def close(self) -> None:
        """Lets what was written go out, but does not wait long for a port that is stuck."""
        if self._worker:
            self._worker.join(_SEARCH_SECONDS)
        port, self._port = self._port, None
        if port is not None:
            closing = threading.Thread(target=port.close, daemon=True)
            closing.start()
            closing.join(_SEARCH_SECONDS)

    def _open_next(self) -> None:
        try:
            names = candidates(self._setting)
            if not names:
                self.trouble = MISSING
                return
            # In turn, so that another Arduino cannot hide the box.
            self.name = next((name for name in names if name > self.name), names[0])
            self._port = open_port(self.name)
        except InputError as error:
            self.trouble = f"Check the set-up: {error}."
        except (OSError, TypeError, ValueError):
            # How pyserial fails when a device goes while it is being listed.
            self.trouble = MISSING


def _discard(port: serial.Serial) -> None:
    with suppress(OSError, termios.error):
        port.reset_output_buffer()
    with suppress(OSError):
        port.close()
