"""Menus and confirmations for any number of targets."""

from collections.abc import Callable, Generator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialSpec
from lumispell.core.question import Meaning, Option, Question
from lumispell.core.scene import State

T = TypeVar("T")
Dialogue = Generator[TrialSpec, TrialResult | None, T]
"""Yields what to ask, and is sent the reply, or None if the person looked away."""

MORE = "more"
CARRY_ON = "carry-on"


def action(name: str, label: str) -> Option:
    """A menu entry. `name` is what the dialogue knows it by, in any language."""
    return Option(label, Meaning.ACTION, (name,))


class Menus:
    """Lays menus and confirmations out on the targets that there are."""

    def __init__(self, targets: int, wording: Translations, strongest: Sequence[int] = ()) -> None:
        """`strongest` ranks the positions for this person."""
        self.targets = targets
        self.last_choice: int | None = None
        self.stared_at: int | None = None
        """A target that menus leave dark, because the gaze is resting on it."""
        self.went_round = False
        """Every page of the open menu has been turned once."""
        self._texts = wording
        self._strongest = list(strongest or range(targets))

    @property
    def positions(self) -> list[int]:
        """The targets that a menu may use."""
        return [position for position in range(self.targets) if position != self.stared_at]

    def question(self, placed: Mapping[int, Option]) -> Question:
        """Equally likely options at the given positions. The other targets stay dark."""
        options = tuple(placed.get(position, Option("")) for position in range(self.targets))
        return Question(options, np.array([bool(option.label) for option in options]) / len(placed))

    def read_out(self, placed: Mapping[int, Option], prompt: str = "") -> str:
        lights = [
            f"{self._texts.light.format(number=position + 1)}: {placed[position].label}."
            for position in sorted(placed)
        ]
        return " ".join([prompt, *lights]).strip()

    def choose(
        self,
        entries: Sequence[Option],
        careful: bool,
        prompt: str = "",
        on_more: Callable[[], None] = lambda: None,
    ) -> Dialogue[str | None]:
        """The name of the entry chosen from pages that go round. `careful` is for the first."""
        prompt, first = prompt or self._texts.menu, 0
        self.went_round = False
        if len(self.positions) == 1:
            # The one light that is left can show no choice, but it can draw the gaze away.
            (only,) = self.positions
            if not (
                yield from self.pick({only: action(MORE, self._texts.look_here)}, prompt, True)
            ):
                return None
        while True:
            *others, last = self.positions
            if len(entries) <= len(others) + 1:
                page, closing = entries[:-1], entries[-1]
            else:
                page, closing = entries[first : first + len(others)], action(MORE, self._texts.more)
            # The last entry keeps the last place, so that "more" never moves.
            placed = dict(zip(others, page, strict=False)) | {last: closing}
            name = yield from self.pick(placed, prompt, careful)
            if name != MORE:
                return name
            on_more()
            careful, first = False, first + len(page)
            if first >= len(entries):
                first, self.went_round = 0, True

    def confirm(
        self, label: str, prompt: str = "", other: str = "", subject: str = ""
    ) -> Dialogue[bool | None]:
        """Agreement is on the person's strongest light but for the one that they chose last.

        That one declines, so a gaze that stays put cannot agree. `prompt` is the person's own
        words, and is shown as it is. `subject` names the entry that is being confirmed.
        """
        decline = self.last_choice
        if decline is None or decline >= self.targets:
            decline = self._strongest[1]
        agree = next(position for position in self._strongest if position != decline)
        placed = {
            agree: Option(label, Meaning.ACTION, ("confirm", *filter(None, [subject]))),
            decline: action("decline", other or self._texts.back),
        }
        shown = prompt or self._texts.asking.format(label=label)
        name = yield from self.pick(placed, shown, careful=True, hides_text=bool(prompt))
        return None if name is None else name == "confirm"

    def pick(
        self, placed: Mapping[int, Option], prompt: str, careful: bool, hides_text: bool = False
    ) -> Dialogue[str | None]:
        """The name of the option chosen among those at the given positions."""
        aloud = self.read_out(placed, prompt)
        reply = yield TrialSpec(
            State.MENU, self.question(placed), prompt, aloud, careful, hides_text=hides_text
        )
        return None if reply is None else placed[reply.choice].continuations[0]
