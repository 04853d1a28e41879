"""Checks that touch no hardware: libraries, ports and permissions."""

import grp
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from lumispell.appliance.doctor.diagnosis import Finding, Level
from lumispell.devices.headsets.brainflow_loader import brainflow_fault
from lumispell.storage.config import Config

_PACKAGES = {"numpy": "numpy", "scipy.linalg": "scipy", "serial": "pyserial", "segno": "segno"}
_LEAST_FREE_BYTES = 50 << 20
"""Enough for years of messages, but not for a night of recorded EEG."""
_USB_SERIAL = Path("/sys/bus/usb-serial/devices")


def check_libraries(config: Config, as_service: bool) -> Iterator[Finding]:
    packages = dict(_PACKAGES)
    if config.display.enabled:
        packages["pygame._sdl2.video"] = "pygame-ce"
    if as_service:
        packages["systemd.daemon"] = "systemd-python"
    broken = " ".join(package for module, package in packages.items() if not _loads(module))
    if broken:
        remedy = f"Run service/install again, or: pip install --force-reinstall {broken}"
        yield Finding("libraries", Level.FAILED, f"These do not load: {broken}.", remedy)
    else:
        yield Finding("libraries", Level.OK, f"{', '.join(packages.values())} load.")
    if fault := brainflow_fault():
        remedy = f"A Cyton does not need it. For any other board: {fault}"
        yield Finding("brainflow", Level.SKIPPED, "It does not load here.", remedy)
    else:
        yield Finding("brainflow", Level.OK, "It loads.")


def _loads(module: str) -> bool:
    """Tried in a child, since a library that was built for another processor can crash."""
    command = [sys.executable, "-P", "-c", f"import {module}"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def check_port(check: str, port: str, to_open: bool, usb_serial: Path = _USB_SERIAL) -> Finding:
    """`to_open` is whether this user, and not a speller that already runs, must open it."""
    device = Path(port).resolve()
    if not device.is_char_device():
        return Finding(check, Level.FAILED, f"{port} is not a serial port.", "Set it to 'auto'.")
    if to_open and not os.access(device, os.R_OK | os.W_OK):
        group = "dialout"
        with suppress(KeyError):
            group = grp.getgrgid(device.stat().st_gid).gr_name
        remedy = f"Add this user to the group '{group}', and log in again."
        return Finding(check, Level.FAILED, f"This user may not open {port}.", remedy)
    with suppress(OSError, ValueError):
        latency = int((usb_serial / device.name / "latency_timer").read_text())
        if latency > 2:
            remedy = "Install the udev rules (service/install does), and plug it in again."
            return Finding(check, Level.WARNING, f"{port} holds data for {latency} ms.", remedy)
    return Finding(check, Level.OK, port)


def has_sound_card() -> bool:
    return any(Path("/sys/class/sound").glob("pcm*p"))


def check_data_folder(folder: Path) -> Finding:
    """It may not exist yet, and the nearest folder above it then decides."""
    existing = next(
        path for path in (folder, *folder.absolute().parents) if os.access(path, os.F_OK)
    )
    if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
        remedy = (
            "Check that the disk is not read-only, or change 'storage.directory'. "
            "For the service, run: sudo -u lumispell lumispell doctor"
        )
        return Finding("storage", Level.FAILED, f"This user cannot write to {folder}.", remedy)
    free = shutil.disk_usage(existing).free
    detail = f"{folder} has {free >> 20:,} MB free."
    if free < _LEAST_FREE_BYTES:
        return Finding("storage", Level.WARNING, detail, "Move or delete old recordings.")
    return Finding("storage", Level.OK, detail)
