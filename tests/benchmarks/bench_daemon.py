"""The running daemon's memory, CPU and start, and its growth over simulated days."""

import compileall
import json
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lumispell.lab.users.goal import Goal
from tests.benchmarks.daemon_day import READINGS_AN_HOUR
from tests.support.commands import LUMISPELL
from tests.support.data import ROOT
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.faults import seat_a_person
from tests.support.live import Daemon, Viewer, scene_from
from tests.support.processes import cpu_seconds, megabytes
from tests.support.screens import XServer
from tests.support.simavr import EmulatedBox

SPELLING_SECONDS = 60
WAITING_SECONDS = 15
STARTS = 5
HOURS = 60
TEXT = "could you open the window and then read me the letter that came this morning"
_GLANCE_SECONDS = 0.5
"""The person sees the scene through the control socket, and the daemon pays for each glance."""


@contextmanager
def set_up(output, driver="auto"):
    """Gives a daemon that is not yet started, its environment, and a stack for the hardware."""
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        folder = Path(name)
        seat_a_person(folder)
        daemon = Daemon(
            folder,
            headset={"driver": driver},
            leds={"enabled": output == "LEDs", "port": str(folder / "box")},
            display={"enabled": output == "display"},
            bedside={"speech": True, "spoken_prompts": "never"},
        )
        screen = stack.enter_context(XServer(folder)) if output == "display" else None
        yield daemon, screen.environment if screen else dict(os.environ), stack


def glances(daemon, viewer):
    while True:
        status = daemon.ask("status")
        scene = scene_from(status)
        target = viewer.wish.target(scene) if scene.lights else None
        viewer.light = None if target is None else scene.lights[target]
        yield status
        time.sleep(_GLANCE_SECONDS)


@contextmanager
def share_of_a_core(daemon, shares):
    began, used = time.monotonic(), cpu_seconds(daemon.process.pid)
    yield
    shares.append((cpu_seconds(daemon.process.pid) - used) / (time.monotonic() - began))


def in_use(driver, calibrate):
    with set_up("LEDs", driver) as (daemon, environment, stack):
        stack.enter_context(daemon.start(env=environment)).ask("acknowledge-warning")
        shares, viewer, pid = [], Viewer(daemon), daemon.process.pid
        time.sleep(2)
        with share_of_a_core(daemon, shares):
            time.sleep(WAITING_SECONDS)
        stack.enter_context(EmulatedBox(daemon.folder / "box"))
        stack.enter_context(EmulatedCyton(viewer.eeg, daemon.folder / "cyton"))
        daemon.wait_for(lambda status: status["state"] == "spelling")
        seen = glances(daemon, viewer)
        if calibrate:
            daemon.ask("calibrate")
            next(status for status in seen if status["state"] not in ("calibrating", "waiting"))
        viewer.wish, end = Goal(TEXT), time.monotonic() + SPELLING_SECONDS
        with share_of_a_core(daemon, shares):
            written = next(status["text"] for status in seen if time.monotonic() > end)
        scipy = "/scipy/" in Path(f"/proc/{pid}/maps").read_text()
        print(
            f"LEDs, {driver} driver{', after a calibration' if calibrate else ''}: "
            f"peak {megabytes(pid, 'VmHWM'):.1f} MB, {megabytes(pid, 'RssFile'):.1f} of it "
            f"mapped files; {shares[1]:.1%} of a core while writing "
            f"{len(written)} characters, {shares[0]:.1%} with no hardware; scipy loaded: {scipy}"
        )


def start_once(daemon, environment):
    """Seconds on the wall and of CPU, from the spawn until READY=1 reaches a notify socket."""
    address = daemon.folder / "notify"
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(address))
        manager.settimeout(60)
        began = time.monotonic()
        with subprocess.Popen(
            [*LUMISPELL, "run", "--config", daemon.config],
            env=environment | {"NOTIFY_SOCKET": str(address)},
            stderr=subprocess.DEVNULL,
        ) as process:
            try:
                assert b"READY=1" in manager.recv(4096)
                return time.monotonic() - began, cpu_seconds(process.pid)
            finally:
                process.terminate()
                address.unlink()


def starts():
    for output in ("LEDs", "display"):
        with set_up(output) as (daemon, environment, _):
            times = [start_once(daemon, environment) for _ in range(STARTS)]
        wall, cpu = map(statistics.median, zip(*times, strict=True))
        print(f"{output}: ready in {wall:.2f} s, with {cpu:.2f} s of CPU (median of {STARTS})")


def leds():
    in_use("brainflow", calibrate=True)
    in_use("direct", calibrate=False)


def day():
    with tempfile.TemporaryDirectory() as name:
        seat_a_person(Path(name))
        command = [sys.executable, "-m", "tests.benchmarks.daemon_day", name, str(HOURS)]
        messages, sizes, files, scipy = json.loads(subprocess.check_output(command))
    print(f"{HOURS} hours, {messages} messages; scipy loaded: {scipy}")
    for name, series in zip(("resident", "heap"), zip(*sizes, strict=True), strict=True):
        first_hour = max(series[: READINGS_AN_HOUR + 1])
        print(f"{name} MB at each hour:", *(f"{size:.1f}" for size in series[::READINGS_AN_HOUR]))
        print(
            f"  grew by {first_hour - series[0]:.2f} MB in the first hour, "
            f"then by {max(series[: 24 * READINGS_AN_HOUR + 1]) - first_hour:.2f} MB to hour 24 "
            f"and by {max(series) - first_hour:.2f} MB to the end"
        )
    print(f"open files: {files[1]} to {files[-1]}")


if __name__ == "__main__":
    compileall.compile_dir(ROOT / "daemon", quiet=1)  # as an installed package is
    parts = {part.__name__: part for part in (starts, leds, day)}
    for wanted in sys.argv[1:] or parts:
        parts[wanted]()
