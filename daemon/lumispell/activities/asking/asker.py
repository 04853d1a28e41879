"""What every way of asking offers, so that activities need not know the paradigm."""

from typing import Protocol

from lumispell.core.question import Question
from lumispell.core.scene import Scene
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick


class Asker(Protocol):
    """Shows the stimulus for a question, and turns the response into evidence."""

    @property
    def targets(self) -> int:
        """How many options a menu may have."""

    @property
    def patience(self) -> float:
        """Seconds without an answer after which the person is taken to attend to no target."""

    def feed(self, tick: Tick) -> None:
        """Take every tick, between questions too."""

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        """Start the stimulus. The person has had their time to read.

        `careful` asks for the far stronger evidence that speaking, calling or waking needs.
        """

    def answer(self, now: float) -> Evidence | None:
        """Move the stimulus on. Gives evidence by option, with its `answer`, once there is one."""

    def arrange(self, scene: Scene) -> Scene:
        """Any scene of an interview, with its question laid out for this way of asking."""

    def stimulate(self, scene: Scene) -> Scene:
        """The arranged scene with the lights, flash or arrow of this moment added."""
