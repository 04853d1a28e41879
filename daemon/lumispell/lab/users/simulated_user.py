"""What all simulated users share: they see only the scene, and want one target a question."""

from collections.abc import Sequence

from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.lab.users.goal import Goal

_VISITOR_SECONDS = 30.0
"""After this long with no key pressed, a visitor at the demo is taken to have left."""


class SimulatedUser(Device):
    """Takes the place of a person and their headset in the loop."""

    def __init__(self) -> None:
        self.wish = Goal()
        self.queries = 0
        self.scene = Scene(State.WAITING)
        self.steered = False
        """A visitor has taken over the gaze."""
        self._own_target: int | None = None
        self._decided_for: tuple[object, ...] = ()
        self._steered_target: int | None = None
        self._last_steered = 0.0

    @property
    def target(self) -> int | None:
        """What they attend to at this moment."""
        return self._steered_target if self.steered else self._own_target

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._follow_visitor(tick)
        is_new = scene.listening is not None and scene.listening != self.scene.listening
        self.scene = scene
        situation = (scene.listening, scene.cue, self.wish)
        if is_new or situation != self._decided_for:
            self._decided_for = situation
            self._own_target = None if scene.listening is None else self.wish.target(scene)
        if is_new:
            self.queries += 1
            self.begin_question(tick.now)

    def begin_question(self, now: float) -> None:
        """The stimulus of a new question has just begun."""

    def _follow_visitor(self, tick: Tick) -> None:
        for command in tick.commands:
            if command.name == "gaze":
                self._steered_target = command.value if isinstance(command.value, int) else None
                self.steered, self._last_steered = True, tick.now
        if self._steered_target is None and tick.now - self._last_steered > _VISITOR_SECONDS:
            self.steered = False
