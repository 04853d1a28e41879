"""What steers the arrow: imagined movement, or one switch."""

import math
from typing import Protocol

from lumispell.core.tick import Tick
from lumispell.decoding.imagery.decoder import ImageryDecoder

_SHORTEST_PRESS_SECONDS = 0.3
"""Far longer than a contact bounces, and about as long as a deliberate tap."""
_LONGEST_TURN_SECONDS = 1.0
"""A longer gap between two turns of the loop means that the activity was paused."""


class ControlSignal(Protocol):
    """An input that turns the arrow or makes it grow."""

    @property
    def caution(self) -> float:
        """How many times as long the arrow has to grow for a careful answer."""

    def feed(self, tick: Tick) -> None: ...

    def drive(self, now: float) -> float:
        """Below zero the arrow turns, above zero it grows, and at zero it only shrinks.

        -1 and 1 are the usual speeds.
        """

    def selected(self) -> None:
        """The arrow has reached a hexagon."""


class ImagerySignal:
    """Steers by imagined movement: one movement turns the arrow, and the other grows it."""

    caution = 3.0

    def __init__(self, decoder: ImageryDecoder) -> None:
        self._decoder = decoder

    def feed(self, tick: Tick) -> None:
        if tick.samples is not None:
            self._decoder.feed(tick.samples)

    def drive(self, now: float) -> float:
        return self._decoder.drive(now)

    def selected(self) -> None:
        """A movement that is kept up goes on to select what lies straight ahead."""


class SwitchSignal:
    """Steers by one switch: the arrow turns by itself, and grows while the switch is down."""

    caution = 1.0

    def __init__(self) -> None:
        self._is_down = False
        self._counts_until = -math.inf
        self._last_fed = -math.inf

    def feed(self, tick: Tick) -> None:
        if tick.now - self._last_fed > _LONGEST_TURN_SECONDS:
            # The release may have come during a pause.
            self._is_down = False
        self._last_fed = tick.now
        for switch in tick.switches:
            self._is_down = switch.pressed
            if switch.pressed:
                # This rides out a bouncing contact, and lets a tap select if growing is quick.
                self._counts_until = tick.now + _SHORTEST_PRESS_SECONDS

    def drive(self, now: float) -> float:
        return 1.0 if self._is_down or now < self._counts_until else -1.0

    def selected(self) -> None:
        """Each selection takes a press of its own, so a stuck switch writes nothing."""
        self._is_down, self._counts_until = False, -math.inf
