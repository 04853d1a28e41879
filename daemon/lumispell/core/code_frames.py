"""Counts the frames of a code that an output plays on a steady clock."""

import math

from lumispell.core.tick import ShownFrames


class FrameCounter:
    """Reports each frame of a code once, for an output that drops none, such as the LED box."""

    def __init__(self, number: int, onset: float, rate: float) -> None:
        """`onset` is when frame 0 appeared, and `rate` is in frames a second."""
        self._number = number
        self._origin = onset
        self._rate = rate
        self._next = 0

    def until(self, now: float) -> ShownFrames | None:
        """The frames that have begun since the last call, if any have."""
        frames = range(self._next, math.floor((now - self._origin) * self._rate) + 1)
        if not frames:
            return None
        self._next = frames.stop
        times = tuple(self._origin + frame / self._rate for frame in frames)
        return ShownFrames(self._number, tuple(frames), times, now)

    def came_round(self, time: float, length: int) -> None:
        """The output says that its code of `length` frames began again at `time`."""
        seconds_a_round = length / self._rate
        self._origin += math.remainder(time - self._origin, seconds_a_round)
