"""The keyboard from end to end: the real daemon, its real window, and the emulated Cyton."""

import pytest

from lumispell.lab.users.goal import Goal
from tests.support.pixel_viewer import keyboard_on_x


@pytest.mark.slow
def test_a_person_who_responds_to_the_drawn_pixels_spells_a_word(tmp_path):
    with keyboard_on_x(tmp_path) as (daemon, viewer):
        viewer.wish = Goal("quiz")
        daemon.wait_for(lambda status: status["text"].startswith("quiz"), seconds=120)
    assert viewer.looks[0] == "Q"
