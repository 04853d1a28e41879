"""Times the frames: how fast they come, how steadily, and when the next one is due."""

import math
from collections import deque

_WINDOW = 120
"""Frames that are judged together: two seconds at 60 Hz."""
_JUDGED_EVERY = 30
"""Frames. Half a second at 60 Hz, which is also the wait before the first flicker."""
_LATE = 1.5
"""In usual intervals: halfway to a dropped frame."""
# So that one long stall is not taken for an unsteady clock.
_MOST_LOST_AT_ONCE = 5.0
# Frames lost for each one shown. A few only weaken the flicker, since its phase follows the time.
_UNSTEADY_ABOVE = 0.3
_STEADY_BELOW = 0.2
_TOO_FAST_FOR_VSYNC = 0.8
"""In nominal intervals. Flips that come faster are not waiting for the screen."""


class FrameClock:
    """Measures the refresh rate from the flips, and paces frames where vsync does not."""

    def __init__(self, nominal: float, vsync: bool) -> None:
        """`nominal` is the rate that the screen claims; `vsync` is whether it was asked for."""
        self.vsync = vsync
        self.refresh: float | None = None
        """In hertz, once it has been measured."""
        self.steady = True
        self.jitter = 0.0
        """The standard deviation of the intervals that were not late, in seconds."""
        self.frames = 0
        self.late_frames = 0
        self._nominal_interval = 1 / nominal
        self._intervals: deque[float] = deque(maxlen=_WINDOW)
        self._last: float | None = None
        self._due = -math.inf

    @property
    def interval(self) -> float:
        return 1 / self.refresh if self.refresh else self._nominal_interval

    def wait(self, now: float) -> float:
        """Seconds until the next frame should be drawn. With vsync, drawing does the waiting."""
        return 0.0 if self.vsync else max(0.0, self._due - now)

    def next_frame(self, now: float) -> float:
        """When a frame that is drawn now will be seen."""
        if not self.vsync or self._last is None:
            return now
        return self._last + self.interval * (1 + max(0.0, now - self._last) // self.interval)

    def shown(self, began: float, moment: float) -> None:
        """The frame of the turn that `began` went to the screen at `moment`."""
        on_time = began - self._due < self._nominal_interval / 2
        self._due = (self._due if on_time else began) + self._nominal_interval
        last, self._last = self._last, moment
        if last is None or moment <= last:
            return
        self._intervals.append(moment - last)
        self.frames += 1
        self.late_frames += moment - last > _LATE * self.interval
        if self.frames % _JUDGED_EVERY == 0:
            self._judge()

    def pause(self) -> None:
        """No frames are needed for a while, so the gap that follows is not a late frame."""
        self._last = None

    def _judge(self) -> None:
        usual = sorted(self._intervals)[(len(self._intervals) - 1) // 2]
        if self.vsync and usual < _TOO_FAST_FOR_VSYNC * self._nominal_interval:
            self.vsync, self.refresh = False, None
            self._intervals.clear()
            return
        lengths = [interval / usual for interval in self._intervals]
        regular = [length for length in lengths if 1 / _LATE <= length <= _LATE]
        lost = sum(
            min(abs(length - 1), _MOST_LOST_AT_ONCE)
            for length in lengths
            if not 1 / _LATE <= length <= _LATE
        )
        mean = sum(regular) / len(regular)
        self.refresh = 1 / (usual * mean)
        self.jitter = usual * math.sqrt(sum((x - mean) ** 2 for x in regular) / len(regular))
        self.steady = lost / len(lengths) < (_UNSTEADY_ABOVE if self.steady else _STEADY_BELOW)
