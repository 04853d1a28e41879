from itertools import combinations

import pygame
import pytest

from lumispell.core.scene import Scene, State
from lumispell.devices.display.painter import paint
from lumispell.language.packaged import packaged_model
from lumispell.spelling.keyboard.keyboard_speller import KeyboardSpeller


@pytest.mark.parametrize("size", [(800, 480), (1920, 1080)])
@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_the_keys_are_legible_apart_small_and_still(size, language):
    pygame.font.init()
    speller, places = KeyboardSpeller(packaged_model(language), 2.3), []
    for text in ("", "a 1"):
        speller.restart(text)
        question = speller.question()
        scene = Scene(State.SPELLING, text, question=question, language=language)
        lamps = paint(pygame.Surface(size), scene, False, True).lamps
        assert set(lamps) == {at for at, key in enumerate(question.options) if key.label}
        lights = [lamp.place for lamp in lamps.values()]
        assert not any(a.inflate(12, 12).colliderect(b) for a, b in combinations(lights, 2))
        assert sum(light.w * light.h for light in lights) < 0.28 * size[0] * size[1]
        assert min(lamp.label_size for lamp in lamps.values()) >= size[1] / 30
        places.append([lamps[key].place for key in range(26)])
    assert places[0] == places[1]
