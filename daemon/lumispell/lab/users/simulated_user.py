"""What all simulated users share: they see only the scene, and want one target a question."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.events import Event
from lumispell.core.scene import CodeFlicker, Scene, State
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.reading import GazePath, Reader
from lumispell.spelling.reading_model import new_labels

_VISITOR_SECONDS = 30.0
"""After this long with no key pressed, a visitor at the demo is taken to have left."""


class SimulatedUser(Device):
    """Takes the place of a person and their headset in the loop."""

    def __init__(self) -> None:
        self.wish = Goal()
        self.reader = Reader(0.0)
        self.on_reuse: Callable[[], None] = lambda: None
        """A recorded person calls this before any trial is played for a second time."""
        self.deal: Callable[[Sequence[str]], CodeFlicker] | None = None
        """Gives the question under way other codes, since a recording holds only its own."""
        self.queries = 0
        self.selections = 0
        self.wrong = 0
        """The selections that were not the wanted one."""
        self.wanted: int | None = None
        """The target that they mean to choose."""
        self.scene = Scene(State.WAITING)
        self.steered = False
        """A visitor has taken over the gaze."""
        self._path = GazePath()
        self._appeared = self._now = 0.0
        self._decided_for: tuple[object, ...] = ()
        self._steered_target: int | None = None
        self._last_steered = 0.0

    @property
    def target(self) -> int | None:
        """What they attend to at this moment."""
        return self._target_at(self._now)

    @property
    def has_read(self) -> bool:
        """Whether they take time to read the question that is up."""
        return self._path.arrival > 0

    def is_reading(self, now: float) -> bool:
        """Whether the gaze has yet to reach the target that they want."""
        return not self.steered and now < self._appeared + self._path.arrival

    def glances_after(self, now: float) -> list[int]:
        """The targets that they have yet to finish reading."""
        return [each.target for each in self._path.glances if self._appeared + each.end > now]

    def gaze_during(self, times: Floats) -> Iterator[tuple[Floats, int | None]]:
        """Cuts the times of samples wherever the gaze moves, and gives each part its target."""
        parts = [times]
        if self.is_reading(times[0]):
            moves = [*(glance.end for glance in self._path.glances), self._path.arrival]
            parts = np.split(times, np.searchsorted(times, np.add(self._appeared, moves)))
        return ((part, self._target_at(part[0])) for part in parts if part.size)

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._follow_visitor(tick)
        before, self.scene, self._now = self.scene, scene, tick.now
        if scene.chosen is not None and before.chosen is None:
            self.selections += 1
            self.wrong += scene.chosen != self.wanted
        appears = _appears(scene, before)
        situation = (scene.listening, scene.cue, scene.chosen, self.wish)
        if appears or situation != self._decided_for:
            self._decided_for = situation
            is_asked = scene.listening is not None or (scene.question and scene.chosen is None)
            self.wanted = self.wish.target(scene) if is_asked else None
        if appears or self.wanted is None:
            self._appeared, self._path = tick.now, self._path_over(scene)
        if scene.listening not in (None, before.listening):
            self.queries += 1
            self.begin_question(tick.now)

    def begin_question(self, now: float) -> None:
        """The stimulus of a new question has just begun."""

    def _path_over(self, scene: Scene) -> GazePath:
        """Someone who looks away reads nothing, and a cued trial has nothing to read."""
        is_cued = scene.state in (State.CALIBRATING, State.STUDY)
        if scene.question is None or self.wanted is None or is_cued:
            return GazePath()
        return self.reader.read(scene.question)

    def _target_at(self, now: float) -> int | None:
        if self.steered:
            return self._steered_target
        if self.is_reading(now):
            return self._path.glance_at(now - self._appeared)
        return self.wanted if self.has_read or self.scene.listening is not None else None

    def _follow_visitor(self, tick: Tick) -> None:
        for command in tick.commands:
            if command.name == "gaze":
                self._steered_target = command.value if isinstance(command.value, int) else None
                self.steered, self._last_steered = True, tick.now
        if self._steered_target is None and tick.now - self._last_steered > _VISITOR_SECONDS:
            self.steered = False


def _appears(scene: Scene, before: Scene) -> bool:
    """Whether a question has just been put. While a choice is shown, the old one is still up."""
    if scene.question is None or scene.chosen is not None:
        return False
    if before.chosen is not None or before.listening not in (None, scene.listening):
        return True
    return scene.question is not before.question and bool(
        new_labels(scene.question, before.question)
    )
