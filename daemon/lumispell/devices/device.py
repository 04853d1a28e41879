"""What the loop expects of everything that is plugged into it."""

from collections.abc import Mapping, Sequence
from enum import IntEnum

from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Report, Tick


class Stage(IntEnum):
    """The order in which the loop presents a turn's outcome, and in which it closes its parts."""

    STIMULUS = 1
    """The lights, which must not wait for the disk."""
    UPDATE = 2
    """What is to be stored is brought up to date, in memory."""
    SAVE = 3
    """It reaches the disk."""
    REPORT = 4
    """Speech, the control socket and all else. So a message is saved before it is heard."""


class LoopPart:
    """Anything that takes part in each turn of the loop. Override what applies.

    No method may block, but a display may wait for its next frame.
    """

    stage: Stage = Stage.REPORT

    problem: str = ""
    """What a carer should check. While it is set, the loop keeps every light dark."""

    problem_source: str = ""
    """The part's name, by which a problem is explained in another language."""

    period: float = 0.125
    """The longest that it can wait for its next turn. Zero while it paces the loop by frames."""

    def poll(self, now: float) -> Sequence[Report]:
        """What has come in since the last turn, with at most one `Samples`."""
        return ()

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        """Act on the outcome of this turn."""

    def status(self) -> Mapping[str, object]:
        """Measured facts, fit for JSON, for `ctl status` and a recording's sidecar."""
        return {}

    def close(self) -> None:
        """Go dark and let go."""


class Device(LoopPart):
    """A headset, an output, or a simulated user in their place.

    It never raises for a fault of the hardware: it sets `problem`, keeps trying to recover, and
    clears it.
    """
