"""The firmware's portable logic, compiled for this computer with sanitizers."""

import os
import shutil
import subprocess
import tomllib
from contextlib import contextmanager
from typing import NamedTuple

from lumispell.devices.leds.messages import (
    FLICKER_CEILING_SECONDS,
    Call,
    Kind,
    pack_show,
    unpack_report,
)
from lumispell.devices.leds.serial_frames import FrameReader, SerialFrame, encode
from tests.support.data import ROOT

SKETCH = ROOT / "firmware/lumispell_box"
VECTORS = tomllib.loads((ROOT / "firmware/vectors.toml").read_text())
STOP, OK, SELECT, PHOTODIODE = 1, 2, 4, 8
BLOCK_SECONDS = 0.001024


def frame_of(vector):
    return SerialFrame(vector["kind"], vector["sequence"], bytes.fromhex(vector["payload"]))


def damaged(wire, random):
    """The frame cut, with bits flipped, or replaced by noise that is rich in framing bytes."""
    way = random.randrange(4)
    if way == 0:
        return wire[: random.randrange(1, len(wire) - 1)]
    if way == 1:
        return wire[random.randrange(1, len(wire)) :]
    if way == 2:
        bits = random.sample(range(8 * len(wire)), random.randint(1, 3))
        return (int.from_bytes(wire) ^ sum(1 << bit for bit in bits)).to_bytes(len(wire))
    choices = bytes(range(256)) + b"\xf1\xf2\xf3" * random.randrange(8)
    return bytes(random.choices(choices, k=random.randrange(1, 200)))


def build_native(folder, sanitized=True, ceiling=FLICKER_CEILING_SECONDS):
    """`ceiling` replaces the seconds for which flicker may go on."""
    sketch = shutil.copytree(SKETCH, folder / SKETCH.name)
    limits = (sketch / "safety.h").read_text()
    limits = limits.replace(f"SECONDS {FLICKER_CEILING_SECONDS}", f"SECONDS {ceiling}")
    (sketch / "safety.h").write_text(limits)
    sources = [path for path in sketch.glob("*.c") if path.name != "board.c"]
    flags = "-std=gnu11 -O1 -g -Wall -Wextra -Wconversion -Werror"
    flags += " -fsanitize=address,undefined -fno-sanitize-recover=all" if sanitized else " -O2"
    driver, program = ROOT / "tests/support/native_box.c", folder / "native_box"
    subprocess.run(
        ["cc", *flags.split(), "-I", sketch, driver, *sources, "-o", program], check=True
    )
    return program


@contextmanager
def native_box(program):
    # The firmware allocates nothing, and the leak checker fails in many containers.
    environment = os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([program], text=True, env=environment, **pipes) as process:
        yield NativeBox(process)
    assert process.returncode == 0


class Outputs(NamedTuple):
    """For how many ticks each was high."""

    leds: tuple[int, ...]
    sync: int
    buzzer: int
    level: int


class NativeBox:
    def __init__(self, process):
        self._process = process
        self._sequence = 0
        self._reader = FrameReader()

    def _ask(self, line):
        print(line, file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline()
        assert answer, "the firmware crashed"
        return answer

    def parse(self, stream):
        bodies = map(bytes.fromhex, self._ask("p" + stream.hex()).split())
        return [SerialFrame(body[0], body[1], body[2:]) for body in bodies]

    def encode(self, frame):
        return bytes.fromhex(self._ask("e" + (bytes(frame[:2]) + frame.payload).hex()))

    def write(self, data):
        self._ask("w" + data.hex())

    def read(self):
        return bytes.fromhex(self._ask("r"))

    def send(self, kind, payload=b""):
        self._sequence = (self._sequence + 1) % 256
        self.write(encode(SerialFrame(kind, self._sequence, payload)))

    def show(self, stimulus, call=Call.LEAVE):
        self.send(Kind.SHOW, pack_show(stimulus, call))

    def run(self, seconds, inputs=0):
        *counts, level = map(int, self._ask(f"s{round(seconds / BLOCK_SECONDS)} {inputs}").split())
        return Outputs(tuple(counts[:6]), *counts[6:], level)

    def keep_showing(self, stimulus, seconds):
        """Renews it twice a second. Returns the seconds for which the sync line was high."""
        ticks = 0
        for _ in range(round(2 * seconds)):
            self.read()
            self.show(stimulus)
            ticks += self.run(0.5).sync
        return ticks * BLOCK_SECONDS / 8

    def reports(self):
        frames = self._reader.feed(self.read())
        return [unpack_report(frame.payload) for frame in frames if frame.kind == Kind.REPORT]
