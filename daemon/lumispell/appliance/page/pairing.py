"""The short-lived code that proves that someone is in the room."""

import secrets
import threading
import time
from collections import deque
from collections.abc import Callable
from http import HTTPStatus

from lumispell.appliance.page.http_messages import RefusedError

TRIES = 5
"""Guesses at one code. With ten codes an hour, guessing would take centuries."""
CODE_SECONDS = 120.0
"""Time enough to walk to the bed and type the code."""
CODES_AN_HOUR = 10
"""A family can pair all its phones at once, and a stranger cannot keep the screen busy."""

_DIGITS = 8
_HOUR = 3600.0


class Pairing:
    """Offers pairing codes and checks them.

    The limits hold for all visitors together, so more addresses buy no more guesses.
    """

    def __init__(
        self, show: Callable[[object], object], now: Callable[[], float] = time.monotonic
    ) -> None:
        """`show` takes the value of the control socket's `pairing` command."""
        self._show = show
        self._now = now
        self._lock = threading.Lock()
        self._offered: deque[float] = deque(maxlen=CODES_AN_HOUR)
        self._code = ""
        self._tries = 0

    def offer(self, origin: str) -> None:
        """Have the appliance show a new code, and a QR code that opens `origin` with it."""
        import segno

        with self._lock:
            now = self._now()
            if len(self._offered) == CODES_AN_HOUR and now - self._offered[0] < _HOUR:
                minutes = 1 + int(self._offered[0] + _HOUR - now) // 60
                raise RefusedError(
                    HTTPStatus.TOO_MANY_REQUESTS,
                    f"too many codes have been asked for; try again in {minutes} minutes",
                )
            code = f"{secrets.randbelow(10**_DIGITS):0{_DIGITS}}"
            square = segno.make_qr(f"{origin}/#pair={code}").matrix
            # Spaced out, so that it is spoken digit by digit.
            digits = f"{' '.join(code[:4])}, {' '.join(code[4:])}"
            words = {"text": f"Pairing code: {digits}", "digits": digits, "address": origin}
            self._show({**words, "code": [list(row) for row in square]})
            self._offered.append(now)
            self._code, self._tries = code, TRIES

    def redeem(self, typed: str) -> None:
        """Use the code up, or raise RefusedError."""
        with self._lock:
            if not self._tries or self._now() - self._offered[-1] > CODE_SECONDS:
                raise RefusedError(HTTPStatus.FORBIDDEN, "no code is on show; ask for a new one")
            digits = "".join(str(int(digit)) for digit in typed[:100] if digit.isdecimal())
            right = secrets.compare_digest(digits, self._code)
            self._tries = 0 if right else self._tries - 1
            if not self._tries:
                self._show(None)
            if not right:
                left = f"tries left: {self._tries}" if self._tries else "ask for a new one"
                raise RefusedError(HTTPStatus.FORBIDDEN, f"that is not the code; {left}")
