"""What a simulated user wants, and how they read the screen to get it."""

from dataclasses import dataclass

from lumispell.core.question import Question, target_for
from lumispell.core.scene import Scene, State
from lumispell.core.symbols import END, MENU

_BACK_TO_SPELLING = ("spell", "carry-on")


@dataclass(frozen=True)
class Goal:
    """What a simulated user is trying to write or do.

    With no text and no actions, they look away from everything but a calibration.
    """

    text: str | None = None
    """To be written. If it ends in END, the message is to be finished too."""
    actions: tuple[str, ...] = ()
    """Names of menu entries, the most wanted first."""
    confirm: str | None = None
    """The one thing that they will agree to, as the confirmation puts it."""
    hurried: bool = False
    """They open the menu by its own light, and not by looking away."""

    def target(self, scene: Scene) -> int | None:
        if scene.state in (State.CALIBRATING, State.STUDY):
            return scene.cue
        if scene.question is None or (self.text is None and not self.actions):
            return None
        if scene.state is not State.SPELLING:
            return self._in_menu(scene.question, scene.prompt)
        if self.text is None:
            return self._way_to_menu(scene.question, scene) if self.hurried else None
        # A completion brings its space along, and nobody would delete that before finishing.
        finished = self.text == scene.text.rstrip() + END
        return target_for(scene.question, scene.text, scene.text + END if finished else self.text)

    def _way_to_menu(self, question: Question, scene: Scene) -> int | None:
        if scene.menu_target is not None:
            return scene.menu_target
        return target_for(question, scene.text, MENU)

    def _in_menu(self, question: Question, prompt: str) -> int | None:
        places = {
            option.continuations[0]: place
            for place, option in enumerate(question.options)
            if option.continuations
        }
        if "confirm" in places:
            subject = question.options[places["confirm"]].continuations[1:]
            agrees = self.confirm in (prompt, prompt.strip("¿?")) or set(subject) & set(
                self.actions
            )
            return places["confirm" if agrees else "decline"]
        wanted = (*(self.actions or _BACK_TO_SPELLING), "wake")
        among_phrases = any(name.startswith("phrase ") for name in places)
        if "phrases" in wanted or not among_phrases:
            wanted += ("more",)
        # The way on, from a question that has none of these: yes / no, or a check of the gaze.
        wanted += () if among_phrases else ("menu", "carry-on")
        return next((places[name] for name in wanted if name in places), None)
