"""Empties Python's free lists now and then, which otherwise creep up by megabytes."""

import gc
from collections.abc import Sequence

from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart

_EVERY_SECONDS = 120.0
"""The free lists grow by little in this time, and the cost is a few frames of the dark."""


class GcScheduler(LoopPart):
    """Runs a full garbage collection at intervals, to keep memory flat.

    A collection takes a few frames, so it waits for the dark.
    """

    def __init__(self) -> None:
        self._due = 0.0

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        if tick.now >= self._due and scene.listening is None and not scene.lights:
            self._due = tick.now + _EVERY_SECONDS
            gc.collect()
