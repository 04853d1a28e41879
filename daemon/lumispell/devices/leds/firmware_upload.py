"""Builds the firmware from its source, and loads it through the board's bootloader."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from lumispell.core.clock import RealClock
from lumispell.core.errors import InputError
from lumispell.devices.leds.link import Link
from lumispell.devices.leds.ports import candidates, open_port

BOOTLOADER_SPEEDS = {"new": 115200, "old": 57600}
"""Every Uno and a Nano since 2018 have the new one, Optiboot."""
_TOOLS = ("make", "avr-gcc", "avr-objcopy", "avrdude")
_INSTALL = "run 'sudo apt install make gcc-avr avr-libc avrdude'"
_UPLOAD_SECONDS = 120
"""A generous judgement: only an avrdude that has hung takes this long."""
_ANSWER_SECONDS = 15
"""Time for the port to be opened, and the bootloader waited out, three times."""


def find_board(setting: str) -> str:
    ports = candidates(setting)
    if not ports:
        where = "on USB" if setting.lower() == "auto" else f"at {setting}"
        raise InputError(f"there is no Arduino {where}; plug it in, or name its port with --port")
    if len(ports) > 1:
        raise InputError(f"there are several boards ({', '.join(ports)}); choose one with --port")
    return ports[0]


def flash(port: str, bootloaders: list[str], tell: Callable[[str], None]) -> str:
    """Returns the bootloader that took it."""
    if missing := [tool for tool in _TOOLS if not shutil.which(tool)]:
        raise InputError(f"flashing needs {', '.join(missing)}; {_INSTALL}")
    with tempfile.TemporaryDirectory() as folder:
        tell("Building the firmware")
        image = _build(Path(folder))
        complaint = ""
        # avrdude takes no lock, so the daemon could otherwise open the port in mid-upload.
        with open_port(port):
            for bootloader in bootloaders:
                tell(f"Loading it through the {bootloader} bootloader")
                complaint = _upload(image, port, BOOTLOADER_SPEEDS[bootloader])
                if not complaint:
                    return bootloader
    raise InputError(
        f"the board at {port} did not take the firmware ({complaint}); "
        "check that it is an Uno or Nano with an ATmega328P, and plug it in again"
    )


def firmware_version(port: str) -> str:
    """What the board says when it is greeted."""
    clock = RealClock()
    link = Link(port, clock)
    deadline = clock.now() + _ANSWER_SECONDS
    try:
        while link.identity is None:
            if clock.now() > deadline:
                raise InputError(f"the firmware is loaded, but {port} is silent; plug it in again")
            link.receive()
            clock.sleep_until(clock.now() + 0.05)
        return link.identity.firmware
    finally:
        link.line.close()


def _source() -> Path:
    """Inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parents[2]
    for folder in (package / "firmware", package.parents[1] / "firmware"):
        if (folder / "lumispell_box").is_dir():
            return folder
    raise InputError("this installation lacks the firmware's source; install Lumispell again")


def _build(folder: Path) -> Path:
    source = _source()
    shutil.copy(source / "Makefile", folder)
    (folder / "lumispell_box").symlink_to(source / "lumispell_box")
    # A newer compiler's new warning must not stop someone from building their box.
    command = ["make", "--silent", "BUILD=build", "WARNINGS="]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        raise InputError(f"the firmware does not build ({_first_error(done.stderr)}); {_INSTALL}")
    return folder / "build" / "lumispell_box.hex"


def _upload(image: Path, port: str, speed: int) -> str:
    """avrdude's complaint, if it has one. It reads back what it writes."""
    command = ["avrdude", "-p", "atmega328p", "-c", "arduino", "-x", "attempts=3", "-D", "-qq"]
    command += ["-P", str(Path(port).resolve()), "-b", str(speed), "-U", f"flash:w:{image.name}:i"]
    try:
        done = subprocess.run(
            command,
            cwd=image.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=_UPLOAD_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return "avrdude did not finish"
    return _first_error(done.stderr) if done.returncode else ""


def _first_error(output: str) -> str:
    # A port with no reset line fails an ioctl, which is not what stops an upload.
    lines = [line.strip() for line in output.splitlines() if line.strip() and "ioctl" not in line]
    return next((line for line in lines if "error" in line.lower()), "".join(lines[:1])) or "failed"
