"""The settings that the person can change by themselves."""

from dataclasses import dataclass
from enum import StrEnum

from lumispell.activities.bedside.menus import CARRY_ON, Dialogue, Menus, action
from lumispell.activities.translations import Translations
from lumispell.core.events import Event


class Adjustment(StrEnum):
    """One step that the person can ask for. Each is also the name of its menu entry."""

    SLOWER = "slower"
    FASTER = "faster"
    DIMMER = "dimmer"
    BRIGHTER = "brighter"
    QUIETER = "quieter"
    LOUDER = "louder"
    HIDE_DRAFT = "hide-draft"
    SHOW_DRAFT = "show-draft"


@dataclass(frozen=True)
class Adjusted(Event):
    """The person confirmed a change to one of their settings."""

    adjustment: Adjustment


@dataclass(frozen=True)
class PhraseSaved(Event):
    """The person wants a message kept among their phrases."""

    text: str


def adjust(
    menus: Menus, words: Translations, private_draft: bool, outbox: list[Event]
) -> Dialogue[None]:
    """One confirmed step, since a stray choice could dim the lights that the person needs."""
    in_force = Adjustment.HIDE_DRAFT if private_draft else Adjustment.SHOW_DRAFT
    labels = {
        step.value: getattr(words, step.name.lower()) for step in Adjustment if step is not in_force
    }
    entries = [*(action(*entry) for entry in labels.items()), action(CARRY_ON, words.carry_on)]
    name = yield from menus.choose(entries, False, words.settings)
    if name in labels and (yield from menus.confirm(labels[name], subject=name)):
        outbox.append(Adjusted(Adjustment(name)))
