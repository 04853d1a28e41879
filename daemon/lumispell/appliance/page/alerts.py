"""Decides when a phone is alerted: at once, again until it works, and again until someone comes."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from lumispell.core.errors import InputError

_REPEAT_SECONDS = 120.0
"""One notification may not wake a sleeper. A judgement, which spares a free service's quota."""
_RETRY_SECONDS = (2.0, 5.0, 15.0, 30.0)
"""After each failure in a row. The last goes on for as long as the alert stands."""
_SILENT_SECONDS = 30.0
"""A speller that restarts answers again sooner, and need wake nobody."""


class Alerts:
    """Follows the speller's status, and sends what stands."""

    def __init__(
        self, send: Callable[[str, str], None], now: Callable[[], float] = time.monotonic
    ) -> None:
        """`send` takes the event and the person's words, and raises InputError if it fails."""
        self.fault = ""
        """Why the last alert did not go. It stays until one does."""
        self._send = send
        self._now = now
        self._silent_since: float | None = None
        self._standing = ("", "")
        self._due = 0.0
        self._failures = 0

    def follow(self, status: Mapping[str, Any] | None) -> None:
        """None means that the speller does not answer."""
        standing = self._what_stands(status)
        if standing != self._standing:
            self._standing, self._due, self._failures = standing, self._now(), 0
        if not standing[0] or self._now() < self._due:
            return
        try:
            self._send(*standing)
        except InputError as error:
            self.fault = str(error)
            self._due = self._now() + _RETRY_SECONDS[min(self._failures, len(_RETRY_SECONDS) - 1)]
            self._failures += 1
        else:
            self.fault, self._due, self._failures = "", self._now() + _REPEAT_SECONDS, 0

    def _what_stands(self, status: Mapping[str, Any] | None) -> tuple[str, str]:
        if status is None:
            if self._silent_since is None:
                self._silent_since = self._now()
            overdue = self._now() - self._silent_since >= _SILENT_SECONDS
            # Nobody has answered a call that stood when the speller fell silent.
            return ("no-contact", "") if overdue and self._standing[0] != "call" else self._standing
        self._silent_since = None
        if status["calling"]:
            return "call", status.get("call_text", "")
        return ("cannot-call", "") if status.get("alarm") else ("", "")
