"""What every activity offers to the loop."""

from typing import Protocol

from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick


class Activity(Protocol):
    """Something that the person is doing: a state machine that the loop steps."""

    @property
    def finished(self) -> bool: ...

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        """Move on to `tick.now`, append whatever happens to `events`, and say what to show."""

    def interrupt(self, now: float, events: list[Event]) -> None:
        """The lights went dark for a fault or a pause, so the trial under way is void.

        There are no steps until the cause has gone. The next one starts that trial again.
        """
