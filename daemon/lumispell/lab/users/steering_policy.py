"""How a simulated user steers the arrow, knowing that each act takes effect late."""

import math
from enum import Enum

from lumispell.core.scene import Arrow
from lumispell.spelling.hexagons import HEXAGONS

_SPEED_MEMORY_SECONDS = 0.5
"""Over which the arrow's speed is judged: several turns of the loop, and less than the lag."""


class Intent(Enum):
    """What a user is trying to make the arrow do."""

    REST = "rest"
    TURN = "turn"
    GROW = "grow"


class SteeringPolicy:
    """Decides from the moving arrow whether to turn it or to grow it."""

    def __init__(self, lag: float) -> None:
        """`lag` is the seconds that they expect from an intent to its effect on the arrow."""
        self._lag = lag
        self._seen: tuple[float, float] | None = None
        self._speed = 0.0
        """In hexagons a second."""

    def intent(self, now: float, arrow: Arrow | None, target: int | None) -> Intent:
        """To grow, once the arrow would come to a stop in the target's hexagon."""
        if arrow is None or target is None:
            self._seen, self._speed = None, 0.0
            return Intent.REST
        place = HEXAGONS * arrow.angle
        if self._seen is not None and now > self._seen[0]:
            seconds, moved = now - self._seen[0], (place - self._seen[1]) % HEXAGONS
            kept = math.exp(-seconds / _SPEED_MEMORY_SECONDS)
            self._speed = kept * self._speed + (1 - kept) * moved / seconds
        self._seen = now, place
        to_middle = (target - place + 0.5) % HEXAGONS - 0.5
        return Intent.GROW if to_middle <= max(0.5, self._speed * self._lag) else Intent.TURN
