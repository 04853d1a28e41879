from dataclasses import replace

import pygame
import pytest

from lumispell.core.tick import Command, Switch
from lumispell.devices.display import palette
from tests.support.scenes import SCENES, lit
from tests.support.screens import Rig, places_of

ASKING = lit(*"ABCDE")
READING = replace(ASKING, lights=(), listening=None)


@pytest.fixture
def rig():
    with Rig() as rig:
        yield rig


def after(rig, scene, *events):
    """What is reported when the events come while the scene is on show."""
    rig.reports.clear()
    rig.turn(scene)
    for event in events:
        pygame.event.post(event)
    rig.turn(scene)
    return [report for report in rig.reports if isinstance(report, Command | Switch)]


def down(key):
    return pygame.Event(pygame.KEYDOWN, key=key)


def up(key):
    return pygame.Event(pygame.KEYUP, key=key)


def click(point):
    kinds = (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)
    return [pygame.Event(kind, button=pygame.BUTTON_LEFT, pos=tuple(point)) for kind in kinds]


@pytest.mark.parametrize(
    ("name", "key", "command"),
    [
        ("warning", pygame.K_RETURN, "acknowledge-warning"),
        ("call", pygame.K_KP_ENTER, "acknowledge-call"),
        ("paused", pygame.K_RETURN, "resume"),
        ("ranges", pygame.K_ESCAPE, "stop"),
        ("ranges", pygame.K_q, "quit"),
    ],
)
def test_keys_give_commands(rig, name, key, command):
    assert after(rig, SCENES[name], down(key), up(key)) == [Command(command)]


def test_the_warning_is_not_dismissed_by_any_other_key_or_a_stray_click(rig):
    keys = map(down, (pygame.K_a, pygame.K_1, pygame.K_TAB))
    assert after(rig, SCENES["warning"], *keys, *click((240, 100))) == []


@pytest.mark.parametrize(
    ("name", "colour", "command"),
    [("warning", palette.ACCENT, "acknowledge-warning"), ("paused", palette.ACCENT, "resume")],
)
def test_a_button_is_where_it_is_drawn(rig, name, colour, command):
    rig.turn(SCENES[name])
    places = places_of(colour, rig.pixels())
    assert after(rig, SCENES[name], *click(places[len(places) // 2])) == [Command(command)]


def test_a_tap_on_the_strip_answers_a_call(rig):
    assert after(rig, SCENES["call"], *click((240, 310))) == [Command("acknowledge-call")]


def test_the_space_bar_is_a_switch(rig):
    events = down(pygame.K_SPACE), up(pygame.K_SPACE)
    assert after(rig, SCENES["hexagons"], *events) == [Switch(True), Switch(False)]


@pytest.mark.parametrize("tap", [(down(pygame.K_3), up(pygame.K_3)), click((240, 200))])
def test_a_tap_holds_the_gaze_for_one_question(rig, tap):
    assert after(rig, READING, *tap) == [Command("gaze", 2)]
    assert after(rig, ASKING) == []
    assert after(rig, READING) == [Command("gaze")]
    assert after(rig, replace(ASKING, listening=2)) == []


def test_a_key_that_is_held_keeps_the_gaze_until_it_is_let_go(rig):
    assert after(rig, ASKING, down(pygame.K_KP2)) == [Command("gaze", 1)]
    assert after(rig, READING) == []
    assert after(rig, READING, up(pygame.K_KP2)) + after(rig, READING) == [Command("gaze")]


def test_zero_looks_away_and_a_target_that_is_not_there_is_ignored(rig):
    assert after(rig, ASKING, down(pygame.K_8), down(pygame.K_0)) == [Command("gaze")]


def test_dragging_moves_the_gaze(rig):
    moves = [
        pygame.Event(pygame.MOUSEMOTION, buttons=(1, 0, 0), pos=(x, 200)) for x in (50, 60, 430)
    ]
    assert after(rig, ASKING, *moves) == [Command("gaze", 0), Command("gaze", 4)]
