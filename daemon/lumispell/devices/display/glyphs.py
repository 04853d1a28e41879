"""Draws the symbols that pygame's own font lacks, so that no other font need be installed."""

from functools import lru_cache
from itertools import pairwise

import pygame

from lumispell.core.drawable import SIGNS
from lumispell.devices.display.palette import Colour

_Stroke = tuple[tuple[float, float], ...]

# Width, then strokes, in units of the font's size. y is measured up from the baseline.
_SHAPES: dict[str, tuple[float, tuple[_Stroke, ...]]] = {
    "␣": (0.78, (((0.13, 0.24), (0.13, 0.02), (0.65, 0.02), (0.65, 0.24)),)),
    "✓": (0.9, (((0.12, 0.34), (0.34, 0.07), (0.78, 0.66)),)),
    "←": (0.95, (((0.83, 0.36), (0.12, 0.36)), ((0.4, 0.64), (0.12, 0.36), (0.4, 0.08)))),
    "→": (0.95, (((0.12, 0.36), (0.83, 0.36)), ((0.55, 0.64), (0.83, 0.36), (0.55, 0.08)))),
    "↑": (0.8, (((0.4, 0.02), (0.4, 0.7)), ((0.12, 0.42), (0.4, 0.7), (0.68, 0.42)))),
    "↓": (0.8, (((0.4, 0.7), (0.4, 0.02)), ((0.12, 0.3), (0.4, 0.02), (0.68, 0.3)))),
    "☰": (0.9, tuple(((0.14, y), (0.76, y)) for y in (0.06, 0.36, 0.66))),
    "□": (0.8, (((0.14, 0.04), (0.14, 0.68), (0.66, 0.68), (0.66, 0.04), (0.14, 0.04)),)),
    "♥": (
        1.0,
        (
            ((0.5, 0.03), (0.14, 0.42), (0.13, 0.58), (0.25, 0.69), (0.39, 0.68), (0.5, 0.55)),
            ((0.5, 0.03), (0.86, 0.42), (0.87, 0.58), (0.75, 0.69), (0.61, 0.68), (0.5, 0.55)),
        ),
    ),
    "⌫": (
        1.16,
        (
            ((0.08, 0.36), (0.38, 0.7), (1.06, 0.7), (1.06, 0.02), (0.38, 0.02), (0.08, 0.36)),
            ((0.54, 0.5), (0.82, 0.22)),
            ((0.54, 0.22), (0.82, 0.5)),
        ),
    ),
}
_PEN = 0.105
"""The width of a stroke, as a share of the size, to match the font's."""
_OVERSAMPLING = 3
"""Pixels drawn for each one shown, each way, which smooths the edges."""

DRAWN = SIGNS


def glyph_width(symbol: str, size: int) -> int:
    return max(1, round(_SHAPES[symbol][0] * size))


@lru_cache(maxsize=24)
def glyph(symbol: str, size: int, colour: Colour) -> pygame.Surface:
    """`size` high, with the baseline at 0.85 of that."""
    scale, width = size * _OVERSAMPLING, glyph_width(symbol, size)
    large = pygame.Surface((width * _OVERSAMPLING, scale), pygame.SRCALPHA)
    large.fill((*colour, 0))
    radius = _PEN * scale / 2
    for stroke in _SHAPES[symbol][1]:
        points = [pygame.Vector2(x, 0.85 - y) * scale for x, y in stroke]
        for start, end in pairwise(points):
            side = (end - start).rotate(90).normalize() * radius
            pygame.draw.polygon(large, colour, (start + side, end + side, end - side, start - side))
        for point in points:
            pygame.draw.circle(large, colour, point, radius)
    return pygame.transform.smoothscale(large, (width, size))
