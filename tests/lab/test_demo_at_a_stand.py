import numpy as np
import pygame
import pytest

from lumispell.core.scene import State
from lumispell.devices.display import Display, palette
from lumispell.devices.display.painter import paint
from lumispell.lab.demo import Demo
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, DisplaySettings

pytestmark = pytest.mark.slow
SIZE = 480, 400


@pytest.fixture(scope="module")
def stand():
    """The demo on the real display, calibrated, on a clock that does not wait."""
    settings = DisplaySettings(fullscreen=False, width=SIZE[0], height=SIZE[1])
    display = Display(settings, flicker=True, stopwatch=lambda: 0.0)
    demo = Demo(Config(), 0, [display], windowed=True)
    demo._clock.skipping, stage = True, demo.stage
    stage.loop.devices.remove(display)
    stage.calibrate()
    stage.loop.devices.append(display)
    yield demo, display
    display.close()


def until(demo, condition):
    assert demo.stage.run_until(lambda: condition(demo.stage.loop.scene), 60)
    return demo.stage.loop.scene


def pixels_of(display):
    return pygame.surfarray.array3d(display.screenshot())


def press(key):
    for kind in (pygame.KEYDOWN, pygame.KEYUP):
        pygame.event.post(pygame.Event(kind, key=key))


def test_it_shows_the_sentence_the_reading_the_gaze_its_evidence_and_live_eeg(stand):
    demo, display = stand
    assert demo.write("hi").text == "hi"
    assert demo.cpm > 0
    demo.stage.person.wish = Goal("my feet")
    scene = until(demo, lambda scene: scene.commentary.doing.startswith("Reading"))
    assert "“hi”" in scene.commentary.heading
    assert f"{demo.cpm:.0f} characters" in scene.commentary.rate

    def is_attending(scene):
        # A glance at a lit label draws evidence too, so only the wanted light's counts here.
        shares, wanted = scene.commentary.evidence, demo.stage.person.wanted
        settled = scene.lights and not scene.commentary.doing.startswith("Reading")
        return settled and shares and wanted is not None and shares[wanted] > 0.5

    scene = until(demo, is_attending)
    gaze, layout = scene.commentary.gaze, paint(pygame.Surface(SIZE), scene, False, True)
    assert gaze == np.argmax(scene.commentary.evidence) == demo.stage.person.wanted
    pixels = pixels_of(display)
    above = pixels[:, layout.lamps[0].place.top : layout.lamps[0].place.bottom]
    for colour in (palette.ACCENT, palette.CUE):  # the eye and the bar
        across = np.median(np.nonzero(np.abs(above - colour).max(axis=2) < 6)[0])
        assert layout.lamps[gaze].place.left < across < layout.lamps[gaze].place.right
    demo.stage.run_until(lambda: False, 0.2)
    eeg = np.s_[-150:, layout.commentary.top :]
    assert not np.array_equal(pixels[eeg], pixels_of(display)[eeg])


def test_every_key_press_is_answered_at_once(stand):
    demo, _ = stand
    demo.stage.person.wish = Goal("my feet")
    until(demo, lambda scene: scene.state is State.SPELLING and scene.chosen is not None)
    until(demo, lambda scene: scene.chosen is None)
    for key, words in ((pygame.K_3, "light 3"), (pygame.K_x, "nothing"), (pygame.K_0, "Your turn")):
        press(key)
        demo.stage.run_until(lambda: False, 0.2)
        assert words in demo.stage.loop.scene.commentary.doing


def test_a_sentence_does_not_get_easier_each_time_that_it_comes_round():
    demo, answers = Demo(Config(), 0, [], windowed=False), []
    demo.calibrate()
    for _ in range(2):
        before = demo.stage.person.selections
        demo.write("zebu")
        answers.append(demo.stage.person.selections - before)
    assert answers[1] > 0.7 * answers[0]
