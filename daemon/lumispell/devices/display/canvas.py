"""A canvas with its scale, and the few shapes that every part of the screen is made of."""

import math

import pygame

from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.palette import Colour
from lumispell.devices.display.screen_layout import Lamp, ScreenLayout
from lumispell.devices.screen_texts import ScreenTexts

# The larger a flickering patch, the greater the risk of a seizure.
LARGEST_LAMP = 190

_REFERENCE_AREA = 800 * 480


class ScaledCanvas:
    """A surface to paint a scene on, in lengths that suit any size of screen."""

    def __init__(self, canvas: pygame.Surface, language: str = "en") -> None:
        canvas.fill(palette.BLACK)
        self.canvas = canvas
        self.texts = ScreenTexts.of(language)
        self.picture = ScreenLayout()
        self._scale = math.sqrt(canvas.width * canvas.height / _REFERENCE_AREA)

    def px(self, length: float) -> int:
        """A length on an 800x480 screen, in pixels of this one."""
        return max(1, round(length * self._scale))

    def inside(self, box: pygame.Rect, margin: float) -> pygame.Rect:
        inset = min(self.px(margin), box.width // 6, box.height // 6)
        return box.inflate(-2 * inset, -2 * inset)

    def panel(self, box: pygame.Rect, colour: Colour, outline: float = 0) -> None:
        width = self.px(outline) if outline else 0
        pygame.draw.rect(self.canvas, colour, box, width, self._corner(box))

    def lamp(self, target: int, place: pygame.Rect, label: str = "", size: int = 0) -> Lamp:
        """Give the target a light at `place`, which must have black around it."""
        self.picture.lamps[target] = Lamp(place, self._corner(place), label, size)
        return self.picture.lamps[target]

    def lamp_sized(self, place: pygame.Rect) -> pygame.Rect:
        """The middle of `place`, no larger than a light may be."""
        most = self.px(LARGEST_LAMP)
        return place.inflate(min(0, most - place.width), min(0, most - place.height))

    def _corner(self, box: pygame.Rect) -> int:
        return min(self.px(12), min(box.size) // 5)


def highlight(scene: Scene, target: int) -> Colour | None:
    if target == scene.chosen:
        return palette.CHOSEN
    return palette.CUE if target == scene.cue else None


def cut_top(box: pygame.Rect, height: float, gap: int = 0) -> tuple[pygame.Rect, pygame.Rect]:
    top = pygame.Rect(box.topleft, (box.width, height))
    return top, pygame.Rect(box.left, top.bottom + gap, box.width, box.height - top.height - gap)


def cut_left(box: pygame.Rect, width: float, gap: int = 0) -> tuple[pygame.Rect, pygame.Rect]:
    left = pygame.Rect(box.topleft, (width, box.height))
    return left, pygame.Rect(left.right + gap, box.top, box.width - left.width - gap, box.height)


def grid(box: pygame.Rect, rows: int, columns: int, gap: int) -> list[list[pygame.Rect]]:
    """Equal cells, by row and then column."""
    across, down = (box.width + gap) // columns, (box.height + gap) // rows
    left = box.centerx - (across * columns - gap) // 2
    top = box.centery - (down * rows - gap) // 2
    size = max(1, across - gap), max(1, down - gap)
    return [
        [pygame.Rect((left + column * across, top + row * down), size) for column in range(columns)]
        for row in range(rows)
    ]
