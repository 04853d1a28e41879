import subprocess
import sys

import pygame
import pytest
from hypothesis import given

from lumispell.core.drawable import SIGNS, STAND_IN, drawable, undrawable
from lumispell.devices.display import palette
from lumispell.devices.display.text_layout import render
from tests.support.scenes import ANY_TEXT


def test_every_character_that_is_called_drawable_has_a_shape_of_its_own():
    def shape(character):
        return pygame.image.tobytes(render(character, 20, palette.TEXT, 100), "RGBA")

    pygame.font.init()
    font = pygame.font.Font(None, 20)
    kept = [each for each in map(chr, range(33, 0x2800)) if drawable(each) == each != " "]
    assert {*"äßñЖΩ€", *SIGNS} <= set(kept)
    for character in kept:
        assert character in SIGNS or font.metrics(character)[0], character
        assert any(shape(character)[3::4]), character
        assert character == STAND_IN or shape(character) != shape(STAND_IN)


@given(ANY_TEXT)
def test_what_cannot_be_drawn_is_named_and_gets_a_box(text):
    shown = drawable(text)
    assert drawable(shown) == shown
    assert not undrawable(shown)
    assert bool(undrawable(text)) == (shown.count(STAND_IN) > text.count(STAND_IN))


@pytest.mark.parametrize(
    ("text", "shown", "named"),
    [
        ("I love you ❤️", "I love you ♥", ""),
        ("Gru\u0308ße, Nguyễn", "Grüße, Nguyen", ""),
        ("👍🏽 好 👍", "□ □ □", "👍好"),
    ],
)
def test_ordinary_phrases(text, shown, named):
    assert (drawable(text), undrawable(text)) == (shown, named)


def test_the_check_needs_neither_pygame_nor_numpy():
    code = "import sys, lumispell.core.drawable; print({'pygame', 'numpy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
