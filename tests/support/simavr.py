"""The LED box without hardware: the compiled firmware in simavr, on a pseudo-terminal.

    with EmulatedBox(tmp_path / "box") as box:           # keeps to real time, in a thread
        ...                                              # a daemon with leds.port = box.link
    with EmulatedBox(link, real_time=False) as box:      # time passes only in `sleep_until`
        Loop(box, activity, [LedBox(LedSettings(True, str(link)), box)])

Outputs are `led0` to `led5`, `sync`, `buzzer` and `relay`; inputs are `stop`, `ok`, `select` and
`photodiode`. They are wired as hardware/pins.toml says. An LED counts as on from the first to the
last pulse of a burst of its PWM carrier.
"""

import contextlib
import ctypes
import functools
import os
import pty
import select
import shutil
import subprocess
import tempfile
import termios
import threading
import time
import tomllib
import tty
from pathlib import Path

import numpy as np

from lumispell.devices.leds.link import HELLO
from tests.support.data import ROOT

PINS = {
    pin["name"]: pin
    for pin in tomllib.loads((ROOT / "hardware/pins.toml").read_text("utf-8"))["pin"]
}
LEDS = tuple(name for name in PINS if name.startswith("led"))
ARDUINO_CORE = Path("/usr/share/arduino/hardware/arduino/avr")
BOOTLOADERS = {
    "optiboot": ARDUINO_CORE / "bootloaders/optiboot/optiboot_atmega328.hex",
    "old": ARDUINO_CORE / "bootloaders/atmega/ATmegaBOOT_168_atmega328.hex",
}
FLASH_BYTES = 32768
_CARRIER_CYCLES = 2048
_QUEUE = 65536
_REPLY_SECONDS = 0.1
_SYNC = b"0 "
_BOOT_SECONDS = 0.5
"""Both bootloaders have blinked and are listening by then, and neither has given up."""
_POWER_ON, _RESET_PIN = 1, 2
_SPEEDS = {termios.B57600: 57600, termios.B115200: 115200}


def read_hex(path):
    """The bytes of an Intel HEX file, by address."""
    memory = {}
    for line in path.read_text().split():
        record = bytes.fromhex(line[1:])
        if record[3] == 0:
            memory.update(enumerate(record[4:-1], int.from_bytes(record[1:3])))
    return memory


@functools.cache
def firmware_image(old="", new=""):
    """The firmware as `make` builds it, with `old` changed to `new` in its headers."""
    with tempfile.TemporaryDirectory() as folder:
        unwanted = shutil.ignore_patterns("build")
        shutil.copytree(ROOT / "firmware", folder, ignore=unwanted, dirs_exist_ok=True)
        for header in Path(folder).glob("*/*.h"):
            header.write_text(header.read_text().replace(old, new))
        subprocess.run(["make", "-s", "-C", folder, "BUILD=build"], check=True)
        return read_hex(Path(folder, "build/lumispell_box.hex"))


def first_firmware():
    """Firmware 1.0.0 as it was released, which speaks only version 1 of the protocol."""
    return read_hex(ROOT / "tests/fixtures/firmware-1.0.0.hex")


@functools.cache
def _library():
    source = Path(__file__).with_name("simavr_rig.c")
    with tempfile.TemporaryDirectory() as folder:
        flags = ["-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-isystem", "/usr/include/simavr"]
        subprocess.run(["cc", *flags, source, "-lsimavr", "-o", f"{folder}/rig.so"], check=True)
        library = ctypes.CDLL(f"{folder}/rig.so")
    library.rig_new.restype = ctypes.c_void_p
    library.rig_run.restype = ctypes.c_bool
    return library


def pin_number(name):
    label = PINS[name]["arduino"]
    return int(label[1:]) + (14 if label[0] == "A" else 0)


class EmulatedBox:
    """Times are `time.monotonic()` in real time, and otherwise start from 0.

    `clock_error` 0.005 is a resonator that runs 0.5% fast. `image` replaces the firmware.
    A bootloader never sleeps, so with one the box drops the real time that it cannot keep up with.
    While `mute` is set, nothing that the box says reaches the host.
    """

    def __init__(self, link, *, real_time=True, clock_error=0.0, bootloader=None, image=None):
        self.link = Path(link)
        self.last_heard = b""
        self.mute = False
        self._hertz = 16e6 * (1 + clock_error)
        boot = read_hex(BOOTLOADERS[bootloader]) if bootloader else {}
        memory = (firmware_image() if image is None else image) | boot
        flash = bytes(memory.get(address, 0xFF) for address in range(FLASH_BYTES))
        self._rig = ctypes.c_void_p(_library().rig_new(flash, min(boot, default=0)))
        self._lock = threading.RLock()
        self._bytes = ctypes.create_string_buffer(_QUEUE)
        self._changes = np.zeros((_QUEUE, 2), np.uint64)
        self._log = {number: [] for number in range(14)}
        self._active = set()
        self._master = None
        self._host_is_there = False
        self._avrdude_speed = self._unheard = 0
        self._spoken_at = 0.0
        self._thread = threading.Thread(target=self._keep_up, daemon=True) if real_time else None
        self._may_slip = bootloader is not None
        self._closing = False
        self._origin = self._now = time.monotonic() if real_time else 0.0

    def __enter__(self):
        self.set_input("stop", False)
        self.plug()
        if self._thread:
            self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing = True
        if self._thread:
            self._thread.join()
        self.unplug()
        self._call("free")

    def now(self):
        """How far the simulation has got. In real time it can lag on a busy machine."""
        return self._now

    def sleep_until(self, moment):
        if self._thread:
            while self._now < moment:
                assert self._thread.is_alive()
                time.sleep(0.002)
            return
        while self._now < moment:
            self._listen()
            self._advance(min(moment, self._now + 0.05))

    def sleep(self, seconds):
        self.sleep_until(self._now + seconds)

    def plug(self):
        with self._lock:
            self._master, slave = pty.openpty()
            tty.setraw(slave)
            os.set_blocking(self._master, False)
            self.link.symlink_to(os.ttyname(slave))
            os.close(slave)
            self._call("reset", _POWER_ON)

    def unplug(self):
        """Takes away the port and the power."""
        with self._lock:
            if self._master is not None:
                self.link.unlink()
                os.close(self._master)
            self._master, self._host_is_there = None, False
            self._call("reset", _POWER_ON)

    def reset(self):
        """Pulls the reset pin, as opening the port also does."""
        self._call("reset", _RESET_PIN)

    def hang(self, interrupts=True):
        self._call("hang", interrupts)

    def set_input(self, name, active):
        """Presses or lets go of a button, or lights or shades the photodiode."""
        (self._active.add if active else self._active.discard)(name)
        low = [
            pin
            for pin, facts in PINS.items()
            if facts["direction"] == "in" and (pin in self._active) == (facts["active"] == "low")
        ]
        self._call("set_inputs", 0x3F - sum(1 << pin_number(pin) - 14 for pin in low))

    def press(self, name, seconds=0.1):
        self.set_input(name, True)
        self.sleep(seconds)
        self.set_input(name, False)

    def inject(self, data):
        """Puts bytes on the line to the box, among the host's."""
        assert self.backlog() + len(data) < _QUEUE
        self._call("send", bytes(data), len(data))

    def backlog(self):
        """How many bytes have yet to reach the box."""
        return self._call("backlog")

    def edges(self, name):
        """The times at which an output changed. It starts off, so the even ones are rises."""
        with self._lock:
            return self._origin + np.array(self._log[pin_number(name)], float) / self._hertz

    def levels(self, name, times):
        """Whether an output was on at each of `times`, none of which is after `now()`."""
        return np.searchsorted(self.edges(name), times, side="right") % 2 == 1

    def is_on(self, name):
        return len(self._log[pin_number(name)]) % 2 == 1

    def last_lit(self):
        """The last moment at which any LED was on, or minus infinity."""
        if any(map(self.is_on, LEDS)):
            return self._now
        return max((edge for name in LEDS for edge in self.edges(name)[-1:]), default=-np.inf)

    def brightness(self, name):
        """The share of the carrier's period that the LED's last pulse filled."""
        return self._call("pulse_cycles", pin_number(name)) / _CARRIER_CYCLES

    def untouched_ram(self):
        return self._call("untouched_ram")

    def flash(self):
        with self._lock:
            self._call("read_flash", self._bytes)
            return self._bytes[:FLASH_BYTES]

    def _call(self, name, *arguments):
        with self._lock:
            return getattr(_library(), f"rig_{name}")(self._rig, *arguments)

    def _advance(self, moment):
        with self._lock:
            cycle = ctypes.c_uint64(round((moment - self._origin) * self._hertz))
            assert self._call("run", cycle, self._master is not None), "the CPU crashed"
            count = self._call("take_changes", ctypes.c_void_p(self._changes.ctypes.data))
            for cycle, pin in self._changes[:count].tolist():
                self._log[pin].append(cycle)
            count = self._call("take_bytes", self._bytes)
            if count and self._host_is_there and not self.mute:
                with contextlib.suppress(OSError):
                    os.write(self._master, self._bytes[:count])
            self._now = moment

    def _read(self):
        """What the host has written, or None while it does not have the port open."""
        with self._lock:
            try:
                return None if self._master is None else os.read(self._master, 4096)
            except BlockingIOError:
                return b""
            except OSError:
                return None

    def _listen(self):
        self._deliver(self._read())

    def _deliver(self, data):
        if data is not None and not self._host_is_there:
            self.reset()
        self._host_is_there = data is not None
        if not data:
            return
        speed = self._host_speed()
        if data.startswith(_SYNC) and speed != self._avrdude_speed:
            self._meet_avrdude(speed)
        elif data.startswith(HELLO):
            self._avrdude_speed = 0
        data, self._unheard = data[self._unheard :], max(0, self._unheard - len(data))
        self._spoken_at = self._age()
        # A pseudo-terminal passes bytes at any speed, and a UART does not.
        if data and abs(speed / self._call("baud_rate") - 1) < 0.03:
            self.last_heard = data
            self.inject(data)

    def _meet_avrdude(self, speed):
        """It has just pulsed DTR, which a pseudo-terminal lacks, and throws two answers away.

        Those two are not given at all, since on a busy machine they would come too late.
        """
        self._avrdude_speed, self._unheard = speed, 2 * len(_SYNC)
        self.reset()
        self._origin -= _BOOT_SECONDS
        self._advance(self._now)

    def _host_speed(self):
        with self._lock:
            return 0 if self._master is None else _SPEEDS.get(termios.tcgetattr(self._master)[5], 0)

    def _age(self):
        return self._now - self._origin

    def _keep_up(self):
        while not self._closing:
            master = self._master
            with contextlib.suppress(OSError):  # unplugged meanwhile
                select.select([master] if self._host_is_there and master else [], [], [], 0.005)
            # Catch up first, so that a lagging box never hears something before it was said.
            data, heard = self._read(), time.monotonic()
            # The bootloader must not time out on an avrdude that a busy machine holds up.
            waiting = self._avrdude_speed and self._age() > self._spoken_at + _REPLY_SECONDS
            if self._may_slip and (lost := heard - self._now - (0 if waiting else 0.01)) > 0:
                self._origin, self._now = self._origin + lost, self._now + lost
            while self._now < heard and not self._closing:
                self._advance(min(heard, self._now + 0.05))
            self._deliver(data)
