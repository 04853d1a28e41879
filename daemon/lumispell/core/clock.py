"""The clock that is handed to the loop."""

import time
from typing import Protocol


class Clock(Protocol):
    """The loop's source of time, so that tests and replays can run faster than life."""

    def now(self) -> float:
        """Seconds that never jump."""

    def sleep_until(self, moment: float) -> None: ...


class RealClock:
    """The computer's monotonic clock."""

    def now(self) -> float:
        return time.monotonic()

    def sleep_until(self, moment: float) -> None:
        time.sleep(max(0.0, moment - time.monotonic()))


class VirtualClock:
    """Time that passes only by sleeping, and costs nothing."""

    def __init__(self) -> None:
        self._now = 0.0

    def now(self) -> float:
        return self._now

    def sleep_until(self, moment: float) -> None:
        self._now = max(self._now, moment)
