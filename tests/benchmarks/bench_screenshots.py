"""Writes docs/images/screen.png and page.png, from the real display and the real page."""

import io
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

os.environ["SDL_VIDEODRIVER"] = "dummy"

import pygame
from playwright.sync_api import expect

from lumispell.devices.display import Display
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import DisplaySettings
from tests.support.pages import PHONE, Bedside, chromium
from tests.support.patient import Patient

IMAGES = Path(__file__).parents[2] / "docs/images"
SENTENCE, SO_FAR = "could you open the window", "could you open "
GAP = 24


def screen():
    """A frame a moment into a question, when the lights have drifted apart."""
    patient = Patient()
    patient.session.badge = "Simulated person"
    display = Display(DisplaySettings(fullscreen=False), flicker=True, stopwatch=lambda: 0.0)
    patient.loop.devices.append(display)

    def mid_sentence():
        scene = patient.loop.scene
        return scene.lights and scene.text.startswith(SO_FAR) and SENTENCE.startswith(scene.text)

    patient.pursue(Goal(SENTENCE), mid_sentence)
    patient.run_until(lambda: False, 0.3)
    picture = display.screenshot()
    display.close()
    return picture


def page(folder):
    """Set-up with a loose electrode, live text, and a call. The messages are spelt by EEG."""
    pictures = []
    with ExitStack() as stack:
        bedside = Bedside(folder, stack)
        phone = stack.enter_context(chromium()).new_page(**PHONE, locale="en-GB")
        expect.set_options(timeout=300_000)

        def shoot():
            pictures.append(pygame.image.load(io.BytesIO(phone.screenshot())))

        phone.goto(f"{bedside.site.url}/#setup")
        phone.get_by_role("button", name="Calibrate again").tap()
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
    width, height = pictures[0].size
    sheet = pygame.Surface((len(pictures) * (width + GAP) + GAP, height + 2 * GAP))
    sheet.fill((58, 70, 86))
    sheet.blits((picture, (GAP + at * (width + GAP), GAP)) for at, picture in enumerate(pictures))
    return sheet


def main():
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, picture in (("screen", screen()), ("page", page(Path(folder)))):
            pygame.image.save(picture, IMAGES / f"{name}.png")
            print(f"wrote docs/images/{name}.png")


if __name__ == "__main__":
    main()
