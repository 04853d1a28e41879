"""Readiness, status, the watchdog and the journal, when systemd runs the daemon."""

import logging
import os
import sys
import time
from collections.abc import Callable, Sequence

from lumispell.core.errors import InputError
from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart

_PINGS_PER_TIMEOUT = 4
"""systemd advises two. Four leave time for a slow turn."""
_log = logging.getLogger(__name__)


def start_logging() -> None:
    """Log to the journal if that is where stderr goes, so that priorities are kept."""
    handler: logging.Handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("lumispell: %(message)s"))
    if _stderr_is_the_journal():
        try:
            from systemd.journal import JournalHandler
        except ImportError:
            pass
        else:
            handler = JournalHandler(SYSLOG_IDENTIFIER="lumispell")
    logger = logging.getLogger("lumispell")
    logger.handlers = [handler]
    logger.setLevel(logging.INFO)


def _stderr_is_the_journal() -> bool:
    """The variable is inherited, so it counts only if it names this very stream."""
    try:
        stream = os.fstat(sys.stderr.fileno())
    except (OSError, ValueError):
        return False
    return os.environ.get("JOURNAL_STREAM") == f"{stream.st_dev}:{stream.st_ino}"


def _notifier() -> Callable[[str], object]:
    if not os.environ.get("NOTIFY_SOCKET"):
        return lambda _: None
    try:
        from systemd.daemon import notify
    except ImportError as error:
        raise InputError(
            "systemd waits to hear from this process, which needs systemd-python; "
            "run: pip install 'lumispell[service]'"
        ) from error
    return notify  # type: ignore[no-any-return]


def _watchdog_seconds() -> float:
    microseconds = os.environ.get("WATCHDOG_USEC", "")
    ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
    return int(microseconds) / 1e6 if ours and microseconds.isdecimal() else float("inf")


class Systemd(LoopPart):
    """Tells systemd that the daemon is ready and alive, and what state it is in.

    Speaks only when the loop turns, so a loop that hangs stops the watchdog's pings.

    The status is the state and the devices' problem, and never what the person writes.
    """

    def __init__(self) -> None:
        self._notify = _notifier()
        self._ping_every = _watchdog_seconds() / _PINGS_PER_TIMEOUT
        self._ping_at = -float("inf") if self._ping_every < float("inf") else float("inf")
        self._ready = False
        self._status = self._problem = ""

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        problem = " ".join(tick.problem.split())
        if problem != self._problem:
            self._problem = problem
            _log.log(logging.WARNING if problem else logging.INFO, "%s", problem or "all is well")
        status = f"{scene.state}: {problem}" if problem else str(scene.state)
        lines = [] if self._ready else ["READY=1"]
        if status != self._status or not self._ready:
            lines.append(f"STATUS={status}")
        if tick.now >= self._ping_at:
            lines.append("WATCHDOG=1")
            self._ping_at = tick.now + self._ping_every
        self._ready, self._status = True, status
        if lines:
            self._send(*lines)

    def reloading(self) -> None:
        """The next turn says that it is ready again."""
        self._ready = False
        self._send("RELOADING=1", f"MONOTONIC_USEC={time.monotonic_ns() // 1000}")

    def close(self) -> None:
        self._send("STOPPING=1")

    def _send(self, *lines: str) -> None:
        try:
            self._notify("\n".join(lines))
        except OSError:
            self._ready = False
