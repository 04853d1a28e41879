"""What the screens say of their own accord, in English. Each language folder translates it."""

from dataclasses import dataclass

from lumispell.language.folders import Texts


@dataclass(frozen=True)
class ScreenTexts(Texts):
    """The headings, buttons and notes of the display and the terminal."""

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
