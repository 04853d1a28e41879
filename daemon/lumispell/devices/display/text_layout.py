"""Measures, wraps, fits and draws text."""

import math
from functools import lru_cache
from pathlib import Path

import pygame

from lumispell.core.drawable import drawable
from lumispell.devices.display.glyphs import DRAWN, glyph, glyph_width
from lumispell.devices.display.palette import Colour

LEADING = 1.15
"""From one line to the next, in sizes of the font: room for accents on capitals."""

_SMALLEST = 7
"""In pixels. The font has no shape below it."""
_SHRINK = 0.92
"""The factor at each step of fitting: too small a step to see."""
_MEASURING_SIZE = 200
"""In pixels. Large, so that rounding does not matter."""
# Letters squeezed to this share of their width are easier to read than smaller ones.
_NARROWEST = 0.8
_SHORT_LINE = 3
"""Characters. Images of longer lines would take megabytes to keep on a large screen."""
_SHORTEST_TO_SPLIT = 7
"""Letters. A shorter word is harder to read in pieces than small."""
_WORTH_SPLITTING = 1.25
"""How many times larger the letters must become. A judgement."""


def width_of(text: str, size: int) -> float:
    return sum(map(_advance, drawable(text))) * size


def fit(text: str, room: tuple[int, int], largest: float, legible: float = 0) -> int:
    """The largest size at which the text fits. Only below `legible` are long words split."""
    whole = _largest_size(text, room, largest, split=False)
    if whole >= legible:
        return whole
    in_pieces = _largest_size(text, room, min(largest, legible), split=True)
    return in_pieces if in_pieces > _WORTH_SPLITTING * whole else whole


def wrap(text: str, size: int, width: float) -> list[str]:
    """Breaks at blanks, and within a word only if it is too long for a line of its own."""
    lines: list[str] = []
    for word in printable(text).split():
        if lines and width_of(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines += _pieces(word, size, width / _NARROWEST)
    return lines


def write(
    canvas: pygame.Surface,
    text: str,
    box: pygame.Rect,
    size: int,
    colour: Colour,
    centred: bool = True,
) -> pygame.Rect:
    """Wrap the text in the middle of the box's height, and give the area that it covers."""
    lines = _balanced(text, size, box.width, centred)[: max(1, int(box.height / (LEADING * size)))]
    top = box.centery - len(lines) * LEADING * size / 2
    covered = []
    for number, line in enumerate(lines):
        image = render(line, size, colour, box.width)
        left = box.centerx - image.width // 2 if centred else box.left
        middle = round(top + (number + 0.5) * LEADING * size)
        covered.append(canvas.blit(image, image.get_rect(midleft=(left, middle))))
    return covered[0].unionall(covered) if covered else pygame.Rect(box.center, (0, 0))


def write_to_fit(
    canvas: pygame.Surface,
    text: str,
    box: pygame.Rect,
    largest: float,
    colour: Colour,
    centred: bool = True,
) -> pygame.Rect:
    return write(canvas, text, box, fit(text, box.size, largest, largest / 2), colour, centred)


def render(line: str, size: int, colour: Colour, widest: int) -> pygame.Surface:
    """One line, with its capitals in the middle of its height, squeezed to `widest` if need be.

    It is set letter by letter, because the font's own kerning opens gaps within words.
    """
    return (_set_short if len(line) <= _SHORT_LINE else _set)(drawable(line), size, colour, widest)


def _set(line: str, size: int, colour: Colour, widest: int) -> pygame.Surface:
    image = pygame.Surface((math.ceil(width_of(line, size)), 1.4 * size), pygame.SRCALPHA)
    image.fill((*colour, 0))
    pen, baseline = 0.0, round(1.06 * size)
    for character in line:
        if character in DRAWN:
            image.blit(glyph(character, size, colour), (round(pen), baseline - round(0.85 * size)))
        elif character != " ":
            letter, (left, ascent) = _letter(character, size, colour)
            image.blit(letter, (round(pen) + left, baseline - ascent))
        pen += _advance(character) * size
    if image.width <= widest:
        return image
    return pygame.transform.smoothscale(image, (max(1, widest), image.height))


_set_short = lru_cache(maxsize=80)(_set)
"""Room for the row of keys, which is in every question, and for the labels under it."""


def printable(text: str) -> str:
    """The text in characters that can be drawn."""
    return drawable(text)


def _balanced(text: str, size: int, width: float, centred: bool) -> list[str]:
    """Centred lines are made about equally long, so that no word is left by itself."""
    lines = wrap(text, size, width)
    while centred and len(lines) > 1:
        width *= _SHRINK
        narrower = wrap(text, size, width)
        unchanged = " ".join(narrower) == " ".join(lines)
        top_heavy = len(narrower[0]) >= len(narrower[-1])
        if len(narrower) > len(lines) or not (unchanged and top_heavy) or width < size:
            break
        lines = narrower
    return lines


def _letter(character: str, size: int, colour: Colour) -> tuple[pygame.Surface, tuple[int, int]]:
    """The image, and how far it reaches left of the pen and above the baseline.

    An accent on a capital rises above the font's own ascent, and the image grows with it.
    """
    size = max(size, _SMALLEST)
    return _font(size).render(character, True, colour), _reach(character, size)


@lru_cache(maxsize=512)
def _reach(character: str, size: int) -> tuple[int, int]:
    font = _font(size)
    left, _, _, top, _ = font.metrics(character)[0] or (0, 0, 0, 0, 0)
    return min(0, left), max(font.get_ascent(), top)


def _largest_size(text: str, room: tuple[int, int], largest: float, split: bool) -> int:
    width, height = room
    words = [word for word in drawable(text).split() if not split or len(word) < _SHORTEST_TO_SPLIT]
    widest = max((width_of(word, 1) for word in words), default=0.0)
    size = int(min(largest, height / LEADING, width / (_NARROWEST * max(widest, 0.01))))
    while size > _SMALLEST and len(wrap(text, size, width)) * LEADING * size > height:
        size = int(size * _SHRINK)
    return max(size, _SMALLEST)


def _pieces(word: str, size: int, width: float) -> list[str]:
    if len(word) < _SHORTEST_TO_SPLIT or width_of(word, size) <= width:
        return [word]
    count = int(width_of(word, size) / max(width - size, size)) + 1
    step = -(-len(word) // count)
    pieces = [word[at : at + step] for at in range(0, len(word), step)]
    return [f"{piece}-" for piece in pieces[:-1]] + pieces[-1:]


@lru_cache(maxsize=512)
def _advance(character: str) -> float:
    """In units of the font's size."""
    if character in DRAWN:
        return glyph_width(character, _MEASURING_SIZE) / _MEASURING_SIZE
    font = _font(_MEASURING_SIZE)
    metrics = font.metrics(character)
    advance = metrics[0][4] if metrics and metrics[0] else font.size(character)[0]
    return advance / _MEASURING_SIZE


@lru_cache(maxsize=10)
def _font(size: int) -> pygame.font.Font:
    pygame.font.init()
    return pygame.font.Font(Path(pygame.__file__).with_name(pygame.font.get_default_font()), size)
