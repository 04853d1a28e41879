"""From the first boot to shutting down, as a carer sets a kit up with a phone."""

import re
import subprocess

from tests.support.simavr import EmulatedBox, firmware_image
from tests.system.kit import note
from tests.system.machine import CARD_BYTES

HOTSPOT = "10.42.0.1"
AT_HOME = "192.168.77.50"
HOME = {"name": '-Café "$(id)";\\:', "password": " 'a b' \\n #$(id)"}
"""Both would go wrong in a shell, in an option or in a profile that did not keep them as text."""


def first_boot(kit):
    machine, root = kit.machine, kit.machine.work / "root"
    assert (root / "etc/machine-id").read_text() == ""
    assert not [*root.glob("etc/ssh/ssh_host*"), *root.glob("etc/NetworkManager/system-c*/*")]
    assert {line.split(":")[1] for line in (root / "etc/shadow").read_text().splitlines()} == {"*"}
    machine.start()
    kit.status_when()
    assert kit.run("systemctl is-system-running --wait || systemctl --failed") == "running"
    name = kit.run("hostname")
    assert re.fullmatch(r"lumispell-\d{6}", name)
    assert kit.on_card("Its own Wi-Fi network") == name
    assert int(kit.run("findmnt -bno SIZE /")) > 0.85 * CARD_BYTES
    assert kit.run("ss -Hltn sport = 22") == ""
    assert kit.run("cat /sys/fs/cgroup/system.slice/lumispell-page.service/memory.max") != "max"
    note(f"{name} has grown, with SSH off")


def watchdog_is_on(kit):
    """Apart from `first_boot`, since the emulated Pi has no watchdog."""
    assert kit.run("cat /sys/class/watchdog/watchdog0/state") == "active"


def page_on_the_board(kit):
    kit.pair_by_card()
    assert "3 Model A" in kit.run("cat /proc/device-tree/model")
    assert kit.run("findmnt -no SOURCE /").startswith("/dev/mmcblk")
    assert kit.page("status")["state"] == "warning"
    free = kit.run("free --mega").splitlines()[1].split()[-1]
    note(f"the page answers on a Raspberry Pi's own card reader, with {free} MB to spare")


def wifi(kit):
    kit.call("add_radios")
    kit.call("start_router", *HOME.values())
    name, password = kit.run("hostname"), kit.on_card("Wi-Fi password")
    assert kit.shown(r"digits only: [\d ,]+") == password
    if kit.machine.has_screen:
        kit.call("sleep", 3)
        kit.screenshot("join")
    kit.call("join_phone", name, password, "10.42.0.9")
    kit.shown(f"open {HOTSPOT}")
    assert kit.call("page", HOTSPOT, "/api/system")[0] == 401
    kit.page("code", {}, HOTSPOT)
    kit.page("pair", {"code": kit.shown(r"code: [\d ,]+"), "name": "Phone"}, HOTSPOT)
    note("a phone joined the kit's own network, and paired, by what the kit showed")

    kit.page("system/join", HOME | {"password": "not the password"}, HOTSPOT)
    assert kit.finished_job("join")["state"] == "failed"
    kit.wait_for_page(HOTSPOT)
    assert kit.run("ls /etc/NetworkManager/system-connections") == ""
    kit.page("system/join", HOME, HOTSPOT)
    assert kit.finished_job("join")["state"] == "done"
    kit.call("join_phone", *HOME.values(), "192.168.77.9")
    kit.wait_for_page(AT_HOME)
    assert kit.page("system", address=AT_HOME)["network"] == HOME["name"]
    kit.page("system/join", HOME | {"password": "not the password"}, AT_HOME)
    assert kit.finished_job("join")["state"] == "failed"
    kit.wait_for_page(AT_HOME)
    note("it joined a network with an awkward name, and went back after each wrong password")
    kit.call("stop_router")
    kit.until(lambda: kit.system().get("wifi") == "hotspot", 240, every=10)
    note("with the router gone, its own network came back")


def clock(kit):
    kit.page("system/time", {"time": 2_000_000_000, "zone": "America/Lima"})
    assert kit.run("date +%F%z") == "2033-05-17-0500"
    note("the page set the date and the zone")


def display(kit):
    facts = kit.status_when(lambda status: status["devices"]["display"]["connected"])["devices"]
    assert "leds" not in facts
    for key in "xyzzy":
        kit.machine.monitor("send-key", keys=[{"type": "qcode", "data": key}])
        kit.call("sleep", 0.3)
    assert "xyzzy" not in kit.run("cat /dev/vcs[0-9]")
    for unit in ("lumispell", "lumispell-page", "lumispell-admin"):
        sizes = kit.call("memory", unit)
        note(f"{unit}: peak {sizes['VmHWM']} MB, of which {sizes['RssFile']} is mapped files")
    connector = kit.run("echo /sys/class/drm/card*-*/status")
    kit.run(f"echo off >{connector}")
    kit.status_when(lambda status: not status["devices"]["display"]["connected"])
    kit.run(f"echo detect >{connector}")
    kit.status_when(lambda status: status["devices"]["display"]["connected"])
    note("the display was found, kept the keys from the console, and survived a replug")


def led_box(kit):
    def connected(status):
        return status["devices"].get("leds", {}).get("connected")

    with EmulatedBox(kit.machine.folder / "box", bootloader="optiboot", image={}) as box:
        kit.machine.plug_box(box.link)
        kit.status_when(lambda status: "leds" in status["devices"])
        port = kit.run("basename $(realpath -e /dev/lumispell-leds)")
        assert kit.run(f"cat /sys/bus/usb-serial/devices/{port}/latency_timer") == "1"
        kit.page("system/flash", {})
        job = kit.finished_job("flash", 500)
        assert job["state"] == "done", job
        assert len(set(box.flash()[: len(firmware_image())])) > 200
        kit.status_when(connected)
        kit.machine.unplug("box")
        kit.status_when(lambda status: "leds" in status["devices"] and not connected(status))
        kit.machine.plug_box(box.link)
        kit.status_when(connected)
        kit.machine.unplug("box")
    note("an empty LED box was found, took its firmware from the page, and survived a replug")


def card_writes(kit):
    before = kit.kilobytes_written()
    kit.call("sleep", 300)
    note(f"waiting for five minutes wrote {kit.kilobytes_written() - before} kB to the card")


def shut_down(kit):
    kit.page("system/shut-down", {})
    kit.machine.wait_until_off()
    partition = f"{kit.machine.card}?offset={516 << 20}"
    facts = subprocess.check_output(
        ["dumpe2fs", "-h", partition], text=True, stderr=subprocess.PIPE
    )
    assert "needs_recovery" not in facts
    note("the page shut it down, and the file system is clean")
