"""`lumispell demo`: the whole speller, with no hardware."""

from argparse import ArgumentParser, Namespace
from itertools import cycle
from typing import TYPE_CHECKING

from lumispell.cli.output import Outcome
from lumispell.cli.speller_arguments import add_speller_arguments
from lumispell.language.folders import LANGUAGES, language_for
from lumispell.storage.config import Config, DisplaySettings, SpellingSettings, VoiceSettings

if TYPE_CHECKING:
    from lumispell.devices.device import Device

_WINDOW_HEIGHT = 600
"""In pixels: a bedside screen of 800x480, with the commentary under it."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--headless", action="store_true", help="no screen, faster than real time")
    parser.add_argument("--text", help="write this and stop; without it, a window stays open")
    parser.add_argument("--language", type=str.lower, choices=LANGUAGES, default="en")
    parser.add_argument("--vertical", action="store_true", help="stack the targets")
    parser.add_argument("--fullscreen", action="store_true", help="fill the screen, for a stand")
    add_speller_arguments(parser)


def run(arguments: Namespace) -> Outcome:
    from lumispell.lab.demo import READING_SECONDS, Demo

    spelling = SpellingSettings(
        arguments.speller or "adaptive", arguments.decoder, arguments.language
    )
    outputs, windowed = ([], False) if arguments.headless else _outputs(arguments)
    demo = Demo(Config(spelling=spelling), arguments.seed, outputs, windowed)
    usual = language_for(arguments.language).demo_sentences
    sentences = usual if arguments.text is None else [arguments.text]
    wanted = cycle([demo.writable(sentence) for sentence in sentences])
    try:
        demo.calibrate()
        written = demo.write(next(wanted))
        while windowed and arguments.text is None and not demo.stage.session.finished:
            latest = demo.write(next(wanted))
            written = latest if latest.cpm else written
    finally:
        demo.stage.loop.close()
    cpm = demo.cpm or written.cpm
    return Outcome(
        f"A simulated person, who takes {READING_SECONDS:g} s to read each new label, wrote "
        f'"{written.text}" at {cpm:.1f} characters a minute.',
        {"text": written.text, "cpm": cpm, "source": "simulation", "reading": READING_SECONDS},
    )


def _outputs(arguments: Namespace) -> tuple[list["Device"], bool]:
    from lumispell.devices.display import Display, screen_available
    from lumispell.devices.speech import Speech
    from lumispell.devices.terminal_screen import TerminalScreen

    if not screen_available():
        return [TerminalScreen()], False
    layout = DisplaySettings(
        fullscreen=arguments.fullscreen,
        height=_WINDOW_HEIGHT,
        layout="vertical" if arguments.vertical else "horizontal",
    )
    return [Display(layout, flicker=True), Speech(arguments.language, VoiceSettings())], True
