"""Speaks through espeak-ng and plays tones, each in a child process that is never waited for."""

import io
import shutil
import wave
from collections import deque
from collections.abc import Mapping, Sequence

import numpy as np

from lumispell.core.events import Event, Say, Tone
from lumispell.core.scene import Scene
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices.device import Device
from lumispell.devices.sound_process import SoundProcess

_MOST_WAITING = 16
"""Messages, and as many tones. Far more than a person can queue; it only bounds the memory."""
_LONGEST_TEXT = 2000
"""Characters: some minutes of speech, and longer than any message."""
_SECONDS_TO_START = 5.0
"""A generous judgement, for a small board that must first read the program from its card."""
# Far slower than real speech, even of digits: only a hung synthesiser takes this long.
_SECONDS_PER_CHARACTER = 0.5
_TONE_RATE = 22050
"""Samples a second, as espeak-ng uses."""
_TONE_RAMP_SECONDS = 0.01
"""Long enough to stop a click, and too short to hear as a fade."""
_TONE_PLAYERS = (("aplay", "-q"), ("paplay",))
_GAINS = {"both": (1, 1), "left": (1, 0), "right": (0, 1)}
# espeak-ng reads [[...]] as phonemes.
_NO_MARKUP = str.maketrans("[]", "()")


class Speech(Device):
    """The loudspeaker, for messages, prompts and tones.

    A fault here is never a `problem`: the person can still write without a voice.
    """

    def __init__(self, language: str) -> None:
        self._language = language
        self._voice = SoundProcess()
        self._beeper = SoundProcess()
        self._waiting: deque[Say] = deque(maxlen=_MOST_WAITING)
        self._saying: Say | None = None
        self._tones: deque[Tone] = deque(maxlen=_MOST_WAITING)

    @property
    def busy(self) -> bool:
        return self._saying is not None

    def poll(self, now: float) -> Sequence[Report]:
        was_busy = self.busy
        self._advance(now)
        return [Command("spoken")] if was_busy and not self.busy else []

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        for event in events:
            if isinstance(event, Say):
                self._queue(event)
                self._advance(tick.now)
            elif isinstance(event, Tone):
                self._tones.append(event)
                self._play_next_tone(tick.now)

    def status(self) -> Mapping[str, object]:
        return {
            "speaking": self.busy,
            "waiting": len(self._waiting),
            "fault": self._voice.fault or self._beeper.fault,
        }

    def close(self) -> None:
        self._voice.close()
        self._beeper.close()

    def _queue(self, say: Say) -> None:
        if self._waiting and self._waiting[-1].prompt:
            self._waiting.pop()
        if self._saying and self._saying.prompt:
            self._voice.stop()
        self._waiting.append(say)

    def _advance(self, now: float) -> None:
        self._play_next_tone(now)
        if self._voice.running(now):
            return
        self._saying = self._waiting.popleft() if self._waiting else None
        if self._saying:
            text = speakable(self._saying.text)
            command = ("espeak-ng", "-v", self._language, "-b", "1", "--stdin")
            deadline = now + _SECONDS_TO_START + _SECONDS_PER_CHARACTER * len(text)
            self._voice.start(command, f"{text}\n".encode(), deadline)

    def _play_next_tone(self, now: float) -> None:
        if not self._beeper.running(now) and self._tones:
            tone = self._tones.popleft()
            installed = (player for player in _TONE_PLAYERS if shutil.which(player[0]))
            deadline = now + _SECONDS_TO_START + tone.seconds
            self._beeper.start(next(installed, _TONE_PLAYERS[0]), wave_file(tone), deadline)


def speakable(text: str) -> str:
    """The text without anything that espeak-ng would obey in place of saying it."""
    plain = text[:_LONGEST_TEXT].translate(_NO_MARKUP)
    return "".join(character if character.isprintable() else " " for character in plain)


def wave_file(tone: Tone) -> bytes:
    """A stereo sine, with ramps so that it does not click."""
    times = np.arange(round(tone.seconds * _TONE_RATE)) / _TONE_RATE
    envelope = np.minimum(1, np.minimum(times, tone.seconds - times) / _TONE_RAMP_SECONDS)
    samples = 0.4 * 32767 * envelope * np.sin(2 * np.pi * tone.frequency * times)
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((2, 2, _TONE_RATE, len(times), "NONE", ""))
        sound.writeframes(np.outer(samples, _GAINS[tone.side]).astype("<i2").tobytes())
    return file.getvalue()
