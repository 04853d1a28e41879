"""The real driver and the emulated box in step with each other, and measurements from the pins."""

import re
import time
from contextlib import contextmanager
from random import Random
from typing import NamedTuple

import numpy as np

from lumispell.core.scene import CodeFlicker, Light, Scene, State
from lumispell.core.tick import Command, ShownFrames, Tick
from lumispell.decoding.frequencies import PRESETS
from lumispell.devices.leds import LedBox
from lumispell.devices.leds.messages import BoxStimulus, Channel, Kind, pack_show, pack_tone
from lumispell.devices.leds.serial_frames import FrameReader, SerialFrame, encode
from lumispell.storage.config import LedSettings
from tests.support.native_box import damaged
from tests.support.simavr import LEDS, EmulatedBox

FREQUENCIES = (*PRESETS["standard"], 7.03)
DARK = Scene(State.SPELLING)
FLICKER = Scene(State.SPELLING, lights=tuple(Light(hertz, 0.6) for hertz in FREQUENCIES))
STEADY = Scene(State.STUDY, lights=(Light(10, duty=1),) * 6)
_CODES = tuple(f"1{Random(seed).getrandbits(124):0124b}0" for seed in range(len(LEDS)))
CODED = Scene(State.SPELLING, code_flicker=CodeFlicker(1, _CODES))
LINE_BYTES_A_SECOND = 11520


class Kit:
    def __init__(self, box, relay="call"):
        self.box = box
        self.relay = relay
        self.reports = []
        self.restart_driver()

    def restart_driver(self, port=None, **options):
        settings = LedSettings(True, port or str(self.box.link), self.relay)
        self.driver = LedBox(settings, self.box, **options)

    def exchange(self, scene, events=(), commands=(), problem=""):
        now = self.box.now()
        self.reports += self.driver.poll(now)
        tick = Tick(now, commands=commands, problem=problem or self.driver.problem)
        self.driver.present(tick, scene, events)

    def turn(self, scene=DARK, **how):
        self.exchange(scene, **how)
        self.box.sleep(self.driver.period)

    def run(self, seconds, scene=DARK, **how):
        end = self.box.now() + seconds
        while self.box.now() < end:
            self.turn(scene, **how)

    def run_until(self, condition, scene=DARK):
        """The port is opened by a real thread, so the deadline is in real time."""
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.driver.problem
            self.turn(scene)

    def connect(self, scene=DARK):
        self.run_until(lambda: not self.driver.problem, scene)

    def hold(self, button, seconds, scene=DARK):
        self.box.set_input(button, True)
        self.run(seconds, scene)
        self.box.set_input(button, False)
        self.run(0.25, scene)

    def reported(self, kind):
        return [report for report in self.reports if isinstance(report, kind)]

    @property
    def commands(self):
        return [command.name for command in self.reported(Command)]


@contextmanager
def connected_kit(folder, relay="call", **options):
    with EmulatedBox(folder / "box", real_time=False, **options) as box:
        kit = Kit(box, relay)
        try:
            kit.connect()
            yield kit
        finally:
            kit.driver.close()


class Timing(NamedTuple):
    frequency_error: float
    """A share of the frequency."""
    duty_error: float
    jitter: float
    """Seconds, from the earliest to the latest edge about a steady beat."""


def timing_of(edges, light):
    rises, falls = edges[: len(edges) // 2 * 2].reshape(-1, 2)[1:].T
    cycles = np.arange(len(rises))
    period = np.polyfit(cycles, rises, 1)[0]
    jitter = max(np.ptp(times - cycles * period) for times in (rises, falls))
    duty = np.mean(falls - rises) / period
    return Timing(1 / period / light.frequency - 1, duty - light.duty, jitter)


def measure_flicker(kit, scene, seconds, busy=False):
    """Each light's timing, once the clock is trimmed. `busy` fills the line to the box."""
    kit.run(6)
    before = [len(kit.box.edges(led)) for led in LEDS]
    kit.turn(scene)
    if busy:
        _flood(kit, scene, seconds)
    else:
        kit.run(seconds, scene)
    return [
        timing_of(kit.box.edges(led)[first:], light)
        for led, first, light in zip(LEDS, before, scene.lights, strict=False)
    ]


def frame_errors(kit, code):
    """Seconds from each change that the reported frames imply to the pin's own, LED by LED."""
    reports = kit.reported(ShownFrames)
    frames = np.concatenate([report.frames for report in reports])
    times = np.concatenate([report.times for report in reports])
    errors = []
    for led, bits in zip(LEDS, code.codes, strict=False):
        lit = np.array(list(bits), int)[frames % len(bits)]
        implied, edges = times[np.diff(lit, prepend=0) != 0], kit.box.edges(led)
        assert len(implied) > 10
        assert len(edges) - len(implied) in (0, 1), "only going dark at the end is not a frame"
        errors.append(edges[: len(implied)] - implied)
    return np.concatenate(errors)


def _flood(kit, scene, seconds):
    """Repeats the driver's next order without a pause, between tones. The box answers them all."""
    kit.box.sleep(0.25)
    kit.turn(scene)
    order = FrameReader().feed(kit.box.last_heard)[-1].payload
    orders = [SerialFrame(Kind.SHOW, 1, order), SerialFrame(Kind.TONE, 2, pack_tone(440, 1))]
    end = kit.box.now() + seconds
    while kit.box.now() < end:
        while kit.box.backlog() < LINE_BYTES_A_SECOND / 5:
            kit.box.inject(b"".join(map(encode, orders)))
        kit.box.sleep(0.1)


def seconds_to_dark(kit, scene, disturb):
    """From just after a renewal, when the lease has longest to run."""
    kit.run(1.5, scene)
    kit.box.sleep(0.2)
    kit.exchange(scene)
    assert kit.box.last_lit() > kit.box.now() - 0.1
    moment = kit.box.now()
    disturb()
    return kit.box.last_lit() - moment


def send_garbage(kit, frames, seed):
    """Damaged orders to light everything, with the driver silent. Returns the bytes sent."""
    random, sent = Random(seed), 0
    order = pack_show(BoxStimulus(1, True, 0, (Channel(level=100),) * len(LEDS)))
    for sequence in range(frames):
        garbage = damaged(encode(SerialFrame(Kind.SHOW, sequence % 256, order)), random)
        # The bytes between them keep two cut frames from joining into a whole one.
        kit.box.inject(garbage + b"\x55\x55\xf3")
        kit.box.sleep(kit.box.backlog() / LINE_BYTES_A_SECOND)
        sent += len(garbage)
    kit.box.sleep(0.1)
    return sent


class Builder:
    """Does what `lumispell wiring` says, with the light sensor on light 2."""

    def __init__(self, box, broken=None):
        self._box = box
        self._broken = broken

    def follow(self, words):
        """A button stays down until the next instruction."""
        buttons = {"select", "ok", "stop"} - {self._broken}
        for button in buttons:
            self._box.set_input(button, False)
        self._box.sleep(0.05)  # for the box to see them come up
        for button in buttons:
            if re.search(f"(press|hold) {button}", words, re.IGNORECASE):
                self._box.set_input(button, True)
        self._box.set_input("photodiode", "Light 2" in words)
