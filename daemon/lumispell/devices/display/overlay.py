"""A frame: what is laid over the still picture for one refresh of the screen."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pygame import Vector2

from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.hexagons import arrow_triangles
from lumispell.devices.display.luminance import grey_level
from lumispell.devices.display.palette import Colour
from lumispell.devices.display.screen_layout import ScreenLayout

Triangle = tuple[Vector2, Vector2, Vector2]


@dataclass(frozen=True)
class Overlay:
    """What changes from frame to frame, drawn over the painted scene."""

    greys: Mapping[int, int] = field(default_factory=dict)
    """The pixel value of each lamp that is lit."""
    shapes: tuple[tuple[Colour, Triangle], ...] = ()


def compose(scene: Scene, picture: ScreenLayout, levels: Mapping[int, float]) -> Overlay:
    """`levels` are the luminances of the targets that are lit."""
    shapes: list[tuple[Colour, Triangle]] = []
    if scene.progress and picture.progress:
        bar = picture.progress
        start, down = Vector2(bar.topleft), Vector2(0, bar.height - 1)
        end = start + Vector2(round((bar.width - 1) * min(1.0, scene.progress)), 0)
        halves = (start, end, end + down), (start, start + down, end + down)
        shapes += [(palette.ACCENT, half) for half in halves]
    if scene.arrow and picture.dial:
        shapes += [(palette.CUE, part) for part in arrow_triangles(scene.arrow, picture.dial)]
    greys = {at: grey_level(level) for at, level in levels.items() if at in picture.lamps}
    return Overlay(greys, tuple(shapes))
