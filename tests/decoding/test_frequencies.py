import pytest

from lumispell.decoding.frequencies import PRESETS, collisions


def test_the_presets_are_free_of_collisions():
    assert collisions(PRESETS["standard"], refresh=60) == collisions(PRESETS["comfort"]) == []


@pytest.mark.parametrize(
    ("frequencies", "refresh", "warning"),
    [
        ((10, 10.2), None, "hard to tell apart"),
        ((7.5, 15), None, "second harmonic of 7.5"),
        ((7, 21), None, "third harmonic of 7"),
        ((13, 49.5), None, "50 Hz mains"),
        ((13, 30), None, "60 Hz mains"),
        ((13, 32), 60, "cannot show 32"),
        ((13, 17, 21), 5, "cannot show 13, 17, 21 Hz; use LEDs"),
        ((14, 23), 60, "23 Hz also flickers at 14"),
    ],
)
def test_each_collision_is_named_once(frequencies, refresh, warning):
    (found,) = collisions(frequencies, refresh)
    assert warning in found
