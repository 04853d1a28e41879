"""The whole round on a booted card image, from the first boot to the power cuts.

    python -m tests.system.round [--arch arm64] [--no-build] [PART...]

It needs root to build, and is no part of CI. Each part starts from a freshly written card.
"""

import argparse
import subprocess
import time
from pathlib import Path

from tests.support.data import ROOT
from tests.system import card_settings, faults, set_up, spelling, upgrades
from tests.system.kit import BUILD, Kit, make_key, note
from tests.system.machine import Machine
from tests.system.raspberry_pi import RaspberryPi

PARTS = {
    "set-up": (
        set_up.first_boot,
        set_up.watchdog_is_on,
        set_up.wifi,
        set_up.clock,
        set_up.display,
        set_up.led_box,
        set_up.card_writes,
        set_up.shut_down,
    ),
    "card": (card_settings.spoken_directions, card_settings.settings_from_card, card_settings.ssh),
    "spelling": (spelling.word, spelling.call),
    "upgrade": (upgrades.upgrade,),
    "released": (upgrades.from_released,),
    "faults": (faults.failing_speller, faults.hung_speller, faults.hung_kernel),
    "power": (faults.power_cuts,),
    "pi": (set_up.first_boot, set_up.page_on_the_board),
}
USUAL_PARTS = {"amd64": [part for part in PARTS if part != "pi"], "arm64": ["spelling", "pi"]}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--arch", choices=("amd64", "arm64"), default="amd64")
    parser.add_argument("--work", type=Path, default=ROOT / "build/image")
    parser.add_argument("--no-build", action="store_true", help="use the last build")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    if "pi" in arguments.parts and arguments.arch != "arm64":
        parser.error("the part pi needs --arch arm64")
    folder = arguments.work.resolve() / f"machine-{arguments.arch}"
    folder.mkdir(parents=True, exist_ok=True)
    key = make_key(folder / "key")
    if not arguments.no_build:
        options = ["--arch", arguments.arch, "--work", arguments.work, "--key", key]
        subprocess.run([BUILD, "raw", *options], check=True)
    work = folder.with_name(arguments.arch)
    for part in arguments.parts or USUAL_PARTS[arguments.arch]:
        machine = (
            RaspberryPi(work, folder) if part == "pi" else Machine(arguments.arch, work, folder)
        )
        print(f"{part}, on {arguments.arch}", flush=True)
        began = time.monotonic()
        machine.has_screen = part == "set-up"
        machine.write_card()
        try:
            for step in PARTS[part]:
                step(Kit(machine, key))
        finally:
            machine.cut_power()
        note(f"this part took {(time.monotonic() - began) / 60:.1f} minutes")
    print(f"All passed. The pictures, the sound and the console's log are in {folder}")


if __name__ == "__main__":
    main()
