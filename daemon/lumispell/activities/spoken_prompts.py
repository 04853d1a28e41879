"""Spoken prompts, for a set-up with no screen to read."""

from lumispell.core.events import Event, Say
from lumispell.core.tick import Tick

# Slower than any real speech: it matters only if the synthesiser never reports back.
_SECONDS_PER_CHARACTER = 0.15


class PromptSpeaker:
    """Says prompts where they are wanted, and knows when one is still being said."""

    def __init__(self, enabled: bool = False) -> None:
        self._enabled = enabled
        self._until = float("-inf")

    def prompt(self, text: str, now: float, events: list[Event]) -> None:
        if self._enabled and text:
            events.append(Say(text, prompt=True))
            self._until = now + 1 + _SECONDS_PER_CHARACTER * len(text)

    def hear(self, tick: Tick) -> None:
        if any(command.name == "spoken" for command in tick.commands):
            self._until = float("-inf")

    def speaking(self, now: float) -> bool:
        return now < self._until
