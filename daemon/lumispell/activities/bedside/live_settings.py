"""What the dialogue shares with the appliance, and outlasts any one dialogue."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lumispell.core.events import CarerQuestion

MOST_RECENT = 6
"""Messages that can be said again: two pages with five lights, with the way back."""


@dataclass
class LiveSettings:
    """What the carer or the time of day can change while the dialogue goes on."""

    phrases: tuple[str, ...] = ()
    quiet: bool = False
    urgent: frozenset[str] = frozenset()
    """The phrases that act as a call."""
    categories: Mapping[str, str] = field(default_factory=dict)
    """The category of each phrase that has one."""
    question: CarerQuestion | None = None
    """What a carer has asked, until it is answered or withdrawn."""
    recent: tuple[str, ...] = ()
    """What the person said last, the latest first."""
    private_draft: bool = False

    def note_said(self, text: str) -> None:
        """Put a message first among the recent ones."""
        self.recent = tuple(dict.fromkeys([text, *self.recent]))[:MOST_RECENT]
