"""Speaks and plays tones, each in a child process that is never waited for."""

import io
import logging
import shutil
import wave
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.events import Event, Say, Tone
from lumispell.core.scene import Scene
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices import alarm_notes
from lumispell.devices.device import Device
from lumispell.devices.pico_child import NOTHING_TO_SAY
from lumispell.devices.sound_cards import (
    AUTO,
    SoundCard,
    choose_card,
    is_playing,
    named_card,
    sound_cards,
)
from lumispell.devices.sound_process import SoundProcess
from lumispell.devices.speech_text import speakable, with_marks_named
from lumispell.devices.synthesisers import Utterance, utterances
from lumispell.storage.config import VoiceSettings

__all__ = ["Speech", "alarm_wave_file", "speakable", "wave_file"]

_MOST_WAITING = 16
"""Messages, and as many tones. Far more than a person can queue; it only bounds the memory."""
_SECONDS_TO_START = 5.0
"""A generous judgement, for a small board that must first read the program from its card."""
# Far slower than real speech, even of digits: only a hung synthesiser takes this long.
_SECONDS_PER_CHARACTER = 0.5
_TONE_RATE = 22050
"""Samples a second, as espeak-ng uses."""
_TONE_RAMP_SECONDS = 0.01
"""Long enough to stop a click, and too short to hear as a fade."""
_TONE_LEVEL = 0.4
"""Of full scale. A sine at this level is about as loud as the voice."""
_TONE_PLAYERS = (("aplay", "-q"), ("paplay",))
_GAINS = {"both": (1, 1), "left": (1, 0), "right": (0, 1)}
_PLAIN_ESPEAK = VoiceSettings("espeak", volume=1.0)
# An octave down, where a loudspeaker is less shrill than the buzzer.
_ALARM = tuple(replace(note, frequency=note.frequency / 2) for note in alarm_notes.NOTES)

_log = logging.getLogger(__name__)


class Speech(Device):
    """The loudspeaker. A fault here is never a `problem`: the person can write without a voice.

    `voice` and `speaker` may be set at any time, and hold from the next sound on. A call and the
    cannot-call alarm are always at full volume. With no `voice` given, espeak-ng speaks.
    """

    def __init__(
        self, language: str, voice: VoiceSettings = _PLAIN_ESPEAK, speaker: str = AUTO
    ) -> None:
        self.voice = voice
        self.speaker = speaker
        self._language = language
        self._talker = SoundProcess()
        self._beeper = SoundProcess()
        self._waiting: deque[Say] = deque(maxlen=_MOST_WAITING)
        self._saying: Say | None = None
        self._untried: list[Utterance] = []
        self._trying_pico = self._fell_back = False
        self._tones: deque[Sequence[Tone]] = deque(maxlen=_MOST_WAITING)
        self._urgent = False
        self._alarm_due = -float("inf")
        self._cards: list[SoundCard] = []
        self._played_on: list[str] = []

    @property
    def busy(self) -> bool:
        return self._saying is not None

    def poll(self, now: float) -> Sequence[Report]:
        was_busy = self.busy
        self._advance(now)
        if self.busy and not self._played_on:
            self._played_on = [card.id for card in self._cards if is_playing(card)]
        return [Command("spoken")] if was_busy and not self.busy else []

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._urgent = scene.calling or scene.cannot_call
        for event in events:
            if isinstance(event, Say):
                self._queue(event)
                self._advance(tick.now)
            elif isinstance(event, Tone):
                self._tones.append((event,))
                self._play_next_tone(tick.now)
        self._keep_alarming(scene, tick.now)

    def status(self) -> Mapping[str, object]:
        cards = sound_cards()
        card = choose_card(cards, self.speaker)
        is_named = self.speaker.strip().casefold() not in (AUTO, "")
        is_missing = is_named and named_card(cards, self.speaker) is None
        return {
            "speaking": self.busy,
            "waiting": len(self._waiting),
            "fault": self._talker.fault or self._beeper.fault,
            "voice": self.voice.name,
            "fell_back": self._fell_back and self.voice.name != "espeak",
            "cards": {card.id: card.name for card in cards},
            "card": card and card.id,
            "missing_speaker": self.speaker if is_missing else "",
            "played_on": self._played_on if cards == self._cards else [],
        }

    def close(self) -> None:
        self._talker.close()
        self._beeper.close()

    def _queue(self, say: Say) -> None:
        if self._waiting and self._waiting[-1].prompt:
            self._waiting.pop()
        if self._saying and self._saying.prompt:
            self._talker.stop()
            self._untried, self._trying_pico = [], False
        self._waiting.append(say)

    def _advance(self, now: float) -> None:
        self._play_next_tone(now)
        if self._talker.running(now):
            return
        if self._trying_pico:
            self._judge_pico()
        if not (self._talker.failed and self._untried):
            self._saying = self._waiting.popleft() if self._waiting else None
            self._untried = self._ways_to_say(self._saying) if self._saying else []
        if self._untried:
            command, text = self._untried.pop(0)
            self._trying_pico = bool(self._untried)
            seconds = _SECONDS_PER_CHARACTER * len(text) / min(1, self.voice.speed)
            self._played_on = []
            self._talker.start(
                command,
                f"{text}\n".encode(),
                now + _SECONDS_TO_START + seconds,
                self._environment(),
                has_fallback=self._trying_pico,
            )

    def _judge_pico(self) -> None:
        failed = self._talker.failed and self._talker.exit_status != NOTHING_TO_SAY
        if failed and not self._fell_back:
            _log.warning("Pico could not speak, so espeak-ng is tried; run 'lumispell doctor'")
        if not self._talker.failed:  # aplay works again, and the next tone may be days away
            self._beeper.fault = ""
        self._trying_pico, self._fell_back = False, failed

    def _ways_to_say(self, say: Say) -> list[Utterance]:
        text = with_marks_named(speakable(say.text), self._language)
        own = not say.prompt if say.own is None else say.own
        return utterances(text, self._language, replace(self.voice, volume=self._volume()), own)

    def _volume(self) -> float:
        return 1.0 if self._urgent else self.voice.volume

    def _environment(self) -> dict[str, str]:
        """The card is found afresh for each sound, so a speaker may be replugged at any time.

        Naming it as ALSA's default keeps the card's software mixing, so a tone and a voice can
        sound together, and leaves a desktop's sound server in charge where there is one.
        """
        self._cards = sound_cards()
        card = choose_card(self._cards, self.speaker)
        return {"ALSA_PCM_CARD": card.id} if card else {}

    def _keep_alarming(self, scene: Scene, now: float) -> None:
        if not scene.cannot_call or scene.calling:
            self._alarm_due = now
        elif now >= self._alarm_due and not self._tones:
            self._alarm_due = now + alarm_notes.ROUND_SECONDS
            self._tones.append(_ALARM)
            self._play_next_tone(now)

    def _play_next_tone(self, now: float) -> None:
        if not self._beeper.running(now) and self._tones:
            tones = self._tones.popleft()
            installed = (player for player in _TONE_PLAYERS if shutil.which(player[0]))
            self._beeper.start(
                next(installed, _TONE_PLAYERS[0]),
                _wave_of(tones, self._volume()),
                now + _SECONDS_TO_START + sum(tone.seconds for tone in tones),
                self._environment(),
            )


def wave_file(tone: Tone) -> bytes:
    """A stereo sine, with ramps so that it does not click."""
    return _wave_of([tone], 1.0)


def alarm_wave_file() -> bytes:
    """One round of the cannot-call alarm, at full volume."""
    return _wave_of(_ALARM, 1.0)


def _wave_of(tones: Sequence[Tone], volume: float) -> bytes:
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((2, 2, _TONE_RATE, 0, "NONE", ""))
        for tone in tones:
            times = np.arange(round(tone.seconds * _TONE_RATE)) / _TONE_RATE
            envelope = np.minimum(1, np.minimum(times, tone.seconds - times) / _TONE_RAMP_SECONDS)
            sine = np.sin(2 * np.pi * tone.frequency * times)
            samples = volume * _TONE_LEVEL * 32767 * envelope * sine
            sound.writeframes(np.outer(samples, _GAINS[tone.side]).astype("<i2").tobytes())
    return file.getvalue()
