"""Where the parts of a painted scene are, for what moves over it and for what is clicked."""

from dataclasses import dataclass, field

import pygame
from pygame import Rect, Surface

from lumispell.devices.display import palette
from lumispell.devices.display.text_layout import write


@dataclass(frozen=True)
class Lamp:
    """The patch of screen that is one target's light."""

    place: Rect
    corner: int
    label: str = ""
    label_size: int = 0

    def paint(self, canvas: Surface, place: Rect, grey: int) -> None:
        pygame.draw.rect(canvas, (grey, grey, grey), place, 0, self.corner)
        if self.label:
            self.write_label(canvas, place, palette.BLACK)

    def write_label(self, canvas: Surface, place: Rect, ink: palette.Colour) -> None:
        write(canvas, self.label, place.inflate(-self.corner, 0), max(1, self.label_size), ink)


@dataclass
class ScreenLayout:
    """Where the targets, lights and buttons of a painted scene are."""

    targets: dict[int, Rect] = field(default_factory=dict)
    lamps: dict[int, Lamp] = field(default_factory=dict)
    buttons: dict[str, Rect] = field(default_factory=dict)
    """By the command that each one gives."""
    progress: Rect | None = None
    dial: Rect | None = None
    """The square that the arrow's tip touches at full length."""
    keys: Rect | None = None
    """The row of symbols."""
    eye_rest: Rect | None = None
    commentary: Rect | None = None
    """The demo's panel."""

    def target_at(self, point: tuple[int, int]) -> int | None:
        return next((at for at, place in self.targets.items() if place.collidepoint(point)), None)
