"""Decides when the store reaches the disk: at once for what matters, sparingly for the rest."""

import logging
from collections.abc import Mapping, Sequence
from datetime import datetime

from lumispell.core.events import Confirmed, Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart, Stage
from lumispell.storage.people import Store
from lumispell.storage.transcript import TranscriptEntry

_SAVE_EVERY_SECONDS = 2.0
"""About one question, so that a power cut costs a letter or two of the draft."""
_RETRY_SECONDS = 10.0
"""A failing card can block for long, so it is not tried on every turn."""

_log = logging.getLogger(__name__)


class Autosaver(LoopPart):
    """Logs each confirmed message, and writes what has changed before anything is spoken."""

    stage = Stage.SAVE

    def __init__(self, store: Store) -> None:
        self.fault = ""
        self.urgent = False
        """Someone waits to hear that a change has been made."""
        self.just_added: list[TranscriptEntry] = []
        self._store = store
        self._due = 0.0

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self.just_added = [_entry(event) for event in events if isinstance(event, Confirmed)]
        for entry in self.just_added:
            self._store.person.transcript.add(entry)
        urgent = self.urgent or self.just_added or (self._store.standing.unsaved and not self.fault)
        # A slow card would make the flicker stutter, so routine saves wait for a pause.
        if urgent or (tick.now >= self._due and scene.listening is None):
            self.save()
            self._due = tick.now + (_RETRY_SECONDS if self.fault else _SAVE_EVERY_SECONDS)

    def save(self) -> None:
        self.urgent = False
        try:
            self._store.save()
            self.fault = ""
        except OSError as error:
            if not self.fault:
                _log.error("cannot save, so spelling goes on from memory: %s", error.strerror)
            self.fault = (
                f"Nothing can be saved ({error.strerror}). Spelling goes on, but a restart would "
                "lose what is new. Free some space, or replace the card."
            )

    def status(self) -> Mapping[str, object]:
        return {"fault": self.fault}

    def close(self) -> None:
        self.save()


def _entry(event: Confirmed) -> TranscriptEntry:
    time = datetime.now().astimezone().isoformat(timespec="seconds")
    return TranscriptEntry(time, event.kind, event.text, event.question)
