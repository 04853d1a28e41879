"""Menus and confirmations for any number of targets."""

from collections.abc import Generator, Mapping, Sequence
from itertools import cycle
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


def action(name: str, label: str) -> Option:
    return Option(label, Meaning.ACTION, (name,))


class Menus:
    """Lays menus and confirmations out on the targets that there are."""

    def __init__(self, targets: int, wording: Translations) -> None:
        self.targets = targets
        self.last_choice: int | None = None
        self._texts = wording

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

    def choose(self, entries: Sequence[Option], careful: bool) -> Dialogue[str | None]:
        """The name of the entry chosen from pages that go round. `careful` is for the first."""
        pages = [list(entries)]
        if len(entries) > self.targets:
            size, more = self.targets - 1, action(MORE, self._texts.more)
            pages = [[*entries[at : at + size], more] for at in range(0, len(entries), size)]
        for page in cycle(pages):
            # The last entry keeps the last place, so that "more" never moves.
            placed = dict(enumerate(page[:-1])) | {self.targets - 1: page[-1]}
            name = yield from self._pick(placed, self._texts.menu, careful)
            if name != MORE:
                break
            careful = False
        return name

    def confirm(self, label: str, prompt: str = "", other: str = "") -> Dialogue[bool | None]:
        """Agreement is never where the last choice was, so a gaze that stays put cannot agree."""
        agree, decline = (self.targets - 1, 0) if self.last_choice == 0 else (0, self.targets - 1)
        placed = {
            agree: action("confirm", label),
            decline: action("decline", other or self._texts.no),
        }
        name = yield from self._pick(placed, f"{prompt or label}?", careful=True)
        return None if name is None else name == "confirm"

    def _pick(
        self, placed: Mapping[int, Option], prompt: str, careful: bool
    ) -> Dialogue[str | None]:
        aloud = self.read_out(placed, prompt)
        reply = yield TrialSpec(State.MENU, self.question(placed), prompt, aloud, careful)
        return None if reply is None else placed[reply.choice].continuations[0]
