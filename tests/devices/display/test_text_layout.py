import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.devices.display.palette import TEXT
from lumispell.devices.display.text_layout import LEADING, fit, render, width_of, wrap, write

WORDS = st.lists(st.text("aimwÄ␣⌫", min_size=1, max_size=14), min_size=1, max_size=8).map(" ".join)


def ink(text):
    return pygame.surfarray.array_alpha(render(text, 40, TEXT, 1000)).tobytes()


def test_every_symbol_of_the_packaged_languages_has_a_shape_of_its_own():
    symbols = "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜßÁÉÍÓÚÑäöüáéíóúñ¿¡.,?!'#0123456789–…␣⌫✓←↑→↓"
    lacking = "\u4e00"
    assert len(set(map(ink, symbols + lacking))) == len(symbols) + 1


def test_an_accent_does_not_push_its_letter_off_the_line():
    feet = {render(letter, 40, TEXT, 99).get_bounding_rect(128).bottom for letter in "AÁÄNÑ"}
    assert len(feet) == 1


@given(WORDS, st.integers(10, 60), st.integers(60, 400))
def test_wrapping_loses_nothing(text, size, width):
    lines = wrap(text, size, width)
    assert "".join(lines).replace("-", "").replace(" ", "") == text.replace(" ", "")
    assert all(width_of(line, size) <= width for line in lines if " " in line)


@given(WORDS, st.integers(90, 400), st.integers(90, 300))
def test_fitted_text_is_whole_and_stays_in_its_box(text, width, height):
    box, canvas = pygame.Rect(50, 50, width, height), pygame.Surface((500, 400), pygame.SRCALPHA)
    size = fit(text, box.size, 64, 24)
    assert len(wrap(text, size, width)) * LEADING * size <= height
    write(canvas, text, box, size, TEXT)
    assert box.inflate(2, 2).contains(canvas.get_bounding_rect(128))


def test_centred_lines_are_about_equally_long():
    canvas, text = pygame.Surface((400, 200)), "aa aa aa aa aa aa"
    box = pygame.Rect(0, 0, width_of(text, 30) - 1, 200)
    covered = write(canvas, text, box, 30, TEXT)
    assert covered.width == pytest.approx(width_of("aa aa aa", 30), abs=2)
