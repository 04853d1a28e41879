"""Works each device for a few seconds, with every light dark. No speller may be running."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict
from typing import Any

from lumispell.core.events import Event, Say, Tone
from lumispell.core.scene import Scene, State
from lumispell.core.signals import Samples
from lumispell.core.tick import Tick
from lumispell.decoding.quality import QualityMonitor
from lumispell.devices.device import Device
from lumispell.devices.headsets import open_headset
from lumispell.devices.headsets.reader_thread import CONNECTING
from lumispell.devices.leds import LedBox
from lumispell.devices.speech import Speech
from lumispell.storage.config import Config, DisplaySettings, HeadsetSettings, LedSettings

Facts = Mapping[str, Any]
"""A device's status, as a running speller would give it, and its problem."""

_CONNECTING_SECONDS = 40.0
"""Bluetooth discovery is slow."""
_LISTENING_SECONDS = 3.0
"""Enough to judge each electrode's signal."""
_BOX_SECONDS = 8.0
"""Opening the port resets the board, and its bootloader takes a few seconds."""
_FRAMES = 120
"""Two seconds at 60 Hz, which is enough to measure the refresh rate."""
_DISPLAY_SECONDS = 15.0
"""After this a slow display is judged on the frames that it has drawn."""
_SOUND_SECONDS = 30.0
"""Far longer than one word takes, so only a hung player reaches it."""
# With `listening` set, the display draws every frame although nothing flickers.
_SCENE = Scene(State.WAITING, prompt="Checking the display.", listening=0)


def try_headset(settings: HeadsetSettings) -> tuple[Facts, list[Facts]]:
    """Its facts, and the quality of each channel."""
    headset, monitor = open_headset(settings), QualityMonitor(settings.montage)
    try:
        _work(headset, _CONNECTING_SECONDS, lambda: headset.problem != CONNECTING)
        if not headset.problem:
            for samples in _work(headset, _LISTENING_SECONDS, lambda: False):
                monitor.feed(samples)
        return headset.status(), [asdict(channel) for channel in monitor.report()]
    finally:
        headset.close()
        headset.wait_until_released()


def try_box(settings: LedSettings) -> Facts:
    with closing(LedBox(settings)) as box:
        _work(box, _BOX_SECONDS, lambda: box.status()["clock_scatter"] is not None)
        return {**box.status(), "problem": box.problem}


def try_display(settings: DisplaySettings, flicker: bool) -> Facts:
    from lumispell.devices.display import Display

    with closing(Display(settings, flicker)) as display:

        def done() -> bool:
            facts: Facts = display.status()
            return not (flicker and facts["connected"]) or facts["frames"] >= _FRAMES

        _work(display, _DISPLAY_SECONDS, done)
        return display.status()


def try_sound(language: str, config: Config | None = None) -> Facts:
    with closing(Speech(language)) as speech:
        if config:
            speech.voice, speech.speaker = config.voice, config.sound.speaker
        _work(speech, 0.5, lambda: False, [Tone(660, 0.2)])
        _work(speech, _SOUND_SECONDS, lambda: not speech.busy, [Say("Lumispell")])
        return speech.status()


def _work(
    device: Device, seconds: float, done: Callable[[], bool], events: Sequence[Event] = ()
) -> list[Samples]:
    heard: list[Samples] = []
    deadline = time.monotonic() + seconds
    while True:
        now = time.monotonic()
        heard += [report for report in device.poll(now) if isinstance(report, Samples)]
        device.present(Tick(now), _SCENE, events)
        if done() or now > deadline:
            return heard
        events = ()
        time.sleep(max(0.0, now + device.period - time.monotonic()))
