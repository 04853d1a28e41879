"""The LED box's timing, safety and size: the compiled image in simavr, with the real driver.

Name some of TABLES on the command line to make only those.
"""

import logging
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from random import Random

import numpy as np

from lumispell.core.scene import Flash, Light, Scene, State
from lumispell.core.tick import Onset, ShownFrames, Tick
from lumispell.devices.leds.messages import Kind
from lumispell.storage.protocols import read_protocol
from tests.benchmarks.tables import table
from tests.support.data import ROOT
from tests.support.kit import (
    CODED,
    FLICKER,
    STEADY,
    connected_kit,
    frame_errors,
    measure_flicker,
    seconds_to_dark,
    send_garbage,
)
from tests.support.kit_fuzz import fuzz_driver, fuzz_firmware
from tests.support.live import live_speller
from tests.support.native_box import build_native, native_box
from tests.support.native_box_line import rest_then_wake, run_protocol
from tests.support.simavr import LEDS
from tests.support.ways_in import simulated_calibration
from tests.support.whole_kit import acknowledge_warning, measured_sync, spell, whole_kit

SECONDS = 60
TRIALS = 30
GARBAGE_FRAMES = 10_000
FUZZ_ROUNDS = 50_000
NIGHT_SECONDS = 8 * 3600
WORD = "hello"


@contextmanager
def new_kit(**options):
    with tempfile.TemporaryDirectory() as folder, connected_kit(Path(folder), **options) as kit:
        yield kit


def worst(timings):
    frequency, duty, jitter = np.abs(timings).max(axis=0)
    return f"{100 * frequency:.4f}%", f"{100 * duty:.2f}%", f"{1000 * jitter:.3f} ms"


def flicker_rows():
    fast = Scene(State.STUDY, lights=(Light(1), Light(40, 0.05, 0.2), Light(60)))
    published = Scene(State.STUDY, lights=tuple(map(Light, (7.5, 10, 6.67, 12, 8.57))))
    for scene in (FLICKER, published, fast):
        lights = ", ".join(f"{light.frequency:g}" for light in scene.lights)
        for busy in (False, True):
            with new_kit() as kit:
                timings = measure_flicker(kit, scene, SECONDS, busy)
            yield f"{lights} Hz", "full" if busy else "usual", *worst(timings)


def trim_rows():
    for error in (0.005, -0.005):
        with new_kit(clock_error=error) as kit:
            timings = measure_flicker(kit, FLICKER, 10)
            kit.run(0.5)
            for number in range(TRIALS):
                kit.run(0.125, Scene(State.STUDY, flash=Flash(number, (0,), 0.1)))
            rises = kit.box.edges("led0")[::2][-TRIALS:]
            onsets = np.array([onset.time for onset in kit.reported(Onset)])
            measured = kit.driver.status()["clock_error"]
        late = f"{1000 * np.abs(onsets - rises).max():.2f} ms"
        yield f"{error:+.1%}", f"{measured:+.4%}", worst(timings)[0], late


def code_rows():
    for error in (0, 0.005, -0.005):
        with new_kit(clock_error=error) as kit:
            kit.run(6)
            kit.run(SECONDS, CODED)
            kit.run(0.25)
            frames = sum(len(shown.frames) for shown in kit.reported(ShownFrames))
            late = np.abs(frame_errors(kit, CODED.code_flicker)).max()
        yield f"{error:+.1%}", f"{frames:,}", f"{1000 * late:.2f} ms"


def sync_rows():
    for radio in (0, 0.02, 0.06):
        with tempfile.TemporaryDirectory() as folder:
            sync, _ = measured_sync(Path(folder), radio)
        times = (f"{1000 * seconds:.1f} ms" for seconds in (radio, sync["lag"], sync["error"]))
        yield *times, f"{sync['seen']} of {sync['seen'] + sync['missed']}"


def darkness_rows():
    def stop(kit):
        kit.box.press("stop", 0.05)

    def hang(kit, interrupts):
        kit.box.hang(interrupts)
        kit.box.sleep(0.5)

    causes = {
        "The host falls silent": lambda kit: kit.box.sleep(1.5),
        "The stop button": stop,
        "The main loop hangs": lambda kit: hang(kit, True),
        "It hangs with interrupts off": lambda kit: hang(kit, False),
    }
    for name, cause in causes.items():
        with new_kit() as kit:
            delays = []
            for trial in range(TRIALS):
                kit.box.sleep(0.00037 * trial)
                delays.append(seconds_to_dark(kit, STEADY, lambda cause=cause, kit=kit: cause(kit)))
                kit.hold("ok", 2.1 if cause is stop else 0)
                kit.run(0.5)
        yield name, f"{1000 * max(delays):.1f} ms"


def garbage_rows():
    with new_kit() as kit:
        sent = send_garbage(kit, GARBAGE_FRAMES, seed=2)
        lit = sum(len(kit.box.edges(led)) for led in LEDS)
        kit.turn(STEADY)
        yield f"{GARBAGE_FRAMES:,}", f"{sent:,}", lit, "yes" if kit.box.is_on("led0") else "NO"


def size_rows():
    with tempfile.TemporaryDirectory() as folder:
        command = ["make", "-s", "-C", ROOT / "firmware", f"BUILD={folder}", "size"]
        text, data, bss = map(int, subprocess.check_output(command).splitlines()[1].split()[:3])
    with new_kit() as kit:
        measure_flicker(kit, FLICKER, 5, busy=True)
        deepest = 2048 - kit.box.untouched_ram()
    yield f"{text + data:,} of 30,720", f"{data + bss} of 2,048", deepest


def driver_rows():
    with new_kit() as kit:
        spent, turns = 0.0, 480
        for _ in range(turns):
            before = time.thread_time()
            kit.driver.poll(kit.box.now())
            kit.driver.present(Tick(kit.box.now()), FLICKER, ())
            spent += time.thread_time() - before
            kit.box.sleep(kit.driver.period)
    yield f"{1000 * spent / turns:.2f} ms", f"{spent / turns / kit.driver.period:.2%}"


def fuzz_rows():
    with (
        tempfile.TemporaryDirectory() as folder,
        native_box(build_native(Path(folder))) as box,
    ):
        box.send(Kind.HELLO)
        lit = fuzz_firmware(box, Random(6), FUZZ_ROUNDS)
    yield "Firmware, with sanitizers", f"over {6 * FUZZ_ROUNDS:,}", f"lit in {lit:,} rounds"
    orders = fuzz_driver(Random(6), FUZZ_ROUNDS)
    yield "Driver", f"{4 * FUZZ_ROUNDS:,}", f"sent {orders:,} orders"


def long_use_rows():
    def row(name, use):
        return name, f"{use.seconds / 60:.0f}", f"{use.lit_seconds / 60:.1f}", use.shutdowns

    with tempfile.TemporaryDirectory() as folder:
        program = build_native(Path(folder), sanitized=False)
        yield row("Rest", rest_then_wake(program, NIGHT_SECONDS, -0.005))
        flashes = {"calibration": simulated_calibration("adaptive", "lda"), "decoder": "lda"}
        yield row("Rest, with P300 flashes", rest_then_wake(program, 900, -0.005, **flashes))
        hasty = rest_then_wake(program, 1800, -0.005, reading_seconds=0.3)
        yield row("Rest, `reading_seconds = 0.3`", hasty)
        for path in sorted((ROOT / "daemon/lumispell/storage/protocols").glob("*.toml")):
            yield row(f"`{path.stem}`", run_protocol(program, read_protocol(path.stem), 0.005))


def calibrate_and_spell(daemon, viewer):
    start = time.monotonic()
    daemon.ask("calibrate")
    verdict = daemon.wait_for(lambda status: status["verdict"], seconds=600)["verdict"]
    outcome = f"{'passed' if verdict['passed'] else 'FAILED'} in {time.monotonic() - start:.0f} s"
    if verdict["passed"]:
        # The guided words follow, and would count as part of the word.
        daemon.wait_for(lambda status: status["practice"])
        daemon.ask("practice-stop")
    return outcome, f"“{WORD}” in {spell(daemon, viewer, WORD):.0f} s"


def whole_kit_rows():
    """Each from a new installation, so that the calibration too is driven by the lights."""
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
    set_ups = {"LEDs alone": ("menu", False), "LEDs beside a display": ("adaptive", True)}
    for name, (speller, display) in set_ups.items():
        sections = {"spelling": {"speller": speller}, "display": {"enabled": display}}
        with (
            tempfile.TemporaryDirectory() as folder,
            whole_kit(Path(folder), False, **sections) as (daemon, viewer, box),
        ):
            acknowledge_warning(daemon, box)
            yield name, f"`{speller}`", *calibrate_and_spell(daemon, viewer)
    with (
        tempfile.TemporaryDirectory() as folder,
        live_speller(Path(folder), display={"enabled": True}) as (daemon, viewer, _),
    ):
        yield "Display alone", "`adaptive`", *calibrate_and_spell(daemon, viewer)


TABLES = {
    "flicker": (
        f"Flicker at the pins: the worst channel over {SECONDS} s",
        ("Lights", "Serial traffic", "Frequency error", "Duty error", "Jitter, peak to peak"),
        flicker_rows,
    ),
    "trim": (
        "Trimming the clock",
        ("Clock error", "As measured", "Frequency error left", "Worst error of a flash's onset"),
        trim_rows,
    ),
    "codes": (
        f"Six codes at 60 frames a second, for {SECONDS} s",
        ("Clock error", "Frames reported", "Worst error of a reported frame"),
        code_rows,
    ),
    "sync": (
        "The EEG's lag by the sync line, in real time",
        ("Delay added", "Lag found", "Error of an onset", "Rises seen"),
        sync_rows,
    ),
    "dark": ("Time to dark", ("Cause", f"Longest of {TRIALS}"), darkness_rows),
    "garbage": (
        "Garbage on the line",
        ("Damaged frames", "Bytes", "LED edges", "The next good frame works"),
        garbage_rows,
    ),
    "fuzz": ("Fuzzing, with no fault", ("Side", "Frames", "Reach"), fuzz_rows),
    "size": ("Size in bytes", ("Flash", "Static RAM", "RAM with the deepest stack"), size_rows),
    "driver": ("The driver's CPU time", ("A turn", "Share of a core"), driver_rows),
    "long": ("Long use", ("Activity", "Minutes", "Minutes lit", "Shutdowns"), long_use_rows),
    "whole": (
        "The whole kit, in real time",
        ("Set-up", "Speller", "Calibration", "Spelt"),
        whole_kit_rows,
    ),
}


def main():
    logging.disable(logging.WARNING)  # the driver logs every shutdown that is provoked here
    for name in sys.argv[1:] or TABLES:
        title, heads, rows = TABLES[name]
        table(heads, *rows(), title=title)


if __name__ == "__main__":
    main()
