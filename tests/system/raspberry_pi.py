"""The arm64 image on QEMU's Raspberry Pi 3 A+, which has the chip and the 512 MB of a Zero 2 W.

It has no radio, sound or graphics. It does have the Pi's card reader, clocks and serial port.
"""

import re
from pathlib import Path

from tests.system.machine import PYTHON, Machine

_GUEST = "/boot/firmware/guest.py"


class RaspberryPi(Machine):
    """QEMU cannot run the Pi's firmware, so the files that config.txt names are handed to it."""

    start_guest = f"until [ -e {_GUEST} ]; do sleep 1; done; {PYTHON} {_GUEST}"

    def __init__(self, work, folder):
        super().__init__("arm64", work, folder)
        self.terminal = "ttyS1"

    def start(self):
        self.write_to_card("guest.py", Path(__file__).with_name("guest.py").read_bytes())
        # QEMU lacks most of the chip's power controller, which is also its watchdog.
        super().start("initcall_blacklist=bcm2835_pm_driver_init")

    def hardware(self):
        config = self.read_from_card("config.txt").decode()
        files = {
            "kernel": re.search(r"(?m)^kernel=(\S+)", config)[1],
            "initrd": re.search(r"(?m)^initramfs (\S+)", config)[1],
            "dtb": "bcm2837-rpi-3-a-plus.dtb",
        }
        words = ["qemu-system-aarch64", "-M", "raspi3ap", "-serial", "null", "-serial", "stdio"]
        for option, name in files.items():
            (self.folder / option).write_bytes(self.read_from_card(name))
            words += [f"-{option}", self.folder / option]
        return [*words, "-drive", f"file={self.card},format=raw,if=sd"]
