"""Finding the box, losing it and finding it again."""

import os
import pty
import re
import termios
import time
from random import Random
from types import SimpleNamespace

import pytest

from lumispell.devices.leds import ports
from lumispell.devices.leds.link import HELLO
from lumispell.devices.leds.serial_line import SerialLine
from tests.support.kit import FLICKER, Kit
from tests.support.kit_fuzz import fuzz_driver
from tests.support.simavr import ARDUINO_CORE, EmulatedBox, firmware_image

LOOP_FOR_EVER = {0: 0xFF, 1: 0xCF}
"""An image of one instruction: a board with someone else's sketch."""


@pytest.fixture
def usb(monkeypatch):
    """A list to which (port, vendor, product) are added, as there is no USB to plug into."""
    plugged = []
    monkeypatch.setattr(
        ports,
        "comports",
        lambda: [SimpleNamespace(device=str(port), vid=vid, pid=pid) for port, vid, pid in plugged],
    )
    return plugged


@pytest.fixture
def new_port():
    """Makes serial ports with nothing behind them."""
    ends = []
    yield lambda: ends.extend(pty.openpty()) or ends[-1]
    for end in ends:
        os.close(end)


def was_opened(port):
    return termios.tcgetattr(port)[5] == termios.B115200


@pytest.fixture
def idle_kit(tmp_path):
    with EmulatedBox(tmp_path / "box", real_time=False) as box:
        kit = Kit(box)
        yield kit
        kit.driver.close()


def test_hello_holds_no_command_of_either_bootloader():
    assert not set(HELLO) & set(b" 01@ABEPQRUVdtuv")


def test_every_uno_that_arduino_lists_is_looked_for():
    boards = (ARDUINO_CORE / "boards.txt").read_text()
    listed = re.findall(r"^uno(?:mini)?\.vid\.\d=(\w+)\n.*\.pid\.\d=(\w+)", boards, re.MULTILINE)
    assert len(listed) > 3
    assert {(int(vendor, 16), int(product, 16)) for vendor, product in listed} <= ports.BOX_IDS


def test_a_replugged_box_is_found_and_lit_again(kit):
    kit.run(0.5, FLICKER)
    kit.box.unplug()
    kit.turn(FLICKER)
    assert "not plugged in" in kit.driver.problem
    assert not kit.driver.status()["connected"]
    kit.run(2, FLICKER)
    kit.box.plug()
    kit.connect(FLICKER)
    assert kit.box.is_on("sync")


def test_a_box_that_resets_is_greeted_again_and_its_new_ticks_are_placed(kit):
    kit.run(3)
    kit.box.reset()
    kit.run(1.5, FLICKER)
    assert not kit.driver.problem
    assert kit.reports[-1].time == pytest.approx(kit.box.edges("sync")[-1], abs=1e-3)


def test_a_box_that_falls_silent_is_a_problem_within_a_second_and_a_half(kit):
    kit.box.mute = True
    kit.run(1.25, FLICKER)
    assert "does not answer" in kit.driver.problem
    kit.box.mute = False
    kit.connect()


def test_a_board_with_another_sketch_asks_for_flashing(tmp_path):
    with EmulatedBox(tmp_path / "box", real_time=False, image=LOOP_FOR_EVER) as box:
        kit = Kit(box)
        kit.run_until(lambda: "lumispell flash" in kit.driver.problem)
        kit.driver.close()


def test_another_protocol_is_refused_and_sent_no_order(tmp_path):
    image = firmware_image("PROTOCOL_VERSION 1", "PROTOCOL_VERSION 2")
    with EmulatedBox(tmp_path / "box", real_time=False, image=image) as box:
        kit = Kit(box)
        kit.run_until(lambda: "another Lumispell release" in kit.driver.problem, FLICKER)
        kit.run(6, FLICKER)
        assert "another Lumispell release" in kit.driver.problem
        assert box.last_lit() < 0
        kit.driver.close()


def test_auto_gets_past_another_arduino_and_never_opens_the_dongle(idle_kit, usb, new_port):
    dongle, other = new_port(), new_port()
    usb += [(os.ttyname(dongle), 0x0403, 0x6015), (os.ttyname(other), 0x2341, 0x0043)]
    idle_kit.restart_driver("auto")
    idle_kit.run_until(lambda: "does not answer" in idle_kit.driver.problem)
    usb.append((idle_kit.box.link, 0x1A86, 0x7523))
    idle_kit.connect()
    assert (was_opened(other), was_opened(dongle)) == (True, False)


def test_the_dongle_is_refused_even_by_name(idle_kit, usb, new_port):
    dongle = new_port()
    usb.append((os.ttyname(dongle), 0x0403, 0x6015))
    idle_kit.restart_driver(os.ttyname(dongle))
    idle_kit.run_until(lambda: "headset's dongle" in idle_kit.driver.problem)
    assert not was_opened(dongle)


def test_a_port_in_use_is_explained_and_taken_once_it_is_free(idle_kit):
    with ports.open_port(str(idle_kit.box.link)):
        idle_kit.run_until(lambda: "is in use" in idle_kit.driver.problem)
    idle_kit.connect()


def test_a_file_that_is_not_a_port_is_explained_and_left_alone(idle_kit, tmp_path):
    (file := tmp_path / "notes").write_text("mine")
    idle_kit.restart_driver(str(file))
    idle_kit.run_until(lambda: "does not open as a serial port" in idle_kit.driver.problem)
    assert file.read_text() == "mine"


def test_a_port_that_takes_no_more_bytes_does_not_block(new_port):
    line = SerialLine(os.ttyname(new_port()))
    while not line.is_open:
        line.search(time.monotonic())
        time.sleep(0.01)
    for _ in range(1000):
        line.write(bytes(1000))
    assert line.is_open
    assert line.read() == b""
    line.close()


def test_nothing_that_a_box_says_upsets_the_driver():
    assert fuzz_driver(Random(1), 2000) > 500
