"""The pin map, against the firmware's source, the manual and the pictures.

The emulated box is wired by the same map, so its tests hold the compiled image to it too.
"""

import re

import pytest

from tests.support.data import ROOT
from tests.support.native_box import SKETCH
from tests.support.simavr import PINS, pin_number


def test_the_firmware_has_these_pins_and_no_others():
    defined = re.findall(r"#define PIN_(\w+) (\d+)", (SKETCH / "pins.h").read_text())
    assert {name.lower(): int(number) for name, number in defined} == {
        name: pin_number(name) for name in PINS
    }


def test_no_pin_is_used_twice_or_belongs_to_the_bootloader():
    used = [pin["arduino"] for pin in PINS.values()]
    assert len(set(used) - {"D0", "D1", "D13"}) == len(used)


def test_the_manual_has_the_same_map():
    manual = (ROOT / "hardware/README.md").read_text("utf-8")
    rows = re.findall(r"^\| ([AD]\d+) \| `(\w+)` \| (\w+) \| (.+) \|$", manual, re.MULTILINE)
    assert rows == [(p["arduino"], p["name"], p["direction"], p["to"]) for p in PINS.values()]


@pytest.mark.parametrize("picture", ["schematic", "wiring"])
@pytest.mark.slow
def test_the_pictures_have_been_redrawn_since_the_map_changed(picture):
    from hardware.draw.schematic import schematic
    from hardware.draw.wiring import wiring

    figure = {"schematic": schematic, "wiring": wiring}[picture](PINS)
    drawn = {line for text in figure.axes[0].texts for line in text.get_text().splitlines()}
    stored = (ROOT / f"hardware/images/{picture}.svg").read_text("utf-8")
    assert {pin["arduino"] for pin in PINS.values()} <= drawn
    assert drawn == set(re.findall(r">([^<>]+)</text>", stored))
