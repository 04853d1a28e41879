"""Paints the row of keys, and the band that leads the eye from each run of it to its card."""

import math
from collections.abc import Mapping
from itertools import accumulate

import numpy as np
import pygame
from pygame import Rect

from lumispell.core.key_row import spans
from lumispell.core.question import Key, Meaning, Question
from lumispell.devices.display import palette
from lumispell.devices.display.canvas import ScaledCanvas
from lumispell.devices.display.palette import Colour
from lumispell.devices.display.text_layout import render

# In pixels of an 800x480 screen, as are all sizes here.
_LETTER_SIZE = 30
_COLUMN_LETTER_SIZE = 26
_NARROWEST_KEY = 12
_SHORTEST_KEY = 27
_LANE_WIDTH = 44
# As multiples of a letter's key.
_SIGN_WIDTH = 1.45
_GROUP_WIDTH = 1.7
_GROUP_SIZE = 0.7


def column_width(sheet: ScaledCanvas, row: tuple[Key, ...], height: int) -> int:
    """The room that the keys need beside cards that are stacked."""
    return _lanes(sheet, row, height, vertical=True) * sheet.px(_LANE_WIDTH)


def paint_keys(
    sheet: ScaledCanvas,
    question: Question,
    strip: Rect,
    cards: Mapping[int, Rect],
    colours: Mapping[int, Colour],
    vertical: bool,
) -> None:
    """The keys run along `strip`. A key's place depends on the row and the strip alone."""
    sheet.picture.keys = strip
    row, length = question.row, strip.height if vertical else strip.width
    lanes = _lanes(sheet, row, length, vertical)
    weights = [1.0 if lanes > 1 else _width(key) for key in row]
    # Staggered keys overhang their own stretch, so the ends of the strip are kept free for that.
    pitch = length / (sum(weights) + lanes - 1)
    start = (strip.top if vertical else strip.left) + pitch * (lanes - 1) / 2
    edges = [start + pitch * weight for weight in accumulate(weights, initial=0.0)]
    inks = [palette.OUTLINE] * len(row)
    if any(option.meaning is Meaning.OTHER for option in question.options):
        inks = [palette.MUTED] * len(row)
    runs = spans(question)
    for target, first, last in runs:
        low, high = np.interp((first, last), range(len(edges)), edges).tolist()
        _paint_band(sheet, strip, low, high, cards[target], colours[target], vertical)
        for number in range(int(first), math.ceil(last)):
            inks[number] = palette.TEXT
    for number, key in enumerate(row):
        box = _key_box(strip, edges[number], edges[number + 1], number % lanes, lanes, vertical)
        owners = [run.target for run in runs if run.start < number + 1 and run.end > number]
        if lanes > 1:
            tile = colours[owners[0]] if len(owners) == 1 else palette.PANEL
            sheet.panel(box.inflate(-1, -1), tile)
            sheet.panel(box.inflate(-1, -1), palette.BLACK, outline=1)
        size = sheet.px(_COLUMN_LETTER_SIZE if lanes > 1 else _LETTER_SIZE)
        size = round(min(size, box.height) * (_GROUP_SIZE if len(key.label) > 1 else 1))
        image = render(key.label, max(1, size), inks[number], box.width - sheet.px(3))
        sheet.canvas.blit(image, image.get_rect(center=box.center))


def _lanes(sheet: ScaledCanvas, row: tuple[Key, ...], length: int, vertical: bool) -> int:
    """Keys that would be too small side by side are staggered, and still run in order."""
    if vertical:
        return min(4, math.ceil(len(row) * sheet.px(_SHORTEST_KEY) / max(1, length)))
    return 1 if sum(map(_width, row)) * sheet.px(_NARROWEST_KEY) <= length else 2


def _width(key: Key) -> float:
    return _GROUP_WIDTH if len(key.label) > 1 else _SIGN_WIDTH if key.name else 1.0


def _key_box(strip: Rect, low: float, high: float, lane: int, lanes: int, vertical: bool) -> Rect:
    overhang = (high - low) * (lanes - 1) / 2
    along, extent = round(low - overhang), round(high + overhang) - round(low - overhang)
    if vertical:
        across = strip.width // lanes
        return Rect(strip.left + lane * across, along, across, extent)
    across = strip.height // lanes
    return Rect(along, strip.top + lane * across, extent, across)


def _paint_band(
    sheet: ScaledCanvas,
    strip: Rect,
    low: float,
    high: float,
    card: Rect,
    colour: Colour,
    vertical: bool,
) -> None:
    """From behind the keys between `low` and `high` to the near side of the card."""
    if vertical:
        far, near, mouth = strip.right, strip.left, card.right - 1
        sides = card.top, card.bottom - 1
    elif card.top >= strip.bottom:
        far, near, mouth, sides = strip.top, strip.bottom, card.top, (card.left, card.right - 1)
    else:
        far, near, mouth = strip.bottom, strip.top, card.bottom - 1
        sides = card.left, card.right - 1
    high = max(low, high - 2)
    low += 1
    depths = far, near, mouth, mouth, near, far
    points = list(zip((low, low, *sides, high, high), depths, strict=True))
    corners = [(depth, place) if vertical else (place, depth) for place, depth in points]
    pygame.draw.polygon(sheet.canvas, colour, corners)
    pygame.draw.aalines(sheet.canvas, colour, True, corners)
