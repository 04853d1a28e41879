import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pygame
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from lumispell.core.question import Meaning, Option
from lumispell.core.scene import Scene, State
from lumispell.core.symbols import MENU
from lumispell.devices.display import palette
from lumispell.devices.display.painter import appearance, paint
from tests.support.scenes import ANY_TEXT, SCENES, lit, spelling
from tests.support.screens import places_of

SIZES = [(480, 320), (800, 480), (1920, 1080)]


def painted(scene, size=(480, 320), vertical=False, lamps=True):
    canvas = pygame.Surface(size, depth=32)
    picture = paint(canvas, scene, vertical, lamps)
    return pygame.surfarray.pixels3d(canvas), picture


def within(pixels, place):
    return pixels[place.left : place.right, place.top : place.bottom]


@pytest.mark.parametrize("vertical", [False, True])
@pytest.mark.parametrize("size", [*SIZES, (320, 480), (240, 240)])
@pytest.mark.slow
def test_in_every_scene_each_target_has_its_own_place_on_the_screen(size, vertical):
    for name, scene in SCENES.items():
        _, picture = painted(scene, size, vertical)
        options = scene.question.options if scene.question else ()
        assert set(picture.targets) == {at for at, item in enumerate(options) if item.label}, name
        places = [*picture.targets.values(), *picture.buttons.values()]
        assert all(map(pygame.Rect((0, 0), size).contains, places)), name
        assert not any(one.colliderect(other) for one, other in combinations(places, 2)), name
        assert all(picture.targets[at].contains(lamp.place) for at, lamp in picture.lamps.items())


@pytest.mark.parametrize("vertical", [False, True])
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("count", range(2, 9))
def test_labels_are_large_and_lamps_are_in_order_and_small(count, size, vertical):
    labels = ["E", "A–F", "OTHER", "THE␣", "W–Z", "WATER␣", "T", "N"][:count]
    pixels, picture = painted(lit(*labels), size, vertical)
    for card in picture.targets.values():
        rows = np.flatnonzero(within(pixels, card)[..., 0].max(axis=0) > 200)
        assert np.ptp(rows) + 1 >= size[1] / 24
    lamps = [lamp.place for lamp in picture.lamps.values()]
    assert (np.diff([place.center[vertical] for place in lamps]) > 0).all()
    assert sum(place.width * place.height for place in lamps) < 0.3 * size[0] * size[1]


def test_no_one_light_covers_a_tenth_of_the_screen():
    for name, scene in SCENES.items():
        for lamp in painted(scene)[1].lamps.values():
            assert lamp.place.width * lamp.place.height < 0.1 * 480 * 320, name


def test_no_lamp_moves_when_a_prompt_a_call_or_other_labels_come():
    plain = lit(*"ABCDE")
    busy = replace(SCENES["picks"], prompt="word " * 30, calling=True, badge="x", progress=0.5)
    assert painted(plain)[1].lamps == painted(busy)[1].lamps


@pytest.mark.parametrize("lamps", [True, False])
@pytest.mark.parametrize("vertical", [False, True])
@pytest.mark.parametrize("parts", ["fnov", "abcd", "wxyz", "\bm", "q", "aeimqu7"])
@pytest.mark.slow
def test_one_unbroken_band_joins_each_run_of_keys_to_its_own_card(parts, vertical, lamps):
    pixels, picture = painted(spelling(*parts, MENU), vertical=vertical, lamps=lamps)
    keys = picture.keys
    for target, card in picture.targets.items():
        colour = palette.band(target, len(parts) + 1)
        regions, _ = ndimage.label((pixels == colour).all(axis=2), np.ones((3, 3)))
        # Staggered keys have outlines, so the band is followed as far as their edge.
        reached = within(regions, keys.inflate(4, 0))
        assert set(within(regions, card).flat) & set(reached.flat) - {0}, target


@pytest.mark.parametrize("vertical", [False, True])
def test_the_letters_keep_their_place(vertical):
    def letters(scene):
        pixels, picture = painted(scene, vertical=vertical)
        return (within(pixels, picture.keys) == palette.TEXT).all(axis=2)

    one, other = letters(spelling(*"fnov", MENU)), letters(spelling(*"ab", "to", "be", MENU))
    assert one.sum() > 100
    assert np.array_equal(one, other)


@pytest.mark.parametrize("text", ["could you ", "many words " * 9, "m" * 90])
def test_a_guess_and_only_a_guess_looks_different(text):
    inked = [
        len(places_of(palette.GUESS, painted(lit("A", "B", text=text, guessed=count))[0]))
        for count in (0, 1, 4)
    ]
    assert 0 == inked[0] < inked[1] < inked[2]


@pytest.mark.parametrize("vertical", [False, True])
@pytest.mark.parametrize("size", SIZES)
def test_the_place_to_rest_the_eyes_is_far_from_every_light_and_never_changes(size, vertical):
    one, picture = painted(SCENES["picks"], size, vertical)
    other, _ = painted(SCENES["phrases"], size, vertical)
    assert np.array_equal(within(one, picture.eye_rest), within(other, picture.eye_rest))
    for lamp in picture.lamps.values():
        assert math.dist(lamp.place.center, picture.eye_rest.center) > size[1] / 2


@pytest.mark.parametrize("name", ["ranges", "matrix", "hexagons"])
def test_the_choice_is_marked_on_its_target(name):
    pixels, picture = painted(replace(SCENES[name], chosen=2, cue=None))
    marked = places_of(palette.CHOSEN, pixels)
    assert picture.target_at(tuple(marked.mean(axis=0))) == 2


def test_the_end_of_a_long_message_is_in_view():
    one, other = (painted(lit("A", "B", text="word " * 300 + end))[0] for end in "xy")
    assert not np.array_equal(one, other)


def test_rest_is_dim_and_hides_the_message():
    pixels, _ = painted(replace(SCENES["rest"], text="private"))
    assert 0 < pixels.max() < 110
    assert np.array_equal(pixels, painted(SCENES["rest"])[0])


def test_nothing_is_red():
    for scene in SCENES.values():
        pixels = painted(scene)[0].astype(int)
        assert (pixels[..., 0] <= 1.3 * pixels[..., 1] + 2).all()


def test_the_qr_code_is_drawn_module_for_module():
    scene = SCENES["pairing"]
    pixels, _ = painted(scene)
    paper = places_of(palette.PAPER, pixels)
    corner, step = paper.min(axis=0), (np.ptp(paper[:, 0]) + 1) // (len(scene.code) + 8)
    x, y = (start + step * (4 + np.arange(len(scene.code))) for start in corner)
    assert step >= 4
    assert np.array_equal(pixels[np.ix_(x, y)][..., 0].T == 0, scene.code)


def test_scenes_that_look_different_are_told_apart():
    assert len({appearance(scene) for scene in SCENES.values()}) == len(SCENES)


@settings(max_examples=120)
@given(
    st.lists(ANY_TEXT, max_size=8),
    ANY_TEXT,
    ANY_TEXT,
    st.sampled_from(State),
    st.tuples(st.integers(240, 700), st.integers(240, 500)),
    st.booleans(),
    st.sampled_from(["ranges", "phrases", "matrix menu", "hexagons"]),
)
@pytest.mark.slow
def test_any_text_can_be_painted_at_any_size(labels, text, prompt, state, size, vertical, kind):
    options = tuple(Option(label, Meaning.ITEM, (label,)) for label in labels)
    question = replace(SCENES[kind].question, options=options) if options else None
    scene = Scene(state, text, prompt, question, badge=prompt, caption=text, guessed=len(labels))
    _, picture = painted(replace(scene, said=prompt, notice=text), size, vertical)
    assert all(map(pygame.Rect((0, 0), size).contains, picture.targets.values()))
