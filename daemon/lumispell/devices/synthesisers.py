"""The command lines that say a text: SVOX Pico first, and espeak-ng to fall back on."""

import math
import sys
from typing import NamedTuple

from lumispell.devices import pico_child
from lumispell.devices.speech_text import SpeechTexts, for_pico
from lumispell.language.folders import LANGUAGES, base_language
from lumispell.storage.config import VoiceSettings

_OTHER_ACCENT = {"en-GB": "en-US", "en-US": "en-GB"}
_PROMPT_PITCH_RATIO = 1.4
"""Half an octave. German and Spanish have one Pico voice each, so pitch alone must tell."""
_ESPEAK_WORDS_A_MINUTE = 175
"""Its own default."""
_ESPEAK_PROMPT_VARIANT = "+f3"
"""A woman's voice, where the default is a man's."""


class Utterance(NamedTuple):
    """One way to say a text. The text goes to the command's stdin."""

    command: tuple[str, ...]
    text: str


def utterances(text: str, language: str, voice: VoiceSettings, own: bool) -> list[Utterance]:
    """The ways to say it, best first. Words that are not the person's `own` sound different."""
    espeak = Utterance(_espeak_command(language, voice, own), text)
    plain = for_pico(text)
    name = SpeechTexts.of(language).pico_voice if base_language(language) in LANGUAGES else ""
    if voice.name == "espeak" or not name or plain is None:
        return [espeak]
    return [Utterance(_pico_command(name, voice, own), plain), espeak]


def _pico_command(name: str, voice: VoiceSettings, own: bool) -> tuple[str, ...]:
    pitch = voice.pitch
    if voice.name == "pico-us" and name == "en-GB":
        name = "en-US"
    if not own:
        name = _OTHER_ACCENT.get(name, name)
        pitch = pitch / _PROMPT_PITCH_RATIO if pitch >= 1 else pitch * _PROMPT_PITCH_RATIO
    numbers = (f"{number:.2f}" for number in (voice.speed, pitch, voice.volume))
    return (sys.executable, "-P", pico_child.__file__, name, *numbers)


def _espeak_command(language: str, voice: VoiceSettings, own: bool) -> tuple[str, ...]:
    # Its pitch runs from 0 to 99, with 50 as the voice's own.
    pitch = min(99, round(50 + 50 * math.log2(voice.pitch)))
    return (
        "espeak-ng", "-v", language if own else language + _ESPEAK_PROMPT_VARIANT,
        "-a", str(round(100 * voice.volume)),
        "-s", str(round(_ESPEAK_WORDS_A_MINUTE * voice.speed)),
        "-p", str(pitch), "-b", "1", "--stdin",
    )  # fmt: skip
