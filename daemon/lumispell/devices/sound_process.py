"""Runs one sound program at a time, feeding it through a pipe without ever waiting."""

import logging
import os
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress

_PACKAGES = {"aplay": "alsa-utils"}
_PIPE_BYTES = 1 << 16
"""All that a Linux pipe holds, so that one read empties it."""

_log = logging.getLogger(__name__)


class SoundProcess:
    """Starts, feeds and ends a child process that makes sound, and notes why it failed."""

    def __init__(self) -> None:
        self.fault = ""
        """What went wrong the last time, with its remedy."""
        self.failed = False
        """The last program did not play, whether or not that was a fault."""
        self.exit_status: int | None = None
        self._has_fallback = False
        self._child: subprocess.Popen[bytes] | None = None
        self._killed: list[subprocess.Popen[bytes]] = []
        self._program = ""
        self._unsent = b""
        self._complained = False
        self._deadline = 0.0

    def start(
        self,
        command: Sequence[str],
        data: bytes,
        deadline: float,
        environment: Mapping[str, str] | None = None,
        has_fallback: bool = False,
    ) -> None:
        """With `has_fallback`, another program will be tried, so a failure is not yet a fault."""
        self._program, self._unsent, self._deadline = command[0], data, deadline
        self._complained, self._has_fallback = False, has_fallback
        self.failed, self.exit_status = False, None
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                command,
                bufsize=0,
                stdin=pipe,
                stdout=subprocess.DEVNULL,
                stderr=pipe,
                env={**os.environ, **(environment or {})},
            )
        except OSError as error:
            package = _PACKAGES.get(self._program, self._program)
            self._note(f"cannot start {self._program}: {error.strerror}; install {package}")
            return
        for stream in filter(None, (self._child.stdin, self._child.stderr)):
            os.set_blocking(stream.fileno(), False)
        self._feed(self._child)

    def running(self, now: float) -> bool:
        """Call it on every turn: it also feeds the program, and ends one that has hung."""
        self._killed = [child for child in self._killed if child.poll() is None]
        if self._child is None:
            return False
        status = self.exit_status = self._child.poll()
        self._feed(self._child)
        if status is None and now < self._deadline:
            return True
        if status is None:
            self._note(f"{self._program} hung and was stopped; check the loudspeaker")
        elif status or self._complained:
            self._note(f"{self._program} could not play; run 'lumispell doctor'")
        else:
            self._note("")
        self.stop()
        return False

    def stop(self) -> None:
        """A program that is stuck in a sound driver is slow to die, so it is reaped later."""
        if self._child is not None:
            self._child.kill()
            for stream in filter(None, (self._child.stdin, self._child.stderr)):
                stream.close()
            self._killed.append(self._child)
            self._child = None

    def close(self) -> None:
        self.stop()
        for child in self._killed:
            with suppress(subprocess.TimeoutExpired):
                child.wait(0.2)

    def _feed(self, child: "subprocess.Popen[bytes]") -> None:
        if child.stdin and not child.stdin.closed:
            try:
                self._unsent = self._unsent[child.stdin.write(self._unsent) or 0 :]
            except OSError:
                self._unsent = b""
            if not self._unsent:
                child.stdin.close()
        # With no sound card espeak-ng still exits with 0, and says so only here.
        complaints = (child.stderr and child.stderr.read(_PIPE_BYTES)) or b""
        self._complained |= any(line.startswith(b"error:") for line in complaints.splitlines())

    def _note(self, fault: str) -> None:
        self.failed = bool(fault)
        if fault and self._has_fallback:
            return
        if fault and fault != self.fault:
            _log.warning("no sound: %s", fault)
        self.fault = fault
