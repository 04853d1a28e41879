"""Writes the pictures in docs/images, from the real display and the real page.

To make only some, name them: screens, keyboard, demo, page.
"""

import io
import os
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

os.environ["SDL_VIDEODRIVER"] = "dummy"

import pygame
from playwright.sync_api import expect

from lumispell.core.symbols import END
from lumispell.devices.display import Display
from lumispell.lab.demo import Demo
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, DisplaySettings
from tests.support.codes import KEYBOARD, keyboard_calibration
from tests.support.pages import PHONE, Bedside, chromium
from tests.support.patient import Patient
from tests.support.screens import Rig

IMAGES = Path(__file__).parents[2] / "docs/images"
SENTENCE = "could you open the window"
SMALL = 480, 320
GAP = 24


def tiled(pictures, columns):
    width, height = (side + GAP for side in pictures[0].size)
    sheet = pygame.Surface((columns * width + GAP, -(-len(pictures) // columns) * height + GAP))
    sheet.fill((58, 70, 86))
    for at, picture in enumerate(pictures):
        sheet.blit(picture, (GAP + at % columns * width, GAP + at // columns * height))
    return sheet


def questions():
    """The first lit scene of each question, while a simulated person writes the sentence."""
    patient, scenes = Patient(), {}

    def is_written():
        scene = patient.loop.scene
        if scene.lights:
            scenes.setdefault(scene.listening, scene)
        return scene.text.startswith(SENTENCE)

    patient.pursue(Goal(SENTENCE + END), is_written)
    return list(scenes.values())


def shown(scene, size=SMALL, layout="horizontal", flicker=True):
    """A moment into the question, when the lights have drifted apart."""
    with Rig(*size, layout, flicker) as rig:
        rig.show(scene, 0.3)
        return rig.display.screenshot()


def screens():
    scenes = questions()
    best = max(scenes, key=lambda scene: (scene.guessed > 0, len(scene.text)))
    others = [shown(best, layout="vertical"), shown(best, flicker=False)]
    return {
        "screen": shown(best, (800, 480)),
        "sentence": tiled([shown(scene) for scene in scenes], 3),
        "layouts": tiled(others, 2),
    }


def keyboard():
    patient = Patient(KEYBOARD, calibration=keyboard_calibration()[0])
    patient.draft("i would like a c")
    patient.run_until(lambda: patient.loop.scene.code_flicker)
    return {"keyboard": shown(patient.loop.scene, (800, 480))}


def demo():
    display = Display(DisplaySettings(fullscreen=False, height=600), True, stopwatch=lambda: 0.0)
    stand = Demo(Config(), 0, [display], windowed=True)
    harness, loop = stand.stage, stand.stage.loop
    stand._clock.skipping = True
    loop.devices.remove(display)
    harness.calibrate()
    stand.write("my feet are cold again")
    loop.devices.append(display)
    stand._commentator.sentence, harness.person.wish = SENTENCE, Goal(SENTENCE)

    def is_telling():
        scene = loop.scene
        return len(scene.text) > 8 and scene.lights and max(scene.commentary.evidence or [0]) > 0.4

    assert harness.run_until(is_telling, 300)
    picture = display.screenshot()
    display.close()
    return {"demo": picture}


def page(folder):
    """A loose electrode, live text, and a call. The messages are spelt by EEG."""
    pictures = []
    with ExitStack() as stack:
        bedside = Bedside(folder, stack)
        phone = stack.enter_context(chromium()).new_page(**PHONE, locale="en-GB")
        expect.set_options(timeout=300_000)

        def shoot():
            pictures.append(pygame.image.load(io.BytesIO(phone.screenshot())))

        phone.goto(bedside.site.url)
        phone.get_by_role("link", name="Electrodes").tap()
        bedside.loose_electrode = 0
        expect(phone.locator("#electrode-faults")).to_contain_text("not touching")
        shoot()
        bedside.loose_electrode = None
        phone.get_by_role("link", name="Now").tap()
        bedside.viewer.wish = Goal("i would like some water\n", confirm="i would like some water")
        expect(phone.locator("#latest")).to_contain_text("some water")
        bedside.viewer.wish = Goal("thank you")
        expect(phone.locator("#text")).to_contain_text("thank")
        shoot()
        bedside.viewer.wish = Goal(actions=("call",), confirm="Call for help")
        expect(phone.locator("#latest")).to_contain_text("Call for help")
        shoot()
    return tiled(pictures, len(pictures))


def pages():
    with tempfile.TemporaryDirectory() as folder:
        return {"page": page(Path(folder))}


PARTS = {"screens": screens, "keyboard": keyboard, "demo": demo, "page": pages}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        for name, picture in PARTS[part]().items():
            pygame.image.save(picture, IMAGES / f"{name}.png")
            print(f"wrote docs/images/{name}.png")
