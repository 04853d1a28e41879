"""Fuzzes each end of the serial line with damaged frames, and sound ones that hold anything."""

import json
import math
import struct

from lumispell.core.clock import VirtualClock
from lumispell.core.events import Tone
from lumispell.core.scene import Flash, Scene, State
from lumispell.core.tick import Edge, Onset, Tick
from lumispell.devices.leds.messages import (
    LEVEL_CEILING,
    TICK_RATE,
    BoxCode,
    BoxStimulus,
    Channel,
    Kind,
    pack_code,
    pack_play,
    pack_show,
)
from lumispell.devices.leds.serial_frames import FrameReader, SerialFrame, encode
from tests.support.kit import DARK, FLICKER
from tests.support.native_box import VECTORS, damaged
from tests.support.native_box_line import driver_on

_IDENTITY = bytes.fromhex(VECTORS["sound"]["identity"]["payload"])


def fuzz_firmware(box, random, rounds):
    """Three frames, a code and some noise a round. Returns in how many an LED was lit."""
    lit = 0
    for _ in range(rounds):
        channels = tuple(
            Channel(*(random.randrange(top) for top in (35_000_000, 2**16, 256, 210)))
            for _ in range(random.randint(0, 6))
        )
        show = pack_show(BoxStimulus(random.randrange(3), True, random.randrange(9), channels))
        box.send(Kind.SHOW, random.randbytes(1) + show[1:])
        frames = random.randbytes(random.randint(1, 140))
        for payload in pack_code(frames):
            box.send(Kind.CODE, payload)
        levels = tuple(channel.level for channel in channels)
        box.send(Kind.PLAY, pack_play(BoxCode(3, frames, random.randrange(80_000_000), levels)))
        assert box.run(random.uniform(0, 0.03)).level <= LEVEL_CEILING
        length = random.choice([0, 1, 3, 4, 15, 52, 53, 54, 60])
        box.send(random.randrange(8), random.randbytes(length))
        box.write(damaged(encode(SerialFrame(Kind.SHOW, random.randrange(256), show)), random))
        box.send(Kind.SHOW, show)
        outputs = box.run(random.uniform(0, 0.04))
        assert outputs.level <= LEVEL_CEILING
        lit += any(outputs.leds)
    return lit


class _BabblingLine:
    """Answers with the right sequence number often enough to reach the driver's clock."""

    name, trouble, is_open = "fuzz", "", True

    def __init__(self, random):
        self.orders = 0
        self._random = random
        self._sequence = 0

    def write(self, data):
        (frame,) = FrameReader().feed(data)
        self._sequence = frame.sequence
        self.orders += frame.kind == Kind.SHOW

    def read(self):
        return b"".join(self._wire() for _ in range(4))

    def drop(self, trouble):
        pass

    def _wire(self):
        random = self._random
        detail = random.choice([self._sequence, random.randrange(256)])
        tick = random.choice([0, 2**31, 2**32 - 1, random.randrange(2**32)])
        flags = random.choice([1, 1, random.randrange(256) | (random.random() < 0.99)])
        cause, reason = random.randrange(9), random.randrange(7)
        report = struct.pack("<BBIBBB", cause, detail, tick, flags, reason, random.random() < 0.01)
        kind, payload = random.choice(
            [(Kind.REPORT, report)] * 5
            + [(Kind.IDENTITY, _IDENTITY)]
            + [(random.choice([*Kind, 0xFF]), random.randbytes(random.choice([0, 1, 8, 9, 60])))]
        )
        wire = encode(SerialFrame(kind, random.randrange(256), payload))
        return damaged(wire, random) if random.random() < 0.3 else wire


def fuzz_driver(random, turns):
    """Four frames a turn. Returns how many orders it sent, which it does only once greeted."""
    clock, line = VirtualClock(), _BabblingLine(random)
    driver = driver_on(line, clock)
    for turn in range(turns):
        for report in driver.poll(clock.now()):
            assert not isinstance(report, Edge | Onset) or math.isfinite(report.time)
        scene = random.choice([DARK, FLICKER, Scene(State.STUDY, flash=Flash(turn, (0,), 0.1))])
        driver.present(Tick(clock.now()), scene, [Tone(440, 0.1)] * (random.random() < 0.1))
        status = json.loads(json.dumps(driver.status(), allow_nan=False))
        assert abs(status["clock_error"] or 0) <= 0.015
        clock.sleep_until(clock.now() + random.choice([1 / TICK_RATE, 0.125, 1]))
    return line.orders
