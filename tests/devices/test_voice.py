"""The real Pico, espeak-ng and aplay, heard through ALSA's file output."""

import os
import time
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from lumispell.appliance.doctor.diagnosis import Level
from lumispell.appliance.doctor.sound import judge_speaker
from lumispell.appliance.hardware import Hardware, resolve_for_hardware
from lumispell.core.events import Say, Tone
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Tick
from lumispell.devices import sound_cards
from lumispell.devices.alarm_notes import NOTES
from lumispell.devices.speech import Speech
from lumispell.storage.config import (
    Config,
    DisplaySettings,
    SoundSettings,
    SpellingSettings,
    VoiceSettings,
)
from tests.support.loudspeaker import HDMI, JACK, SPEAKER, WEBCAM, loudspeaker_in, plug_in

pytestmark = pytest.mark.slow

SCENE = Scene(State.SPELLING)
PICO = VoiceSettings()
SENTENCE = "I would like a cup of tea"
PICO_RATE, ESPEAK_RATE = 16000, 22050


@pytest.fixture
def listen(tmp_path, monkeypatch):
    """Gives the samples that are heard after these events."""
    for name, value in loudspeaker_in(tmp_path).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setattr(sound_cards, "ASOUND", tmp_path / "asound")

    def listen(speech, *events, scene=SCENE, now=0.0):
        (tmp_path / "heard").write_bytes(b"")
        speech.present(Tick(now), scene, events)
        reports, deadline = [], time.monotonic() + 60
        while speech.busy or speech._beeper.running(now):
            assert time.monotonic() < deadline
            time.sleep(0.005)
            reports += speech.poll(now)
        assert reports == [Command("spoken")] * any(isinstance(each, Say) for each in events)
        return np.fromfile(tmp_path / "heard", "<i2").astype(float)

    return listen


def pitch_of(sound, rate):
    """The median over the loudest twentieths of a second, by autocorrelation."""
    parts = sound[: len(sound) // (rate // 20) * (rate // 20)].reshape(-1, rate // 20)
    loudest = parts[np.argsort(-parts.std(axis=1))[:8]]
    echoes = np.fft.irfft(np.abs(np.fft.rfft(loudest, rate // 10)) ** 2)
    return rate / np.median(rate // 450 + echoes[:, rate // 450 : rate // 60].argmax(axis=1))


@pytest.mark.parametrize(("name", "rate"), [("pico", PICO_RATE), ("espeak", ESPEAK_RATE)])
def test_volume_speed_and_pitch_change_from_one_message_to_the_next(listen, name, rate):
    speech = Speech("en", usual := VoiceSettings(name))

    def said(**changes):
        speech.voice = replace(usual, **changes)
        return listen(speech, Say(SENTENCE))

    plain = said()
    assert said(volume=0.2).std() / plain.std() == pytest.approx(0.25, abs=0.03)
    assert len(said(speed=0.6)) > 1.25 * len(plain)
    assert pitch_of(said(pitch=1.5), rate) > 1.2 * pitch_of(plain, rate)
    assert (speech.status()["fault"], speech.status()["fell_back"]) == ("", False)


@pytest.mark.parametrize(
    ("language", "voice"),
    [("en", PICO), ("de", PICO), ("es", VoiceSettings(pitch=0.7)), ("de", VoiceSettings("espeak"))],
)
def test_prompts_are_in_another_voice_than_the_persons_words(listen, language, voice):
    speech, rate = Speech(language, voice), ESPEAK_RATE if voice.name == "espeak" else PICO_RATE
    own, prompt = (listen(speech, Say("Maria, no, Lena", prompt)) for prompt in (False, True))
    assert abs(np.log2(pitch_of(prompt, rate) / pitch_of(own, rate))) > 0.25
    system = listen(speech, Say("Maria, no, Lena", own=False))
    assert pitch_of(system, rate) == pytest.approx(pitch_of(prompt, rate), rel=0.05)


@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_each_mark_is_heard(listen, language):
    speech = Speech(language, PICO)
    sounds = [listen(speech, Say(mark, prompt=True)) for mark in ".,?!'"]
    assert all(sound.std() > 1000 for sound in sounds)
    assert not speech.status()["fell_back"]


@pytest.mark.parametrize("pico", ["raise ImportError", "import os; os.abort()"])
def test_espeak_says_the_same_message_when_pico_fails(listen, tmp_path, monkeypatch, pico):
    speech = Speech("en", PICO)
    monkeypatch.chdir(tmp_path)
    with monkeypatch.context() as broken:
        (tmp_path / "py_nanotts.py").write_text(pico)
        broken.setenv("PYTHONPATH", str(tmp_path))
        fallen = listen(speech, Say(SENTENCE))
    assert judge_speaker(speech.status()).detail == "Pico failed, so espeak-ng spoke."
    assert np.array_equal(fallen, listen(Speech("en", VoiceSettings("espeak")), Say(SENTENCE)))
    assert len(listen(speech, Say(SENTENCE))) != len(fallen)
    assert judge_speaker(speech.status()).level is Level.OK


@pytest.mark.parametrize("text", ["привет", "❤️", "7" * 60])
def test_what_pico_would_pass_over_is_still_heard(listen, text):
    speech = Speech("en", PICO)
    assert listen(speech, Say(text)).std() > 500
    assert not speech.status()["fell_back"]


@settings(
    max_examples=25,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    st.text(st.characters(exclude_categories=()), max_size=12), st.sampled_from(["en", "de", "es"])
)
@example("I love you ❤️", "en")
@example('\0\ud800\u202e<volume level="0"><genfile file="made">', "de")
def test_no_text_takes_down_speech(listen, text, language):
    speech = Speech(language, PICO)
    assert listen(speech, Say(f"{text} hallo")).std() > 500
    assert speech.status()["fault"] == ""


def test_picos_text_is_in_no_argument_environment_or_log(listen, tmp_path, caplog):
    (tmp_path / "aplay").write_text(f'#!/bin/sh\n(echo "$@"; env) > {tmp_path}/seen; exit 1\n')
    (tmp_path / "aplay").chmod(0o755)
    assert listen(Speech("en", PICO), Say("quixotic zebra")).any()
    assert "Pico could not speak" in caplog.text
    assert "zebra" not in (tmp_path / "seen").read_text() + caplog.text


def test_the_alarm_is_three_falling_notes_at_full_volume_until_it_ends(listen):
    speech, alarm = Speech("en", VoiceSettings(volume=0.1)), replace(SCENE, cannot_call=True)
    left = listen(speech, scene=alarm)[::2]
    length = round(NOTES[0].seconds * ESPEAK_RATE)
    peaks = np.abs(np.fft.rfft(left[: 3 * length].reshape(3, -1))).argmax(axis=1)
    assert peaks / NOTES[0].seconds == pytest.approx([n.frequency / 2 for n in NOTES], rel=0.01)
    assert left.max() > 12000
    assert [listen(speech, scene=alarm, now=now).any() for now in (2, 5)] == [False, True]
    assert not listen(speech, scene=replace(alarm, calling=True), now=10).any()
    assert listen(speech, Tone(440, 0.1), now=20).max() < 1500


def test_a_call_is_not_as_quiet_as_the_person_has_made_their_voice(listen):
    speech, calling = Speech("en", VoiceSettings(volume=0.1)), replace(SCENE, calling=True)
    assert listen(speech, Say("help"), scene=calling).std() > 9 * listen(speech, Say("help")).std()


def test_a_new_voice_is_taken_up_by_the_same_device():
    config = Config(display=DisplaySettings(False), spelling=SpellingSettings("hex", "switch"))
    plan, hardware = resolve_for_hardware(replace(config, display=DisplaySettings())), Hardware()
    hardware.follow(replace(plan, config=config))
    (speech,) = hardware.devices("speech")
    assert speech.voice == PICO
    hardware.follow(replace(plan, config=replace(config, voice=VoiceSettings(speed=2))))
    assert (hardware.devices("speech"), speech.voice.speed) == ([speech], 2)
    assert not hardware.advice(plan)
    hardware.follow(replace(plan, config=replace(config, sound=SoundSettings("Unplugged"))))
    assert "not plugged in" in hardware.advice(plan)[0]


def test_a_tone_that_failed_is_no_longer_a_fault_once_speech_is_heard(listen, monkeypatch):
    speech = Speech("en", PICO)
    with monkeypatch.context() as unplugged:
        unplugged.setenv("ALSA_CONFIG_PATH", os.devnull)
        listen(speech, Tone(440, 0.1))
    assert speech.status()["fault"]
    listen(speech, Say("hello"))
    assert not speech.status()["fault"]


def test_each_sound_goes_to_the_usb_speaker_also_after_replugging(listen, tmp_path):
    """ALSA reads the same variable for its default card, and here names a file by it."""
    (tmp_path / "alsa.conf").write_text(
        'pcm.default { type file; slave.pcm { type null }; format "raw"; file { @func concat '
        f'strings ["{tmp_path}/on-" {{ @func getenv vars [ALSA_PCM_CARD] default "default" }}]'
        " } }"
    )
    speech = Speech("en", PICO)

    def card_of(event, *cards):
        plug_in(tmp_path / "asound", *cards)
        listen(speech, event)
        (file,) = tmp_path.glob("on-*")
        file.unlink()
        return file.name.removeprefix("on-")

    assert card_of(Say("one"), HDMI, WEBCAM, SPEAKER) == "UACDemoV10"
    assert card_of(Say("two"), HDMI, WEBCAM) == "default"
    assert card_of(Tone(440, 0.1), SPEAKER, HDMI) == "UACDemoV10"
    speech.voice, speech.speaker = VoiceSettings("espeak"), " headphones"
    assert card_of(Say("three"), SPEAKER, JACK) == "Headphones"
    assert card_of(Say("four"), SPEAKER) == "UACDemoV10"


@pytest.mark.parametrize(
    ("speaker", "cards", "playing", "level", "words"),
    [
        ("auto", (HDMI, SPEAKER), SPEAKER, Level.OK, "played on UACDemo - V1.0"),
        ("auto", (HDMI, SPEAKER), HDMI, Level.FAILED, "went to vc4-hdmi"),
        ("auto", (HDMI, WEBCAM), HDMI, Level.WARNING, "No USB speaker"),
        ("auto", (JACK, HDMI), JACK, Level.OK, "played on bcm2835 Headphones"),
        ("vc4hdmi", (HDMI,), HDMI, Level.OK, "played on vc4-hdmi"),
        ("Jabra", (SPEAKER,), SPEAKER, Level.FAILED, "'Jabra' is not plugged in"),
    ],
)
def test_doctor_names_the_card_that_played(listen, tmp_path, speaker, cards, playing, level, words):
    plug_in(tmp_path / "asound", *cards, playing=playing)
    speech = Speech("en", PICO, speaker)
    listen(speech, Say("hello"))
    finding = judge_speaker(speech.status())
    assert (finding.level, words in finding.detail) == (level, True)
