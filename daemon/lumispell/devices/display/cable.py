"""Notices a pulled cable. Without a desktop SDL goes on drawing into it, so the kernel is asked."""

from contextlib import suppress
from pathlib import Path

CONNECTORS = Path("/sys/class/drm")


class CableMonitor:
    """Watches the video connectors that were plugged in when it was made."""

    def __init__(self, connectors: Path) -> None:
        # Only these count: a Pi's composite output, for one, is always "unknown".
        states = connectors.glob("card*-*/status")
        self._plugged = [status for status in states if _state(status) == "connected"]

    def pulled(self) -> bool:
        return bool(self._plugged) and "connected" not in map(_state, self._plugged)


def _state(status: Path) -> str:
    with suppress(OSError):
        return status.read_text().strip()
    return ""
