"""Judges whether the screen can show the flicker that is asked of it."""

import math

from lumispell.core.scene import Scene
from lumispell.devices.display.code_player import SLOWEST_REFRESH
from lumispell.devices.display.frame_clock import FrameClock
from lumispell.devices.display.luminance import highest_frequency
from lumispell.devices.screen_texts import ScreenFault

_LEAST_USEFUL_HERTZ = 11.0
"""Under this there is no room for several frequencies above 6 Hz, so lowering them is no cure."""
_FIRST_TIMING_SECONDS = 20.0
"""Frames are timed for this long after a refusal, which outlasts a busy spell."""
_TIMING_EVERY_SECONDS = 60.0
_TIMING_SECONDS = 4.0
"""After that they are timed this long in each minute: enough to replace all that are judged."""
_CHECKING = ScreenFault("checking")
_UNSTEADY = ScreenFault("unsteady")


class FlickerCheck:
    """Refuses flicker that would be wrong, and holds to one reason until it no longer applies.

    The lights are not tried again meanwhile. The screen is timed in the dark, so that they return
    by themselves if it was only busy.
    """

    def __init__(self) -> None:
        self._wanted: float | None = None
        """The highest frequency asked for, until the screen is found able to show it."""
        self._coded = False
        self._too_slow: ScreenFault | None = None
        self._refused_at = math.inf

    def refusal(self, scene: Scene, clock: FrameClock, now: float) -> ScreenFault | None:
        """Why there must be no flicker now, if there is a reason."""
        if any(scene.lights) or scene.code_flicker:
            self._wanted = max([light.frequency for light in scene.lights if light], default=0.0)
            self._coded = scene.code_flicker is not None
        if self._wanted is None:
            return None
        if clock.refresh is None:
            return _CHECKING
        slow = self._slowness(self._wanted, clock.refresh)
        if slow is None and clock.steady:
            self.try_again()
            return None
        self._too_slow, self._refused_at = self._too_slow or slow, min(self._refused_at, now)
        return self._too_slow or _UNSTEADY

    def needs_frames(self, now: float) -> bool:
        """Whether frames must be drawn in the dark, to be timed."""
        waited = now - self._refused_at
        return self._wanted is not None and (
            waited < _FIRST_TIMING_SECONDS or waited % _TIMING_EVERY_SECONDS < _TIMING_SECONDS
        )

    def try_again(self) -> None:
        """Forget what was asked for, since the settings may have changed."""
        self._wanted, self._too_slow, self._refused_at = None, None, math.inf

    def _slowness(self, wanted: float, refresh: float) -> ScreenFault | None:
        highest = highest_frequency(refresh)
        if wanted <= highest and not (self._coded and refresh < SLOWEST_REFRESH):
            return None
        if highest < _LEAST_USEFUL_HERTZ:
            return ScreenFault("too_slow", (round(refresh),))
        if self._coded:
            return ScreenFault("too_slow_for_codes", (SLOWEST_REFRESH,))
        return ScreenFault("too_slow_for", (wanted, math.floor(highest)))
