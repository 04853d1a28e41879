"""A frame: what is laid over the still picture for one refresh of the screen."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pygame import Rect, Vector2

from lumispell.core.scene import Scene
from lumispell.devices.display import palette
from lumispell.devices.display.commentary import Inset, evidence_bars, insets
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
    insets: tuple[Inset, ...] = ()
    """Images and their places. Only one with transparent parts may move or go away."""


def compose(scene: Scene, picture: ScreenLayout, levels: Mapping[int, float]) -> Overlay:
    """`levels` are the luminances of the targets that are lit."""
    shapes: list[tuple[Colour, Triangle]] = []
    if scene.progress and picture.progress:
        bar = picture.progress
        length = 1 + round((bar.width - 1) * min(1.0, scene.progress))
        shapes += _filled(palette.ACCENT, Rect(bar.topleft, (length, bar.height)))
    if scene.arrow and picture.dial:
        shapes += [(palette.CUE, part) for part in arrow_triangles(scene.arrow, picture.dial)]
    greys = {at: grey_level(level) for at, level in levels.items() if at in picture.lamps}
    if scene.commentary is None:
        return Overlay(greys, tuple(shapes))
    for colour, bar in evidence_bars(scene.commentary, picture):
        shapes += _filled(colour, bar)
    return Overlay(greys, tuple(shapes), insets(scene.commentary, picture))


def _filled(colour: Colour, box: Rect) -> list[tuple[Colour, Triangle]]:
    start, down = Vector2(box.topleft), Vector2(0, box.height - 1)
    end = start + Vector2(box.width - 1, 0)
    return [(colour, (start, end, end + down)), (colour, (start, start + down, end + down))]
