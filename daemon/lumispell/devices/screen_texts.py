"""What the screens say of their own accord, in English. Each language folder translates it."""

from dataclasses import dataclass
from typing import NamedTuple

from lumispell.language.folders import Texts


@dataclass(frozen=True)
class ScreenTexts(Texts):
    """The headings, buttons, notes and faults of the display and the terminal."""

    SECTION = "screen"

    rest_here: str = "Rest your eyes here"
    word: str = "word"
    warning: str = "Warning: flickering light"
    understood: str = "I understand (Enter)"
    resume: str = "Resume (Enter)"
    calling: str = "CALLING FOR HELP"
    cannot_call: str = "CANNOT CALL FOR HELP"
    acknowledge: str = "tap here or press Enter"
    hold_for_menu: str = "Menu: keep looking at light {number}"
    said: str = "Said"
    absent: str = "The display is not connected. Check its cable and its power."
    minimised: str = "The speller's window is minimised. Bring it back."
    undrawn: str = (
        "The picture could not be drawn. The display and its cable are in order. "
        "Lumispell tries again by itself; if this goes on, restart it."
    )
    checking: str = "Checking the display's timing."
    unsteady: str = (
        "The display's timing is unsteady, so the lights are off. "
        "Close other programs, lower the screen's resolution, or use LEDs."
    )
    too_slow: str = (
        "The display draws only {0:g} frames a second, too few for flicker. Use the LED box "
        "with it, or a way in that needs no flicker: a switch or imagined movement."
    )
    too_slow_for: str = (
        "The display is too slow to show {0:g} Hz. Choose frequencies up to {1:g} Hz, or use LEDs."
    )
    too_slow_for_codes: str = (
        "The display is too slow for coded flicker, which needs {0:g} Hz. "
        "Choose another way in, or use LEDs."
    )


class ScreenFault(NamedTuple):
    """What is wrong with the display: one of the texts, by name, and the figures in it."""

    name: str
    figures: tuple[float, ...] = ()

    def text(self, language: str = "en") -> str:
        return str(getattr(ScreenTexts.of(language), self.name)).format(*self.figures)
